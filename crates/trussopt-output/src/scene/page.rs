//! Points, paths and text on an SVG page. Lengths are in the page's own pixels.

pub(super) const INK: &str = "#26303b";

/// A point on the page, whose second axis points down.
pub(super) type Point = [f64; 2];

/// A vector of a scene as the page shows it. A space truss is turned by 30° about its vertical, and tilted by 25°.
pub(super) fn project(vector: &[f64]) -> Point {
    match *vector {
        [x, y] => [x, -y],
        [x, y, z] => [0.866 * x + 0.5 * y, 0.211 * x - 0.366 * y - 0.906 * z],
        _ => [0.0; 2],
    }
}

/// Rounds to a tenth of a pixel.
pub(super) fn round(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// The SVG path through some points.
pub(super) fn path(points: &[Point]) -> String {
    let steps = points.iter().enumerate().map(|(index, [x, y])| {
        let command = if index == 0 { 'M' } else { 'L' };
        format!("{command}{x:.1} {y:.1}")
    });
    steps.collect()
}

/// Replaces the characters that XML has no way to write.
pub(super) fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

pub(super) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
