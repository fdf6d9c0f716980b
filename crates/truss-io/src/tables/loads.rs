//! The tables of loads and of combinations, in which several rows make one entry.

use super::column::Column;
use super::reader::{NamedRows, Reader};
use super::row::{Located, Row};
use super::table::Table;
use crate::description::{Combination, Load, LoadCase};
use crate::places::Part;
use crate::units::Quantity::Force;

pub(super) const LOADS: &[Column] = &[
    Column::text("case load_case"),
    Column::text("node").required(),
    Column::of(Force, "fx x"),
    Column::of(Force, "fy y"),
    Column::of(Force, "fz z"),
    Column::text("self_weight"),
];
pub(super) const COMBINATIONS: &[Column] = &[
    Column::text("name combination").required(),
    Column::text("case load_case").required(),
    Column::ratio("factor").required(),
    Column::text("purpose"),
];
const COMPONENTS: [&str; 3] = ["fx", "fy", "fz"];

struct LoadRow {
    self_weight: bool,
    load: Option<Load>,
}

pub(super) fn load_cases(reader: &mut Reader, table: &Table, dimension: usize) -> Vec<LoadCase> {
    let names_cases = table.has_values_in("case");
    let gathered = reader.rows_by_name(Part::LoadCases, table, |row| {
        let entry = load_row(row, dimension);
        let case = if names_cases { row.required_text("case") } else { "loads".into() };
        (case, entry)
    });
    let mut cases = Vec::new();
    let mut load_lines = Vec::new();
    for NamedRows { name, rows } in gathered {
        let mut case = LoadCase::new(name);
        for Located { entry, line } in rows {
            if entry.self_weight {
                case.self_weight = Some(true);
            }
            if let Some(load) = entry.load {
                case.loads.push(load);
                load_lines.push(line);
            }
        }
        cases.push(case);
    }
    reader.places.add_file(Part::Loads, &table.path, load_lines);
    if cases.iter().all(|case| case.self_weight.is_none()) {
        reader.log.warn(table.place(), "no case includes self-weight; a column self_weight with yes adds it");
    }
    cases
}

fn load_row(row: &mut Row<'_>, dimension: usize) -> LoadRow {
    let self_weight = row.flag("self_weight") == Some(true);
    let components @ [_, _, along_z] = COMPONENTS.map(|column| row.number(column));
    if dimension == 2 && along_z.is_some_and(|force| force != 0.0) {
        row.fault("has a force along z, but the nodes have only x and y; y is then the vertical");
    }
    if !self_weight && !COMPONENTS.iter().any(|column| row.has(column)) {
        row.fault("gives no force in a column fx, fy or fz");
    }
    let force = components.map(|component| component.unwrap_or(0.0));
    let load = components.iter().any(Option::is_some).then(|| Load::new(row.id("node"), &force[..dimension]));
    LoadRow { self_weight, load }
}

struct FactorRow {
    case: String,
    factor: f64,
    purpose: Option<String>,
}

pub(super) fn combinations(reader: &mut Reader, table: &Table) -> Vec<Combination> {
    let gathered = reader.rows_by_name(Part::Combinations, table, |row| {
        let name = row.required_text("name");
        let entry = FactorRow {
            case: row.required_text("case"),
            factor: row.required_number("factor"),
            purpose: row.text("purpose").map(|purpose| purpose.to_lowercase()),
        };
        (name, entry)
    });
    let mut combinations = Vec::new();
    for NamedRows { name, rows } in gathered {
        let purpose = rows.iter().find_map(|row| row.entry.purpose.clone());
        if let Some(other) = rows.iter().find(|row| row.entry.purpose.is_some() && row.entry.purpose != purpose) {
            reader.log.fault(table.place().line(other.line), format!("gives combination {name:?} a second purpose"));
        }
        let factors = rows.into_iter().map(|row| (row.entry.case, row.entry.factor)).collect();
        combinations.push(Combination { name, factors, purpose });
    }
    combinations
}
