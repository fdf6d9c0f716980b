//! The order in which the parts of a description are checked.

use std::path::Path;
use std::sync::Arc;

use truss_io::{Catalog, Document, Error, Log, Part, Units};

use super::actions::Targets;
use super::displacement_limits::Subjects;
use super::loads::Loads;
use super::parts::ModelParts;
use super::validator::Validator;
use crate::limits::Limits;
use crate::structure::{Group, Lateral, Rounding, Scales, Structure, loading};
use crate::variables::Variables;
use crate::variant::Variant;

/// # Errors
/// Every fault found.
pub(crate) fn check(document: Document) -> Result<ModelParts, Error> {
    let Document { mut description, places, warnings, folder, files: mut source_files, is_interpreted } = document;
    let mut validator = Validator::new(&description, &places, Log::with_warnings(warnings), is_interpreted)?;
    let made = validator.variant(folder.as_deref());
    validator.log.verdict()?;
    let (drawn, catalog_files) = made.ok_or_else(|| places.whole().error("is incomplete"))?;

    let limits = Limits::new(&drawn);
    validator.warn_of_joints(&drawn);
    validator.check_whole(&drawn.structure);
    validator.warn_of_unchecked_loads(&drawn.structure, &limits);
    validator.warn_of_shapes_not_as_drawn(&drawn.structure, &drawn.variables.shape.list);
    validator.log.verdict()?;

    let (warnings, doubts) = (validator.log.into_warnings(), validator.doubts);
    if let Some(folder) = folder {
        source_files.extend(catalog_files.iter().map(|catalog| folder.join(&catalog.name)));
    }
    description.catalogs.extend(catalog_files);
    Ok(ModelParts { description, warnings, doubts, source_files, drawn: Arc::new(drawn), limits })
}

impl Validator<'_> {
    /// The model as drawn, and the catalogues that were read from files in `folder`. `None` after a fault.
    fn variant(&mut self, folder: Option<&Path>) -> Option<(Variant, Vec<Catalog>)> {
        let description = self.description;
        let units = Units::resolve(&description.units, self.place(Part::Units, 0), &mut self.log);
        let scales = units.as_ref().map_or(Scales::UNKNOWN, Scales::of);
        let nodes = self.names("node", Part::Nodes, description.nodes.iter().map(|node| node.id.to_string()));
        let group_names = self.names("group", Part::Groups, description.groups.iter().map(|group| group.name.clone()));
        let member_names =
            self.names("member", Part::Members, description.members.iter().map(|member| member.id.to_string()));

        let mut geometry = self.geometry(&nodes, &group_names);
        let rounding = Rounding::of(&geometry.points, units.as_ref());
        let overlapping_groups = self.check_contacts(&geometry, &rounding);
        let (groups, catalog_files) = self.groups(units.as_ref(), folder);
        let up = self.up();
        let targets =
            Targets { nodes: &nodes, members: &member_names, groups: &group_names, supports: &geometry.supports, up };
        let Loads { load_cases, cases, names: case_names } = self.loads(&targets);
        let restraints = self.restraints(&nodes, &geometry, &load_cases);
        let masses = self.masses(&nodes);

        // A faulty group or material must not hide a mechanism.
        let groups: Vec<Group> =
            if self.log.fault_count() == 0 { groups.into_iter().flatten().collect() } else { Vec::new() };
        let mut truss = None;
        if geometry.is_sound {
            geometry.members = self.members_as_joined(geometry.skeleton(), &rounding, &groups, &load_cases);
            truss = self.stable_truss(geometry.skeleton(), &groups, &masses, (scales, up), &rounding);
        }
        let shape = self.shape_variables(&nodes);
        let caps = self.caps(&group_names);
        let subjects = Subjects { nodes: &nodes, case_names: &case_names, cases: &cases, geometry: &geometry, up };
        let mut requirements = self.requirements(&subjects, truss.as_ref());
        if self.log.fault_count() > 0 || groups.len() < description.groups.len() {
            return None;
        }

        let mut structure = Structure {
            units: units?,
            scales,
            up,
            points: geometry.points,
            supports: geometry.supports,
            members: geometry.members,
            spokes: geometry.spokes,
            groups,
            masses,
            restraints,
            duplicating_groups: geometry.duplicating_groups.into_iter().collect(),
            overlapping_groups,
            truss: truss?,
            loading: loading(&load_cases, &cases, self.dimension, up, scales.gravity),
            load_cases,
            cases,
            lateral: Lateral::default(),
            bays: Default::default(),
        };
        structure.measure();
        let variables = Variables::new(&structure, shape, caps);
        let variables = variables.map_err(|error| self.log.fault(self.whole(), error.to_string())).ok()?;
        self.require_restraint(&structure);
        requirements.joints = self.joint_rules(&structure);
        requirements.least_length = self.least_length(&structure);
        Some((Variant::new(structure, variables, requirements, &[]), catalog_files))
    }
}
