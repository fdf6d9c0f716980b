//! SVG charts. Logarithmic axes are drawn as linear ones in the exponent.

use std::ops::Range;

use ga_core::Improvement;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::figure;
use crate::Profile;

const WIDTH: u32 = 640;
const HEIGHT: u32 = 340;
const NAMES: u32 = 170;
const ROW: u32 = 19;
/// Distinct also to the colour-blind. With more solvers than this, the rest are grey.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(40, 40, 40),
    RGBColor(117, 82, 170),
];
const GREY: RGBColor = RGBColor(185, 190, 197);

type Point = (f64, f64);
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

/// A solver's name, and its place in the palette.
#[derive(Clone, Copy)]
pub(super) struct Series<'a> {
    pub name: &'a str,
    pub shade: usize,
}

impl Series<'_> {
    fn color(self) -> RGBColor {
        PALETTE.get(self.shade).copied().unwrap_or(GREY)
    }

    fn is_highlighted(self) -> bool {
        self.shade < PALETTE.len()
    }

    fn label(self) -> String {
        let name = self.name.replace(char::is_control, " ");
        if name.chars().count() > 26 { name.chars().take(25).chain(['…']).collect() } else { name }
    }
}

struct Axis<'a> {
    title: &'a str,
    range: Range<f64>,
    logarithmic: bool,
}

impl<'a> Axis<'a> {
    /// Whole decades around these exponents.
    fn decades(title: &'a str, exponents: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            exponents.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
        let range =
            if low <= high && (high - low).is_finite() { (low - 0.03).floor()..(high + 0.03).ceil() } else { 0.0..1.0 };
        Self { title, range, logarithmic: true }
    }

    fn tick(&self, value: f64) -> String {
        match self.logarithmic {
            false => figure(value, 6),
            true if (value - value.round()).abs() > 1e-9 => String::new(),
            true if value.abs() < 3.5 => figure(10_f64.powf(value), 1),
            true => format!("1e{value:.0}"),
        }
    }

    fn ticks(&self) -> usize {
        if self.logarithmic { ((self.range.end - self.range.start) as usize + 2).min(10) } else { 6 }
    }
}

/// Draws the axes and `body`. `rows` are labelled down the left side in place of a `y` axis, and `legend` down the right.
fn chart(
    x: &Axis<'_>,
    y: Option<&Axis<'_>>,
    rows: &[Series<'_>],
    legend: &[Series<'_>],
    body: impl FnOnce(&mut Plot<'_, '_>) -> Drawn,
) -> String {
    let height = if y.is_some() { HEIGHT } else { 66 + ROW * rows.len() as u32 };
    let mut svg = String::new();
    let draw = |svg: &mut String| -> Drawn {
        let root = SVGBackend::with_string(svg, (WIDTH, height)).into_drawing_area();
        root.fill(&WHITE)?;
        let font = |anchor| TextStyle::from(("sans-serif", 15)).pos(Pos::new(anchor, VPos::Center));
        let mut builder = ChartBuilder::on(&root);
        builder.margin(10).margin_right(if legend.is_empty() { 24 } else { NAMES + 20 }).x_label_area_size(44);
        builder.y_label_area_size(if y.is_some() { 68 } else { NAMES });
        let mut plot = builder
            .build_cartesian_2d(x.range.clone(), y.map_or(0.0..rows.len().max(1) as f64, |y| y.range.clone()))?;
        let (x_tick, y_tick) =
            (|value: &f64| x.tick(*value), |value: &f64| y.map(|y| y.tick(*value)).unwrap_or_default());
        let mut mesh = plot.configure_mesh();
        mesh.max_light_lines(0)
            .bold_line_style(RGBColor(232, 235, 238))
            .label_style(("sans-serif", 15))
            .axis_style(GREY);
        mesh.x_desc(x.title).x_labels(x.ticks()).x_label_formatter(&x_tick).y_label_formatter(&y_tick);
        mesh.y_desc(y.map_or("", |y| y.title)).y_labels(y.map_or(0, Axis::ticks)).draw()?;
        body(&mut plot)?;
        for (row, series) in rows.iter().enumerate() {
            let (left, middle) = plot.backend_coord(&(x.range.start, level(row, rows.len())));
            root.draw_text(&series.label(), &font(HPos::Right), (left - 6, middle))?;
        }
        let mut entries: Vec<_> = legend.iter().copied().filter(|series| series.is_highlighted()).collect();
        entries.sort_by_key(|series| series.shade);
        let others = format!("{} others", legend.len() - entries.len());
        entries.extend((entries.len() < legend.len()).then_some(Series { name: &others, shade: usize::MAX }));
        for (series, middle) in entries.iter().zip((20..).step_by(ROW as usize)) {
            let left = (WIDTH - NAMES) as i32;
            root.draw(&Rectangle::new([(left, middle - 2), (left + 12, middle + 2)], series.color().filled()))?;
            root.draw_text(&series.label(), &font(HPos::Left), (left + 16, middle))?;
        }
        root.present()
    };
    if draw(&mut svg).is_ok() { svg } else { String::new() }
}

fn level(row: usize, rows: usize) -> f64 {
    (rows - row) as f64 - 0.5
}

/// Draws the grey lines first, so that the coloured ones lie on top.
fn lines(plot: &mut Plot<'_, '_>, mut lines: Vec<(Series<'_>, Vec<Point>)>) -> Drawn {
    lines.sort_by_key(|(series, _)| std::cmp::Reverse(series.shade));
    let paths = lines.into_iter().map(|(series, points)| {
        PathElement::new(points, series.color().stroke_width(1 + u32::from(series.is_highlighted())))
    });
    plot.draw_series(paths).map(drop)
}

/// The exponents of the evaluations, and of the error's three quartiles there.
type Band = Vec<(f64, [Option<f64>; 3])>;

pub(super) fn convergence(curves: &[(Series<'_>, Band)], error_title: &str) -> String {
    let points = curves.iter().flat_map(|(_, points)| points).filter(|(_, quartiles)| quartiles[1].is_some());
    let x = Axis::decades("evaluations", points.clone().map(|point| point.0));
    let y = Axis::decades(error_title, points.flat_map(|(_, quartiles)| quartiles.iter().flatten().copied()));
    let legend: Vec<_> = curves.iter().map(|curve| curve.0).collect();
    chart(&x, Some(&y), &[], &legend, |plot| {
        for (series, points) in curves.iter().filter(|(series, _)| series.is_highlighted()) {
            let band: Vec<_> = points
                .iter()
                .filter_map(|&(x, [low, middle, high])| middle.and(Some((x, low?, high.unwrap_or(y.range.end)))))
                .collect();
            let outline: Vec<_> = band
                .iter()
                .map(|&(x, low, _)| (x, low))
                .chain(band.iter().rev().map(|&(x, _, high)| (x, high)))
                .collect();
            plot.draw_series([Polygon::new(outline, series.color().mix(0.16))])?;
        }
        lines(
            plot,
            curves
                .iter()
                .map(|(series, points)| {
                    (*series, points.iter().filter_map(|&(x, quartiles)| Some((x, quartiles[1]?))).collect())
                })
                .collect(),
        )
    })
}

/// For each solver with a feasible run, the exponents of the error's least value, quartiles and greatest value.
pub(super) fn boxes(rows: &[(Series<'_>, Option<[f64; 5]>)], error_title: &str) -> String {
    let x = Axis::decades(error_title, rows.iter().filter_map(|row| row.1).flatten());
    chart(&x, None, &rows.iter().map(|row| row.0).collect::<Vec<_>>(), &[], |plot| {
        for (row, (series, figures)) in rows.iter().enumerate() {
            let (y, color) = (level(row, rows.len()), series.color());
            let Some([least, low, median, high, most]) = *figures else {
                let style = TextStyle::from(("sans-serif", 13)).color(&GREY).pos(Pos::new(HPos::Left, VPos::Center));
                plot.draw_series([EmptyElement::at((x.range.start, y)) + Text::new("no feasible run", (6, 0), style)])?;
                continue;
            };
            plot.draw_series([PathElement::new([(least, y), (most, y)], color)])?;
            plot.draw_series(
                [color.mix(0.4).filled(), color.into()]
                    .map(|style| Rectangle::new([(low, y - 0.3), (high, y + 0.3)], style)),
            )?;
            plot.draw_series([PathElement::new([(median, y - 0.38), (median, y + 0.38)], color.stroke_width(3))])?;
        }
        Ok(())
    })
}

pub(super) fn profiles(profile: &Profile, solvers: &[Series<'_>]) -> String {
    let end = profile.limit().log10();
    let x = Axis { title: "τ, cost over the least cost", range: 0.0..end.max(1.0), logarithmic: true };
    let y = Axis { title: "share of problems", range: -0.01..1.02, logarithmic: false };
    let curves = solvers.iter().zip(&profile.ratios).map(|(series, ratios)| {
        let share = |count: usize| count as f64 / profile.problems().max(1) as f64;
        let steps = ratios
            .iter()
            .enumerate()
            .flat_map(|(count, ratio)| [count, count + 1].map(|count| (ratio.log10(), share(count))));
        (*series, [(0.0, 0.0)].into_iter().chain(steps).chain([(x.range.end, share(ratios.len()))]).collect())
    });
    chart(&x, Some(&y), &[], solvers, |plot| lines(plot, curves.collect()))
}

pub(super) fn area_bars(profile: &Profile, solvers: &[Series<'_>]) -> String {
    let mut rows: Vec<_> = solvers.iter().copied().zip(profile.scores()).collect();
    rows.sort_by(|a, b| b.1.total_cmp(&a.1));
    let x = Axis { title: "area under the profile, over the largest", range: 0.0..1.1, logarithmic: false };
    chart(&x, None, &rows.iter().map(|row| row.0).collect::<Vec<_>>(), &[], |plot| {
        for (row, &(series, score)) in rows.iter().enumerate() {
            let (y, style) =
                (level(row, rows.len()), TextStyle::from(("sans-serif", 13)).pos(Pos::new(HPos::Left, VPos::Center)));
            plot.draw_series([Rectangle::new([(0.0, y - 0.35), (score, y + 0.35)], series.color().filled())])?;
            plot.draw_series([EmptyElement::at((score, y)) + Text::new(format!("{score:.3}"), (4, 0), style)])?;
        }
        Ok(())
    })
}

/// An SVG chart of one run's best feasible objective, up to its last evaluation. Empty if it found no feasible point.
pub fn progress_chart(improvements: &[Improvement], evaluations: u64, objective_title: &str) -> String {
    let (Some(first), Some(last)) = (improvements.first(), improvements.last()) else { return String::new() };
    let pad = 0.05 * (first.objective - last.objective).max(0.01 * last.objective.abs()).max(f64::MIN_POSITIVE);
    if !pad.is_normal() {
        return String::new();
    }
    let exponent = |count: u64| (count.max(1) as f64).log10();
    let x = Axis::decades("evaluations", [exponent(first.evaluations).max(0.1), exponent(evaluations)].into_iter());
    let y = Axis { title: objective_title, range: last.objective - pad..first.objective + pad, logarithmic: false };
    let ends = improvements.iter().skip(1).map(|step| step.evaluations).chain([evaluations]);
    let steps = improvements
        .iter()
        .zip(ends)
        .flat_map(|(step, end)| [step.evaluations, end].map(|count| (exponent(count), step.objective)));
    chart(&x, Some(&y), &[], &[], |plot| lines(plot, vec![(Series { name: "", shade: 0 }, steps.collect())]))
}
