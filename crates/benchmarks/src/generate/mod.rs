//! Model files of any size, for scaling runs and for trying solvers on trusses that they have not met. They are in
//! m, kN, kg, MPa and cm², and of steel S355.

mod dome;
mod parts;
mod plane;
mod roof;
mod tower;
mod varied;

pub use parts::Sizes;
pub use roof::roof;
pub use tower::tower;
pub use varied::varied;
