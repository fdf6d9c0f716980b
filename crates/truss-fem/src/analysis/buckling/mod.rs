//! Linear buckling of the whole truss: the factors `λ` on a case's forces that make `K + λ K_G` singular.

mod modes;
mod search;

pub use modes::Buckling;
