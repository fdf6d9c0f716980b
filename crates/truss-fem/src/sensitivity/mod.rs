//! Exact derivatives of the analyses' results, by the sizes and by the shape.

mod areas;
mod beams;
mod criterion;
mod grouping;
mod large_displacements;
mod modes;
mod motions;
mod products;
mod quantity;
mod row;
mod shape;
mod soft_modes;

pub use grouping::Grouping;
pub use motions::Motions;
pub use products::Watched;
pub use quantity::Quantity;
