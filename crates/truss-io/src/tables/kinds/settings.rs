//! The fields of a model that are no list: one on each row.

use crate::description::{Description, LateralRestraints, VERSION, unreadable_version};
use crate::diagnostic::{Log, Message};
use crate::tables::cells::{is_among, plain, whole_number};
use crate::tables::headers::{Column, Kind, Table};

pub(crate) const KIND: Kind = Kind {
    name: "settings",
    names: "units unidades einheiten unites",
    help: "One setting on each row: name, description, length, force, mass, stress, area, up, gamma_m0, gamma_m1, \
           gamma_m2, gamma_m5, min_buckling_factor, min_member_length, joints, buckling_lengths, \
           lateral_restraints, or an assumption.",
    columns: &[&[
        Column::text("setting", "key quantity parameter").required(),
        Column::text("value", "unit").required(),
    ]],
    infer_fields: |columns| (columns.count() == 2).then_some(&["setting", "value"]),
    ..Kind::PLAIN
};

const KEYS: &str = "version name description length force mass stress area up gamma_m0 gamma_m1 gamma_m2 gamma_m5 \
                    min_buckling_factor min_member_length joints buckling_lengths lateral_restraints assumption";
/// Settings that people add, and that have no bearing on the results.
const NO_BEARING: &str = "project title author date client revision time temperature angle";

#[derive(Debug, Default)]
pub(crate) struct Settings {
    /// Whether the tables are an export, which alone states a version.
    pub is_export: bool,
    /// The settings other than units, in a description that has no entries.
    pub truss: Description,
    pub length: Option<String>,
    pub force: Option<String>,
    pub mass: Option<String>,
    pub stress: Option<String>,
    pub area: Option<String>,
}

pub(crate) fn read(table: &Table, log: &mut Log) -> Settings {
    let mut settings = Settings::default();
    let (Some(keys), Some(values)) = (table.heading("setting"), table.heading("value")) else { return settings };
    let truss = &mut settings.truss;
    let mut seen = Vec::new();
    for record in &table.records {
        let Some(cell) = record.cell(values.position) else { continue };
        let place = table.place().line(record.line);
        let given = record.text(keys.position);
        let Some(key) = KEYS.split(' ').find(|key| plain(key) == plain(given).replace('γ', "gamma")) else {
            let message = Message::new(format!("{given:?} is not a known setting")).suggesting(given, KEYS.split(' '));
            if is_among(&plain(given), NO_BEARING) {
                log.warn(place, message);
            } else {
                let cure = "delete its row, or give it in its own table";
                let hint = message.hint.map_or(cure.into(), |suggestion| suggestion + "; " + cure);
                log.fault(place, Message::hinted(message.cause, hint));
            }
            continue;
        };
        if seen.contains(&key) && key != "assumption" {
            log.fault(place, format!("gives the {key} a second time"));
        }
        seen.push(key);
        let text = cell.text.clone();
        let mut factor = || match table.decimal_mark.read(cell) {
            Ok((value, None)) => Some(value),
            _ => {
                log.fault(place, format!("{key} must be a number such as 1.25, not {:?}", cell.text));
                None
            }
        };
        match key {
            "name" => truss.name = Some(text),
            "description" => truss.description = Some(text),
            "length" => settings.length = Some(text),
            "force" => settings.force = Some(text),
            "mass" => settings.mass = Some(text),
            "stress" => settings.stress = Some(text),
            "area" => settings.area = Some(text),
            "up" => truss.up = Some(text),
            "assumption" => truss.assumptions.push(text),
            "gamma_m0" => truss.partial_factors.get_or_insert_default().gamma_m0 = factor(),
            "gamma_m1" => truss.partial_factors.get_or_insert_default().gamma_m1 = factor(),
            "gamma_m2" => truss.partial_factors.get_or_insert_default().gamma_m2 = factor(),
            "gamma_m5" => truss.partial_factors.get_or_insert_default().gamma_m5 = factor(),
            "joints" => truss.joints = Some(text),
            "buckling_lengths" => truss.buckling_lengths = Some(text),
            "lateral_restraints" => {
                truss.lateral_restraints = LateralRestraints::named(&text);
                if truss.lateral_restraints.is_none() {
                    let cure = "to name nodes, give their table a column lateral_restraint";
                    let cause = format!("{key} must be all, loaded or supports, not {text:?}");
                    log.fault(place, Message::hinted(cause, cure));
                }
            }
            "min_buckling_factor" => truss.min_buckling_factor = factor(),
            "min_member_length" => truss.min_member_length = factor(),
            _ => match whole_number(&text).and_then(|version| u32::try_from(version).ok()) {
                Some(VERSION) => settings.is_export = true,
                Some(other) => log.fault(place, unreadable_version(other)),
                None => log.fault(place, format!("the version must be {VERSION}, not {text:?}")),
            },
        }
    }
    settings
}
