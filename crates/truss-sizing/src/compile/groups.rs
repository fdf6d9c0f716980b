//! Materials, and each group's checks and sizes.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use super::Compiler;
use crate::checks::{Code, Rules};
use crate::fault::{Place, suggestion};
use crate::file::{CatalogEntry, GroupEntry, MaterialEntry};
use crate::model::{Choice, Group, Sizing};
use crate::section::{Section, check_radius};
use crate::units::Quantity;
use crate::{Check, Units, catalog};

#[derive(Default)]
pub(super) struct ReadGroups {
    /// `None` where the group is faulty.
    pub groups: Vec<Option<Group>>,
    pub densities: Vec<f64>,
    /// The catalogues read from files, for the model to keep.
    pub catalog_files: Vec<CatalogEntry>,
}

/// The catalogues met so far, so that a thousand groups share one list.
struct Library<'a> {
    units: &'a Units,
    folder: Option<&'a Path>,
    /// `None` for one that could not be read.
    catalogs: HashMap<String, Option<Vec<Section>>>,
    usable: HashMap<Usage, Arc<[Choice]>>,
    files: Vec<CatalogEntry>,
}

/// A catalogue, a material, a code and whether a radius is needed.
type Usage = (String, String, Option<String>, bool);

fn choices(sizes: impl IntoIterator<Item = (f64, Option<Section>)>) -> Arc<[Choice]> {
    let mut choices: Vec<_> = sizes.into_iter().map(|(area, section)| Choice { key: area, area, section }).collect();
    choices.sort_by(|a, b| a.area.total_cmp(&b.area));
    choices.dedup_by(|a, b| a.area == b.area && a.section.is_none());
    for index in 1..choices.len() {
        choices[index].key = choices[index].key.max(choices[index - 1].key.next_up());
    }
    choices.into()
}

impl Compiler<'_> {
    pub(super) fn groups(&mut self, units: Option<&Units>, folder: Option<&Path>) -> ReadGroups {
        let file = self.file;
        let materials =
            self.names("material", "materials", file.materials.iter().map(|material| material.name.clone()));
        file.materials.iter().enumerate().for_each(|(index, material)| self.check_material(index, material, units));
        let factors =
            file.partial_factors.as_ref().map_or([None; 3], |given| [given.gamma_m0, given.gamma_m1, given.gamma_m2]);
        if factors.iter().flatten().any(|factor| !(1.0..=10.0).contains(factor)) {
            self.log.fault(self.place("partial_factors", 0), "each of the partial_factors must be from 1 to 10");
        }
        let factors = std::array::from_fn(|index| factors[index].unwrap_or([1.0, 1.0, 1.25][index]));
        let mut library = units.map(|units| self.library(units, folder));
        let mut read = ReadGroups::default();
        for (index, entry) in file.groups.iter().enumerate() {
            let (place, owner, faults) =
                (self.place("groups", index), format!("group {:?}", entry.name), self.log.count());
            let material = self
                .find(&materials, &entry.material, place, || owner.clone())
                .map(|material| &file.materials[material]);
            let code = self.check_group(place, &owner, entry, material);
            let group = material.zip(library.as_mut()).filter(|_| self.log.count() == faults).and_then(
                |(material, library)| {
                    let rules = rules(entry, material, code, factors, library.units);
                    let sizing = self
                        .sizing(place, entry, &rules, library)
                        .map_err(|cause| self.log.fault(place, format!("{owner} {cause}")));
                    Some(Group { sizing: sizing.ok()??, rules, members: Vec::new(), unit_mass: 0.0, longest: 0.0 })
                },
            );
            read.groups.push(group);
            read.densities.push(material.map_or(0.0, |material| material.density));
        }
        read.catalog_files = library.map(|library| library.files).unwrap_or_default();
        read
    }

    fn library<'a>(&mut self, units: &'a Units, folder: Option<&'a Path>) -> Library<'a> {
        let (file, outline) = (self.file, self.outline);
        self.names("catalogue", "catalogs", file.catalogs.iter().map(|catalog| catalog.name.clone()));
        let (mut catalogs, mut first) = (HashMap::new(), 0);
        for entry in &file.catalogs {
            let sections = catalog::from_entries(
                &entry.sections,
                |index| outline.entry("sections", first + index),
                units,
                &mut self.log,
            );
            catalogs.insert(entry.name.clone(), Some(sections));
            first += entry.sections.len();
        }
        Library { units, folder, catalogs, usable: HashMap::new(), files: Vec::new() }
    }

    fn check_material(&mut self, index: usize, material: &MaterialEntry, units: Option<&Units>) {
        let (place, owner, faults) =
            (self.place("materials", index), format!("material {:?}", material.name), self.log.count());
        let MaterialEntry { youngs_modulus, density, yield_stress, ultimate_stress, .. } = *material;
        let fields = [
            ("youngs_modulus", Some(youngs_modulus)),
            ("density", Some(density)),
            ("yield_stress", yield_stress),
            ("ultimate_stress", ultimate_stress),
        ];
        self.all_positive(place, &owner, &fields);
        if yield_stress.zip(ultimate_stress).is_some_and(|(fy, fu)| fu < fy) {
            self.log.fault(place, format!("{owner} has an ultimate_stress below its yield_stress"));
        }
        let Some(units) = units.filter(|_| self.log.count() == faults) else { return };
        let (stress, density_unit) = (units.size(Quantity::Stress), format!("{}/{}3", units.mass, units.length));
        let yield_stress =
            yield_stress.map(|fy| ("yield_stress", fy * stress / 1e6, "MPa", 5.0..=2500.0, &units.stress));
        let modulus = ("youngs_modulus", youngs_modulus * stress / 1e9, "GPa", 1.0..=700.0, &units.stress);
        let density = ("density", density * units.size(Quantity::Density), "kg/m3", 250.0..=20_000.0, &density_unit);
        for (field, value, unit, usual, model_unit) in [modulus, density].into_iter().chain(yield_stress) {
            if !usual.contains(&value) {
                self.log.warn(place, format!("{owner} has an implausible {field} of {value:.3e} {unit}; the model's unit for it is {model_unit}"));
            }
        }
    }

    fn all_positive(&mut self, place: Place<'_>, owner: &str, fields: &[(&str, Option<f64>)]) {
        for (field, value) in fields.iter().filter_map(|&(field, value)| Some((field, value?))) {
            self.positive(place, owner, field, value);
        }
    }

    /// The faults that need no units to be seen. Returns the group's code.
    fn check_group(
        &mut self,
        place: Place<'_>,
        owner: &str,
        entry: &GroupEntry,
        material: Option<&MaterialEntry>,
    ) -> Option<Code> {
        let (limit, law) = (entry.stress_limit.as_ref(), entry.gyration.as_ref());
        let fields = [
            ("area", entry.area),
            ("a tension stress_limit of", limit.map(|limit| limit.tension)),
            ("a compression stress_limit of", limit.map(|limit| limit.compression)),
            ("euler_coefficient", entry.euler_coefficient),
            ("buckling_length_factor", entry.buckling_length_factor),
            ("max_slenderness", entry.max_slenderness),
            ("net_area_factor", entry.net_area_factor),
            ("a gyration coefficient of", law.map(|law| law.coefficient)),
            ("a gyration exponent of", law.map(|law| law.exponent)),
        ];
        self.all_positive(place, owner, &fields);
        entry
            .area_range
            .iter()
            .chain(&entry.areas)
            .flatten()
            .for_each(|&area| self.positive(place, owner, "an area of", area));
        let mut fault = |cause: &str| self.log.fault(place, format!("{owner} {cause}"));
        let sections = entry.section.is_some() || entry.catalog.is_some();
        if [entry.area.is_some(), entry.area_range.is_some(), entry.areas.is_some(), sections]
            .iter()
            .filter(|&&given| given)
            .count()
            != 1
        {
            fault("needs exactly one of area, section, area_range, areas and catalog");
        }
        if entry.area_range.as_ref().is_some_and(|range| !matches!(range[..], [least, most] if least <= most)) {
            fault("needs an area_range of two numbers, the least first");
        }
        if entry.areas.as_ref().is_some_and(Vec::is_empty) {
            fault("has an empty list of areas");
        }
        if entry.net_area_factor.is_some_and(|factor| factor > 1.0) {
            fault("has a net_area_factor above 1");
        }
        let squash = |name: &str| name.to_uppercase().replace([' ', '-', '_'], "");
        let code = entry.code.as_ref().and_then(|name| {
            let code = Code::NAMED.iter().find(|(known, _)| squash(known) == squash(name)).map(|code| code.1);
            if code.is_none() {
                fault(&format!("has the unknown code {name:?}{}", suggestion(name, Code::NAMED.map(|code| code.0))));
            }
            code
        });
        if !sections && matches!(code, Some(Code::En1993 | Code::Aisc360)) {
            fault("needs a section or a catalog for its code, since an area alone cannot be classified");
        } else if !sections && law.is_none() && (code.is_some() || entry.max_slenderness.is_some()) {
            fault("needs a radius of gyration for its checks: give a section, a catalog or a gyration rule");
        }
        let material = material?;
        if code.is_some() && material.yield_stress.is_none() {
            fault(&format!("has a code, so material {:?} needs a yield_stress", material.name));
        }
        if entry.net_area_factor.is_some() && (entry.code.is_none() || material.ultimate_stress.is_none()) {
            fault(&format!(
                "has a net_area_factor, so it needs a code, and material {:?} an ultimate_stress",
                material.name
            ));
        }
        if code == Some(Code::Aisc360) && material.ultimate_stress.is_none() {
            self.log.warn(
                place,
                format!(
                    "{owner} is not checked for tensile rupture: material {:?} has no ultimate_stress",
                    material.name
                ),
            );
        }
        code
    }

    /// `Ok(None)` if the fault lies in a catalogue, and is logged there.
    fn sizing(
        &mut self,
        place: Place<'_>,
        entry: &GroupEntry,
        rules: &Rules,
        library: &mut Library<'_>,
    ) -> Result<Option<Sizing>, String> {
        let list = |choices, fixed| Ok(Some(Sizing::List { choices, fixed }));
        let areas = entry.area_range.iter().chain(&entry.areas).flatten().chain(&entry.area);
        if let Some(((coefficient, exponent), largest)) = rules.gyration.zip(areas.clone().copied().reduce(f64::max)) {
            // A fitted rule may well be unreal at the ends of a wide range.
            let middle = (areas.fold(largest, |least, &area| least.min(area)) * largest).sqrt();
            check_radius(coefficient * libm::pow(middle, exponent), middle, library.units)?;
        }
        if let Some(range) = &entry.area_range {
            return Ok(Some(Sizing::Range(range[0], range[1])));
        }
        if entry.section.is_none() && entry.catalog.is_none() {
            return list(
                choices(entry.areas.iter().flatten().chain(&entry.area).map(|&area| (area, None))),
                entry.area.is_some(),
            );
        }
        let units = library.units;
        let catalog = entry.catalog.as_deref().map(|name| self.load(name, library)).transpose()?;
        if catalog == Some(false) {
            return Ok(None);
        }
        let name = entry.catalog.clone().unwrap_or_default();
        let sections = library.catalogs.get(&name).and_then(Option::as_deref).unwrap_or_default();
        if let Some(wanted) = &entry.section {
            let section = match sections.iter().find(|section| section.entry.name == *wanted) {
                Some(section) => section.clone(),
                None if catalog.is_some() => {
                    let hint = suggestion(wanted, sections.iter().map(|section| section.entry.name.as_str()));
                    return Err(format!("has the section {wanted:?}, which is not in catalogue {name:?}{hint}"));
                }
                None => Section::by_dimensions(wanted, units)
                    .ok_or_else(|| format!("has the unknown section {wanted:?}; write it as \"CHS 60.3x4\" or \"SHS 100x100x5\", or name its catalog too"))?
                    .map_err(|cause| format!("cannot be sized: {cause}"))?,
            };
            if let Some(objection) = rules.objection(&section) {
                return Err(format!("has the section {wanted:?}, which {objection}"));
            }
            return list(choices([(section.area, Some(section))]), true);
        }
        let key = (
            name.clone(),
            entry.material.clone(),
            entry.code.clone(),
            rules.max_slenderness.is_some() && rules.gyration.is_none(),
        );
        if let Some(known) = library.usable.get(&key).filter(|_| rules.gyration.is_none()) {
            return list(known.clone(), false);
        }
        let covered = sections.iter().filter(|section| rules.objection(section).is_none());
        let usable = choices(covered.map(|section| (section.area, Some(section.clone()))));
        let example =
            sections.iter().find_map(|section| Some(format!("{:?} {}", section.entry.name, rules.objection(section)?)));
        if usable.is_empty() {
            return Err(format!(
                "can use no section of catalogue {name:?}: {}",
                example.unwrap_or("it is empty".into())
            ));
        }
        // The bundled catalogues are known to hold a few sections that are too thin for the stronger steels.
        if let Some(example) =
            example.filter(|_| self.file.catalogs.iter().chain(&library.files).any(|own| own.name == name))
        {
            let count = sections.len() - usable.len();
            self.log
                .warn(place, format!("{count} of the sections in catalogue {name:?} are left out; for one, {example}"));
        }
        if rules.gyration.is_none() {
            library.usable.insert(key, usable.clone());
        }
        list(usable, false)
    }

    /// Puts a catalogue in the library. Returns whether it could be read.
    fn load(&mut self, name: &str, library: &mut Library<'_>) -> Result<bool, String> {
        if !library.catalogs.contains_key(name) {
            let sections = match (catalog::bundled(name, library.units), library.folder.map(|folder| folder.join(name)))
            {
                (Some(sections), _) => Some(sections),
                (None, Some(path)) if path.is_file() => {
                    let faults = self.log.count();
                    let sections =
                        catalog::from_file(&path, library.units, &mut self.log).map_err(|error| self.log.absorb(error));
                    let sections = sections.ok().filter(|_| self.log.count() == faults);
                    library.files.push(CatalogEntry::new(
                        name.into(),
                        sections.iter().flatten().map(|section| section.entry.clone()).collect(),
                    ));
                    sections
                }
                _ => {
                    let own = self.file.catalogs.iter().map(|catalog| catalog.name.as_str());
                    let hint = suggestion(name, trussopt_data::CATALOGS.iter().map(|catalog| catalog.0).chain(own));
                    return Err(format!(
                        "has the catalog {name:?}, which is neither a known one nor a file beside the model{hint}"
                    ));
                }
            };
            library.catalogs.insert(name.into(), sections);
        }
        Ok(library.catalogs[name].is_some())
    }
}

fn rules(
    entry: &GroupEntry,
    material: &MaterialEntry,
    code: Option<Code>,
    partial_factors: [f64; 3],
    units: &Units,
) -> Rules {
    let mut checks = Vec::new();
    if entry.stress_limit.is_some() {
        checks.extend([Check::TensionLimit, Check::CompressionLimit]);
    }
    checks.extend(entry.euler_coefficient.map(|_| Check::EulerBuckling));
    if let Some((&rupture, others)) = code.and_then(|code| code.checks().split_last()) {
        checks.extend(others);
        checks.extend(material.ultimate_stress.map(|_| rupture));
    }
    Rules {
        checks,
        code,
        modulus: material.youngs_modulus,
        yield_stress: material.yield_stress.unwrap_or(f64::NAN),
        ultimate_stress: material.ultimate_stress.unwrap_or(f64::NAN),
        stress_limit: entry.stress_limit.as_ref().map_or([f64::NAN; 2], |limit| [limit.tension, limit.compression]),
        euler_coefficient: entry.euler_coefficient.unwrap_or(f64::NAN),
        length_factor: entry.buckling_length_factor.unwrap_or(1.0),
        max_slenderness: entry.max_slenderness,
        net_area_factor: entry.net_area_factor.unwrap_or(1.0),
        gyration: entry.gyration.as_ref().map(|law| (law.coefficient, law.exponent)),
        partial_factors,
        area_scale: units.area_scale(),
        megapascal: units.stress_of("MPa"),
        ksi: units.stress_of("ksi"),
    }
}
