//! The mass for each number of different sizes, as a table and as a chart.

use trussopt_output::charts::{self, Axis, Bar, Series, Shade};
use trussopt_output::{Cell, Style, Table};

use crate::run::CappedMass;

fn heaviest(curve: &[CappedMass]) -> f64 {
    curve.iter().filter_map(|cap| cap.mass).fold(0.0, f64::max)
}

pub(super) fn table(curve: &[CappedMass], unit: &str) -> Table {
    let lightest = curve.iter().filter_map(|cap| cap.mass).fold(f64::INFINITY, f64::min);
    let masses = curve.iter().map(|cap| cap.mass.map_or("none found".into(), Cell::Number));
    let excesses = curve.iter().map(|cap| Some(format!("+{:.1}%", 100.0 * (cap.mass? / lightest - 1.0))));
    let mut table = Table::default();
    table.add("different sizes", Style::Label, curve.iter().map(|cap| cap.count as f64));
    table.add(format!("mass ({unit})"), Style::Digits(6), masses);
    table.add("over the lightest", Style::Exact, excesses);
    table
}

/// The table with a column of bars, which stands for the chart in a terminal.
pub(super) fn table_with_bars(curve: &[CappedMass], unit: &str) -> Table {
    const LONGEST_BAR: f64 = 40.0;
    let length = |mass: f64| (LONGEST_BAR * mass / heaviest(curve)).round() as usize;
    let mut table = table(curve, unit);
    table.add("", Style::Label, curve.iter().map(|cap| "#".repeat(cap.mass.map_or(0, length))));
    table
}

/// A bar chart in SVG, if any design was found.
pub(super) fn chart(curve: &[CappedMass], unit: &str) -> Option<String> {
    /// Leaves room for the value at the end of the longest bar.
    const MARGIN: f64 = 1.2;
    let found: Vec<_> = curve.iter().filter_map(|cap| Some((format!("at most {}", cap.count), cap.mass?))).collect();
    let bars = found.iter().map(|(name, mass)| Bar { series: Series { name, shade: Shade::Palette(0) }, value: *mass });
    let (title, heaviest) = (format!("mass ({unit})"), heaviest(curve));
    heaviest.is_normal().then(|| charts::bars(&Axis::linear(&title, 0.0..MARGIN * heaviest), &bars.collect::<Vec<_>>()))
}
