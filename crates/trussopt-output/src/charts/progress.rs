//! The chart of one run's progress.

use super::axis::Axis;
use super::curves::{Curve, draw_lines};
use super::frame::{Vertical, chart};
use super::series::{Series, Shade};

/// The room above and below the line, as a share of its fall.
const PADDING: f64 = 0.05;
/// A flat line is given room as if it fell by this share of its value.
const LEAST_FALL: f64 = 0.01;
/// Keeps the axis from starting a decade before the first evaluation.
const LEAST_EXPONENT: f64 = 0.1;

/// An SVG chart of one run's best feasible objective, up to its last evaluation. Empty if it found no feasible point.
///
/// Each improvement is the evaluation that made it, and the objective from then on.
pub fn progress(improvements: &[(u64, f64)], evaluations: u64, objective_title: &str) -> String {
    let (Some(&(first_found_at, first)), Some(&(_, last))) = (improvements.first(), improvements.last()) else {
        return String::new();
    };
    let fall = (first - last).max(LEAST_FALL * last.abs()).max(f64::MIN_POSITIVE);
    let padding = PADDING * fall;
    if !padding.is_normal() {
        return String::new();
    }
    let x = Axis::decades("evaluations", [exponent(first_found_at).max(LEAST_EXPONENT), exponent(evaluations)]);
    let y = Axis::linear(objective_title, last - padding..first + padding);

    let mut points = Vec::new();
    for (index, &(found_at, objective)) in improvements.iter().enumerate() {
        let held_until = improvements.get(index + 1).map_or(evaluations, |&(next_found_at, _)| next_found_at);
        points.push((exponent(found_at), objective));
        points.push((exponent(held_until), objective));
    }
    let curve = Curve { series: Series { name: "", shade: Shade::Palette(0) }, points, band: None };
    chart(&x, Vertical::Axis { y: &y, legend: &[] }, |plot| draw_lines(plot, &[curve]))
}

fn exponent(evaluations: u64) -> f64 {
    (evaluations.max(1) as f64).log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chart_needs_a_feasible_point_and_a_scale() {
        assert!(progress(&[(3, 9.0), (40, 7.5)], 100, "mass (kg)").contains("mass (kg)"));
        assert_eq!(progress(&[], 100, "mass"), "");
        assert_eq!(progress(&[(1, 0.0)], 100, "mass"), "");
    }
}
