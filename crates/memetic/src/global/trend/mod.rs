//! Finds the optimum of a rugged or noisy problem's trend, by successive response surfaces: it fits a sum of parabolas
//! to random points in a box, moves to the least point of that within the fitted limits, and shrinks the box.

mod search;
mod tuning;

pub(crate) use search::Trend;
