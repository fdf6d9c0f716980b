//! What surrounds the data of every chart: axes, grid, row labels and legend. Lengths are in pixels.

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::series::{GREY, Series, Shade};

const WIDTH: u32 = 640;
const HEIGHT: u32 = 340;
const MARGIN: u32 = 10;
/// Leaves room for half of the last tick's label.
const RIGHT_MARGIN: u32 = 24;
const X_AXIS_HEIGHT: u32 = 44;
const Y_AXIS_WIDTH: u32 = 68;
/// The width of the legend, or of the labels of the rows.
const NAMES_WIDTH: u32 = 170;
/// The gap between the legend and the plot, and the top of the chart.
const LEGEND_GAP: u32 = 20;
const ROW_HEIGHT: u32 = 19;
/// The margins and the x axis, with a pixel to spare on each side of the rows.
const HEIGHT_WITHOUT_ROWS: u32 = 2 * MARGIN + X_AXIS_HEIGHT + 2;

const FONT: (&str, u32) = ("sans-serif", 15);
const GRID_COLOR: RGBColor = RGBColor(232, 235, 238);

pub(super) type DrawResult = Result<(), DrawingAreaErrorKind<std::io::Error>>;
pub(super) type Plot<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// What runs up the side of a chart.
#[derive(Clone, Copy)]
pub(super) enum Vertical<'a> {
    /// A y axis on the left, and a legend on the right unless it is empty.
    Axis { y: &'a Axis<'a>, legend: &'a [Series<'a>] },
    /// One labelled row for each series, from the top down.
    Rows(&'a [Series<'a>]),
}

/// The y coordinate of the middle of a row. Each row is one unit high.
pub(super) fn row_middle(row: usize, rows: usize) -> f64 {
    (rows - row) as f64 - 0.5
}

/// The SVG of a chart whose data `draw_data` draws. Empty if it cannot be drawn.
pub(super) fn chart(
    x: &Axis<'_>,
    vertical: Vertical<'_>,
    draw_data: impl FnOnce(&mut Plot<'_, '_>) -> DrawResult,
) -> String {
    let mut svg = String::new();
    match draw(&mut svg, x, vertical, draw_data) {
        Ok(()) => svg,
        Err(_) => String::new(),
    }
}

fn draw(
    svg: &mut String,
    x: &Axis<'_>,
    vertical: Vertical<'_>,
    draw_data: impl FnOnce(&mut Plot<'_, '_>) -> DrawResult,
) -> DrawResult {
    let height = match vertical {
        Vertical::Axis { .. } => HEIGHT,
        Vertical::Rows(rows) => HEIGHT_WITHOUT_ROWS + ROW_HEIGHT * rows.len() as u32,
    };
    let canvas = SVGBackend::with_string(svg, (WIDTH, height)).into_drawing_area();
    canvas.fill(&WHITE)?;
    let mut builder = ChartBuilder::on(&canvas);
    builder.margin(MARGIN).margin_right(RIGHT_MARGIN).x_label_area_size(X_AXIS_HEIGHT);
    match vertical {
        Vertical::Axis { y, legend } => {
            if !legend.is_empty() {
                builder.margin_right(NAMES_WIDTH + LEGEND_GAP);
            }
            builder.y_label_area_size(Y_AXIS_WIDTH);
            let mut plot = builder.build_cartesian_2d(x.range.clone(), y.range.clone())?;
            draw_grid(&mut plot, x, Some(y))?;
            draw_data(&mut plot)?;
            draw_legend(&canvas, legend)?;
        }
        Vertical::Rows(rows) => {
            builder.y_label_area_size(NAMES_WIDTH);
            let mut plot = builder.build_cartesian_2d(x.range.clone(), 0.0..rows.len().max(1) as f64)?;
            draw_grid(&mut plot, x, None)?;
            draw_data(&mut plot)?;
            for (row, series) in rows.iter().enumerate() {
                let (left, middle) = plot.backend_coord(&(x.range.start, row_middle(row, rows.len())));
                canvas.draw_text(&series.label(), &label_style(HPos::Right), (left - 6, middle))?;
            }
        }
    }
    canvas.present()
}

fn draw_grid(plot: &mut Plot<'_, '_>, x: &Axis<'_>, y: Option<&Axis<'_>>) -> DrawResult {
    let x_label = |value: &f64| x.tick_label(*value);
    let y_label = |value: &f64| y.map(|y| y.tick_label(*value)).unwrap_or_default();
    let mut mesh = plot.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID_COLOR).label_style(FONT).axis_style(GREY);
    mesh.x_desc(x.title).x_labels(x.most_ticks()).x_label_formatter(&x_label);
    mesh.y_desc(y.map_or("", |y| y.title)).y_labels(y.map_or(0, Axis::most_ticks)).y_label_formatter(&y_label);
    mesh.draw()
}

/// Lists the coloured series in the order of the palette, and counts the grey ones.
fn draw_legend(canvas: &Canvas<'_>, legend: &[Series<'_>]) -> DrawResult {
    let mut entries: Vec<_> = legend.iter().copied().filter(|series| series.is_highlighted()).collect();
    entries.sort_by_key(|series| series.shade);
    let grey_count = legend.len() - entries.len();
    let others = format!("{grey_count} others");
    if grey_count > 0 {
        entries.push(Series { name: &others, shade: Shade::Grey });
    }
    let left = (WIDTH - NAMES_WIDTH) as i32;
    for (row, series) in entries.iter().enumerate() {
        let middle = (LEGEND_GAP + ROW_HEIGHT * row as u32) as i32;
        let swatch = Rectangle::new([(left, middle - 2), (left + 12, middle + 2)], series.color().filled());
        canvas.draw(&swatch)?;
        canvas.draw_text(&series.label(), &label_style(HPos::Left), (left + 16, middle))?;
    }
    Ok(())
}

fn label_style(anchor: HPos) -> TextStyle<'static> {
    TextStyle::from(FONT).pos(Pos::new(anchor, VPos::Center))
}
