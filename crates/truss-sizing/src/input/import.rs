use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::outline::Outline;
use super::table::{Column, Row, Table};
use crate::fault::{Log, Place, nearest};
use crate::file::{
    CatalogEntry, CombinationEntry, DisplacementEntry, Factors, GroupEntry, LoadCaseEntry, LoadEntry, MaterialEntry,
    MemberEntry, ModelFile, NodeEntry, StressLimit, SupportEntry, UnitsEntry, VERSION,
};
use crate::units::Quantity::{Area, Density, Force, Length, Stress};
use crate::units::spelt;
use crate::{Error, Model, Units, catalog, compile};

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
const LOADS: &[Column] = &[
    Column::text("case load_case"),
    Column::text("node").required(),
    Column::of(Force, "fx x"),
    Column::of(Force, "fy y"),
    Column::of(Force, "fz z"),
    Column::text("self_weight"),
];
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
const COMBINATIONS: &[Column] = &[
    Column::text("name combination").required(),
    Column::text("case load_case").required(),
    Column::ratio("factor").required(),
    Column::text("purpose"),
];
const LIMITS: &[Column] =
    &[Column::text("directions direction").required(), Column::of(Length, "limit").required(), Column::text("node")];

/// The first four are needed.
const TABLES: [(&str, &[Column]); 8] = [
    ("nodes", NODES),
    ("members", MEMBERS),
    ("supports", SUPPORTS),
    ("loads", LOADS),
    ("materials", MATERIALS),
    ("groups", GROUPS),
    ("combinations", COMBINATIONS),
    ("limits", LIMITS),
];

/// Makes a model from a folder of tables saved from a spreadsheet, as `docs/spreadsheets.md` describes.
#[derive(Clone, Debug)]
#[must_use]
pub struct Import {
    folder: PathBuf,
    length: Option<String>,
    force: Option<String>,
}

impl Import {
    /// Reads from `folder`. Units come from the headings, or else are m and kN.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), length: None, force: None }
    }

    /// Sets the model's unit of length, which is also that of columns that name none.
    pub fn with_length(mut self, unit: impl Into<String>) -> Self {
        self.length = Some(unit.into());
        self
    }

    /// Sets the model's unit of force, which is also that of columns that name none.
    pub fn with_force(mut self, unit: impl Into<String>) -> Self {
        self.force = Some(unit.into());
        self
    }

    /// Reads and checks the tables. Whatever was assumed is among the model's warnings.
    ///
    /// # Errors
    /// Every fault found, each with its table and line.
    pub fn read(&self) -> Result<Model, Error> {
        let (mut log, place) = (Log::default(), Place::file(&self.folder));
        let files = self.files()?;
        let [Some(nodes), Some(members), Some(supports), Some(loads), materials, groups, combinations, limits] =
            self.tables(&files, &mut log)
        else {
            return Err(log.verdict().err().unwrap_or_else(|| place.error("lacks a table")));
        };
        let entry = self.units(&nodes, &loads, &mut log);
        let Some(units) = Units::new(&entry, place, &mut log) else {
            return Err(log.verdict().err().unwrap_or_else(|| place.error("has unknown units")));
        };
        let mut reader = Reader { units, log, outline: Outline::new(Some(self.folder.clone())) };
        let axes = if nodes.has("z") { &["x", "y", "z"][..] } else { &["x", "y"] };
        let mut file = ModelFile::new(VERSION, entry, vec![], vec![], vec![], vec![], vec![]);
        file.name =
            self.folder.canonicalize().ok().and_then(|folder| Some(folder.file_name()?.to_string_lossy().into()));
        file.nodes = reader.part("nodes", &nodes, |row| {
            NodeEntry::new(row.id("id"), axes.iter().map(|axis| row.need(axis, Row::number)).collect())
        });
        file.supports = reader.part("supports", &supports, |row| SupportEntry::new(row.id("node"), row.label("fix")));
        let grouped = members.has("group");
        file.members = reader.part("members", &members, |row| {
            let id = row.id("id");
            let group = if grouped { row.label("group") } else { id.to_string() };
            MemberEntry::new(id, vec![row.id("from"), row.id("to")], group)
        });
        file.load_cases = reader.load_cases(&loads, axes.len());
        file.materials = match materials {
            Some(table) => reader.part("materials", &table, material),
            None => vec![reader.default_material()],
        };
        let only_material = if let [material] = &file.materials[..] { Some(material.name.clone()) } else { None };
        file.groups = match groups {
            Some(table) => reader.part("groups", &table, |row| group(row, only_material.as_deref())),
            None => reader.default_groups(&file.members, only_material.as_deref()),
        };
        file.combinations = combinations.map(|table| reader.combinations(&table)).unwrap_or_default();
        file.displacement_limits = limits.map_or_else(Vec::new, |table| {
            reader.part("displacement_limits", &table, |row| DisplacementEntry {
                nodes: row.text("node").map(|_| vec![row.id("node")]),
                ..DisplacementEntry::new(row.label("directions"), row.need("limit", Row::number))
            })
        });
        reader.embed_catalogs(&mut file, &self.folder);
        let tables = TABLES.map(|table| table.0);
        for path in files.iter().filter(|path| !tables.contains(&sheet(path).as_str())) {
            if file.catalogs.iter().all(|catalog| self.folder.join(&catalog.name) != *path) {
                reader.log.warn(Place::file(path), format!("is not read; the tables are {}", tables.join(", ")));
            }
        }
        if file.combinations.is_empty() && file.load_cases.len() > 1 {
            reader.log.warn(place, "has no combinations, so each load case is checked alone and without factors");
        }
        // A row that could not be read would show up again in every reference to it.
        reader.log.verdict()?;
        compile::compile(file, &reader.outline, None, reader.log)
    }

    fn files(&self) -> Result<Vec<PathBuf>, Error> {
        let place = Place::file(&self.folder);
        let listing =
            self.folder.read_dir().map_err(|error| place.error(format!("cannot be read as a folder: {error}")))?;
        let mut files: Vec<_> = listing.flatten().map(|entry| entry.path()).collect();
        files.retain(|path| ["csv", "tsv", "txt"].contains(&lower(path.extension()).as_str()));
        files.sort();
        Ok(files)
    }

    fn tables(&self, files: &[PathBuf], log: &mut Log) -> [Option<Table>; 8] {
        let (place, mut index) = (Place::file(&self.folder), 0);
        TABLES.map(|(name, columns)| {
            index += 1;
            match files.iter().filter(|path| sheet(path) == name).collect::<Vec<_>>()[..] {
                [path] => return Table::read(path, columns, log).map_err(|error| log.absorb(error)).ok(),
                [first, second, ..] => {
                    log.fault(Place::file(second), format!("gives the {name}, as {} does; remove one", first.display()))
                }
                [] => match files.iter().find(|path| nearest(&sheet(path), &[name]).is_some()) {
                    Some(path) => {
                        log.fault(Place::file(path), format!("is not a known table; did you mean {name}.csv?"))
                    }
                    None if index <= 4 => log.fault(place, format!("has no {name}.csv")),
                    None => {}
                },
            }
            None
        })
    }

    fn units(&self, nodes: &Table, loads: &Table, log: &mut Log) -> UnitsEntry {
        let mut unit = |given: &Option<String>, table: &Table, quantity, default: &str, column: &str| {
            given.as_deref().or(table.unit(quantity)).map(spelt).unwrap_or_else(|| {
                let message = format!(
                    "names no unit, so {default} is assumed; a heading such as \"{column} ({default})\" sets it"
                );
                log.warn(Place::file(&table.path), message);
                default.into()
            })
        };
        let (length, force) =
            (unit(&self.length, nodes, Length, "m", "x"), unit(&self.force, loads, Force, "kN", "fx"));
        let american = ["in", "ft"].contains(&length.as_str());
        let [mass, stress, area] = if american { ["lb", "ksi", "in2"] } else { ["kg", "MPa", "cm2"] }.map(String::from);
        UnitsEntry { length, force, mass, stress: Some(stress), area: Some(area) }
    }
}

fn lower(part: Option<&std::ffi::OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Spreadsheets save a sheet as "Book - nodes.csv" or "Book-nodes.csv".
fn sheet(path: &Path) -> String {
    lower(path.file_stem()).rsplit('-').next().unwrap_or_default().trim().to_owned()
}

fn material(row: &mut Row<'_>) -> MaterialEntry {
    MaterialEntry {
        yield_stress: row.number("yield_stress"),
        ultimate_stress: row.number("ultimate_stress"),
        ..MaterialEntry::new(
            row.label("name"),
            row.need("youngs_modulus", Row::number),
            row.need("density", Row::number),
        )
    }
}

fn group(row: &mut Row<'_>, only_material: Option<&str>) -> GroupEntry {
    let mut pair =
        |a: &str, b: &str| row.text(a).or(row.text(b)).map(|_| [a, b].map(|name| row.need(name, Row::number)));
    let (range, limits) = (pair("min_area", "max_area"), pair("tension_limit", "compression_limit"));
    let material = row.text("material").or(only_material.map(String::from)).unwrap_or_else(|| row.label("material"));
    GroupEntry {
        area: row.number("area"),
        section: row.text("section"),
        area_range: range.map(Vec::from),
        catalog: row.text("catalog"),
        stress_limit: limits.map(|[tension, compression]| StressLimit { tension, compression }),
        euler_coefficient: row.number("euler_coefficient"),
        code: row.text("code"),
        buckling_length_factor: row.number("buckling_length_factor"),
        max_slenderness: row.number("max_slenderness"),
        ..GroupEntry::new(row.label("name"), material)
    }
}

struct Reader {
    units: Units,
    log: Log,
    outline: Outline,
}

impl Reader {
    fn part<T>(&mut self, key: &'static str, table: &Table, entry: impl FnMut(&mut Row<'_>) -> T) -> Vec<T> {
        let (entries, lines) = self.rows(table, entry);
        self.outline.set(key, table.path.clone(), lines);
        entries
    }

    fn rows<T>(&mut self, table: &Table, entry: impl FnMut(&mut Row<'_>) -> T) -> (Vec<T>, Vec<usize>) {
        let (entries, lines) = table.entries(&self.units, &mut self.log, entry);
        if entries.is_empty() {
            self.log.warn(Place::file(&table.path), "has no rows below its header");
        }
        (entries, lines)
    }

    /// Gathers rows by their name, in the order of first mention. Each comes with its line.
    ///
    /// Letter case, spaces and a final stop do not tell names apart: a slip would halve a combination unnoticed.
    fn gather<T>(
        &mut self,
        key: &'static str,
        table: &Table,
        entry: impl FnMut(&mut Row<'_>) -> (String, T),
    ) -> Vec<(String, Vec<(T, usize)>)> {
        let (rows, lines) = self.rows(table, entry);
        let (mut gathered, mut positions) = (Vec::new(), std::collections::HashMap::new());
        for ((name, row), line) in rows.into_iter().zip(lines) {
            let position = *positions
                .entry(name.trim_end_matches('.').to_lowercase().replace(char::is_whitespace, ""))
                .or_insert_with(|| {
                    gathered.push((name, Vec::new()));
                    gathered.len() - 1
                });
            gathered[position].1.push((row, line));
        }
        self.outline.set(key, table.path.clone(), gathered.iter().map(|(_, rows)| rows[0].1).collect());
        gathered
    }

    fn load_cases(&mut self, table: &Table, dimension: usize) -> Vec<LoadCaseEntry> {
        let named = table.has("case");
        let cases = self.gather("load_cases", table, |row| {
            let self_weight = row.flag("self_weight") == Some(true);
            let force = ["fx", "fy", "fz"].map(|name| row.number(name));
            if dimension == 2 && force[2].is_some_and(|fz| fz != 0.0) {
                row.fault("has a force along z, but the nodes have only x and y; y is then the vertical".into());
            }
            if !self_weight && ["fx", "fy", "fz"].iter().all(|name| row.text(name).is_none()) {
                row.fault("gives no force in a column fx, fy or fz".into());
            }
            let load = force.iter().any(Option::is_some).then(|| {
                LoadEntry::new(row.id("node"), force[..dimension].iter().map(|part| part.unwrap_or(0.0)).collect())
            });
            (if named { row.label("case") } else { "loads".into() }, (self_weight, load))
        });
        let loaded = cases.iter().flat_map(|(_, rows)| rows).filter(|((_, load), _)| load.is_some());
        self.outline.set("loads", table.path.clone(), loaded.map(|(_, line)| *line).collect());
        let entries = cases.into_iter().map(|(name, rows)| LoadCaseEntry {
            name,
            self_weight: rows.iter().any(|((self_weight, _), _)| *self_weight).then_some(true),
            loads: rows.into_iter().filter_map(|((_, load), _)| load).collect(),
        });
        let entries: Vec<_> = entries.collect();
        if entries.iter().all(|case| case.self_weight.is_none()) {
            self.log
                .warn(Place::file(&table.path), "no case includes self-weight; a column self_weight with yes adds it");
        }
        entries
    }

    fn combinations(&mut self, table: &Table) -> Vec<CombinationEntry> {
        let gathered = self.gather("combinations", table, |row| {
            (row.label("name"), ((row.label("case"), row.need("factor", Row::number)), row.text("purpose")))
        });
        let entries = gathered.into_iter().map(|(name, rows)| {
            let mut purposes =
                rows.iter().filter_map(|((_, purpose), line)| Some((purpose.as_ref()?.to_lowercase(), *line)));
            let purpose = purposes.next().map(|(purpose, _)| purpose);
            if let Some((_, line)) = purposes.find(|(other, _)| Some(other) != purpose.as_ref()) {
                self.log
                    .fault(Place::file(&table.path).line(line), format!("gives combination {name:?} a second purpose"));
            }
            CombinationEntry {
                name,
                factors: Factors(rows.into_iter().map(|((factor, _), _)| factor).collect()),
                purpose,
            }
        });
        entries.collect()
    }

    fn default_material(&mut self) -> MaterialEntry {
        self.log.warn(self.outline.whole(), "has no materials.csv, so steel S355 is assumed");
        let (megapascal, density) = (self.units.stress_of("MPa"), 7850.0 / self.units.size(Density));
        MaterialEntry {
            yield_stress: Some(355.0 * megapascal),
            ..MaterialEntry::new("S355".into(), 210_000.0 * megapascal, density)
        }
    }

    fn default_groups(&mut self, members: &[MemberEntry], only_material: Option<&str>) -> Vec<GroupEntry> {
        let Some(material) = only_material else {
            self.log.fault(self.outline.whole(), "needs a groups.csv to say which material each group has");
            return Vec::new();
        };
        self.log
            .warn(self.outline.whole(), "has no groups.csv, so every group is sized from the CHS catalogue to EN1993");
        let mut seen = HashSet::new();
        let groups = members.iter().filter(|member| seen.insert(&member.group)).map(|member| GroupEntry {
            catalog: Some("CHS".into()),
            code: Some("EN1993".into()),
            ..GroupEntry::new(member.group.clone(), material.into())
        });
        groups.collect()
    }

    /// The model may be saved anywhere, so it takes its catalogues along.
    fn embed_catalogs(&mut self, file: &mut ModelFile, folder: &Path) {
        for name in file.groups.iter().filter_map(|group| group.catalog.as_ref()) {
            if folder.join(name).is_file() && file.catalogs.iter().all(|catalog| catalog.name != *name) {
                match catalog::from_file(&folder.join(name), &self.units, &mut self.log) {
                    Ok(sections) => file
                        .catalogs
                        .push(CatalogEntry::new(name.clone(), sections.into_iter().map(|s| s.entry).collect())),
                    Err(error) => self.log.absorb(error),
                }
            }
        }
    }
}
