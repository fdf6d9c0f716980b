//! An earlier sized model as a point of a model's problem, from which a search can start.

use foldhash::HashMap;
use truss_io::{Error, Log, Place, Quantity, suggestion};

use super::definition::Model;
use crate::check::ModelParts;
use crate::structure::Group;
use crate::variables::values_as_drawn;

const MOST_NAMED: usize = 10;

impl Model {
    /// The point of this model's problem that stands for `sized`, whose units may be others. Groups are matched by name
    /// and nodes by label. A value may lie outside its variable's range or list, so move it to the nearest.
    ///
    /// # Errors
    /// If `sized` has a group that is unknown or has no size, or lacks a group or a node that cannot be removed.
    pub fn point_of(&self, sized: &Self) -> Result<Vec<f64>, Error> {
        let (own, earlier) = (&*self.0, &*sized.0);
        let by_name: HashMap<&str, &Group> =
            earlier.structure().groups.iter().map(|group| (group.name.as_str(), group)).collect();
        let mut log = Log::default();
        check_groups(own, earlier, &by_name, &mut log);
        let shape = shape_values(own, earlier, &mut log);
        log.verdict()?;

        let groups = &own.structure().groups;
        let area_scale = scale(own, earlier, Quantity::Area);
        let sizes = own.variables().sizes.groups().iter().map(|&index| {
            let group = &groups[index];
            by_name.get(group.name.as_str()).map_or(group.least_area(), |was| size_value(group, was, area_scale))
        });
        let presence = own.variables().presence.groups.iter().map(|&index| by_name.contains_key(&*groups[index].name));
        Ok(sizes.chain(shape).chain(presence.map(f64::from)).collect())
    }
}

/// The earlier model's unit in the present one's.
fn scale(own: &ModelParts, earlier: &ModelParts, quantity: Quantity) -> f64 {
    earlier.structure().units.in_si(quantity) / own.structure().units.in_si(quantity)
}

/// A section is matched by its name if it can be, since several may have one area.
fn size_value(group: &Group, was: &Group, area_scale: f64) -> f64 {
    let size = was.least_size();
    let same_section = was
        .section_name(size)
        .and_then(|name| group.choices().iter().find(|choice| choice.section_name() == Some(name)));
    same_section.map_or(was.area(size) * area_scale, |choice| choice.value)
}

fn check_groups(own: &ModelParts, earlier: &ModelParts, by_name: &HashMap<&str, &Group>, log: &mut Log) {
    let names = |groups: &[Group], is_at_fault: &dyn Fn(&Group) -> bool| -> Vec<String> {
        groups.iter().filter(|group| is_at_fault(group)).map(|group| format!("{:?}", group.name)).collect()
    };
    let (groups, earlier_groups) = (&own.structure().groups, &earlier.structure().groups);
    let own_names: foldhash::HashSet<&str> = groups.iter().map(|group| group.name.as_str()).collect();

    let cure = "; `trussopt optimize --out` writes a sized model";
    refuse(log, earlier, "has no fixed size for these groups", names(earlier_groups, &Group::is_open), cure);
    let is_missing = |group: &Group| group.is_open() && !group.is_removable && !by_name.contains_key(&*group.name);
    refuse(log, earlier, "lacks these groups, which are not removable", names(groups, &is_missing), "");
    let is_unknown = |group: &Group| !own_names.contains(&*group.name);
    let first_unknown = earlier_groups.iter().find(|group| is_unknown(group));
    let hint = first_unknown.map(|group| suggestion(&group.name, groups.iter().map(|own| own.name.as_str())));
    let unknown = names(earlier_groups, &is_unknown);
    refuse(log, earlier, "has groups that the model lacks", unknown, &hint.unwrap_or_default());
}

/// The values that bring the nodes nearest to their earlier places. One whose nodes were all removed is as drawn.
fn shape_values(own: &ModelParts, earlier: &ModelParts, log: &mut Log) -> Vec<f64> {
    let mut variables = own.variables().shape.list.clone();
    if !variables.is_empty() && own.structure().truss.dimension() != earlier.structure().truss.dimension() {
        log.fault(Place::default(), format!("{} has another number of dimensions than the model", name_of(earlier)));
    }
    let length_scale = scale(own, earlier, Quantity::Length);
    let labels = earlier.description.nodes.iter().map(|node| node.id.to_string());
    let earlier_points: HashMap<String, _> = labels.zip(&earlier.structure().points).collect();
    let labels: Vec<String> = own.description.nodes.iter().map(|node| node.id.to_string()).collect();
    let was_there = |node: usize| earlier_points.contains_key(&labels[node]);

    let moved = variables.iter().flat_map(|variable| &variable.moves).map(|own| own.node);
    let must_stay = |node: usize| own.variables().presence.must_stay(node);
    let missing: std::collections::BTreeSet<usize> =
        moved.filter(|&node| !was_there(node) && must_stay(node)).collect();
    let missing = missing.into_iter().map(|node| labels[node].clone()).collect();
    refuse(log, earlier, "lacks these nodes, which the shape moves", missing, "");

    let points = labels
        .iter()
        .zip(&own.structure().points)
        .map(|(label, &drawn)| earlier_points.get(label).map_or(drawn, |&point| point * length_scale));
    for variable in &mut variables {
        if variable.moves.iter().any(|own| was_there(own.node)) {
            variable.moves.retain(|own| was_there(own.node));
        }
    }
    values_as_drawn(&variables, &points.collect::<Vec<_>>()).into_iter().map(|(value, _)| value).collect()
}

fn name_of(earlier: &ModelParts) -> String {
    earlier
        .source_files
        .first()
        .map_or("the start".into(), |file| format!("the start {:?}", file.display().to_string()))
}

/// One fault for all the culprits, since a wrong file would otherwise give hundreds.
fn refuse(log: &mut Log, earlier: &ModelParts, fault: &str, mut culprits: Vec<String>, cure: &str) {
    if culprits.len() > MOST_NAMED {
        let more = culprits.split_off(MOST_NAMED).len();
        culprits.push(format!("and {more} more"));
    }
    if !culprits.is_empty() {
        log.fault(Place::default(), format!("{} {fault}: {}{cure}", name_of(earlier), culprits.join(", ")));
    }
}
