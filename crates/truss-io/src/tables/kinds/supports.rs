//! The table of supports: by letters, by words, by a column for each axis, or by a row for each. A row may
//! add a normal and springs.

use std::collections::HashMap;

use super::axes::{Axes, CODED_AXES, axes_in, coded_axis};
use super::nodes::Nodes;
use super::restraint_columns::{FREE, HELD, NEUTRAL, NEUTRAL_COLUMNS, NORMAL, R_COLUMNS, RESTRAINTS, SPRINGS};
use super::shared_columns::{COORDINATE_FIELDS, COORDINATES, DIRECTION, NODE};
use crate::description::{Id, Support};
use crate::diagnostic::{Message, Part};
use crate::point::{AXES, Point};
use crate::tables::cells::{is_among, plain, words, yes_or_no};
use crate::tables::headers::{Column, Columns, Kind, Table};
use crate::tables::rows::{Located, Reader, Row};
use crate::units::Quantity::ForcePerLength;

pub(crate) const KIND: Kind = Kind {
    name: "supports",
    names: "support restraints restraint constraints boundary boundaries boundaryconditions bc bcs fixities apoios \
            apoio restricoes restricao restric vinculos apoyos restricciones soportes lager auflager lagerung appuis \
            appui conditionsauxlimites conditionslimites",
    help: "One support on each row. Under fix, give the axes that are held, such as xy or y, or write pinned or \
           roller. Columns normal_x and so on incline a roller, and kx and so on give springs.",
    columns: &[
        &[NODE, DIRECTION],
        RESTRAINTS,
        &[
            COORDINATES,
            Column::zero(
                "a support moves in a load case, by a table of settlements",
                "displacement settlement value deslocamento recalque desplazamiento valor verschiebung deplacement",
            ),
            Column::zero(
                "an angle may be that of the incline or of its normal: give normal_x and normal_y instead",
                "angle rotation inclination angulo rotacao rotacion winkel",
            ),
            Column::zero("a spring needs its axis, as in a column kx, ky or kz", "stiffness spring"),
            Column::unused("r1 r2 r3 mx my mz phix phiy phiz rotx roty rotz θx θy θz"),
        ],
    ],
    identifying_fields: &[&["node"], &["fix", "fix_x", "fix_y", "fix_z"]],
    infer_fields,
    needs_rows: true,
    ..Kind::PLAIN
};

const PINS: &str = "pin pinned hinge hinged fixed all fixo rotula rotulado articulado duplo segundogenero 2genero \
                    2ogenero fijo articulacion fest festlager gelenkig rotule articulation articule double fixe";
const ROLLERS: &str = "roller rollers movel rolete rolo primeirogenero 1genero 1ogenero movil rodillo loslager \
                       gleitlager rollenlager verschieblich rouleau glissant";
const NONE: &str = "free none no livre libre frei 0";
const HELD_WORDS: &str = "fixed fix held restrained r fixo fijo fest bloque fixe";
const SUPPORT_WORDS: &str = "support apoio apoyo appui lager de";

fn infer_fields(columns: &Columns<'_>) -> Option<&'static [&'static str]> {
    let are_flags = (1..columns.count()).all(|column| columns.is_within(column, 0..=1));
    match columns.count() {
        2 if columns.is_words(1) => Some(&["node", "fix"]),
        3 if are_flags && columns.dimension == 2 => Some(&["node", "ux", "uy"]),
        4 if are_flags => Some(&["node", "ux", "uy", "uz"]),
        _ => None,
    }
}

pub(crate) fn has_columns(table: &Table) -> bool {
    RESTRAINTS.iter().flat_map(Column::spelt_out).any(|column| table.has_values_in(column.field))
}

/// Columns called only x, y and z are flags, unless something else says what is held.
pub(crate) fn settle_bare_axes(table: &mut Table) {
    let has_others = table.has_values_in_any(&["fix", "direction"])
        || table.has_values_in_any(&[HELD, FREE, NEUTRAL, NORMAL, SPRINGS].concat());
    if has_others || !table.has_values_in("node") {
        return;
    }
    for heading in table.headings.iter_mut().filter(|heading| heading.unit.is_none() && heading.key.len() == 1) {
        if let Some(axis) = COORDINATE_FIELDS.iter().position(|&field| field == heading.column.field) {
            heading.column = NEUTRAL_COLUMNS.along(axis);
        }
    }
}

pub(crate) fn read(reader: &mut Reader, table: &Table, nodes: &Nodes, axes: &Axes) -> Vec<Support> {
    let flags = [HELD, FREE, NEUTRAL, R_COLUMNS].into_iter().find(|fields| table.has_values_in_any(fields));
    let faults_before = reader.log.fault_count();
    refuse_second_flags(reader, table, flags);
    let lists_every_node = table.records.len() >= nodes.ids.len() || table.has_values_in("x");
    let mut empty_rows = 0;
    let rows = reader.rows(table, |row| {
        let by_flags = flags.map_or([false; 3], |fields| held_by_flags(row, fields));
        let [normal, springs] = [NORMAL, SPRINGS].map(|fields| vector_unless_zero(row, fields));
        let by_words = held_by_words(row, axes, normal.is_some());
        let is_special = normal.is_some() || springs.is_some();
        let held: [bool; 3] = std::array::from_fn(|axis| axes.has(axis) && (by_flags[axis] || by_words[axis]));
        let is_said_twice = by_flags.contains(&true) && by_words.contains(&true);
        if is_said_twice && axes.letters(by_flags) != axes.letters(by_words) {
            row.fault("its columns disagree on what is held");
        }
        if flags.is_none() && !lists_every_node && !row.has("direction") && !is_special {
            row.required_text("fix");
        }
        empty_rows += usize::from(held == [false; 3] && !is_special);
        (held.contains(&true) || is_special).then(|| Restraint { node: nodes.named_in(row), held, normal, springs })
    });
    if let Some(fields) = flags {
        let pinned = rows.iter().filter(|row| axes.letters(row.entry.held).len() == axes.dimension()).count();
        let lists_free_nodes = empty_rows > 0 && rows.len() + empty_rows >= nodes.ids.len();
        check_flags(reader, table, fields, lists_free_nodes && 3 * pinned >= nodes.ids.len());
    }
    let hint = if flags.is_some() { ", since 1 means held, and 0 or an empty cell free" } else { "" };
    if rows.is_empty() && empty_rows > 0 && reader.log.fault_count() == faults_before {
        reader.log.fault(table.place(), format!("holds no node yet{hint}. {}", KIND.help));
    }
    reader.note_missing_unit(table, &[ForcePerLength]);
    let merged = merge(rows).into_iter().map(|Located { entry, line }| {
        let [normal, springs] = [entry.normal, entry.springs].map(|vector| vector.map(|vector| axes.vector(&vector)));
        Located { entry: Support { normal, springs, ..Support::new(entry.node, axes.letters(entry.held)) }, line }
    });
    reader.note(Part::Supports, table, merged.collect())
}

/// Only one kind of column says what is held. Another beside it would be lost, and `uy` may be a settlement.
fn refuse_second_flags(reader: &mut Reader, table: &Table, flags: Option<[&str; 3]>) {
    let Some(flags) = flags else { return };
    for fields in [FREE, NEUTRAL].into_iter().filter(|fields| *fields != flags) {
        for (field, first) in fields.into_iter().zip(flags) {
            let Some(heading) = table.heading(field) else { continue };
            let is_zero = |cell| table.decimal_mark.value(cell) == Some(0.0);
            let says_nothing = fields == NEUTRAL && table.cells(heading).all(|cell| is_zero(cell) || cell.text == "-");
            if table.has_values_in(field) && !says_nothing {
                let cause = format!("the column {:?} stands beside others that say what is held", heading.text);
                let hint = format!("call it {first} if it does too, or give a movement in a table of settlements");
                reader.log.fault(table.header_place(), Message::hinted(cause, hint));
            }
        }
    }
}

/// What a row says of one node, in the tables' axes.
struct Restraint {
    node: Id,
    held: [bool; 3],
    normal: Option<Point>,
    springs: Option<Point>,
}

impl Restraint {
    fn repeats(&self, other: &Self) -> bool {
        (0..3).any(|axis| self.held[axis] && other.held[axis])
            || self.normal.and(other.normal).is_some()
            || self.springs.and(other.springs).is_some()
    }
}

fn vector_unless_zero(row: &mut Row<'_>, fields: [&str; 3]) -> Option<Point> {
    Some(fields.map(|field| row.number(field).unwrap_or(0.0))).filter(|vector| *vector != [0.0; 3])
}

/// Rows that hold one node in other ways are one support. A repetition is left for the model's check to name.
fn merge(rows: Vec<Located<Restraint>>) -> Vec<Located<Restraint>> {
    let mut merged: Vec<Located<Restraint>> = Vec::new();
    let mut positions: HashMap<Id, usize> = HashMap::new();
    for row in rows {
        let new = &row.entry;
        match positions.get(&new.node).map(|&position| &mut merged[position].entry) {
            Some(earlier) if !new.repeats(earlier) => {
                earlier.held = std::array::from_fn(|axis| earlier.held[axis] || new.held[axis]);
                earlier.normal = earlier.normal.or(new.normal);
                earlier.springs = earlier.springs.or(new.springs);
            }
            _ => {
                positions.insert(new.node.clone(), merged.len());
                merged.push(row);
            }
        }
    }
    merged
}

fn held_by_flags(row: &mut Row<'_>, fields: [&str; 3]) -> [bool; 3] {
    fields.map(|field| {
        let Some(text) = row.text(field) else { return false };
        let word = plain(&text);
        match yes_or_no(&text) {
            Some(flag) => flag != (fields == FREE),
            None if is_among(&word, HELD_WORDS) => true,
            None if is_among(&word, NONE) && word != "0" => false,
            None => {
                row.fault_in(field, format!("{text:?} must be 1 or 0, or fixed or free"));
                false
            }
        }
    })
}

fn held_by_words(row: &mut Row<'_>, axes: &Axes, is_inclined: bool) -> [bool; 3] {
    let field = if row.has("direction") { "direction" } else { "fix" };
    let Some(text) = row.text(field) else { return [false; 3] };
    let word: String = words(&text).into_iter().filter(|word| !is_among(word, SUPPORT_WORDS)).collect();
    if let Some(axis) = coded_axis(&text).filter(|_| field == "direction") {
        row.assume(CODED_AXES);
        std::array::from_fn(|other| other == axis)
    } else if is_among(&word, PINS) {
        [true; 3]
    } else if is_among(&word, ROLLERS) && is_inclined {
        [false; 3]
    } else if is_among(&word, ROLLERS) {
        let up = AXES[axes.model_up().axis];
        row.assume(format!("A roller was taken to hold its node along the vertical, {up}, only."));
        std::array::from_fn(|axis| axis == axes.up.axis)
    } else if field == "fix" && is_among(&word, NONE) {
        [false; 3]
    } else {
        axes_in(&text).unwrap_or_else(|| {
            let cause = format!("{text:?} must be the axes that are held, such as xy or y, or pinned or roller");
            row.fault_in(field, cause);
            [false; 3]
        })
    }
}

/// Some programs write 1 for free. Read the other way, such a table would hold nearly every node, and pass anything.
/// `pins_many_nodes` says that it lists every node, some as free, and pins at least a third of them.
fn check_flags(reader: &mut Reader, table: &Table, fields: [&str; 3], pins_many_nodes: bool) {
    let mut headings = fields.iter().filter_map(|field| table.heading(field));
    let Some(first) = headings.clone().next() else { return };
    let says_zero_holds = |text: &str| ["0fix", "1free", "0held", "0restr"].iter().any(|words| text.contains(words));
    let says_otherwise = headings.clone().any(|heading| says_zero_holds(&plain(&heading.text)));
    let is_doubtful = fields == NEUTRAL && pins_many_nodes;
    if fields != FREE && (says_otherwise || is_doubtful) && !headings.any(|heading| heading.is_mapped) {
        let heading = &first.text;
        let option = |(field, held)| Some(table.option(table.heading(field)?.position, held));
        let options: Vec<String> = fields.into_iter().zip(HELD).filter_map(option).collect();
        let hint = format!(
            "call the columns free_x and so on if 1 means free, or fix_x if it means held, as {} does",
            options.join(" ")
        );
        let cause = format!("1 under {heading:?} may mean held or free");
        reader.log.fault(table.header_place(), Message::hinted(cause, hint));
    } else if !reader.is_export {
        let meaning = if fields == FREE { "free" } else { "held" };
        reader.log.assume(table.place(), format!("In the supports' columns for each axis, 1 was taken as {meaning}."));
    }
}
