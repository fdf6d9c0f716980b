//! A description as the tables that an import reads back to the same description.

use std::collections::HashMap;

use super::{OutputTable, Value};
use crate::description::{Allowance, Description, Id, VERSION};
use crate::point::AXES;
use crate::tables::loose;
use crate::units::{Quantity, Units};

/// A column's heading, and its cell for an entry.
type Field<'a, T> = (String, &'a dyn Fn(&T) -> Value);

/// Leaves out the columns that would be empty, after the first `needed`.
fn table<T>(name: &str, entries: &[T], needed: usize, fields: &[Field<'_, T>]) -> OutputTable {
    let is_kept = |&(index, (_, cell)): &(usize, &Field<'_, T>)| {
        index < needed || entries.iter().any(|entry| cell(entry) != Value::Empty)
    };
    let fields: Vec<&Field<'_, T>> = fields.iter().enumerate().filter(is_kept).map(|(_, field)| field).collect();
    let rows = entries.iter().map(|entry| fields.iter().map(|(_, cell)| cell(entry)).collect());
    OutputTable::new(name, fields.iter().map(|(heading, _)| heading), rows.collect())
}

/// The tables that have any rows, and always those that an import needs.
pub fn model_tables(truss: &Description, units: &Units) -> Vec<OutputTable> {
    let writer = Writer { truss, units };
    let mut tables = vec![writer.settings(), writer.nodes(), writer.members(), writer.supports(), writer.loads()];
    let optional = [
        writer.materials(),
        writer.groups(),
        writer.combinations(),
        writer.limits(),
        writer.masses(),
        writer.frequency_limits(),
        writer.sections(),
    ];
    tables.extend(optional.into_iter().filter(|table| !table.rows.is_empty()));
    tables
}

struct Writer<'a> {
    truss: &'a Description,
    units: &'a Units,
}

/// The cell for each of some names whose rows an import gathers. It would gather those that are only alike, too.
fn gathered_names<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Vec<Value> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for name in names.clone() {
        *counts.entry(loose(name)).or_default() += 1;
    }
    names.map(|name| if counts[&loose(name)] > 1 { Value::Literal(name.clone()) } else { name.into() }).collect()
}

/// Parted by semicolons, or as JSON if that would not read back.
fn list(ids: &[Id]) -> Value {
    let is_plain = |id: &Id| match id {
        Id::Number(_) => true,
        Id::Text(text) => {
            matches!(Value::from(id), Value::Text(_))
                && !text.contains([';', ',', '['])
                && !text.starts_with(['=', '+', '-', '@'])
        }
    };
    match ids {
        [Id::Number(_)] => (&ids[0]).into(),
        [Id::Text(only)] if crate::tables::means_all(only) => Value::Literal(only.clone()),
        _ if ids.iter().all(is_plain) && !ids[0].to_string().starts_with('-') => {
            Value::Text(ids.iter().map(Id::to_string).collect::<Vec<_>>().join("; "))
        }
        _ => Value::Text(serde_json::to_string(ids).unwrap_or_default()),
    }
}

impl Writer<'_> {
    fn measure(&self, name: &str, quantity: Quantity) -> String {
        format!("{name} ({})", self.units.name_of(quantity))
    }

    fn settings(&self) -> OutputTable {
        let Description { name, description, units, up, partial_factors, assumptions, .. } = self.truss;
        let factors = partial_factors.clone().unwrap_or_default();
        let mut settings: Vec<(&str, Value)> = vec![
            ("version", f64::from(VERSION).into()),
            ("name", name.as_ref().into()),
            ("description", description.as_ref().into()),
            ("length", (&units.length).into()),
            ("force", (&units.force).into()),
            ("mass", (&units.mass).into()),
            ("stress", units.stress.as_ref().into()),
            ("area", units.area.as_ref().into()),
            ("up", up.as_ref().into()),
            ("gamma_m0", factors.gamma_m0.into()),
            ("gamma_m1", factors.gamma_m1.into()),
            ("gamma_m2", factors.gamma_m2.into()),
        ];
        settings.retain(|(_, value)| *value != Value::Empty);
        settings.extend(assumptions.iter().map(|sentence| ("assumption", sentence.into())));
        OutputTable::new(
            "settings",
            ["setting", "value"],
            settings.into_iter().map(|(key, value)| vec![key.into(), value]).collect(),
        )
    }

    fn dimension(&self) -> usize {
        self.truss.nodes.first().map_or(2, |node| node.at.len().min(3))
    }

    fn nodes(&self) -> OutputTable {
        let header = ["id".to_owned()]
            .into_iter()
            .chain(AXES[..self.dimension()].iter().map(|axis| self.measure(&axis.to_string(), Quantity::Length)));
        let rows = self
            .truss
            .nodes
            .iter()
            .map(|node| [(&node.id).into()].into_iter().chain(node.at.iter().copied().map(Value::from)).collect());
        OutputTable::new("nodes", header, rows.collect())
    }

    fn members(&self) -> OutputTable {
        let rows = self.truss.members.iter().map(|member| {
            vec![(&member.id).into(), member.nodes.first().into(), member.nodes.get(1).into(), (&member.group).into()]
        });
        OutputTable::new("members", ["id", "from", "to", "group"], rows.collect())
    }

    fn supports(&self) -> OutputTable {
        let rows = self.truss.supports.iter().map(|support| vec![(&support.node).into(), (&support.fix).into()]);
        OutputTable::new("supports", ["node", "fix"], rows.collect())
    }

    fn loads(&self) -> OutputTable {
        let dimension = self.dimension();
        let mut header = vec!["case".to_owned(), "node".to_owned()];
        header.extend(AXES[..dimension].iter().map(|axis| self.measure(&format!("f{axis}"), Quantity::Force)));
        header.push("self_weight".into());
        let cases = &self.truss.load_cases;
        let mut rows = Vec::new();
        for (case, name) in cases.iter().zip(gathered_names(cases.iter().map(|case| &case.name))) {
            for index in 0..case.loads.len().max(1) {
                let load = case.loads.get(index);
                let mut row = vec![name.clone(), load.map(|load| &load.node).into()];
                row.extend((0..dimension).map(|axis| Value::from(load.and_then(|load| load.force.get(axis).copied()))));
                row.push(case.self_weight.filter(|_| index == 0).into());
                rows.push(row);
            }
        }
        OutputTable::new("loads", header, rows)
    }

    fn materials(&self) -> OutputTable {
        table(
            "materials",
            &self.truss.materials,
            3,
            &[
                ("name".into(), &|material| (&material.name).into()),
                (self.measure("youngs_modulus", Quantity::Stress), &|material| material.youngs_modulus.into()),
                (self.measure("density", Quantity::Density), &|material| material.density.into()),
                (self.measure("yield_stress", Quantity::Stress), &|material| material.yield_stress.into()),
                (self.measure("ultimate_stress", Quantity::Stress), &|material| material.ultimate_stress.into()),
            ],
        )
    }

    fn groups(&self) -> OutputTable {
        let end_of_range = |range: &Option<Vec<f64>>, end: usize| {
            Value::from(range.as_ref().and_then(|range| range.get(end).copied()))
        };
        // With a fourth decimal, no point can be taken for a mark between thousands.
        let spelt = |area: &f64| {
            if format!("{area}").split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
                format!("{area:.4}")
            } else {
                area.to_string()
            }
        };
        table(
            "groups",
            &self.truss.groups,
            2,
            &[
                ("name".into(), &|group| (&group.name).into()),
                ("material".into(), &|group| (&group.material).into()),
                ("catalog".into(), &|group| group.catalog.as_ref().into()),
                ("section".into(), &|group| group.section.as_ref().into()),
                (self.measure("area", Quantity::Area), &|group| group.area.into()),
                (self.measure("min_area", Quantity::Area), &|group| end_of_range(&group.area_range, 0)),
                (self.measure("max_area", Quantity::Area), &|group| end_of_range(&group.area_range, 1)),
                (self.measure("areas", Quantity::Area), &|group| {
                    group.areas.as_ref().map_or(Value::Empty, |areas| {
                        Value::Text(areas.iter().map(spelt).collect::<Vec<_>>().join("; "))
                    })
                }),
                ("code".into(), &|group| group.code.as_ref().into()),
                (self.measure("tension_limit", Quantity::Stress), &|group| {
                    group.stress_limit.as_ref().map(|limit| limit.tension).into()
                }),
                (self.measure("compression_limit", Quantity::Stress), &|group| {
                    group.stress_limit.as_ref().map(|limit| limit.compression).into()
                }),
                ("euler_coefficient".into(), &|group| group.euler_coefficient.into()),
                ("buckling_length_factor".into(), &|group| group.buckling_length_factor.into()),
                ("max_slenderness".into(), &|group| group.max_slenderness.into()),
                ("net_area_factor".into(), &|group| group.net_area_factor.into()),
                ("gyration_coefficient".into(), &|group| group.gyration.as_ref().map(|rule| rule.coefficient).into()),
                ("gyration_exponent".into(), &|group| group.gyration.as_ref().map(|rule| rule.exponent).into()),
            ],
        )
    }

    fn combinations(&self) -> OutputTable {
        let combinations = &self.truss.combinations;
        let named = combinations.iter().zip(gathered_names(combinations.iter().map(|combination| &combination.name)));
        let rows = named.flat_map(|(combination, name)| {
            let row = move |(case, factor): &(String, f64)| {
                vec![name.clone(), combination.purpose.as_ref().into(), case.into(), (*factor).into()]
            };
            combination.factors.iter().map(row)
        });
        OutputTable::new("combinations", ["name", "purpose", "case", "factor"], rows.collect())
    }

    fn limits(&self) -> OutputTable {
        table(
            "limits",
            &self.truss.displacement_limits,
            2,
            &[
                ("directions".into(), &|limit| (&limit.directions).into()),
                (self.measure("limit", Quantity::Length), &|limit| match limit.limit {
                    Allowance::Length(length) => length.into(),
                    share => Value::Text(share.to_string()),
                }),
                (self.measure("span", Quantity::Length), &|limit| limit.span.into()),
                ("nodes".into(), &|limit| limit.nodes.as_deref().map(list).into()),
                ("combinations".into(), &|limit| {
                    limit
                        .combinations
                        .as_ref()
                        .map(|names| list(&names.iter().cloned().map(Id::Text).collect::<Vec<_>>()))
                        .into()
                }),
            ],
        )
    }

    fn masses(&self) -> OutputTable {
        let rows = self.truss.masses.iter().map(|mass| vec![(&mass.node).into(), mass.mass.into()]);
        OutputTable::new("masses", ["node".into(), self.measure("mass", Quantity::Mass)], rows.collect())
    }

    fn frequency_limits(&self) -> OutputTable {
        let rows = self.truss.frequency_limits.iter().map(|limit| vec![(limit.mode as f64).into(), limit.min.into()]);
        OutputTable::new("frequency_limits", ["mode", "min (Hz)"], rows.collect())
    }

    fn sections(&self) -> OutputTable {
        let catalogs = self.truss.catalogs.iter();
        let entries: Vec<_> =
            catalogs.flat_map(|catalog| catalog.sections.iter().map(|section| (&catalog.name, section))).collect();
        let length = |name| self.measure(name, Quantity::Length);
        table(
            "sections",
            &entries,
            2,
            &[
                ("catalog".into(), &|&(catalog, _)| catalog.into()),
                ("name".into(), &|(_, section)| (&section.name).into()),
                ("shape".into(), &|(_, section)| section.shape.as_ref().into()),
                (length("height"), &|(_, section)| section.height.into()),
                (length("width"), &|(_, section)| section.width.into()),
                (length("thickness"), &|(_, section)| section.thickness.into()),
                (length("flange_thickness"), &|(_, section)| section.flange_thickness.into()),
                (length("root_radius"), &|(_, section)| section.root_radius.into()),
                ("cold_formed".into(), &|(_, section)| section.cold_formed.into()),
                (self.measure("area", Quantity::Area), &|(_, section)| section.area.into()),
                (length("radius_of_gyration"), &|(_, section)| section.radius_of_gyration.into()),
                ("class".into(), &|(_, section)| section.class.map(f64::from).into()),
                ("curve".into(), &|(_, section)| section.curve.as_ref().into()),
                ("slender".into(), &|(_, section)| section.slender.into()),
            ],
        )
    }
}
