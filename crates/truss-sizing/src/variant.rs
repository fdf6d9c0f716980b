//! The truss of one design: what is left of the model's, with its nodes where the design puts them.
//!
//! It passes the checks that a model file does, so whatever a search calls feasible can be written and read again. It
//! keeps the removed groups, without members, and so has the same variables as its model.

use std::sync::Arc;

use foldhash::HashSet;
use truss_fem::Truss;
use truss_io::internal::{Log, Place, Places};
use truss_io::{Description, Error, Id};

use crate::group::Group;
use crate::limits::{Limits, least_length};
use crate::model::{Model, ModelParts};
use crate::validation::{Source, Validator};
use crate::variables::{Move, ShapeVariable, Variables, move_nodes};

/// One choice of groups, in any shape.
#[derive(Debug)]
pub(crate) struct Layout {
    /// Whether each group is removed.
    pub removed: Vec<bool>,
    description: Arc<Description>,
    /// With the indices of the nodes that are left.
    shape: Vec<ShapeVariable>,
    /// The welded joints that are checked as it is drawn. No shape may take one out of the rules, so a layout that does
    /// not stand as drawn has an error here.
    checked_joints: Result<Vec<usize>, Error>,
    /// In the first shape that stood.
    truss: Option<Truss>,
}

impl Layout {
    pub fn new(model: &ModelParts, removed: Vec<bool>) -> Self {
        let ModelParts { structure, variables, .. } = model;
        let mut is_kept = model.must_stay.clone();
        is_kept.resize(structure.points.len(), false);
        for member in structure.members.iter().filter(|member| !removed[member.group]) {
            member.ends.iter().for_each(|&node| is_kept[node] = true);
        }
        let mut count = 0..;
        let new_index: Vec<Option<usize>> =
            is_kept.iter().map(|&is_kept| if is_kept { count.next() } else { None }).collect();
        let renumbered = |variable: &ShapeVariable| {
            let moves = variable.moves.iter().filter_map(|own| Some(Move { node: new_index[own.node]?, ..*own }));
            ShapeVariable { moves: moves.collect(), ..*variable }
        };
        let mut description = remainder(model, &removed, &is_kept);
        description.min_member_length = least_length(&model.description, structure);
        let shape: Vec<_> = variables.shape.list.iter().map(renumbered).collect();
        let may_lose_joints = description.joints.is_some() && !shape.is_empty();
        let mut layout =
            Self { removed, description: Arc::new(description), shape, checked_joints: Ok(Vec::new()), truss: None };
        if may_lose_joints {
            layout.checked_joints = layout.model(&structure.groups, &[]).map(|drawn| drawn.0.limits.checked_joints());
        }
        layout
    }

    /// With these values of the shape variables or, without any, as drawn.
    pub fn description(&mut self, shape: &[f64]) -> &Arc<Description> {
        move_nodes(&self.shape, shape, &mut Arc::make_mut(&mut self.description).nodes);
        &self.description
    }

    /// Groups that overlap are no fault yet, and are found among its structure's rivals.
    pub fn model(&mut self, groups: &[Group], shape: &[f64]) -> Result<Model, Error> {
        let description = self.description(shape).clone();
        let places = Places::default();
        let mut validator = Validator::new(&description, &places, Log::default())?;
        let draft = validator.draft(Source::Model { groups, truss: self.truss.as_ref() });
        let limits = Limits::read(&mut validator, &draft);
        draft.structure.iter().for_each(|structure| validator.check_details_fit(structure));
        validator.log.verdict()?;
        let warnings = validator.log.into_warnings();

        let checked = limits.checked_joints();
        if let Some(&node) = self.checked_joints.clone()?.iter().find(|node| checked.binary_search(node).is_err()) {
            let name = description.nodes[node].id.to_string();
            return Err(places
                .whole()
                .error(format!("the joint at {name:?} can be checked as drawn, but not in this shape")));
        }
        let incomplete = || Place::default().error("is incomplete");
        let structure = draft.structure.ok_or_else(incomplete)?;
        let variables = Variables::new(&structure, draft.shape, draft.caps).map_err(|_| incomplete())?;
        self.truss.get_or_insert_with(|| structure.truss.clone());
        let (source_files, must_stay) = Default::default();
        Ok(Model(Arc::new(ModelParts { description, warnings, source_files, structure, variables, limits, must_stay })))
    }
}

/// The description without the members of removed groups, the nodes that are not kept, and all that refers to those.
fn remainder(model: &ModelParts, removed: &[bool], is_kept: &[bool]) -> Description {
    let ModelParts { description, structure, .. } = model;
    let mut truss = Description::clone(description);
    let gone_nodes = extract(&mut truss.nodes, |node| !is_kept[node], |node| &node.id);
    let gone_members =
        extract(&mut truss.members, |member| removed[structure.members[member].group], |member| &member.id);
    let gone_groups: HashSet<&String> = structure
        .groups
        .iter()
        .zip(removed)
        .filter(|(_, is_removed)| **is_removed)
        .map(|(group, _)| &group.name)
        .collect();
    let is_node = |id: &Id| !gone_nodes.contains(&id.to_string());
    let is_member = |id: &Id| !gone_members.contains(&id.to_string());

    truss.supports.retain(|support| is_node(&support.node));
    truss.lateral_restraints.iter_mut().for_each(|nodes| nodes.retain(is_node));
    truss.shape.iter_mut().for_each(|variable| variable.moves.retain(|entry| is_node(&entry.node)));
    truss.displacement_limits.retain_mut(|limit| limit.nodes.is_none() || narrow(&mut limit.nodes, is_node));
    for case in &mut truss.load_cases {
        case.loads.retain(|load| is_node(&load.node));
        case.settlements.retain(|settlement| is_node(&settlement.node));
        case.misfits.retain(|misfit| is_member(&misfit.member));
        let is_left = |members: &mut Option<Vec<Id>>, groups: &mut Option<Vec<String>>| {
            let is_on_all = members.is_none() && groups.is_none();
            is_on_all | narrow(members, is_member) | narrow(groups, |name| !gone_groups.contains(name))
        };
        case.temperatures.retain_mut(|change| is_left(&mut change.members, &mut change.groups));
        case.line_loads.retain_mut(|load| is_left(&mut load.members, &mut load.groups));
    }
    truss
}

/// Takes out the entries at some indices, and returns their labels.
fn extract<T>(entries: &mut Vec<T>, is_gone: impl Fn(usize) -> bool, id: impl Fn(&T) -> &Id) -> HashSet<String> {
    let mut indices = 0..;
    let gone = entries.extract_if(.., |_| indices.next().is_some_and(&is_gone));
    gone.map(|entry| id(&entry).to_string()).collect()
}

/// Says whether anything is left of a list, which is otherwise taken away.
fn narrow<T>(list: &mut Option<Vec<T>>, is_kept: impl Fn(&T) -> bool) -> bool {
    list.iter_mut().for_each(|list| list.retain(&is_kept));
    list.take_if(|list| list.is_empty());
    list.is_some()
}
