//! Each group's material and checks.

use std::path::Path;

use steel_checks::{BySide, Code, MemberChecks, MemberChecksBuilder, PartialFactors, Shape};
use truss_io::{Catalog, Material, Part, Place, StressLimit, Units, suggestion};

use super::catalogs::Library;
use super::detailing::{detailing, details, ends, has_whole_ends};
use super::sizes::gyration_rule;
use crate::check::validator::{Names, Validator};
use crate::structure::{self, Ends, Group};

impl Validator<'_> {
    /// Each group, or `None` where it is faulty, and the catalogues that were read from files.
    pub fn groups(&mut self, units: Option<&Units>, folder: Option<&Path>) -> (Vec<Option<Group>>, Vec<Catalog>) {
        let materials = self.materials(units);
        let partial_factors = self.partial_factors();
        let mut library = units.map(|units| Library::new(self, units, folder));
        let mut groups: Vec<Option<Group>> = (0..self.description.groups.len())
            .map(|index| self.group(index, &materials, partial_factors, library.as_mut()))
            .collect();
        if self.has_welded_lengths() && self.dimension == 2 {
            for (group, entry) in groups.iter_mut().zip(&self.description.groups) {
                group.iter_mut().for_each(|group| group.has_welded_lengths = may_be_shortened(group, entry));
            }
        }
        (groups, library.map(Library::into_files).unwrap_or_default())
    }

    /// Without a library the units are unknown, and only the faults that need none are found.
    fn group(
        &mut self,
        index: usize,
        materials: &Names,
        partial_factors: PartialFactors,
        library: Option<&mut Library<'_>>,
    ) -> Option<Group> {
        let entry = &self.description.groups[index];
        let place = self.place(Part::Groups, index);
        let owner = format!("group {:?}", entry.name);
        let faults_before = self.log.fault_count();

        let material_index = self.find(materials, &entry.material, place.field("material"), || owner.clone());
        self.check_group_numbers(place, &owner, entry);
        let mut causes = faults_of_size(entry);
        let code = entry.code.as_deref().and_then(Code::named);
        causes.extend(faults_of_checks(entry, code));
        let material = material_index.map(|index| &self.description.materials[index]);
        if let Some(material) = material {
            causes.extend(faults_of_material(entry, code, material));
        }
        self.check_detailing(place, &owner, entry, material);
        for cause in causes {
            self.log.fault(place, format!("{owner} {cause}"));
        }

        let material = material?;
        let library = library.filter(|_| self.log.fault_count() == faults_before)?;
        let detailing =
            detailing(entry, self.dimension).map_err(|cause| self.log.fault(place, format!("{owner} {cause}"))).ok()?;
        let checks = MemberChecksBuilder {
            partial_factors,
            detailing,
            ..member_checks(entry, material, code, &library.steel_units)
        };
        // Only a faulty material is still out of range, and that has been logged.
        let checks = checks.build().ok()?;
        let sizing = self.sizing(place, entry, &checks, library)?;
        let mut group = Group {
            name: entry.name.clone(),
            material: structure::Material {
                index: material_index?,
                youngs_modulus: material.youngs_modulus,
                density: material.density,
                thermal_expansion: material.thermal_expansion.unwrap_or(0.0),
            },
            sizing,
            checks,
            is_tension_only: is_tension_only(entry),
            is_chord: entry.chord == Some(true),
            ends: Ends::Unstated,
            has_shapes: false,
            braced_every: entry.braced_every,
            has_welded_lengths: false,
            is_removable: entry.removable == Some(true),
            has_whole_ends: has_whole_ends(entry),
            length_of_details: details(entry).map(|detail| detail.length_needed).fold(0.0, f64::max),
            lateral_length_factor: entry.out_of_plane_length_factor.or(entry.buckling_length_factor).unwrap_or(1.0),
            members: Vec::new(),
            longest: [0.0; 2],
        };
        let has_shapes = shapes(&group).any(|shape| shape.is_some());
        let ends =
            ends(entry, has_shapes).map_err(|cause| self.log.fault(place.field("ends"), format!("{owner} {cause}")));
        (group.ends, group.has_shapes) = (ends.ok()?, has_shapes);
        Some(group)
    }

    fn check_group_numbers(&mut self, place: Place<'_>, owner: &str, entry: &truss_io::Group) {
        let stress_limit = entry.stress_limit.as_ref();
        let compression_limit = stress_limit.map(|limit| limit.compression);
        let compression_limit = compression_limit.filter(|&limit| limit != 0.0 || !is_tension_only(entry));
        let gyration = entry.gyration.as_ref();
        let fields = [
            ("area", entry.area),
            ("a tension stress_limit of", stress_limit.map(|limit| limit.tension)),
            ("a compression stress_limit of", compression_limit),
            ("euler_coefficient", entry.euler_coefficient),
            ("buckling_length_factor", entry.buckling_length_factor),
            ("max_slenderness", entry.max_slenderness),
            ("net_area_factor", entry.net_area_factor),
            ("a gyration coefficient of", gyration.map(|rule| rule.coefficient)),
            ("a gyration exponent of", gyration.map(|rule| rule.exponent)),
        ];
        self.require_all_positive(place, owner, &fields);
        for &area in entry.area_range.iter().chain(&entry.areas).flatten() {
            self.require_positive(place, owner, "an area of", area);
        }
    }
}

fn shapes(group: &Group) -> impl Iterator<Item = Option<Shape>> {
    group.choices().iter().map(|choice| choice.section.as_ref()?.shape())
}

/// Whether it is of tubes that are welded all round, and has no length factors of its own.
fn may_be_shortened(group: &Group, entry: &truss_io::Group) -> bool {
    let has_own_factor = entry.buckling_length_factor.or(entry.out_of_plane_length_factor).is_some();
    let are_tubes = group.has_shapes && shapes(group).all(|shape| shape.is_some_and(Shape::is_hollow));
    group.checks.code() == Some(Code::EN1993) && are_tubes && group.has_whole_ends && !has_own_factor
}

fn is_tension_only(entry: &truss_io::Group) -> bool {
    entry.tension_only == Some(true)
}

fn has_sections(entry: &truss_io::Group) -> bool {
    entry.section.is_some() || entry.catalog.is_some()
}

// Each cause below continues a sentence about the group.

fn faults_of_size(entry: &truss_io::Group) -> Vec<String> {
    let mut causes = Vec::new();
    let ways = [entry.area.is_some(), entry.area_range.is_some(), entry.areas.is_some(), has_sections(entry)];
    if ways.into_iter().filter(|&is_given| is_given).count() != 1 {
        causes.push("needs exactly one of area, section, area_range, areas and catalog".into());
    }
    if let Some(range) = &entry.area_range
        && !matches!(range[..], [least, greatest] if least <= greatest)
    {
        causes.push("needs an area_range of two numbers, the least first".into());
    }
    if entry.areas.as_ref().is_some_and(Vec::is_empty) {
        causes.push("has an empty list of areas".into());
    }
    causes
}

fn faults_of_checks(entry: &truss_io::Group, code: Option<Code>) -> Vec<String> {
    let mut causes = Vec::new();
    if entry.net_area_factor.is_some_and(|factor| factor > 1.0) {
        causes.push("has a net_area_factor above 1".into());
    }
    if let (Some(name), None) = (&entry.code, code) {
        let hint = suggestion(name, Code::ALL.iter().map(|code| code.name()));
        causes.push(format!("has the unknown code {name:?}{hint}"));
    }
    if !has_sections(entry) && !is_tension_only(entry) {
        let needs_radius = code.is_some() || entry.max_slenderness.is_some();
        if code.is_some_and(Code::needs_section) {
            causes.push("needs a section or a catalog for its code, since an area alone cannot be classified".into());
        } else if needs_radius && entry.gyration.is_none() {
            causes
                .push("needs a radius of gyration for its checks: give a section, a catalog or a gyration rule".into());
        }
    }
    causes
}

fn faults_of_material(entry: &truss_io::Group, code: Option<Code>, material: &Material) -> Vec<String> {
    let mut causes = Vec::new();
    let name = &material.name;
    if code.is_some() && material.yield_stress.is_none() {
        causes.push(format!("has a code, so material {name:?} needs a yield_stress"));
    }
    if entry.net_area_factor.is_some() && (entry.code.is_none() || material.ultimate_stress.is_none()) {
        causes.push(format!("has a net_area_factor, so it needs a code, and material {name:?} an ultimate_stress"));
    }
    causes
}

fn member_checks(
    entry: &truss_io::Group,
    material: &Material,
    code: Option<Code>,
    units: &steel_checks::Units,
) -> MemberChecksBuilder {
    let is_tie = is_tension_only(entry);
    // A tie is never compressed, so any limit will do there.
    let limits = |&StressLimit { tension, compression, .. }: &StressLimit| BySide {
        tension,
        compression: if is_tie { tension } else { compression },
    };
    MemberChecksBuilder {
        code: code.zip(material.yield_stress),
        ultimate_stress: material.ultimate_stress,
        yield_thickness: material.yield_thickness,
        net_area_factor: entry.net_area_factor,
        stress_limits: entry.stress_limit.as_ref().map(limits),
        euler_coefficient: entry.euler_coefficient.filter(|_| !is_tie),
        max_slenderness: entry.max_slenderness.filter(|_| !is_tie),
        buckling_length_factor: entry.buckling_length_factor,
        out_of_plane_length_factor: entry.out_of_plane_length_factor,
        gyration: gyration_rule(entry),
        ..MemberChecks::builder(material.youngs_modulus, units)
    }
}
