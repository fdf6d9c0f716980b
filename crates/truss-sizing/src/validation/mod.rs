//! Turns a description into a [`Structure`], and finds every fault on the way.
//!
//! A faulty part gets a stand-in or is left out, so that the parts after it are still checked.

mod actions;
mod catalogs;
mod detailing;
mod geometry;
mod groups;
mod lateral;
mod load_warnings;
mod loads;
mod materials;
mod near_mechanisms;
mod overlaps;
mod rounding;
mod sections;
mod sizes;
mod stability;
mod supports;
mod validator;
mod variables;
mod whole;

use std::path::Path;

use truss_fem::{AxialLoads, Truss};
use truss_io::{Catalog, Description, Units};
use truss_io::{Direction, Part};

use crate::group::Group;
use crate::scales::Scales;
use crate::structure::{Case, Member, Structure, Support};
use crate::variables::{Cap, ShapeVariable};
use actions::Targets;
pub(crate) use detailing::{has_whole_ends, is_laid_flat};
use geometry::Frame;
pub(crate) use load_warnings::unchecked_cases;
use loads::Loads;
use rounding::Rounding;
pub(crate) use stability::motion_in_words;
use validator::Names;
pub(crate) use validator::Validator;

/// What could be made of a description, faults and all. The limits are checked against it.
pub(crate) struct Draft {
    pub nodes: Names,
    /// One for each node.
    pub supports: Vec<Support>,
    pub cases: Vec<Case>,
    pub case_names: Names,
    pub up: Direction,
    /// Known if the truss stands.
    pub degrees_of_freedom: Option<usize>,
    /// There only if no fault has been found so far.
    pub structure: Option<Structure>,
    /// The catalogues read from files, for the model to keep.
    pub catalog_files: Vec<Catalog>,
    pub shape: Vec<ShapeVariable>,
    pub caps: Vec<Cap>,
}

/// Where the parts come from that are dear to make.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    /// The description alone, with any catalogue files in this folder.
    Description(Option<&'a Path>),
    /// A model of which the description is a variant. The truss, if one is known, has the same members.
    Model { groups: &'a [Group], truss: Option<&'a Truss> },
}

impl Validator<'_> {
    /// Checks all but the limits.
    pub fn draft(&mut self, source: Source<'_>) -> Draft {
        self.is_variant = matches!(source, Source::Model { .. });
        let description = self.description;
        let units = Units::resolve(&description.units, self.place(Part::Units, 0), &mut self.log);
        let scales = units.as_ref().map(Scales::of);
        let nodes = self.names("node", Part::Nodes, description.nodes.iter().map(|node| node.id.to_string()));
        let group_names = self.names("group", Part::Groups, description.groups.iter().map(|group| group.name.clone()));
        let member_names =
            self.names("member", Part::Members, description.members.iter().map(|member| member.id.to_string()));

        let frame = self.frame(&nodes, &group_names);
        let rounding = Rounding::of(&frame.points, units.as_ref());
        let overlapping_groups =
            if frame.is_placed { self.check_overlaps(&frame, &nodes, &rounding) } else { Default::default() };
        let ((groups, catalog_files), known_truss) = match source {
            Source::Description(folder) => (self.groups(units.as_ref(), folder), None),
            Source::Model { groups, truss } => ((groups.iter().cloned().map(Some).collect(), Vec::new()), truss),
        };
        let up = self.up();
        let is_held_laterally = self.lateral_restraints(&frame, &nodes, up);
        let targets =
            Targets { nodes: &nodes, members: &member_names, groups: &group_names, supports: &frame.supports, up };
        let Loads { loading, cases, names: case_names } = self.loads(&targets, scales);
        let masses = self.masses(&nodes);
        let coordinates =
            || frame.points.iter().flat_map(|point| &point[..self.dimension]).copied().collect::<Vec<_>>();
        let moved = known_truss.filter(|_| frame.is_sound).and_then(|truss| truss.moved_to(&coordinates()).ok());
        let truss = moved.or_else(|| self.stable_truss(&frame, &groups, &masses, scales));
        if truss.is_some() {
            self.check_near_mechanisms(&frame, &rounding);
        }

        let mut draft = Draft {
            shape: self.shape_variables(&nodes),
            caps: self.caps(&group_names),
            nodes,
            supports: frame.supports.clone(),
            cases: cases.clone(),
            case_names,
            up,
            degrees_of_freedom: truss.as_ref().map(|truss| {
                let inclined = frame.supports.iter().filter(|support| support.normal.is_some()).count();
                truss.degrees_of_freedom().count().saturating_sub(inclined)
            }),
            structure: None,
            catalog_files,
        };
        if self.log.fault_count() == 0
            && let (Some(units), Some(scales), Some(truss)) = (units, scales, truss)
            && let Some(mut groups) = groups.into_iter().collect::<Option<Vec<Group>>>()
            && let Some(mut members) = members(&frame, &truss)
        {
            let lateral = is_held_laterally.map(|is_held| self.lateral(&frame, &is_held, &groups, &mut members));
            let has_code = groups.iter().any(|group| group.checks.code().is_some());
            let loads_members =
                |case: &truss_io::LoadCase| case.self_weight == Some(true) || !case.line_loads.is_empty();
            let axial_loads = (has_code && description.load_cases.iter().any(loads_members)).then(|| {
                AxialLoads::new(&truss, &loading).map_err(|error| self.log.fault(self.whole(), error.to_string()))
            });
            assign_members(&mut groups, &members, description, scales);
            draft.structure = Some(Structure {
                units,
                scales,
                up,
                truss,
                loading,
                groups,
                members,
                cases,
                supports: frame.supports,
                lateral: lateral.unwrap_or_default(),
                axial_loads: axial_loads.and_then(Result::ok),
                points: frame.points,
                overlapping_groups: overlapping_groups.into_iter().collect(),
            });
        }
        draft
    }
}

fn members(frame: &Frame, truss: &Truss) -> Option<Vec<Member>> {
    let bars = frame.bars.iter().zip(truss.lengths());
    bars.map(|(bar, length)| Some(Member { ends: bar.ends, group: bar.group?, length, lateral_length: length }))
        .collect()
}

fn assign_members(groups: &mut [Group], members: &[Member], description: &Description, scales: Scales) {
    for group in &mut *groups {
        (group.members, group.mass_per_area, group.longest) = Default::default();
    }
    for (index, member) in members.iter().enumerate() {
        let group = &mut groups[member.group];
        group.members.push(index);
        group.mass_per_area += description.materials[group.material].density * member.length * scales.area;
        group.longest = [group.longest[0].max(member.length), group.longest[1].max(member.lateral_length)];
    }
}
