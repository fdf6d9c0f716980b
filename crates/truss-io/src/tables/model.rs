//! A whole description from a folder of tables, with what is assumed where a table is absent.

use std::collections::HashSet;
use std::path::Path;

use super::column::Column;
use super::folder::Folder;
use super::loads::{self, COMBINATIONS, LOADS};
use super::reader::Reader;
use super::row::Row;
use super::sections::read_sections;
use super::table::Table;
use crate::description::{
    Catalog, Description, DisplacementLimit, Group, Material, Member, Node, StressLimit, Support, UnitNames,
};
use crate::document::{Document, DocumentParts};
use crate::fault::Error;
use crate::log::{Log, Place};
use crate::places::{Part, Places};
use crate::units::Quantity::{self, Area, Density, Force, Length, Stress};
use crate::units::{ChosenUnits, Units, proper_case};

const NODES: &[Column] = &[
    Column::text("id node node_id name label").required(),
    Column::of(Length, "x").required(),
    Column::of(Length, "y").required(),
    Column::of(Length, "z"),
];
const MEMBERS: &[Column] = &[
    Column::text("id member member_id name label").required(),
    Column::text("from start node1 node_i i start_node from_node").required(),
    Column::text("to end node2 node_j j end_node to_node").required(),
    Column::text("group"),
];
const SUPPORTS: &[Column] = &[Column::text("node id").required(), Column::text("fix fixed directions").required()];
const MATERIALS: &[Column] = &[
    Column::text("name material").required(),
    Column::of(Stress, "youngs_modulus e modulus").required(),
    Column::of(Density, "density").required(),
    Column::of(Stress, "yield_stress fy"),
    Column::of(Stress, "ultimate_stress fu"),
];
const GROUPS: &[Column] = &[
    Column::text("name group").required(),
    Column::text("material"),
    Column::text("catalog catalogue"),
    Column::text("section"),
    Column::of(Area, "area"),
    Column::of(Area, "min_area"),
    Column::of(Area, "max_area"),
    Column::text("code"),
    Column::of(Stress, "tension_limit"),
    Column::of(Stress, "compression_limit"),
    Column::ratio("euler_coefficient"),
    Column::ratio("buckling_length_factor"),
    Column::ratio("max_slenderness"),
];
const LIMITS: &[Column] =
    &[Column::text("directions direction").required(), Column::of(Length, "limit").required(), Column::text("node")];

struct ModelTables {
    nodes: Table,
    members: Table,
    supports: Table,
    loads: Table,
    materials: Option<Table>,
    groups: Option<Table>,
    combinations: Option<Table>,
    limits: Option<Table>,
}

pub(crate) fn read_folder(path: &Path, chosen: &ChosenUnits) -> Result<Document, Error> {
    let whole = Place::file(path);
    let mut log = Log::default();
    let mut folder = Folder::open(path)?;
    let Some(tables) = find_tables(&mut folder, &mut log) else {
        log.verdict()?;
        return Err(whole.error("lacks a table"));
    };
    let unit_names = unit_names(chosen, &tables, &mut log);
    let Some(units) = Units::resolve(&unit_names, whole, &mut log) else {
        log.verdict()?;
        return Err(whole.error("has unknown units"));
    };

    let mut reader = Reader { units, log, places: Places::new(Some(path)) };
    let mut description = describe(&mut reader, &tables, unit_names);
    description.name = path.canonicalize().ok().and_then(|path| Some(path.file_name()?.to_string_lossy().into()));
    description.catalogs = catalog_files(&mut reader, &description.groups, path);

    let Reader { mut log, places, .. } = reader;
    let catalog_paths: Vec<_> = description.catalogs.iter().map(|catalog| path.join(&catalog.name)).collect();
    folder.warn_of_unread_files(&catalog_paths, &mut log);
    if description.combinations.is_empty() && description.load_cases.len() > 1 {
        log.warn(whole, "has no combinations, so each load case is checked alone and without factors");
    }
    // A row that could not be read would show up again in every reference to it.
    log.verdict()?;
    Ok(Document(DocumentParts {
        description,
        places,
        warnings: log.into_warnings(),
        folder: None,
        files: catalog_paths,
    }))
}

/// Looks for every table before giving up, so that all their faults are logged.
fn find_tables(folder: &mut Folder<'_>, log: &mut Log) -> Option<ModelTables> {
    let nodes = folder.required("nodes", NODES, log);
    let members = folder.required("members", MEMBERS, log);
    let supports = folder.required("supports", SUPPORTS, log);
    let loads = folder.required("loads", LOADS, log);
    Some(ModelTables {
        materials: folder.optional("materials", MATERIALS, log),
        groups: folder.optional("groups", GROUPS, log),
        combinations: folder.optional("combinations", COMBINATIONS, log),
        limits: folder.optional("limits", LIMITS, log),
        nodes: nodes?,
        members: members?,
        supports: supports?,
        loads: loads?,
    })
}

fn unit_names(chosen: &ChosenUnits, tables: &ModelTables, log: &mut Log) -> UnitNames {
    let mut unit = |chosen: Option<&str>, table: &Table, quantity: Quantity, default: &str, column: &str| {
        if let Some(name) = chosen.or(table.unit(quantity)) {
            return proper_case(name);
        }
        let heading = format!("{column} ({default})");
        log.warn(
            table.place(),
            format!("names no unit, so {default} is assumed; a heading such as {heading:?} sets it"),
        );
        default.into()
    };
    let length = unit(chosen.length.as_deref(), &tables.nodes, Length, "m", "x");
    let force = unit(chosen.force.as_deref(), &tables.loads, Force, "kN", "fx");
    if length == "in" || length == "ft" {
        UnitNames::new(length, force, "lb").with_stress("ksi").with_area("in2")
    } else {
        UnitNames::new(length, force, "kg").with_stress("MPa").with_area("cm2")
    }
}

fn describe(reader: &mut Reader, tables: &ModelTables, units: UnitNames) -> Description {
    let axes: &[&str] = if tables.nodes.has_values_in("z") { &["x", "y", "z"] } else { &["x", "y"] };
    let names_groups = tables.members.has_values_in("group");

    let mut truss = Description::new(units);
    truss.nodes = reader.entries(Part::Nodes, &tables.nodes, |row| node(row, axes));
    truss.supports = reader.entries(Part::Supports, &tables.supports, support);
    truss.members = reader.entries(Part::Members, &tables.members, |row| member(row, names_groups));
    truss.load_cases = loads::load_cases(reader, &tables.loads, axes.len());
    truss.materials = match &tables.materials {
        Some(table) => reader.entries(Part::Materials, table, material),
        None => vec![assumed_material(reader)],
    };
    let only_material = if let [material] = &truss.materials[..] { Some(material.name.as_str()) } else { None };
    truss.groups = match &tables.groups {
        Some(table) => reader.entries(Part::Groups, table, |row| group(row, only_material)),
        None => assumed_groups(reader, &truss.members, only_material),
    };
    if let Some(table) = &tables.combinations {
        truss.combinations = loads::combinations(reader, table);
    }
    if let Some(table) = &tables.limits {
        truss.displacement_limits = reader.entries(Part::DisplacementLimits, table, displacement_limit);
    }
    truss
}

fn node(row: &mut Row<'_>, axes: &[&str]) -> Node {
    Node { id: row.id("id"), at: axes.iter().map(|axis| row.required_number(axis)).collect() }
}

fn support(row: &mut Row<'_>) -> Support {
    Support::new(row.id("node"), row.required_text("fix"))
}

/// Where the table names no groups, each member is one.
fn member(row: &mut Row<'_>, names_groups: bool) -> Member {
    let id = row.id("id");
    let group = if names_groups { row.required_text("group") } else { id.to_string() };
    Member::new(id, row.id("from"), row.id("to"), group)
}

fn material(row: &mut Row<'_>) -> Material {
    Material {
        yield_stress: row.number("yield_stress"),
        ultimate_stress: row.number("ultimate_stress"),
        name: row.required_text("name"),
        youngs_modulus: row.required_number("youngs_modulus"),
        density: row.required_number("density"),
    }
}

fn group(row: &mut Row<'_>, only_material: Option<&str>) -> Group {
    let area_range = row.both_or_neither(["min_area", "max_area"]);
    let stress_limits = row.both_or_neither(["tension_limit", "compression_limit"]);
    let material = match only_material {
        Some(material) if !row.has("material") => material.into(),
        _ => row.required_text("material"),
    };
    Group {
        area: row.number("area"),
        section: row.text("section"),
        area_range: area_range.map(Vec::from),
        catalog: row.text("catalog"),
        stress_limit: stress_limits.map(|[tension, compression]| StressLimit { tension, compression }),
        euler_coefficient: row.number("euler_coefficient"),
        code: row.text("code"),
        buckling_length_factor: row.number("buckling_length_factor"),
        max_slenderness: row.number("max_slenderness"),
        ..Group::new(row.required_text("name"), material)
    }
}

fn displacement_limit(row: &mut Row<'_>) -> DisplacementLimit {
    DisplacementLimit {
        nodes: row.has("node").then(|| vec![row.id("node")]),
        ..DisplacementLimit::new(row.required_text("directions"), row.required_number("limit"))
    }
}

fn assumed_material(reader: &mut Reader) -> Material {
    reader.log.warn(reader.places.whole(), "has no materials.csv, so steel S355 is assumed");
    let megapascal = 1e6 / reader.units.in_si(Stress);
    let density = 7850.0 / reader.units.in_si(Density);
    Material::new("S355", 210_000.0 * megapascal, density).with_yield_stress(355.0 * megapascal)
}

fn assumed_groups(reader: &mut Reader, members: &[Member], only_material: Option<&str>) -> Vec<Group> {
    let whole = reader.places.whole();
    let Some(material) = only_material else {
        reader.log.fault(whole, "needs a groups.csv to say which material each group has");
        return Vec::new();
    };
    reader.log.warn(whole, "has no groups.csv, so every group is sized from the CHS catalogue to EN1993");
    let mut seen = HashSet::new();
    let names = members.iter().map(|member| &member.group).filter(|name| seen.insert(*name));
    names.map(|name| Group::new(name, material).with_catalog("CHS").with_code("EN1993")).collect()
}

/// The model may be saved anywhere, so it takes along the catalogues that its groups name.
fn catalog_files(reader: &mut Reader, groups: &[Group], folder: &Path) -> Vec<Catalog> {
    let mut catalogs: Vec<Catalog> = Vec::new();
    for name in groups.iter().filter_map(|group| group.catalog.as_ref()) {
        let path = folder.join(name);
        if !path.is_file() || catalogs.iter().any(|catalog| catalog.name == *name) {
            continue;
        }
        match read_sections(&path, &reader.units, &mut reader.log) {
            Ok(rows) => {
                reader.places.add_file(Part::Sections, &path, rows.iter().map(|row| row.line).collect());
                catalogs.push(Catalog::new(name, rows.into_iter().map(|row| row.entry)));
            }
            Err(error) => reader.log.absorb(error),
        }
    }
    catalogs
}
