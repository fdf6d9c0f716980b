//! What a problem can tell a solver about its structure, beyond its values.
//!
//! | Type | What it says | Given by |
//! | --- | --- | --- |
//! | [`Sensitivities`] | A separable model near one point, with a [`Row`] for each function | [`Problem::sensitivities`](crate::Problem::sensitivities) |
//! | [`Products`] | Products with those rows, where they are too many to write out | [`Sensitivities::set_products`] |
//! | [`Coupling`] | Limits on a few discrete variables that no row describes | [`Sensitivities::add_coupling`] |
//! | [`Links`] | Which variables are sizes, positions and switches, and the rules among them | [`Space::with_links`](crate::Space::with_links) |
//!
//! All of it is advice: a solver may ignore it, since only an evaluation decides whether a point is feasible. The crate
//! `memetic` uses the rows, and `truss-search` uses all four.

mod coupling;
mod demand;
mod row;
mod sensitivities;

pub use crate::space::{Cap, Links, Role};
pub use coupling::Coupling;
pub use demand::{Capacity, Demand};
pub use row::{Basis, Row, RowBuilder};
pub use sensitivities::{Influence, Products, Sensitivities};
