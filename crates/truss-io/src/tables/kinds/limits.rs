//! The tables of limits on displacements and on frequencies.

use super::axes::{Axes, axes_in};
use crate::description::{Allowance, DisplacementLimit, FrequencyLimit};
use crate::diagnostic::{Message, Part};
use crate::tables::cells::{Cell, means_all, plain};
use crate::tables::headers::{Column, Kind, Table};
use crate::tables::rows::{Reader, Row, as_names};
use crate::units::Quantity::{Frequency, Length};

/// A limit without a unit that is beyond this share of the truss's size is in another unit than the nodes are.
const LARGEST_SHARE: f64 = 0.05;
/// The largest limit without a unit, in metres. In a model in mm, cm or ft, a larger one may be the 250 of L/250.
const LARGEST_BARE: f64 = 0.075;

pub(crate) const KIND: Kind = Kind {
    name: "limits",
    names: "limit displacementlimits deflectionlimits deflection limites flechas grenzwerte durchbiegung fleches",
    help: "How far nodes may move: a length, or a share such as L/250 with a column span. The columns nodes and \
           combinations narrow it.",
    columns: &[&[
        Column::text("directions", "direction dir axis direcao direcoes direccion richtung").required(),
        Column::of(Length, "limit", "max maximum allowed allowable value limite grenzwert").required(),
        Column::text("nodes", "node joint joints no nos nodo nodos nudo knoten noeud noeuds"),
        Column::text("combinations", "combination combo case loadcase combinacao combinacion kombination combinaison"),
        Column::of(Length, "span", "l vao luz vano spannweite stutzweite portee"),
    ]],
    identifying_fields: &[&["directions"], &["limit"]],
    ..Kind::PLAIN
};

pub(crate) const FREQUENCIES: Kind = Kind {
    name: "frequency_limits",
    names: "frequencies frequency frequencias frecuencias frequenzen frequences",
    help: "The least natural frequency of a mode, counted from 1, or the greatest, or both.",
    columns: &[&[
        Column::text("mode", "modo").required(),
        Column::of(Frequency, "min", "minimum minfrequency fmin minimo"),
        Column::of(Frequency, "max", "maximum maxfrequency fmax maximo"),
    ]],
    identifying_fields: &[&["mode"], &["min", "max"]],
    ..Kind::PLAIN
};

pub(crate) fn displacements(reader: &mut Reader, table: &Table, axes: &Axes, size: f64) -> Vec<DisplacementLimit> {
    reader.entries(Part::DisplacementLimits, table, |row| DisplacementLimit {
        directions: directions(row, axes),
        limit: allowance(row, size),
        nodes: row.list_unless_all("nodes"),
        combinations: row.list_unless_all("combinations").map(as_names),
        span: row.number("span"),
    })
}

fn directions(row: &mut Row<'_>, axes: &Axes) -> String {
    let text = row.required_text("directions");
    let named = match plain(&text).as_str() {
        "vertical" | "vertikal" | "verticale" => Some(std::array::from_fn(|axis| axis == axes.up.axis)),
        "horizontal" | "horizontale" => Some(std::array::from_fn(|axis| axis != axes.up.axis)),
        _ if means_all(&text) => Some([true; 3]),
        _ => axes_in(&text),
    };
    let letters = named.map(|named| axes.letters(named)).unwrap_or_default();
    if letters.is_empty() && !text.is_empty() {
        row.fault_in("directions", format!("{text:?} must name axes of the truss, such as y or xy, or be vertical"));
    }
    letters
}

fn allowance(row: &mut Row<'_>, size: f64) -> Allowance {
    if let Some(divisor) = row.cell("limit").and_then(|cell| Allowance::divisor_in(&cell.text)) {
        return match row.table.decimal_mark.read(&Cell::typed(divisor)) {
            Ok((divisor, None)) => Allowance::SpanOver(divisor),
            _ => {
                row.fault_in("limit", format!("{divisor:?} is not a plain number, as in L/250"));
                Allowance::Length(0.0)
            }
        };
    }
    let limit = row.required_number("limit");
    let is_doubtful = limit > LARGEST_SHARE * size
        || (!matches!(row.units.length.as_str(), "m" | "in") && limit * row.units.in_si(Length) > LARGEST_BARE);
    if is_doubtful && row.table.heading("limit").is_some_and(|heading| heading.unit.is_none()) {
        let unit = &row.units.length;
        let cause = format!("{limit} has no unit, and in {unit} it would be too large");
        let hint = format!("write the heading as \"limit (mm)\", or the cell as L/{limit}");
        row.fault_in("limit", Message::hinted(cause, hint));
    }
    Allowance::Length(limit)
}

pub(crate) fn frequencies(reader: &mut Reader, table: &Table) -> Vec<FrequencyLimit> {
    reader.entries(Part::FrequencyLimits, table, |row| {
        let mode = row.required_count("mode");
        let max = row.number("max");
        let min = if max.is_some() { row.number("min") } else { Some(row.required_number("min")) };
        FrequencyLimit { mode, min, max }
    })
}
