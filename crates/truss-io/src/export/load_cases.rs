//! The tables of the load cases and their combinations.

use trussopt_output::{Cell, Table};

use super::cells::{list, list_of_names, with_names};
use super::writer::{Writer, measured};
use crate::description::{Description, LoadCase};
use crate::point::AXES;
use crate::units::Quantity::{Force, ForcePerLength, Length};
use crate::units::Units;

/// Every case has a row here, even one without loads, which keeps the order of the cases.
pub(super) fn loads(truss: &Description, units: &Units) -> Table {
    let mut rows = Vec::new();
    for (name, case) in with_names(&truss.load_cases, |case| &case.name) {
        rows.push((name.clone(), case.loads.first(), case.self_weight));
        rows.extend(case.loads.iter().skip(1).map(|load| (name.clone(), Some(load), None)));
    }
    let mut writer = Writer::new("loads", &rows)
        .required("case", |(case, ..)| case.clone())
        .required("node", |(_, load, _)| load.map(|load| &load.node));
    let dimension = truss.nodes.first().map_or(2, |node| node.at.len());
    for (index, axis) in AXES.iter().enumerate().take(dimension) {
        let heading = measured(&format!("f{axis}"), Force, units);
        writer = writer.required(heading, |&(_, load, _)| load?.force.get(index).copied());
    }
    writer.required("self_weight", |&(.., self_weight)| self_weight).table
}

/// The entries of one list of every case, each with the cell for its case.
fn by_case<T>(truss: &Description, entries: fn(&LoadCase) -> &Vec<T>) -> Vec<(Cell, &T)> {
    let cases = with_names(&truss.load_cases, |case| &case.name).into_iter();
    cases.flat_map(|(name, case)| entries(case).iter().map(move |entry| (name.clone(), entry))).collect()
}

pub(super) fn line_loads(truss: &Description, units: &Units) -> Table {
    Writer::new("line_loads", &by_case(truss, |case| &case.line_loads))
        .required("case", |(case, _)| case.clone())
        .lists("members", |(_, load)| load.members.as_deref().map(list))
        .lists("groups", |(_, load)| load.groups.as_deref().map(list_of_names))
        .vector(|axis| measured(&format!("q{axis}"), ForcePerLength, units), |(_, load)| Some(&load.force))
        .optional("projected", |(_, load)| load.projected)
        .table
}

pub(super) fn point_loads(truss: &Description, units: &Units) -> Table {
    Writer::new("point_loads", &by_case(truss, |case| &case.point_loads))
        .required("case", |(case, _)| case.clone())
        .required("member", |(_, load)| &load.member)
        .required("at", |(_, load)| load.at)
        .vector(|axis| measured(&format!("f{axis}"), Force, units), |(_, load)| Some(&load.force))
        .table
}

pub(super) fn settlements(truss: &Description, units: &Units) -> Table {
    Writer::new("settlements", &by_case(truss, |case| &case.settlements))
        .required("case", |(case, _)| case.clone())
        .required("node", |(_, settlement)| &settlement.node)
        .vector(|axis| measured(&format!("u{axis}"), Length, units), |(_, settlement)| Some(&settlement.displacement))
        .table
}

pub(super) fn temperatures(truss: &Description) -> Table {
    Writer::new("temperatures", &by_case(truss, |case| &case.temperatures))
        .required("case", |(case, _)| case.clone())
        .lists("members", |(_, temperature)| temperature.members.as_deref().map(list))
        .lists("groups", |(_, temperature)| temperature.groups.as_deref().map(list_of_names))
        .required("change", |(_, temperature)| temperature.change)
        .table
}

pub(super) fn misfits(truss: &Description, units: &Units) -> Table {
    Writer::new("misfits", &by_case(truss, |case| &case.misfits))
        .required("case", |(case, _)| case.clone())
        .required("member", |(_, misfit)| &misfit.member)
        .required(measured("length", Length, units), |(_, misfit)| misfit.length)
        .table
}

pub(super) fn combinations(truss: &Description) -> Table {
    let mut rows = Vec::new();
    for (name, combination) in with_names(&truss.combinations, |combination| &combination.name) {
        rows.extend(combination.factors.iter().map(|term| (name.clone(), &combination.purpose, term)));
    }
    Writer::new("combinations", &rows)
        .required("name", |(name, ..)| name.clone())
        .required("purpose", |(_, purpose, _)| purpose.as_ref())
        .required("case", |(.., (case, _))| case)
        .required("factor", |(.., (_, factor))| *factor)
        .table
}
