//! The tables of a description. Those of its loads are in `load_cases`.

use std::collections::HashSet;

use trussopt_output::{Cell, Style, Table};

use super::cells::{list, list_of_areas, list_of_names, with_names};
use super::load_cases;
use super::writer::{Writer, measured};
use crate::description::{Allowance, Description, Id, LateralRestraints, VERSION};
use crate::units::Quantity::{Area, Density, ForcePerLength, Length, Mass, Stress};
use crate::units::Units;

/// The tables that an import needs, and all others that have any rows.
pub fn model_tables(truss: &Description, units: &Units) -> Vec<Table> {
    let needed =
        [settings(truss), nodes(truss, units), members(truss), supports(truss, units), load_cases::loads(truss, units)];
    let optional = [
        materials(truss, units),
        groups(truss, units),
        load_cases::combinations(truss),
        limits(truss, units),
        masses(truss, units),
        frequency_limits(truss),
        load_cases::line_loads(truss, units),
        load_cases::point_loads(truss, units),
        load_cases::settlements(truss, units),
        load_cases::temperatures(truss),
        load_cases::misfits(truss, units),
        sections(truss, units),
        shape_variables(truss, units),
        distinct_sizes(truss),
    ];
    needed.into_iter().chain(optional.into_iter().filter(|table| table.row_count() > 0)).collect()
}

fn settings(truss: &Description) -> Table {
    let (units, factors) = (&truss.units, truss.partial_factors.clone().unwrap_or_default());
    let mut settings: Vec<(&str, Cell)> = vec![
        ("version", f64::from(VERSION).into()),
        ("name", truss.name.as_ref().into()),
        ("description", truss.description.as_ref().into()),
        ("length", (&units.length).into()),
        ("force", (&units.force).into()),
        ("mass", (&units.mass).into()),
        ("stress", units.stress.as_ref().into()),
        ("area", units.area.as_ref().into()),
        ("up", truss.up.as_ref().into()),
        ("gamma_m0", factors.gamma_m0.into()),
        ("gamma_m1", factors.gamma_m1.into()),
        ("gamma_m2", factors.gamma_m2.into()),
        ("gamma_m5", factors.gamma_m5.into()),
        ("min_buckling_factor", truss.min_buckling_factor.into()),
        ("joints", truss.joints.as_ref().into()),
        ("buckling_lengths", truss.buckling_lengths.as_ref().into()),
        ("lateral_restraints", truss.lateral_restraints.as_ref().and_then(LateralRestraints::word).into()),
        ("min_member_length", truss.min_member_length.into()),
    ];
    settings.retain(|(_, value)| *value != Cell::Empty);
    settings.extend(truss.assumptions.iter().map(|sentence| ("assumption", sentence.into())));
    Writer::new("settings", &settings)
        .required("setting", |&(setting, _)| setting)
        .required("value", |(_, value)| value.clone())
        .table
}

fn nodes(truss: &Description, units: &Units) -> Table {
    let listed = truss.lateral_restraints.as_ref().and_then(LateralRestraints::nodes);
    let held: Option<HashSet<String>> = listed.map(|nodes| nodes.iter().map(Id::to_string).collect());
    Writer::new("nodes", &truss.nodes)
        .required("id", |node| &node.id)
        .vector(|axis| measured(&axis.to_string(), Length, units), |node| Some(&node.at))
        .optional("lateral_restraint", |node| Some(held.as_ref()?.contains(&node.id.to_string())))
        .table
}

fn members(truss: &Description) -> Table {
    Writer::new("members", &truss.members)
        .required("id", |member| &member.id)
        .required("from", |member| member.nodes.first())
        .required("to", |member| member.nodes.get(1))
        .required("group", |member| &member.group)
        .table
}

fn supports(truss: &Description, units: &Units) -> Table {
    Writer::new("supports", &truss.supports)
        .required("node", |support| &support.node)
        .required("fix", |support| Some(&support.fix).filter(|fix| !fix.is_empty()))
        .vector(|axis| format!("normal_{axis}"), |support| support.normal.as_ref())
        .vector(|axis| measured(&format!("k{axis}"), ForcePerLength, units), |support| support.springs.as_ref())
        .table
}

fn materials(truss: &Description, units: &Units) -> Table {
    Writer::new("materials", &truss.materials)
        .required("name", |material| &material.name)
        .required(measured("youngs_modulus", Stress, units), |material| material.youngs_modulus)
        .required(measured("density", Density, units), |material| material.density)
        .optional(measured("yield_stress", Stress, units), |material| material.yield_stress)
        .optional(measured("ultimate_stress", Stress, units), |material| material.ultimate_stress)
        .optional("thermal_expansion", |material| material.thermal_expansion)
        .optional(measured("yield_thickness", Length, units), |material| material.yield_thickness)
        .table
}

fn groups(truss: &Description, units: &Units) -> Table {
    let length = |name| measured(name, Length, units);
    Writer::new("groups", &truss.groups)
        .required("name", |group| &group.name)
        .required("material", |group| &group.material)
        .optional("catalog", |group| group.catalog.as_ref())
        .optional("section", |group| group.section.as_ref())
        .optional(measured("area", Area, units), |group| group.area)
        .optional(measured("min_area", Area, units), |group| group.area_range.as_ref()?.first().copied())
        .optional(measured("max_area", Area, units), |group| group.area_range.as_ref()?.get(1).copied())
        .lists(measured("areas", Area, units), |group| group.areas.as_deref().map(list_of_areas))
        .optional("code", |group| group.code.as_ref())
        .optional(measured("tension_limit", Stress, units), |group| Some(group.stress_limit.as_ref()?.tension))
        .optional(measured("compression_limit", Stress, units), |group| Some(group.stress_limit.as_ref()?.compression))
        .optional("euler_coefficient", |group| group.euler_coefficient)
        .optional("buckling_length_factor", |group| group.buckling_length_factor)
        .optional("max_slenderness", |group| group.max_slenderness)
        .optional("net_area_factor", |group| group.net_area_factor)
        .optional("gyration_coefficient", |group| Some(group.gyration.as_ref()?.coefficient))
        .optional("gyration_exponent", |group| Some(group.gyration.as_ref()?.exponent))
        .optional("tension_only", |group| group.tension_only)
        .optional("chord", |group| group.chord)
        .optional("in_plane", |group| group.in_plane.as_ref())
        .optional("out_of_plane_length_factor", |group| group.out_of_plane_length_factor)
        .optional("connected_by", |group| Some(&group.connection.as_ref()?.by))
        .optional("bolts", |group| group.connection.as_ref()?.bolts.map(f64::from))
        .optional(length("hole"), |group| group.connection.as_ref()?.hole)
        .optional(length("bolt_pitch"), |group| group.connection.as_ref()?.pitch)
        .optional(length("edge_distance"), |group| group.connection.as_ref()?.edge_distance)
        .optional(length("connection_length"), |group| group.connection.as_ref()?.length)
        .optional(length("pack_spacing"), |group| group.pack_spacing)
        .optional("removable", |group| group.removable)
        .optional("ends", |group| group.ends.as_ref())
        .optional(length("braced_every"), |group| group.braced_every)
        .table
}

fn limits(truss: &Description, units: &Units) -> Table {
    Writer::new("limits", &truss.displacement_limits)
        .required("directions", |limit| &limit.directions)
        .required(measured("limit", Length, units), |limit| match limit.limit {
            Allowance::Length(length) => Cell::Number(length),
            share => Cell::Text(share.to_string()),
        })
        .optional(measured("span", Length, units), |limit| limit.span)
        .lists("nodes", |limit| limit.nodes.as_deref().map(list))
        .lists("combinations", |limit| limit.combinations.as_deref().map(list_of_names))
        .table
}

fn masses(truss: &Description, units: &Units) -> Table {
    Writer::new("masses", &truss.masses)
        .required("node", |mass| &mass.node)
        .required(measured("mass", Mass, units), |mass| mass.mass)
        .table
}

fn frequency_limits(truss: &Description) -> Table {
    Writer::new("frequency_limits", &truss.frequency_limits)
        .required("mode", |limit| limit.mode as f64)
        .optional("min (Hz)", |limit| limit.min)
        .optional("max (Hz)", |limit| limit.max)
        .table
}

fn sections(truss: &Description, units: &Units) -> Table {
    let catalogs = truss.catalogs.iter();
    let rows: Vec<_> =
        catalogs.flat_map(|catalog| catalog.sections.iter().map(|section| (&catalog.name, section))).collect();
    let length = |name| measured(name, Length, units);
    Writer::new("sections", &rows)
        .required("catalog", |&(catalog, _)| catalog)
        .required("name", |(_, section)| &section.name)
        .optional("shape", |(_, section)| section.shape.as_ref())
        .optional(length("height"), |(_, section)| section.height)
        .optional(length("width"), |(_, section)| section.width)
        .optional(length("thickness"), |(_, section)| section.thickness)
        .optional(length("flange_thickness"), |(_, section)| section.flange_thickness)
        .optional(length("root_radius"), |(_, section)| section.root_radius)
        .optional(length("gap"), |(_, section)| section.gap)
        .optional("cold_formed", |(_, section)| section.cold_formed)
        .optional(measured("area", Area, units), |(_, section)| section.area)
        .optional(length("radius_of_gyration"), |(_, section)| section.radius_of_gyration)
        .optional("class", |(_, section)| section.class.map(f64::from))
        .optional("curve", |(_, section)| section.curve.as_ref())
        .optional("slender", |(_, section)| section.slender)
        .table
}

fn shape_variables(truss: &Description, units: &Units) -> Table {
    let mut rows = Vec::new();
    for (name, variable) in with_names(&truss.shape, |variable| &variable.name) {
        rows.extend(variable.moves.iter().map(|moved| (name.clone(), &variable.range, moved)));
    }
    Writer::new("shape_variables", &rows)
        .required("name", |(name, ..)| name.clone())
        .required(measured("min", Length, units), |(_, range, _)| range.first().copied())
        .required(measured("max", Length, units), |(_, range, _)| range.get(1).copied())
        .required("node", |(.., moved)| &moved.node)
        .required("axis", |(.., moved)| &moved.axis)
        .optional("factor", |(.., moved)| moved.factor)
        .optional(measured("offset", Length, units), |(.., moved)| moved.offset)
        .table
}

fn distinct_sizes(truss: &Description) -> Table {
    let mut table =
        Writer::new("max_distinct_sizes", &truss.max_distinct_sizes).required("count", |cap| cap.count as f64).table;
    let groups = truss.max_distinct_sizes.iter().map(|cap| cap.groups.as_deref().map(list_of_names));
    table.add("groups", Style::Label, groups);
    table
}
