//! Finds the catalogues that groups name: the description's own, the bundled ones, and files beside the model.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use steel_checks::Section;
use truss_io::internal::{Log, Part, Place, read_sections, suggestion};
use truss_io::{Catalog, Group, Units};

use super::sections::sound_sections;
use super::validator::Validator;
use crate::group::Choice;
use crate::scales::steel_units;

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
    Bundled(Vec<Section>),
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
}

impl Usage {
    /// `None` for a group with a gyration rule, which is rare enough to get a list of its own.
    pub fn of(group: &Group, catalog: &str) -> Option<Self> {
        group.gyration.is_none().then(|| Self {
            catalog: catalog.into(),
            material: group.material.clone(),
            code: group.code.clone(),
            limits_slenderness: group.max_slenderness.is_some(),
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
            let sections = sound_sections(&catalog.sections, &places, &steel_units, &mut validator.log);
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
            let loaded = if let Some(bundled) = steel_checks::Catalog::named(name) {
                Loaded::Bundled(bundled.sections(&self.steel_units))
            } else if let Some(path) = self.folder.map(|folder| folder.join(name)).filter(|path| path.is_file()) {
                let groups = &validator.description.groups;
                let is_for_code =
                    groups.iter().any(|group| group.code.is_some() && group.catalog.as_deref() == Some(name));
                self.read_file(name, &path, is_for_code, &mut validator.log)
            } else {
                let own = validator.description.catalogs.iter().map(|catalog| catalog.name.as_str());
                let hint = suggestion(name, steel_checks::Catalog::all().map(|catalog| catalog.name()).chain(own));
                let cause = "which is neither a known one nor a file beside the model";
                validator.log.fault(place, format!("group {:?} has the catalog {name:?}, {cause}{hint}", group.name));
                return None;
            };
            self.catalogs.insert(name.into(), loaded);
        }
        match self.catalogs[name] {
            Loaded::Faulty => None,
            _ => Some(()),
        }
    }

    fn read_file(&mut self, name: &str, path: &Path, is_for_code: bool, log: &mut Log) -> Loaded {
        let faults_before = log.fault_count();
        let rows = match read_sections(path, self.units, is_for_code, log) {
            Ok(rows) => rows,
            Err(error) => {
                log.absorb(error);
                return Loaded::Faulty;
            }
        };
        let (entries, places): (Vec<_>, Vec<_>) =
            rows.into_iter().map(|row| (row.entry, Place::file(path).line(row.line))).unzip();
        let sections = sound_sections(&entries, &places, &self.steel_units, log);
        self.files.push(Catalog::new(name, entries));
        if log.fault_count() == faults_before { Loaded::Own(sections) } else { Loaded::Faulty }
    }

    /// Empty unless the catalogue has been loaded.
    pub fn sections(&self, name: &str) -> &[Section] {
        match self.catalogs.get(name) {
            Some(Loaded::Bundled(sections) | Loaded::Own(sections)) => sections,
            Some(Loaded::Faulty) | None => &[],
        }
    }

    pub fn is_bundled(&self, name: &str) -> bool {
        matches!(self.catalogs.get(name), Some(Loaded::Bundled(_)))
    }

    pub fn into_files(self) -> Vec<Catalog> {
        self.files
    }
}
