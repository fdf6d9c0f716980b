//! The tables of line loads, point loads, settlements, temperatures and misfits. Each row adds one entry to a case.

use super::axes::Axes;
use super::loads::{MOMENT_NAMES, refuse_absent_axes, refuse_gap};
use super::nodes::Nodes;
use super::shared_columns::{CASE, COMPONENTS, NODE};
use crate::choices::IGNORE;
use crate::description::{LineLoad, LoadCase, Misfit, PointLoad, Settlement, Temperature};
use crate::diagnostic::{Message, Part};
use crate::tables::cells::{Record, is_among, plain};
use crate::tables::headers::{Column, Content, Heading, Kind, Table, Vocabulary};
use crate::tables::rows::{Located, Reader, Row, Spellings, as_names};
use crate::units::Quantity::{Force, ForcePerLength, Length};

const INTENSITIES: [&str; 3] = ["qx", "qy", "qz"];
const MOVEMENTS: [&str; 3] = ["ux", "uy", "uz"];
const MEMBER_NAMES: &str =
    "member members element elements bar bars barra barras elemento elementos stab stabe staebe barre barres";
/// Headings for a place along a member that surely mean a share of its length, and those that may mean a distance.
const SHARE_NAMES: &str = "share fraction relativeposition relativedistance";
const DISTANCE_NAMES: &str = "position pos distance dist offset station a posicao posicion distancia abstand";
const AS_A_SHARE: &str = "give a share of the member's length, from 0 to 1, in a column at";
const SELECTION: &[Column] = &[
    CASE,
    Column::text("members", MEMBER_NAMES),
    Column::text("groups", "group grupo grupos gruppe gruppen groupe groupes"),
];

pub(crate) const LINE_LOADS: Kind = Kind {
    name: "line_loads",
    names: "lineload memberloads distributedloads udl udls cargaslineares cargaslineales cargasdistribuidas \
            linienlasten streckenlasten chargeslineaires chargesreparties",
    help: "A force for each unit of length on the members or groups listed; downward is negative. With yes under \
           projected, the length is measured on plan.",
    columns: &[
        SELECTION,
        &[Column::along_axes(Content::Measure(ForcePerLength), INTENSITIES, "w# f# p# force# load#")],
        &[Column::flag("projected", "onplan plan projetada proyectada projiziert projetee")],
    ],
    identifying_fields: &[&["members", "groups"], &INTENSITIES],
    ..Kind::PLAIN
};

pub(crate) const POINT_LOADS: Kind = Kind {
    name: "point_loads",
    names: "pointload memberpointloads",
    help: "A force on a member between its nodes; downward is negative. Under at, give its place as a share of the \
           length from the member's first node, from 0 to 1.",
    columns: &[&[
        CASE,
        Column::text("member", MEMBER_NAMES).required(),
        Column::ratio("at", SHARE_NAMES).required(),
        // Known only so that they are refused for the right reason.
        Column::ratio("at", DISTANCE_NAMES),
        Column::along_axes(Content::Measure(Force), COMPONENTS, "p# force# load#"),
        Column::zero("a moment on a member cannot be analysed", MOMENT_NAMES),
    ]],
    identifying_fields: &[&["member"], &["at"], &COMPONENTS],
    ..Kind::PLAIN
};

pub(crate) const SETTLEMENTS: Kind = Kind {
    name: "settlements",
    names: "settlement supportdisplacements prescribeddisplacements recalques recalque assentamentos asientos \
            setzungen stutzensenkungen tassements",
    help: "How far the ground under one support moves in one case; downward is negative.",
    columns: &[
        &[CASE, NODE],
        &[Column::along_axes(Content::Measure(Length), MOVEMENTS, "d# delta# displacement# settlement#")],
    ],
    identifying_fields: &[&["node"], &MOVEMENTS],
    ..Kind::PLAIN
};

pub(crate) const TEMPERATURES: Kind = Kind {
    name: "temperatures",
    names: "temperature thermal temperaturas temperatura temperaturen temperatur",
    help: "A change of temperature, in the degrees of the materials' thermal_expansion. It applies to the members or \
           groups listed, or else to every member.",
    columns: &[
        SELECTION,
        &[Column::ratio("change", "dt deltat δt temperaturechange variacao variacion anderung variation").required()],
    ],
    identifying_fields: &[&["change"], &["case", "members", "groups"]],
    ..Kind::PLAIN
};

pub(crate) const MISFITS: Kind = Kind {
    name: "misfits",
    names: "misfit lackoffit prestress pretension",
    help: "How much too long a member is made. One that is too short, with a negative length, is prestressed.",
    columns: &[&[
        CASE,
        Column::text("member", MEMBER_NAMES).required(),
        Column::of(Length, "length", "misfit dl deltal δl").required(),
    ]],
    ..Kind::PLAIN
};

pub(crate) const KINDS: [&Kind; 5] = [&LINE_LOADS, &POINT_LOADS, &SETTLEMENTS, &TEMPERATURES, &MISFITS];

/// Adds a table of one of these kinds to the cases, with vectors along all three of the tables' axes.
pub(crate) fn read(reader: &mut Reader, table: &Table, nodes: &Nodes, cases: &mut Vec<LoadCase>) {
    reader.note_missing_unit(table, &[Length, Force, ForcePerLength]);
    if !reader.is_export {
        refuse_members_beside_groups(reader, table);
    }
    if table.kind_name == LINE_LOADS.name {
        add(reader, table, cases, Part::LineLoads, |case| &mut case.line_loads, |row| line_load(row, nodes));
    } else if table.kind_name == POINT_LOADS.name {
        check_shares(reader, table);
        add(reader, table, cases, Part::PointLoads, |case| &mut case.point_loads, |row| point_load(row, nodes));
    } else if table.kind_name == SETTLEMENTS.name {
        add(reader, table, cases, Part::Settlements, |case| &mut case.settlements, |row| settlement(row, nodes));
    } else if table.kind_name == TEMPERATURES.name {
        add(reader, table, cases, Part::Temperatures, |case| &mut case.temperatures, temperature);
    } else {
        let misfit = |row: &mut Row<'_>| Misfit { member: row.id("member"), length: row.required_number("length") };
        add(reader, table, cases, Part::Misfits, |case| &mut case.misfits, misfit);
    }
}

/// Refuses a row with both members and groups. The group may be a mere label, and all of it would then be loaded.
fn refuse_members_beside_groups(reader: &mut Reader, table: &Table) {
    let (Some(members), Some(groups)) = (table.heading("members"), table.heading("groups")) else { return };
    let has_both = |record: &&Record| record.cell(members.position).and(record.cell(groups.position)).is_some();
    if let Some(record) = table.records.iter().find(has_both) {
        let option = table.option(groups.position, IGNORE);
        let hint = format!("give each a row of its own or, if the group is only a label, import with {option}");
        reader.log.fault(table.place().line(record.line), Message::hinted("names both members and groups", hint));
    }
}

fn line_load(row: &mut Row<'_>, nodes: &Nodes) -> LineLoad {
    LineLoad {
        members: row.list("members"),
        groups: row.list("groups").map(as_names),
        force: vector(row, INTENSITIES, "force", nodes),
        projected: row.flag("projected"),
    }
}

/// Whether a heading, with or without a unit, is one for a place along a member.
pub(crate) fn heads_places(heading: &str) -> bool {
    Vocabulary::new(POINT_LOADS.columns).find(heading).is_some_and(|found| found.column.field == "at")
}

/// Refuses a heading that may mean a distance or a percentage, whose numbers could pass for shares.
fn check_shares(reader: &mut Reader, table: &Table) {
    let Some(Heading { text, is_mapped, .. }) = table.heading("at").filter(|_| !reader.is_export) else { return };
    let name = plain(text);
    let name = name.strip_prefix("at").unwrap_or(&name);
    if text.contains('%') || !(*is_mapped || name.is_empty() || is_among(name, SHARE_NAMES)) {
        let cause = format!("the column {text:?} may hold distances or percentages");
        reader.log.fault(table.header_place(), Message::hinted(cause, AS_A_SHARE));
    }
    let sentence = format!("The column {text:?} of the point_loads was taken as shares of the members' lengths.");
    reader.log.assume(table.place(), sentence);
}

fn point_load(row: &mut Row<'_>, nodes: &Nodes) -> PointLoad {
    let at = row.required_number("at");
    if !(0.0..=1.0).contains(&at) {
        row.fault_in("at", Message::hinted(format!("{at} is no share of a length"), AS_A_SHARE));
    }
    PointLoad { member: row.id("member"), at, force: vector(row, COMPONENTS, "force", nodes) }
}

fn temperature(row: &mut Row<'_>) -> Temperature {
    Temperature {
        members: row.list_unless_all("members"),
        groups: row.list("groups").map(as_names),
        change: row.required_number("change"),
    }
}

fn settlement(row: &mut Row<'_>, nodes: &Nodes) -> Settlement {
    Settlement { node: row.id("node"), displacement: vector(row, MOVEMENTS, "movement", nodes) }
}

fn vector(row: &mut Row<'_>, fields: [&str; 3], what: &str, nodes: &Nodes) -> Vec<f64> {
    if !fields.iter().any(|field| row.has(field)) {
        row.fault(format!("gives no {what} in a column {}, {} or {}", fields[0], fields[1], fields[2]));
    }
    let components = fields.map(|field| row.number(field));
    refuse_gap(row, fields, components, what);
    refuse_absent_axes(row, components, what, nodes);
    components.map(Option::unwrap_or_default).into()
}

/// Adds the `entry` of each row to that `list` of its case.
fn add<T>(
    reader: &mut Reader,
    table: &Table,
    cases: &mut Vec<LoadCase>,
    part: Part,
    list: fn(&mut LoadCase) -> &mut Vec<T>,
    mut entry: impl FnMut(&mut Row<'_>) -> T,
) {
    let only_case = match &cases[..] {
        _ if table.has_values_in("case") || table.records.is_empty() => None,
        [] => Some("loads".to_owned()),
        [only] => {
            let sentence = format!("The {} name no case, so they were added to {:?}.", table.kind_name, only.name);
            reader.log.assume(table.place(), sentence);
            Some(only.name.clone())
        }
        _ => return reader.log.fault(table.header_place(), "needs a column case, since there are several"),
    };
    let rows =
        reader.rows(table, |row| Some((only_case.clone().unwrap_or_else(|| row.required_text("case")), entry(row))));
    let mut spellings = Spellings::of(cases.iter().map(|case| case.name.clone()));
    let mut lines = Vec::new();
    for Located { entry: (name, entry), line } in rows {
        let case = spellings.position(&name).unwrap_or_else(|| {
            spellings.push(name.clone());
            cases.push(LoadCase::new(name));
            reader.places.add_file(Part::LoadCases, &table.path, [line]);
            cases.len() - 1
        });
        list(&mut cases[case]).push(entry);
        lines.push((case, line));
    }
    // Entries are counted through the cases in turn.
    lines.sort_unstable();
    reader.places.add_file(part, &table.path, lines.into_iter().map(|(_, line)| line));
}

/// Drops the components along the axis that the model does not have.
pub(crate) fn project(cases: &mut [LoadCase], axes: &Axes) {
    for case in cases {
        let spread = case.line_loads.iter_mut().map(|load| &mut load.force);
        let forces = spread.chain(case.point_loads.iter_mut().map(|load| &mut load.force));
        for vector in forces.chain(case.settlements.iter_mut().map(|settlement| &mut settlement.displacement)) {
            *vector = axes.vector(vector);
        }
    }
}
