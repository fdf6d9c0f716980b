//! The tables of shape variables and of caps on distinct sizes.

use super::axes::{Axes, axes_in};
use super::nodes::Nodes;
use crate::description::{DistinctSizes, Move, ShapeVariable};
use crate::diagnostic::Part;
use crate::tables::headers::{Column, Kind, Table};
use crate::tables::rows::{Located, Name, NamedRows, Reader, Row, as_names};
use crate::units::Quantity::Length;

pub(crate) const SHAPE: Kind = Kind {
    name: "shape_variables",
    names: "shape moves",
    help: "One row for each coordinate that a variable sets, to offset + factor × value. Its min and max need stand on \
           one of its rows only.",
    columns: &[&[
        Column::text("name", "variable").required(),
        Column::of(Length, "min", "minimum lower least minimo").required(),
        Column::of(Length, "max", "maximum upper greatest maximo").required(),
        Column::text("node", "joint no nodo nudo knoten noeud").required(),
        Column::text("axis", "direction dir coordinate eixo eje achse axe").required(),
        Column::ratio("factor", "fator faktor facteur"),
        Column::of(Length, "offset", ""),
    ]],
    identifying_fields: &[&["min"], &["max"], &["node"], &["axis"]],
    ..Kind::PLAIN
};

pub(crate) const DISTINCT_SIZES: Kind = Kind {
    name: "max_distinct_sizes",
    names: "distinctsizes",
    help: "The most different sizes that some groups may use or, without any, all whose size is to be chosen.",
    columns: &[&[Column::text("count", "max maximum number").required(), Column::text("groups", "group")]],
    ..Kind::PLAIN
};

struct MoveRow {
    range: Option<[f64; 2]>,
    entry: Move,
}

pub(crate) fn shape(reader: &mut Reader, table: &Table, nodes: &Nodes, axes: &Axes) -> Vec<ShapeVariable> {
    reader.note_missing_unit(table, &[Length]);
    let named = reader.rows_by_name(Part::Shape, table, |row| {
        let (node, axis) = (nodes.named_in(row), axis(row, axes));
        let entry = Move { node, axis, factor: row.number("factor"), offset: row.number("offset") };
        Some((Name::in_column(row, "name"), MoveRow { range: row.both_or_neither(["min", "max"]), entry }))
    });
    named.into_iter().map(|named| variable(reader, table, named)).collect()
}

fn variable(reader: &mut Reader, table: &Table, NamedRows { name, rows }: NamedRows<MoveRow>) -> ShapeVariable {
    let range = rows.iter().find_map(|row| row.entry.range);
    if range.is_none() {
        reader.log.fault(table.place().line(rows[0].line), format!("variable {name:?} needs a min and a max"));
    }
    if let Some(other) = rows.iter().find(|row| row.entry.range.is_some_and(|own| Some(own) != range)) {
        reader.log.fault(table.place().line(other.line), format!("gives variable {name:?} a second min and max"));
    }
    let moves = rows.into_iter().map(|row| Located { entry: row.entry.entry, line: row.line }).collect();
    ShapeVariable { name, range: range.unwrap_or_default().into(), moves: reader.note(Part::Moves, table, moves) }
}

fn axis(row: &mut Row<'_>, axes: &Axes) -> String {
    let text = row.required_text("axis");
    let letters = axes_in(&text).map(|named| axes.letters(named)).unwrap_or_default();
    if letters.len() != 1 && !text.is_empty() {
        row.fault_in("axis", format!("{text:?} must name one axis of the truss, such as y"));
    }
    letters
}

pub(crate) fn distinct_sizes(reader: &mut Reader, table: &Table) -> Vec<DistinctSizes> {
    reader.entries(Part::DistinctSizes, table, |row| DistinctSizes {
        count: row.required_count("count"),
        groups: row.list_unless_all("groups").map(as_names),
    })
}
