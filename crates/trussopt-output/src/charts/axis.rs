//! An axis: its title, range and ticks.

use std::ops::Range;

use crate::number::figure;

/// The least distance, in decades, between the data and the end of a logarithmic axis.
const DECADE_MARGIN: f64 = 0.03;
/// Powers of ten are written out up to this exponent, as 1000 and 0.001.
const LARGEST_PLAIN_EXPONENT: f64 = 3.0;
/// Allows for rounding in the tick positions that plotters computes.
const WHOLE_EXPONENT_TOLERANCE: f64 = 1e-9;
// More ticks than these make their labels touch.
const MOST_LINEAR_TICKS: usize = 6;
const MOST_LOGARITHMIC_TICKS: usize = 10;

/// One axis of a chart.
#[derive(Clone, Debug)]
pub struct Axis<'a> {
    pub(super) title: &'a str,
    pub(super) range: Range<f64>,
    logarithmic: bool,
}

impl<'a> Axis<'a> {
    /// A linear axis over these values.
    pub fn linear(title: &'a str, range: Range<f64>) -> Self {
        Self { title, range, logarithmic: false }
    }

    /// A logarithmic axis over these exponents.
    pub fn logarithmic(title: &'a str, exponents: Range<f64>) -> Self {
        Self { title, range: exponents, logarithmic: true }
    }

    /// A logarithmic axis of whole decades around these exponents.
    pub fn decades(title: &'a str, exponents: impl IntoIterator<Item = f64>) -> Self {
        let mut low = f64::INFINITY;
        let mut high = f64::NEG_INFINITY;
        for exponent in exponents {
            low = low.min(exponent);
            high = high.max(exponent);
        }
        if low <= high && (high - low).is_finite() {
            Self::logarithmic(title, (low - DECADE_MARGIN).floor()..(high + DECADE_MARGIN).ceil())
        } else {
            Self::logarithmic(title, 0.0..1.0)
        }
    }

    pub(super) fn tick_label(&self, value: f64) -> String {
        if !self.logarithmic {
            return figure(value, 6);
        }
        let exponent = value.round();
        if (value - exponent).abs() > WHOLE_EXPONENT_TOLERANCE {
            String::new()
        } else if exponent.abs() <= LARGEST_PLAIN_EXPONENT {
            figure(10_f64.powf(value), 1)
        } else {
            format!("1e{value:.0}")
        }
    }

    pub(super) fn most_ticks(&self) -> usize {
        if !self.logarithmic {
            return MOST_LINEAR_TICKS;
        }
        let whole_decades = (self.range.end - self.range.start) as usize;
        // One tick starts the axis, and a part of a decade may need another.
        (whole_decades + 2).min(MOST_LOGARITHMIC_TICKS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decades_enclose_the_data_with_a_margin() {
        assert_eq!(Axis::decades("", [2.5, 0.5]).range, 0.0..3.0);
        assert_eq!(Axis::decades("", [1.0, 2.0]).range, 0.0..3.0);
        assert_eq!(Axis::decades("", []).range, 0.0..1.0);
    }

    #[test]
    fn only_whole_powers_of_ten_are_labelled() {
        let axis = Axis::logarithmic("", -4.0..4.0);
        let labels = [-4.0, -3.0, 0.5, 3.0, 4.0].map(|exponent| axis.tick_label(exponent));
        assert_eq!(labels, ["1e-4", "0.001", "", "1000", "1e4"]);
    }
}
