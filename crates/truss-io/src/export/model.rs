//! A description as the tables that an import reads back to the same description.

use std::collections::HashSet;

use super::cells::{component, gathered_names, list, list_of_names, table};
use super::{OutputTable, Value};
use crate::description::{Allowance, Connection, Description, Group, Id, LateralRestraints, VERSION};
use crate::point::AXES;
use crate::units::{Quantity, Units};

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
        writer.line_loads(),
        writer.settlements(),
        writer.temperatures(),
        writer.misfits(),
        writer.sections(),
        writer.shape_variables(),
        writer.distinct_sizes(),
    ];
    tables.extend(optional.into_iter().filter(|table| !table.rows.is_empty()));
    tables
}

pub(super) struct Writer<'a> {
    pub truss: &'a Description,
    units: &'a Units,
}

impl Writer<'_> {
    pub fn measure(&self, name: &str, quantity: Quantity) -> String {
        format!("{name} ({})", self.units.name_of(quantity))
    }

    fn settings(&self) -> OutputTable {
        let Description {
            name, description, units, up, partial_factors, min_buckling_factor, joints, assumptions, ..
        } = self.truss;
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
            ("gamma_m5", factors.gamma_m5.into()),
            ("min_buckling_factor", (*min_buckling_factor).into()),
            ("joints", joints.as_ref().into()),
            ("lateral_restraints", self.truss.lateral_restraints.as_ref().and_then(LateralRestraints::word).into()),
            ("min_member_length", self.truss.min_member_length.into()),
        ];
        settings.retain(|(_, value)| *value != Value::Empty);
        settings.extend(assumptions.iter().map(|sentence| ("assumption", sentence.into())));
        OutputTable::new(
            "settings",
            ["setting", "value"],
            settings.into_iter().map(|(key, value)| vec![key.into(), value]).collect(),
        )
    }

    pub fn dimension(&self) -> usize {
        self.truss.nodes.first().map_or(2, |node| node.at.len().min(3))
    }

    fn nodes(&self) -> OutputTable {
        let header = ["id".to_owned()]
            .into_iter()
            .chain(AXES[..self.dimension()].iter().map(|axis| self.measure(&axis.to_string(), Quantity::Length)));
        let listed = self.truss.lateral_restraints.as_ref().and_then(LateralRestraints::nodes);
        let held: Option<HashSet<String>> = listed.map(|nodes| nodes.iter().map(Id::to_string).collect());
        let header = header.chain(held.as_ref().map(|_| "lateral_restraint".to_owned()));
        let rows = self.truss.nodes.iter().map(|node| {
            let is_held = held.as_ref().map(|held| Some(held.contains(&node.id.to_string())).into());
            [(&node.id).into()].into_iter().chain(node.at.iter().copied().map(Value::from)).chain(is_held).collect()
        });
        OutputTable::new("nodes", header, rows.collect())
    }

    fn members(&self) -> OutputTable {
        let rows = self.truss.members.iter().map(|member| {
            vec![(&member.id).into(), member.nodes.first().into(), member.nodes.get(1).into(), (&member.group).into()]
        });
        OutputTable::new("members", ["id", "from", "to", "group"], rows.collect())
    }

    fn supports(&self) -> OutputTable {
        let spring = |axis| self.measure(&format!("k{axis}"), Quantity::ForcePerLength);
        table(
            "supports",
            &self.truss.supports,
            2,
            &[
                ("node".into(), &|support| (&support.node).into()),
                ("fix".into(), &|support| Some(&support.fix).filter(|fix| !fix.is_empty()).into()),
                ("normal_x".into(), &|support| component(support.normal.as_ref(), 0)),
                ("normal_y".into(), &|support| component(support.normal.as_ref(), 1)),
                ("normal_z".into(), &|support| component(support.normal.as_ref(), 2)),
                (spring('x'), &|support| component(support.springs.as_ref(), 0)),
                (spring('y'), &|support| component(support.springs.as_ref(), 1)),
                (spring('z'), &|support| component(support.springs.as_ref(), 2)),
            ],
        )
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
                ("thermal_expansion".into(), &|material| material.thermal_expansion.into()),
                (self.measure("yield_thickness", Quantity::Length), &|material| material.yield_thickness.into()),
            ],
        )
    }

    fn groups(&self) -> OutputTable {
        // With a fourth decimal, no point can be taken for a mark between thousands.
        let spelt = |area: &f64| {
            if format!("{area}").split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
                format!("{area:.4}")
            } else {
                area.to_string()
            }
        };
        let length = |name| self.measure(name, Quantity::Length);
        let of_ends = |group: &Group, measure: fn(&Connection) -> Option<f64>| -> Value {
            group.connection.as_ref().and_then(measure).into()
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
                (self.measure("min_area", Quantity::Area), &|group| component(group.area_range.as_ref(), 0)),
                (self.measure("max_area", Quantity::Area), &|group| component(group.area_range.as_ref(), 1)),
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
                ("tension_only".into(), &|group| group.tension_only.into()),
                ("chord".into(), &|group| group.chord.into()),
                ("in_plane".into(), &|group| group.in_plane.as_ref().into()),
                ("out_of_plane_length_factor".into(), &|group| group.out_of_plane_length_factor.into()),
                ("connected_by".into(), &|group| group.connection.as_ref().map(|ends| &ends.by).into()),
                ("bolts".into(), &|group| of_ends(group, |ends| ends.bolts.map(f64::from))),
                (length("hole"), &|group| of_ends(group, |ends| ends.hole)),
                (length("bolt_pitch"), &|group| of_ends(group, |ends| ends.pitch)),
                (length("edge_distance"), &|group| of_ends(group, |ends| ends.edge_distance)),
                (length("connection_length"), &|group| of_ends(group, |ends| ends.length)),
                (length("pack_spacing"), &|group| group.pack_spacing.into()),
                ("removable".into(), &|group| group.removable.into()),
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
                ("combinations".into(), &|limit| limit.combinations.as_deref().map(list_of_names).into()),
            ],
        )
    }

    fn masses(&self) -> OutputTable {
        let rows = self.truss.masses.iter().map(|mass| vec![(&mass.node).into(), mass.mass.into()]);
        OutputTable::new("masses", ["node".into(), self.measure("mass", Quantity::Mass)], rows.collect())
    }

    fn frequency_limits(&self) -> OutputTable {
        table(
            "frequency_limits",
            &self.truss.frequency_limits,
            1,
            &[
                ("mode".into(), &|limit| (limit.mode as f64).into()),
                ("min (Hz)".into(), &|limit| limit.min.into()),
                ("max (Hz)".into(), &|limit| limit.max.into()),
            ],
        )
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
                (length("gap"), &|(_, section)| section.gap.into()),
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
