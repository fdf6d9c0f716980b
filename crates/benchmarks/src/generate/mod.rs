//! Model files of any size, for scaling runs. They are in m, kN, kg, MPa and cm², and of steel S355.

mod draft;
mod roof;
mod tower;

pub use draft::Sizes;
pub use roof::roof;
pub use tower::tower;
