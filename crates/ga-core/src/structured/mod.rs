//! What a problem can tell a solver about its structure, beyond its values.

mod coupling;
mod links;
mod products;
mod sensitivities;

pub use coupling::Coupling;
pub use links::{Cap, Links, Role};
pub use products::{Capacity, Demand, Influence, Products};
pub use sensitivities::{Basis, Row, RowBuilder, Sensitivities, Subject};
