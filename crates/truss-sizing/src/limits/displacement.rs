//! How far each limited node moves along each limited axis, in each case that has a limit.

use std::sync::Arc;

use steel_checks::Check;
use truss_fem::{Axis, Quantity, Response};
use truss_io::DisplacementLimit;
use truss_io::{Part, Place};

use super::demand::{Demand, NEAR_WORST, rank, worst_utilization};
use super::limit::{Limit, Spot, Trial, Worst};
use super::rounding::forgiving_rounding;
use super::span;
use crate::results::{Analysis, LimitResult};
use crate::validation::{Draft, Validator};

/// Displacements get derivatives before any member does, but no more than one in this many of them.
const ONE_ROW_IN: usize = 6;
const OWNER: &str = "a displacement limit";

#[derive(Clone, Debug)]
struct Displacements {
    cases: Vec<LimitedCase>,
    assumptions: Vec<String>,
}

#[derive(Clone, Debug)]
struct LimitedCase {
    index: usize,
    /// In the order of the nodes and axes, and never empty. Cases that no limit names share one list.
    axes: Arc<[LimitedAxis]>,
}

/// One of the model's limits, with its names looked up.
struct Rule {
    axes: Vec<Axis>,
    limit: f64,
    /// `None` for every node.
    nodes: Option<Vec<usize>>,
    /// `None` for every service case.
    cases: Option<Vec<usize>>,
}

/// An axis along which a node is free to move, with the tightest limit on it.
#[derive(Clone, Copy, Debug)]
struct LimitedAxis {
    node: usize,
    axis: Axis,
    /// Its index among the displacements of a case.
    component: usize,
    limit: f64,
    reciprocal_limit: f64,
}

impl LimitedAxis {
    #[inline]
    fn utilization(&self, displacements: &[f64]) -> f64 {
        forgiving_rounding(displacements[self.component].abs() * self.reciprocal_limit)
    }
}

/// The tightest limit along each axis; infinite where there is none.
#[derive(Clone, Copy)]
struct Tightest([f64; 3]);

impl Tightest {
    const NONE: Self = Self([f64::INFINITY; 3]);

    fn tighten(&mut self, axes: &[Axis], limit: f64) {
        for &axis in axes {
            self.0[axis as usize] = self.along(axis).min(limit);
        }
    }

    fn along(self, axis: Axis) -> f64 {
        self.0[axis as usize]
    }
}

pub(super) fn read(validator: &mut Validator<'_>, draft: &Draft) -> Option<Box<dyn Limit>> {
    let mut rules = Vec::new();
    let mut assumptions = Vec::new();
    for (index, entry) in validator.description.displacement_limits.iter().enumerate() {
        let place = validator.place(Part::DisplacementLimits, index);
        let allowed = span::allowed(validator, draft, place, entry, OWNER);
        assumptions.extend(allowed.assumption);
        let axes = validator.axes(place, &entry.directions, OWNER);
        let nodes = listed_nodes(validator, draft, place, entry, &axes);
        rules.push(Rule { axes, limit: allowed.length, nodes, cases: listed_cases(validator, draft, place, entry) });
    }
    assumptions.dedup();

    let (general, particular): (Vec<&Rule>, Vec<&Rule>) = rules.iter().partition(|rule| rule.cases.is_none());
    let in_any_service_case = limited_axes(&general, draft, validator.dimension);
    let mut cases = Vec::new();
    for (index, case) in draft.cases.iter().enumerate() {
        let names_it = |rule: &&Rule| rule.cases.as_ref().is_some_and(|cases| cases.contains(&index));
        let mut own: Vec<&Rule> = particular.iter().copied().filter(names_it).collect();
        let axes = match (own.is_empty(), case.purpose.is_service()) {
            (true, false) => continue,
            (true, true) => in_any_service_case.clone(),
            (false, is_service) => {
                own.extend(general.iter().filter(|_| is_service));
                limited_axes(&own, draft, validator.dimension)
            }
        };
        if !axes.is_empty() {
            cases.push(LimitedCase { index, axes });
        }
    }
    if cases.is_empty() { None } else { Some(Box::new(Displacements { cases, assumptions })) }
}

fn limited_axes(rules: &[&Rule], draft: &Draft, dimension: usize) -> Arc<[LimitedAxis]> {
    let mut everywhere = Tightest::NONE;
    let mut by_node = vec![Tightest::NONE; draft.supports.len()];
    for rule in rules {
        match &rule.nodes {
            None => everywhere.tighten(&rule.axes, rule.limit),
            Some(nodes) => {
                for &node in nodes {
                    by_node[node].tighten(&rule.axes, rule.limit);
                }
            }
        }
    }
    let mut limited = Vec::new();
    for (node, support) in draft.supports.iter().enumerate() {
        for axis in Axis::ALL.into_iter().filter(|axis| !support.held.contains(axis)) {
            let limit = by_node[node].along(axis).min(everywhere.along(axis));
            if limit.is_finite() {
                let component = node * dimension + axis as usize;
                limited.push(LimitedAxis { node, axis, component, limit, reciprocal_limit: 1.0 / limit });
            }
        }
    }
    limited.into()
}

/// `None` if the entry applies in every service case.
fn listed_cases(
    validator: &mut Validator<'_>,
    draft: &Draft,
    place: Place<'_>,
    entry: &DisplacementLimit,
) -> Option<Vec<usize>> {
    let Some(names) = &entry.combinations else {
        if !draft.cases.iter().any(|case| case.purpose.is_service()) {
            let wanted = if draft.cases.is_empty() { "load case" } else { "combination with purpose \"service\"" };
            validator.log.fault(place, format!("{OWNER} applies to nothing, since there is no {wanted}"));
        }
        return None;
    };
    if names.is_empty() {
        validator.log.fault(place, format!("{OWNER} has an empty list of combinations; leave it out to limit all"));
    }
    Some(names.iter().filter_map(|name| validator.find(&draft.case_names, name, place, || OWNER.into())).collect())
}

/// `None` if the entry limits every node.
fn listed_nodes(
    validator: &mut Validator<'_>,
    draft: &Draft,
    place: Place<'_>,
    entry: &DisplacementLimit,
    axes: &[Axis],
) -> Option<Vec<usize>> {
    let ids = entry.nodes.as_ref()?;
    let nodes: Vec<usize> =
        ids.iter().filter_map(|id| validator.find(&draft.nodes, &id.to_string(), place, || OWNER.into())).collect();
    let is_held = |&node: &usize| axes.iter().all(|axis| draft.supports[node].held.contains(axis));
    if ids.is_empty() {
        validator.log.fault(place, format!("{OWNER} has an empty list of nodes; leave it out to limit all nodes"));
    } else if nodes.iter().all(is_held) {
        validator.log.warn(place, format!("{OWNER} names only what a support holds, so it limits nothing"));
    }
    Some(nodes)
}

impl Limit for Displacements {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }

    fn constraints(&self) -> usize {
        self.cases.iter().map(|case| case.axes.len()).sum()
    }

    fn applies_in(&self, case: usize) -> bool {
        self.cases.iter().any(|limited| limited.index == case)
    }

    fn assumptions(&self) -> Vec<String> {
        self.assumptions.clone()
    }

    fn evaluate(&mut self, _: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        let mut first = 0;
        for case in &self.cases {
            let displacements = response.displacements(case.index);
            for (constraint, limited) in out[first..].iter_mut().zip(case.axes.iter()) {
                *constraint = limited.utilization(displacements) - 1.0;
            }
            first += case.axes.len();
        }
    }

    fn demands(&mut self, _: &Trial<'_>, response: &Response<'_>, allowance: usize) -> Vec<Demand> {
        let mut demands = Vec::with_capacity(self.constraints());
        for &LimitedCase { index: case, ref axes } in &self.cases {
            let displacements = response.displacements(case);
            for limited in axes.iter() {
                demands.push(Demand {
                    constraint: demands.len(),
                    quantity: Quantity::Displacement(limited.node, limited.axis),
                    case,
                    utilization: limited.utilization(displacements),
                    utilization_per_unit: limited.reciprocal_limit.copysign(displacements[limited.component]),
                    urgency: f64::INFINITY,
                    is_essential: false,
                });
            }
        }
        let worst = worst_utilization(&demands);
        demands.retain(|demand| demand.utilization > NEAR_WORST * worst);
        rank(&mut demands);
        demands.truncate(allowance.div_ceil(ONE_ROW_IN));
        demands
    }

    fn worst_in(&mut self, _: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        let axes = &self.cases.iter().find(|limited| limited.index == case)?.axes;
        Worst::of(axes.iter().map(|limited| Worst {
            spot: Spot::Node(limited.node, limited.axis),
            utilization: limited.utilization(response.displacements(case)),
        }))
    }

    /// One line for each case: the first of its worst displacements.
    fn report(&mut self, _: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for &LimitedCase { index: case, ref axes } in &self.cases {
            let displacements = response.displacements(case);
            let worst = axes.iter().reduce(|worst, next| {
                if next.utilization(displacements) > worst.utilization(displacements) { next } else { worst }
            });
            let Some(worst) = worst else { continue };
            analysis.limits.push(LimitResult {
                check: Check::Displacement,
                place: format!("node {} along {}", analysis.nodes[worst.node].id, worst.axis),
                case: Some(analysis.cases[case].name.clone()),
                value: displacements[worst.component],
                limit: worst.limit,
                utilization: worst.utilization(displacements),
                unit: analysis.units.length.clone(),
                limit_prefix: "±",
            });
        }
    }
}
