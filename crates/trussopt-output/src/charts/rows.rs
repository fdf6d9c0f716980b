//! Charts with one labelled row for each series.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::axis::Axis;
use super::frame::{DrawResult, Plot, Vertical, chart, row_middle};
use super::series::{GREY, Series};

// In rows. The median sticks out of its box, so that it shows when it lies on a quartile.
const BAR_HALF_HEIGHT: f64 = 0.35;
const BOX_HALF_HEIGHT: f64 = 0.3;
const MEDIAN_HALF_HEIGHT: f64 = 0.38;
const BOX_OPACITY: f64 = 0.4;

/// One row of a bar chart.
#[derive(Clone, Copy, Debug)]
pub struct Bar<'a> {
    /// What it stands for.
    pub series: Series<'a>,
    /// Its length, from zero.
    pub value: f64,
}

/// One row of a box plot.
#[derive(Clone, Copy, Debug)]
pub struct BoxRow<'a> {
    /// What it stands for.
    pub series: Series<'a>,
    /// The least value of its sample, the three quartiles and the greatest. `None` if the sample is empty.
    pub numbers: Option<[f64; 5]>,
}

/// A chart of horizontal bars, each with its value at its end.
pub fn bars(x: &Axis<'_>, bars: &[Bar<'_>]) -> String {
    let labels: Vec<_> = bars.iter().map(|bar| bar.series).collect();
    chart(x, Vertical::Rows(&labels), |plot| {
        for (row, bar) in bars.iter().enumerate() {
            let y = row_middle(row, bars.len());
            let corners = [(0.0, y - BAR_HALF_HEIGHT), (bar.value, y + BAR_HALF_HEIGHT)];
            plot.draw_series([Rectangle::new(corners, bar.series.color().filled())])?;
            let value = Text::new(format!("{:.3}", bar.value), (4, 0), remark_style());
            plot.draw_series([EmptyElement::at((bar.value, y)) + value])?;
        }
        Ok(())
    })
}

/// Horizontal boxes with whiskers over the whole range. A row without numbers shows the remark `if_empty`.
pub fn box_plot(x: &Axis<'_>, rows: &[BoxRow<'_>], if_empty: &str) -> String {
    let labels: Vec<_> = rows.iter().map(|row| row.series).collect();
    chart(x, Vertical::Rows(&labels), |plot| {
        for (index, row) in rows.iter().enumerate() {
            let y = row_middle(index, rows.len());
            if let Some(numbers) = row.numbers {
                draw_box(plot, numbers, y, row.series.color())?;
            } else {
                let remark = Text::new(if_empty.to_owned(), (6, 0), remark_style().color(&GREY));
                plot.draw_series([EmptyElement::at((x.range.start, y)) + remark])?;
            }
        }
        Ok(())
    })
}

fn draw_box(plot: &mut Plot<'_, '_>, numbers: [f64; 5], y: f64, color: RGBColor) -> DrawResult {
    let [least, lower_quartile, median, upper_quartile, greatest] = numbers;
    let whiskers = [(least, y), (greatest, y)];
    plot.draw_series([PathElement::new(whiskers, color)])?;
    let corners = [(lower_quartile, y - BOX_HALF_HEIGHT), (upper_quartile, y + BOX_HALF_HEIGHT)];
    plot.draw_series([Rectangle::new(corners, color.mix(BOX_OPACITY).filled()), Rectangle::new(corners, color)])?;
    let median = [(median, y - MEDIAN_HALF_HEIGHT), (median, y + MEDIAN_HALF_HEIGHT)];
    plot.draw_series([PathElement::new(median, color.stroke_width(3))])?;
    Ok(())
}

fn remark_style() -> TextStyle<'static> {
    TextStyle::from(("sans-serif", 13)).pos(Pos::new(HPos::Left, VPos::Center))
}
