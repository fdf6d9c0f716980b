//! The truss of one design: what is left of the model's, with its nodes where the design puts them.
//!
//! It passes the checks that a model file does, so whatever a search calls feasible can be written and read again. It
//! keeps the removed groups, without members, and so has the same variables as its model.

use std::sync::Arc;

use foldhash::HashSet;
use truss_fem::Truss;
use truss_io::{Description, Error, Id, LateralRestraints};
use truss_io::{Log, Place, Places};

use crate::group::Group;
use crate::limits::{Limits, checks_joints, least_length};
use crate::model::{Model, ModelParts};
use crate::validation::{Source, Validator};
use crate::variables::{Move, ShapeVariable, Variables, move_nodes};

/// The shapes in which joints that are too acute as drawn are looked at again.
const SHAPES_TRIED: u32 = 8;

/// One choice of groups, in any shape.
#[derive(Debug)]
pub(crate) struct Layout {
    /// Whether each group is removed.
    pub removed: Vec<bool>,
    description: Arc<Description>,
    /// With the indices of the nodes that are left.
    shape: Vec<ShapeVariable>,
    /// The welded joints that no shape may take out of the rules. A layout that does not stand as drawn has an error here.
    required_joints: Result<Vec<usize>, Error>,
    /// Whether the model has nodes that nothing steadies out of its plane. If not, no design may have any.
    has_loose_nodes: bool,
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
        let may_lose_joints = checks_joints(&description, structure) && !shape.is_empty();
        let mut layout = Self {
            removed,
            description: Arc::new(description),
            shape,
            required_joints: Ok(Vec::new()),
            has_loose_nodes: !structure.lateral.loose.is_empty(),
            truss: None,
        };
        if may_lose_joints {
            layout.required_joints = layout.most_covered_joints(&structure.groups);
        }
        layout
    }

    /// Those that the rules cover as it is drawn or, if some are too acute there, in the shape that has most among a few.
    /// A search would otherwise keep a joint acute to escape its checks.
    fn most_covered_joints(&mut self, groups: &[Group]) -> Result<Vec<usize>, Error> {
        let mut best = self.model(groups, &[])?.0.limits.joint_coverage();
        let drawn = self.description.nodes.clone();
        for step in 0..=SHAPES_TRIED {
            if !best.has_acute {
                break;
            }
            let share = f64::from(step) / f64::from(SHAPES_TRIED);
            let shape: Vec<f64> = self.shape.iter().map(|own| own.least + share * (own.greatest - own.least)).collect();
            let coverage = self.model(groups, &shape).map(|model| model.0.limits.joint_coverage());
            best = coverage.ok().filter(|other| other.checked.len() > best.checked.len()).unwrap_or(best);
        }
        Arc::make_mut(&mut self.description).nodes = drawn;
        Ok(best.checked)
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
        // What is analysed as drawn has not come from a search.
        let required = if shape.is_empty() { &[] } else { self.required_joints.as_deref().map_err(Error::clone)? };
        let mut validator = Validator::new(&description, &places, Log::default())?;
        validator.required_joints = required;
        let draft = validator.draft(Source::Model { groups, truss: self.truss.as_ref() });
        let limits = Limits::read(&mut validator, &draft);
        draft.structure.iter().for_each(|structure| validator.check_details_fit(structure));
        validator.log.verdict()?;
        let warnings = validator.log.into_warnings();

        let checked = limits.joint_coverage().checked;
        if let Some(&node) = required.iter().find(|node| checked.binary_search(node).is_err()) {
            let name = description.nodes[node].id.to_string();
            return Err(places
                .whole()
                .error(format!("the joint at {name:?} can be checked in other shapes, but not in this one")));
        }
        let incomplete = || Place::default().error("is incomplete");
        let structure = draft.structure.ok_or_else(incomplete)?;
        if let Some(&node) = structure.lateral.loose.first().filter(|_| !self.has_loose_nodes) {
            let name = description.nodes[node].id.to_string();
            return Err(places.whole().error(format!("nothing holds node {name:?} out of the plane")));
        }
        let variables = Variables::new(&structure, draft.shape, draft.caps).map_err(|_| incomplete())?;
        self.truss.get_or_insert_with(|| structure.truss.clone());
        let (doubts, source_files, must_stay) = Default::default();
        Ok(Model(Arc::new(ModelParts {
            description,
            warnings,
            doubts,
            source_files,
            structure,
            variables,
            limits,
            must_stay,
        })))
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
    if let Some(LateralRestraints::Nodes(nodes)) = &mut truss.lateral_restraints {
        nodes.retain(is_node);
    }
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
