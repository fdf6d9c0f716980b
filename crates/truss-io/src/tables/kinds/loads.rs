//! The tables of loads, in which several rows make one case, and of added masses.

use std::collections::HashMap;

use super::axes::{Axes, CODED_AXES, axes_in, coded_axis};
use super::nodes::{self, Nodes};
use super::results::mentions_results;
use super::shared_columns::{CASE, COMPONENTS, COORDINATE_FIELDS, COORDINATES, DIRECTION, FORCES, NODE, SELF_WEIGHT};
use crate::description::{Load, LoadCase, Mass};
use crate::diagnostic::{Message, Part};
use crate::direction::Direction;
use crate::point::AXES;
use crate::tables::cells::{is_among, words};
use crate::tables::headers::{Column, Columns, Content, Heading, Kind, Table};
use crate::tables::rows::{Located, Name, NamedRows, Reader, Row};
use crate::units::Quantity;
use crate::units::Quantity::Force;

/// What load cases are commonly called.
const LOAD_NAMES: &str = "dead live imposed snow wind seismic earthquake permanente sobrecarga vento viento neve \
                          nieve sismo schnee nutzlast erdbeben vent neige seisme";

pub(crate) const MOMENT_NAMES: &str = "mx my mz moment momento";

pub(crate) const KIND: Kind = Kind {
    name: "loads",
    names: "load loading loadings forces force nodalloads nodeloads jointloads loadcases cargas carga \
            carregamento carregamentos forcas acoes fuerzas acciones lasten last knotenlasten krafte kraefte \
            belastung charges charge chargement",
    help: "The forces on one node in one case on each row; downward is negative. Yes under self_weight in any row adds \
           the members' weight to that case.",
    columns: &[
        &[CASE, NODE, COORDINATES, FORCES],
        &[
            DIRECTION,
            Column::of(
                Force,
                "force",
                "load value magnitude f p carga forca valor fuerza fuerzapuntual cargapuntual last kraft wert charge \
                 valeur",
            ),
            SELF_WEIGHT,
            Column::zero("a moment on a pinned joint cannot be analysed", MOMENT_NAMES),
        ],
    ],
    identifying_fields: &[&["node"], &["fx", "fy", "fz", "force"]],
    infer_fields,
    ..Kind::PLAIN
};

pub(crate) const MASSES: Kind = Kind {
    name: "masses",
    names: "mass addedmasses massas masas massen",
    help: "A mass that vibrates with a node, for the frequencies. It is no load.",
    columns: &[&[NODE, Column::of(Quantity::Mass, "mass", "m massa masa masse").required(), COORDINATES]],
    identifying_fields: &[&["node"], &["mass"]],
    ..Kind::PLAIN
};

fn infer_fields(columns: &Columns<'_>) -> Option<&'static [&'static str]> {
    match (columns.count(), columns.dimension) {
        _ if !columns.are_numbers_from(1) => None,
        // The second column could be the code of a direction.
        (3, 2) if !columns.is_within(1, 1..=3) => Some(&["node", "fx", "fy"]),
        (4, 3) => Some(&["node", "fx", "fy", "fz"]),
        _ => None,
    }
}

pub(crate) fn names_a_load(name: &str) -> bool {
    words(name).iter().any(|word| is_among(word, LOAD_NAMES)) && !mentions_results(name)
}

pub(crate) fn has_columns(table: &Table) -> bool {
    table.has_values_in_any(&COMPONENTS)
}

/// Columns called only x, y and z are forces, unless other columns give those.
pub(crate) fn settle_bare_axes(table: &mut Table) {
    let is_bare = |heading: &Heading| {
        heading.key.len() == 1
            && heading.column.field.len() <= 2
            && AXES.iter().any(|&axis| heading.key.starts_with(axis))
    };
    let has_others =
        table.headings.iter().any(|heading| heading.column.content == Content::Measure(Force) && !is_bare(heading));
    if has_others || !table.has_values_in("node") {
        return;
    }
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none() && is_bare(heading)) {
        if let Some(axis) = COORDINATE_FIELDS.iter().position(|&field| field == heading.column.field) {
            heading.column = FORCES.along(axis);
        }
    }
}

struct LoadRow {
    self_weight: Option<bool>,
    load: Option<Load>,
}

/// The cases, with forces along all three of the tables' axes. Without a column of cases there is one, `only_case`.
pub(crate) fn read(reader: &mut Reader, table: &Table, only_case: &str, nodes: &Nodes) -> Vec<LoadCase> {
    let names_cases = table.has_values_in("case");
    let is_export = reader.is_export;
    let lists_every_node = table.kind_name == nodes::KIND.name || table.has_values_in("x");
    let faults_before = reader.log.fault_count();
    let gathered = reader.rows_by_name(Part::LoadCases, table, |row| {
        let entry = load_row(row, nodes, is_export, lists_every_node)?;
        Some((if names_cases { Name::in_column(row, "case") } else { Name::fixed(only_case) }, entry))
    });
    let mut cases = Vec::new();
    let mut load_lines = Vec::new();
    for NamedRows { name, rows } in gathered {
        let mut case = LoadCase::new(name);
        for Located { entry, line } in rows {
            case.self_weight = case.self_weight.max(entry.self_weight.filter(|&is_included| is_included || is_export));
            if let Some(load) = entry.load {
                case.loads.push(load);
                load_lines.push(line);
            }
        }
        cases.push(case);
    }
    reader.places.add_file(Part::Loads, &table.path, load_lines);
    if cases.is_empty() && !table.records.is_empty() && reader.log.fault_count() == faults_before {
        reader.log.fault(table.place(), format!("holds no load yet. {}", KIND.help));
    }
    if !is_export {
        refuse_coordinates_as_forces(reader, table, &cases, nodes);
        check_repeated_nodes(reader, table, &cases, names_cases);
    }
    cases
}

/// `None` for a row that only lists a node.
fn load_row(row: &mut Row<'_>, nodes: &Nodes, is_export: bool, lists_every_node: bool) -> Option<LoadRow> {
    let self_weight = row.flag("self_weight");
    let mut components = COMPONENTS.map(|field| row.number(field));
    if let Some(force) = row.number("force") {
        match direction(row) {
            Some(way) if way.is_reversed && force < 0.0 => row.fault("has a minus on both its direction and its force"),
            Some(way) if components[way.axis].is_none() => components[way.axis] = Some(way.sign() * force),
            Some(_) => row.fault("gives the force along one axis twice"),
            None => {}
        }
    } else if row.has("direction") && !row.has("force") {
        let cause = "has a direction, which goes with a column force";
        row.fault(Message::hinted(cause, "under fx, fy and fz the sign gives the direction"));
    }
    refuse_absent_axes(row, components, "force", nodes);
    if lists_every_node && row.has("node") {
        // Columns x and y that are no coordinates may be the forces, so they are compared even without a load.
        nodes.named_in(row);
    }
    if !row.has("force") && !COMPONENTS.iter().any(|field| row.has(field)) && self_weight != Some(true) && !is_export {
        if !lists_every_node {
            row.fault("gives no force in a column fx, fy or fz");
        }
        return None;
    }
    let force = components.map(|component| component.unwrap_or(0.0));
    if !lists_every_node && row.has("node") && self_weight != Some(true) {
        refuse_gap(row, COMPONENTS, components, "force");
    }
    let has_load = components.iter().any(Option::is_some) && !(lists_every_node && force == [0.0; 3]);
    Some(LoadRow { self_weight, load: has_load.then(|| Load::new(nodes.named_in(row), force)) })
}

/// Refuses a row of zeros with an empty cell, where its one value may have been left out by a slip.
pub(crate) fn refuse_gap(row: &mut Row<'_>, fields: [&str; 3], components: [Option<f64>; 3], what: &str) {
    let is_gap = |field: &&str| !row.has(field) && row.table.heading(field).is_some();
    let given = || components.iter().flatten();
    if fields.iter().any(is_gap) && given().next().is_some() && given().all(|&part| part == 0.0) {
        let cause = format!("gives no {what}: one cell is empty, and the others are 0");
        row.fault(Message::hinted(cause, "fill it in, with 0 if that is meant"));
    }
}

pub(crate) fn refuse_absent_axes(row: &mut Row<'_>, components: [Option<f64>; 3], what: &str, nodes: &Nodes) {
    for axis in (0..3).filter(|&axis| !nodes.has_axis[axis] && components[axis].is_some_and(|part| part != 0.0)) {
        let axis = AXES[axis];
        let cause = format!("has a {what} along {axis}, but the nodes have no {axis}");
        row.fault(Message::hinted(cause, "their last axis is the vertical"));
    }
}

fn direction(row: &mut Row<'_>) -> Option<Direction> {
    let Some(text) = row.text("direction") else {
        let option = row.table.option(row.table.heading("force")?.position, "fy");
        let hint = format!("add a column direction, or import with {option}, or =-fy if it is positive downward");
        row.fault(Message::hinted("the force has no direction", hint));
        return None;
    };
    if let Some(axis) = coded_axis(&text) {
        row.assume(CODED_AXES);
        return Some(Direction { axis, is_reversed: false });
    }
    let named = axes_in(&text).unwrap_or_default();
    let Some(axis) = (0..3).find(|&axis| named == [axis == 0, axis == 1, axis == 2]) else {
        row.fault_in("direction", format!("{text:?} must be x, y or z, with or without a minus"));
        return None;
    };
    Some(Direction { axis, is_reversed: text.contains(['-', '−']) })
}

/// Rows that load one node along one axis are added. If they oppose each other and no column names their cases, they
/// may be cases that never act together.
fn check_repeated_nodes(reader: &mut Reader, table: &Table, cases: &[LoadCase], names_cases: bool) {
    for case in cases {
        let mut earlier = HashMap::new();
        for Load { node, force } in &case.loads {
            for (axis, &force) in force.iter().enumerate().filter(|&(_, &force)| force != 0.0) {
                let Some(other) = earlier.insert((node, axis), force) else { continue };
                if other * force < 0.0 && !names_cases {
                    let node = node.to_string();
                    let cause = format!("has rows that load node {node:?} in opposite directions, which would cancel");
                    let hint = "add a column case that says which act together";
                    return reader.log.fault(table.place(), Message::hinted(cause, hint));
                }
                reader.log.assume(table.place(), "Rows that load the same node in the same case were added.");
            }
        }
    }
}

/// Refuses loads that equal the coordinates of their nodes, as a copy of the table of nodes would give.
fn refuse_coordinates_as_forces(reader: &mut Reader, table: &Table, cases: &[LoadCase], nodes: &Nodes) {
    let mut headings = COMPONENTS.iter().filter_map(|field| table.heading(field));
    let has_bare_axes = headings.any(|heading| heading.key.len() == 1 && heading.unit.is_none());
    let mut loads = cases.iter().flat_map(|case| &case.loads).peekable();
    let is_at_node = |load: &Load| nodes.point(&load.node).is_some_and(|point| point.as_slice() == load.force);
    if has_bare_axes && loads.peek().is_some() && loads.all(is_at_node) {
        let cause = "its columns x and y hold the nodes' coordinates";
        reader.log.fault(table.header_place(), Message::hinted(cause, "give the forces under fx and fy"));
    }
}

/// Drops the components along the axis that the model does not have.
pub(crate) fn project(reader: &mut Reader, table: &Table, cases: &mut [LoadCase], axes: &Axes) {
    if cases.iter().all(|case| case.self_weight.is_none()) && !cases.is_empty() && !reader.is_export {
        let cause = "no case includes self-weight";
        reader.log.warn(table.place(), Message::hinted(cause, "a column self_weight with yes adds it"));
    }
    let upward = || cases.iter().flat_map(LoadCase::forces).map(|force| force[axes.up.axis] * axes.up.sign());
    if upward().any(|force| force > 0.0) && upward().all(|force| force >= 0.0) && !reader.is_export {
        let is_mapped = table.headings.iter().any(|heading| heading.is_mapped);
        if table.title.contains("down") && !table.title.contains("negative") && !is_mapped {
            let hint = "give downward forces a minus, or reverse their column as --column \"loads:fy=-fy\" does";
            let cause = "its title says down, but every load would act upward";
            reader.log.fault(table.place(), Message::hinted(cause, hint));
        }
        reader.log.assume(table.place(), "Every vertical load acts upward, as its sign says.");
    }
    for load in cases.iter_mut().flat_map(|case| &mut case.loads) {
        load.force = axes.vector(&load.force);
    }
}

pub(crate) fn masses(reader: &mut Reader, table: &Table, nodes: &Nodes) -> Vec<Mass> {
    reader.entries(Part::Masses, table, |row| Mass { node: nodes.named_in(row), mass: row.required_number("mass") })
}
