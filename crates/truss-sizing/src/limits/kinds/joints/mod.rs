//! The welded joints that the rules cover. Each is one constraint over all strength cases, since it is built with one
//! eccentricity.

mod couplings;
mod limit;
mod results;

pub(super) use limit::limit;
