//! Charts of lines.

use std::cmp::Reverse;

use plotters::prelude::*;

use super::axis::Axis;
use super::frame::{DrawResult, Plot, Vertical, chart};
use super::series::Series;

/// Faint enough for several bands to overlap and still show the lines.
const BAND_OPACITY: f64 = 0.16;

/// One line, with the spread around it if it has one.
#[derive(Clone, Debug)]
pub struct Curve<'a> {
    /// What it stands for.
    pub series: Series<'a>,
    /// Its points, as x and y.
    pub points: Vec<(f64, f64)>,
    /// The spread, from left to right. That of a grey curve is not drawn.
    pub band: Option<Vec<BandSlice>>,
}

/// The extent of a band at one value of x.
#[derive(Clone, Copy, Debug)]
pub struct BandSlice {
    /// Where it is.
    pub x: f64,
    /// The lower edge.
    pub low: f64,
    /// The upper edge, or `None` if it lies above the chart.
    pub high: Option<f64>,
}

/// A chart of these curves, with a legend.
pub fn curves(x: &Axis<'_>, y: &Axis<'_>, curves: &[Curve<'_>]) -> String {
    let legend: Vec<_> = curves.iter().map(|curve| curve.series).collect();
    chart(x, Vertical::Axis { y, legend: &legend }, |plot| {
        draw_bands(plot, curves, y.range.end)?;
        draw_lines(plot, curves)
    })
}

fn draw_bands(plot: &mut Plot<'_, '_>, curves: &[Curve<'_>], top: f64) -> DrawResult {
    for curve in curves.iter().filter(|curve| curve.series.is_highlighted()) {
        let Some(band) = &curve.band else { continue };
        let lower_edge = band.iter().map(|slice| (slice.x, slice.low));
        let upper_edge = band.iter().map(|slice| (slice.x, slice.high.unwrap_or(top)));
        let outline: Vec<_> = lower_edge.chain(upper_edge.rev()).collect();
        plot.draw_series([Polygon::new(outline, curve.series.color().mix(BAND_OPACITY))])?;
    }
    Ok(())
}

/// Draws the grey lines first, so that the coloured ones lie on top.
pub(super) fn draw_lines(plot: &mut Plot<'_, '_>, curves: &[Curve<'_>]) -> DrawResult {
    let mut back_to_front: Vec<_> = curves.iter().collect();
    back_to_front.sort_by_key(|curve| Reverse(curve.series.shade));
    for curve in back_to_front {
        let width = if curve.series.is_highlighted() { 2 } else { 1 };
        plot.draw_series([PathElement::new(curve.points.clone(), curve.series.color().stroke_width(width))])?;
    }
    Ok(())
}
