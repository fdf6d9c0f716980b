//! The table of nodes, and how other tables refer to them.

use std::collections::HashMap;

use nalgebra::Vector3;

use super::restraint_columns::RESTRAINTS;
use super::shared_columns::{CASE, COORDINATE_FIELDS, COORDINATES, FORCES, NODE_NAMES, SELF_WEIGHT};
use crate::description::{Id, LateralRestraints};
use crate::diagnostic::{Message, Part};
use crate::point::{AXES, longest_side};
use crate::tables::headers::{Column, Columns, Kind, Table};
use crate::tables::rows::{Reader, Row, id_in};
use crate::units::Quantity::Length;

/// Coordinates in another table mean the node within this share of the truss's size.
const SAME_NODE: f64 = 1e-3;

pub(crate) const KIND: Kind = Kind {
    name: "nodes",
    names: "node joints joint points coordinates coords coord xyz xnod nodal nos no pontos coordenadas nodos nudos \
            puntos knoten koordinaten noeuds noeud coordonnees",
    help: "One joint on each row. Add a column z for a space truss. The last axis points up. Under lateral_restraint, \
           yes marks each node that purlins or bracing hold out of the plane.",
    columns: &[
        &[Column::text("id", NODE_NAMES), CASE, SELF_WEIGHT],
        &[Column::flag("lateral_restraint", "lateralrestraints heldoutofplane"), COORDINATES],
        &[Column::of(Length, "x", "abscissa abscisse abscisa"), Column::of(Length, "y", "ordinate ordonnee ordenada")],
        &[FORCES],
        RESTRAINTS,
    ],
    identifying_fields: &[&["x"], &["y", "z"]],
    infer_fields,
    needs_rows: true,
    ..Kind::PLAIN
};

fn infer_fields(columns: &Columns<'_>) -> Option<&'static [&'static str]> {
    if !columns.are_numbers_from(1) {
        return None;
    }
    let has_ids = columns.is_words(0) || columns.starts_with_count();
    match columns.count() {
        2 if columns.are_numbers_from(0) => Some(&["x", "y"]),
        3 if has_ids => Some(&["id", "x", "y"]),
        3 if columns.are_numbers_from(0) && columns.starts_without_ids() => Some(&["x", "y", "z"]),
        4 if has_ids => Some(&["id", "x", "y", "z"]),
        _ => None,
    }
}

/// The nodes, in the table's own axes and with 0 along an axis that it lacks.
pub(crate) struct Nodes {
    pub ids: Vec<Id>,
    pub points: Vec<Vector3<f64>>,
    pub has_axis: [bool; 3],
    /// The nodes that are held out of the plane, if a column says which.
    pub lateral_restraints: Option<LateralRestraints>,
    /// The longest side of the box around them.
    pub size: f64,
    /// The id of the first node, if the nodes are numbered by their rows.
    first_number: Option<i64>,
    index_of: HashMap<String, usize>,
}

pub(crate) fn has_axes(table: &Table) -> [bool; 3] {
    COORDINATE_FIELDS.map(|field| table.has_values_in(field))
}

pub(crate) fn read(reader: &mut Reader, table: &Table, members: &Table) -> Nodes {
    let has_axis = has_axes(table);
    if has_axis.iter().filter(|&&has| has).count() < 2 {
        let cause = "needs at least two of the columns x, y and z, with values";
        let hint = "rename a column, or import with --column \"HEADING=x\"";
        reader.log.fault(table.header_place(), Message::hinted(cause, hint));
    }
    let first_number = (!table.has_values_in("id")).then(|| {
        let ends = ["from", "to"].into_iter().filter_map(|field| members.heading(field));
        let first = i64::from(!ends.flat_map(|end| members.cells(end)).any(|cell| id_in(cell) == Id::Number(0)));
        reader.log.assume(table.place(), format!("The nodes have no ids, so their rows were numbered from {first}."));
        first
    });
    let mut held = Vec::new();
    let entries = reader.entries(Part::Nodes, table, |row| {
        let point =
            Vector3::from_fn(|axis, _| if has_axis[axis] { row.required_number(COORDINATE_FIELDS[axis]) } else { 0.0 });
        let id = own_id(row, first_number);
        if row.flag("lateral_restraint") == Some(true) {
            held.push(id.clone());
        }
        (id, point)
    });
    let (ids, points): (Vec<Id>, Vec<Vector3<f64>>) = entries.into_iter().unzip();
    let size = longest_side(points.iter().copied()).length;
    let index_of = ids.iter().map(Id::to_string).zip(0..).collect();
    let lateral_restraints = table.heading("lateral_restraint").map(|_| LateralRestraints::Nodes(held));
    Nodes { ids, points, has_axis, lateral_restraints, size, first_number, index_of }
}

fn own_id(row: &mut Row<'_>, first_number: Option<i64>) -> Id {
    match first_number {
        Some(first) => Id::Number(first + row.index as i64),
        None => row.id("id"),
    }
}

impl Nodes {
    pub fn point(&self, id: &Id) -> Option<Vector3<f64>> {
        self.index_of.get(&id.to_string()).map(|&index| self.points[index])
    }

    /// The node that a row is about: by its id, by its coordinates, or by both if they agree.
    pub fn named_in(&self, row: &mut Row<'_>) -> Id {
        if row.table.kind_name == KIND.name {
            return own_id(row, self.first_number);
        }
        let given = COORDINATE_FIELDS.map(|field| row.number(field));
        let gap =
            |point: &Vector3<f64>| (point - Vector3::from_fn(|axis, _| given[axis].unwrap_or(point[axis]))).norm();
        let tolerance = SAME_NODE * self.size;
        if row.has("node") || given.iter().all(Option::is_none) {
            let id = row.id("node");
            if let Some(point) = self.point(&id).filter(|point| gap(point) > tolerance) {
                let axes = (0..3).filter(|&axis| given[axis].is_some());
                let place: Vec<_> = axes.map(|axis| format!("{} = {}", AXES[axis], point[axis])).collect();
                let name = id.to_string();
                let cause = format!("node {name:?} is at {}, not where this row's coordinates say", place.join(", "));
                row.fault(Message::hinted(cause, "if those columns hold anything else, rename them"));
            }
            return id;
        }
        let near: Vec<usize> =
            (0..self.ids.len()).filter(|&node| gap(&self.points[node]) <= tolerance).take(2).collect();
        match near[..] {
            [only] => return self.ids[only].clone(),
            [] => row.fault("no node is at these coordinates"),
            _ => row.fault(Message::hinted("several nodes are at or near these coordinates", "add a column node")),
        }
        Id::Number(0)
    }
}
