//! SVG charts. Logarithmic axes are drawn as linear ones in the exponent, so their coordinates are exponents.

mod axis;
mod curves;
mod frame;
mod progress;
mod rows;
mod series;

pub use axis::Axis;
pub use curves::{BandSlice, Curve, curves};
pub use progress::progress;
pub use rows::{Bar, BoxRow, bars, box_plot};
pub use series::{Series, Shade};
