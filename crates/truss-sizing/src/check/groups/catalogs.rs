//! Finds the catalogues that groups name: the description's own, the bundled ones, and files beside the model.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use steel_checks::{Code, Section};
use truss_io::{Catalog, Group, Message, Part, Place, Quantity, Units, read_sections};

use super::sections::sound_sections;
use crate::check::validator::Validator;
use crate::migrate::hides_file;
use crate::structure::{Choice, steel_units};

/// The catalogues met so far, so that a thousand groups share one list.
pub(super) struct Library<'a> {
    units: &'a Units,
    pub steel_units: steel_checks::Units,
    folder: Option<&'a Path>,
    catalogs: HashMap<String, Loaded>,
    pub usable: HashMap<Usage, Arc<[Choice]>>,
    /// The catalogues that have had their warning.
    pub warned_of: HashSet<String>,
    files: Vec<Catalog>,
}

enum Loaded {
    Bundled(steel_checks::Catalog, Vec<Section>),
    Own(Vec<Section>),
    /// Its faults have been logged. A group that names it would only report a faulty section again, as missing.
    Faulty,
}

/// All that decides which sections of a catalogue a group can use.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Usage {
    catalog: String,
    material: String,
    code: Option<String>,
    limits_slenderness: bool,
    /// As text, since it has numbers.
    connection: String,
}

impl Usage {
    /// `None` for a group with a gyration rule, which is rare enough to get a list of its own.
    pub fn of(group: &Group, catalog: &str) -> Option<Self> {
        group.gyration.is_none().then(|| Self {
            catalog: catalog.into(),
            material: group.material.clone(),
            code: group.code.clone(),
            limits_slenderness: group.max_slenderness.is_some(),
            connection: format!("{:?}", group.connection),
        })
    }
}

impl<'a> Library<'a> {
    /// Starts with the description's own catalogues, which are checked whether or not a group names them.
    pub fn new(validator: &mut Validator<'_>, units: &'a Units, folder: Option<&'a Path>) -> Self {
        let steel_units = steel_units(units);
        let own = &validator.description.catalogs;
        validator.names("catalogue", Part::Catalogs, own.iter().map(|catalog| catalog.name.clone()));
        let mut catalogs = HashMap::new();
        let mut sections_before = 0;
        for catalog in own {
            let indices = sections_before..sections_before + catalog.sections.len();
            sections_before = indices.end;
            let places: Vec<_> = indices.map(|index| validator.place(Part::Sections, index)).collect();
            let faults_before = validator.log.fault_count();
            let is_for_aisc = is_for_aisc(validator, &catalog.name);
            let sections = sound_sections(&catalog.sections, &places, &steel_units, is_for_aisc, validator);
            let is_sound = validator.log.fault_count() == faults_before;
            catalogs.insert(catalog.name.clone(), if is_sound { Loaded::Own(sections) } else { Loaded::Faulty });
        }
        Self {
            units,
            steel_units,
            folder,
            catalogs,
            usable: HashMap::new(),
            warned_of: HashSet::new(),
            files: Vec::new(),
        }
    }

    /// Makes the catalogue that a group names available. `None` after a fault, logged now or earlier.
    pub fn load(&mut self, validator: &mut Validator<'_>, place: Place<'_>, group: &Group, name: &str) -> Option<()> {
        if !self.catalogs.contains_key(name) {
            let file = self.folder.map(|folder| folder.join(name)).filter(|path| path.is_file());
            let bundled = steel_checks::Catalog::named(name).filter(|&bundled| file.is_none() || hides_file(bundled));
            let loaded = if let Some(bundled) = bundled {
                Loaded::Bundled(bundled, bundled.sections(&self.steel_units))
            } else if let Some(path) = file {
                self.read_file(name, &path, validator)
            } else {
                let own = validator.description.catalogs.iter().map(|catalog| catalog.name.as_str());
                let known = steel_checks::Catalog::all().map(|catalog| catalog.name()).chain(own);
                let cause = "which is neither a known one nor a file beside the model";
                let message = Message::new(format!("group {:?} has the catalog {name:?}, {cause}", group.name));
                validator.log.fault(place.field("catalog"), message.suggesting(name, known));
                return None;
            };
            self.catalogs.insert(name.into(), loaded);
        }
        match self.catalogs[name] {
            Loaded::Faulty => None,
            _ => Some(()),
        }
    }

    fn read_file(&mut self, name: &str, path: &Path, validator: &mut Validator<'_>) -> Loaded {
        let is_for_code = codes_for(validator, name).next().is_some();
        let is_for_aisc = is_for_aisc(validator, name);
        let steel = names_of_steel(validator, name, self.units);
        let faults_before = validator.log.fault_count();
        let rows = match read_sections(path, self.units, is_for_code, steel, &mut validator.log) {
            Ok(rows) => rows,
            Err(error) => {
                validator.log.absorb(error);
                return Loaded::Faulty;
            }
        };
        let (entries, places): (Vec<_>, Vec<_>) =
            rows.into_iter().map(|row| (row.entry, Place::file(path).line(row.line))).unzip();
        let sections = sound_sections(&entries, &places, &self.steel_units, is_for_aisc, validator);
        self.files.push(Catalog::new(name, entries));
        if validator.log.fault_count() == faults_before { Loaded::Own(sections) } else { Loaded::Faulty }
    }

    /// Empty unless the catalogue has been loaded.
    pub fn sections(&self, name: &str) -> &[Section] {
        match self.catalogs.get(name) {
            Some(Loaded::Bundled(_, sections) | Loaded::Own(sections)) => sections,
            Some(Loaded::Faulty) | None => &[],
        }
    }

    pub fn bundled(&self, name: &str) -> Option<steel_checks::Catalog> {
        match self.catalogs.get(name)? {
            Loaded::Bundled(catalog, _) => Some(*catalog),
            _ => None,
        }
    }

    pub fn into_files(self) -> Vec<Catalog> {
        self.files
    }
}

/// The names of the codes of the groups that take a catalogue.
fn codes_for<'a>(validator: &Validator<'a>, catalog: &str) -> impl Iterator<Item = &'a String> {
    let groups = validator.description.groups.iter().filter(move |group| group.catalog.as_deref() == Some(catalog));
    groups.filter_map(|group| group.code.as_ref())
}

/// For each material of the groups that take a catalogue, its name and the grade of its yield stress.
fn names_of_steel(validator: &Validator<'_>, catalog: &str, units: &Units) -> Vec<[String; 2]> {
    let groups = validator.description.groups.iter().filter(|group| group.catalog.as_deref() == Some(catalog));
    let names: HashSet<&String> = groups.map(|group| &group.material).collect();
    let materials = validator.description.materials.iter().filter(|material| names.contains(&material.name));
    let megapascals = units.in_si(Quantity::Stress) / 1e6;
    materials
        .map(|material| [material.name.clone(), format!("S{:.0}", material.yield_stress.unwrap_or(0.0) * megapascals)])
        .collect()
}

fn is_for_aisc(validator: &Validator<'_>, catalog: &str) -> bool {
    codes_for(validator, catalog).any(|name| Code::named(name).is_some_and(|code| code != Code::EN1993))
}
