//! How far each limited node moves along each limited axis, in each case that has a limit. A limit that names no
//! nodes also holds along the members that loads bend.

use std::collections::BTreeMap;
use std::sync::Arc;

use ga_core::RowBuilder;
use steel_checks::Check;
use truss_fem::{Axis, Quantity, Response};
use truss_io::{Allowance, Id, rounded};

use super::sag::{LimitedSpan, Peak, sagging_members};
use crate::limits::demand::{Demand, NEAR_WORST, Slopes, rank, worst_utilization};
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Spot, Worst};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LimitResult};
use crate::structure::Structure;
use crate::variant::{DisplacementRule, Variant};

/// Displacements get derivatives before any member does, but no more than one in this many of them.
const ONE_ROW_IN: usize = 6;

#[derive(Clone, Debug)]
struct Displacements {
    cases: Vec<LimitedCase>,
    /// The limits that are shares of a span.
    shares: Vec<DisplacementRule>,
    /// Those of the last demands, by their constraints.
    peaks: BTreeMap<usize, Peak>,
}

#[derive(Clone, Debug)]
struct LimitedCase {
    index: usize,
    /// Never empty. Cases that no limit names share them.
    places: Arc<Places>,
}

/// In the order of their constraints.
#[derive(Debug)]
struct Places {
    axes: Vec<LimitedAxis>,
    spans: Vec<LimitedSpan>,
}

impl Places {
    fn len(&self) -> usize {
        self.axes.len() + self.spans.len()
    }

    /// The first of the worst, with its displacement and its limit.
    fn worst(&self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<(Worst, [f64; 2])> {
        let displacements = response.displacements(case);
        let nodes = self.axes.iter().map(|own| {
            let worst = Worst { spot: Spot::Node(own.node, own.axis), utilization: own.utilization(displacements) };
            (worst, [displacements[own.component], own.limit])
        });
        let spans = self.spans.iter().map(|own| {
            let peak = own.peak(trial, response, case);
            let worst = Worst { spot: Spot::Span(own.member, own.axis), utilization: peak.utilization() };
            (worst, [peak.displacement, own.limit])
        });
        nodes.chain(spans).reduce(|worst, next| if next.0.utilization > worst.0.utilization { next } else { worst })
    }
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

pub(super) fn limit(variant: &Variant) -> Option<Box<dyn Limit>> {
    let (structure, rules) = (&variant.structure, &variant.requirements.displacements);
    let (general, particular): (Vec<&DisplacementRule>, Vec<_>) = rules.iter().partition(|rule| rule.cases.is_none());
    let in_any_service_case = limited_places(&general, structure);
    let mut cases = Vec::new();
    for (index, case) in structure.cases.iter().enumerate() {
        let names_it = |rule: &&DisplacementRule| rule.cases.as_ref().is_some_and(|cases| cases.contains(&index));
        let mut own: Vec<&DisplacementRule> = particular.iter().copied().filter(names_it).collect();
        let places = match (own.is_empty(), case.purpose.is_service()) {
            (true, false) => continue,
            (true, true) => in_any_service_case.clone(),
            (false, is_service) => {
                own.extend(general.iter().filter(|_| is_service));
                limited_places(&own, structure)
            }
        };
        if places.len() > 0 {
            cases.push(LimitedCase { index, places });
        }
    }
    let shares = rules.iter().filter(|rule| matches!(rule.allowance, Allowance::SpanOver(_))).cloned().collect();
    if cases.is_empty() { None } else { Some(Box::new(Displacements { cases, shares, peaks: BTreeMap::new() })) }
}

fn limited_places(rules: &[&DisplacementRule], structure: &Structure) -> Arc<Places> {
    let dimension = structure.truss.dimension();
    let mut everywhere = Tightest::NONE;
    let mut by_node = vec![Tightest::NONE; structure.supports.len()];
    for rule in rules {
        // A variant without the span is refused. Should one get here, no displacement passes.
        let limit = rule.length_in(structure).unwrap_or(0.0);
        match &rule.nodes {
            None => everywhere.tighten(&rule.axes, limit),
            Some(nodes) => {
                for &node in nodes {
                    by_node[node].tighten(&rule.axes, limit);
                }
            }
        }
    }
    let mut limited = Vec::new();
    for (node, support) in structure.supports.iter().enumerate() {
        for axis in Axis::ALL.into_iter().filter(|axis| !support.held.contains(axis)) {
            let limit = by_node[node].along(axis).min(everywhere.along(axis));
            if limit.is_finite() {
                let component = node * dimension + axis as usize;
                limited.push(LimitedAxis { node, axis, component, limit, reciprocal_limit: 1.0 / limit });
            }
        }
    }
    let spans = sagging_members(structure).into_iter().flat_map(|member| {
        Axis::ALL.into_iter().take(dimension).map(move |axis| LimitedSpan {
            member,
            axis,
            limit: everywhere.along(axis),
        })
    });
    Arc::new(Places { axes: limited, spans: spans.filter(|span| span.limit.is_finite()).collect() })
}

impl Evaluate for Displacements {
    fn constraints(&self) -> usize {
        self.cases.iter().map(|case| case.places.len()).sum()
    }

    fn applies_in(&self, case: usize) -> bool {
        self.cases.iter().any(|limited| limited.index == case)
    }

    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]) {
        let mut first = 0;
        for &LimitedCase { index: case, ref places } in &self.cases {
            let displacements = response.displacements(case);
            for (constraint, limited) in out[first..].iter_mut().zip(&places.axes) {
                *constraint = limited.utilization(displacements) - 1.0;
            }
            for (constraint, span) in out[first + places.axes.len()..].iter_mut().zip(&places.spans) {
                *constraint = span.peak(trial, response, case).utilization() - 1.0;
            }
            first += places.len();
        }
    }

    fn worst_in(&mut self, trial: &Trial<'_>, response: &Response<'_>, case: usize) -> Option<Worst> {
        let limited = self.cases.iter().find(|limited| limited.index == case)?;
        limited.places.worst(trial, response, case).map(|(worst, _)| worst)
    }
}

impl Linearize for Displacements {
    fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>, allowance: usize) -> Vec<Demand> {
        let mut demands = Vec::with_capacity(self.constraints());
        self.peaks.clear();
        for &LimitedCase { index: case, ref places } in &self.cases {
            let displacements = response.displacements(case);
            for limited in &places.axes {
                demands.push(Demand {
                    constraint: demands.len(),
                    quantity: Quantity::Displacement(limited.node, limited.axis),
                    case,
                    utilization: limited.utilization(displacements),
                    utilization_per_unit: limited.reciprocal_limit.copysign(displacements[limited.component]),
                    per_moment: None,
                    between: None,
                    urgency: f64::INFINITY,
                    is_essential: false,
                });
            }
            for span in &places.spans {
                let (mut peak, constraint) = (span.peak(trial, response, case), demands.len());
                demands.push(peak.demand(trial, response, case, constraint));
                self.peaks.insert(constraint, peak);
            }
        }
        let worst = worst_utilization(&demands);
        demands.retain(|demand| demand.utilization > NEAR_WORST * worst);
        rank(&mut demands);
        demands.truncate(allowance.div_ceil(ONE_ROW_IN));
        demands
    }

    /// The beams whose bending matters most get what each of their sections would give. Between nodes, those are
    /// the member's own group.
    fn add_capacity_terms(
        &self,
        trial: &Trial<'_>,
        demand: &Demand,
        row: &mut RowBuilder<'_>,
        slopes: Option<&mut Slopes<'_>>,
    ) {
        let Some(slopes) = slopes else { return };
        row.shared(true);
        if let Some(peak) = self.peaks.get(&demand.constraint) {
            trial.variables.add_span_slopes(peak.span.member, peak.by_span, slopes.by_variable);
            if let Some(variable) = trial.variables.of_group(trial.structure.members[peak.span.member].group) {
                let mut terms = peak.terms(trial);
                let of_rigidity = slopes.tabulate_rigidity(trial, variable, 1.0).unwrap_or_default();
                terms.iter_mut().zip(of_rigidity).for_each(|(term, own)| *term += own);
                row.table(variable, terms);
                return;
            }
        }
        let beams = slopes.of_beams.iter().zip(slopes.by_rigidity);
        if let Some((&variable, _)) = beams.max_by(|(_, a), (_, b)| a.abs().total_cmp(&b.abs()))
            && let Some(terms) = slopes.tabulate_rigidity(trial, variable, 1.0)
        {
            row.table(variable, terms);
        }
    }
}

impl Report for Displacements {
    fn assumptions(&self, structure: &Structure) -> Vec<String> {
        let unit = &structure.units.length;
        let sentence = |rule: &DisplacementRule| {
            let [length, span] = [rule.length_in(structure)?, rule.span_in(structure)?].map(rounded);
            let source = if rule.span.is_some() { "" } else { ", the distance between the supports" };
            Some(format!("The limit {} is {length} {unit}, for a span of {span} {unit}{source}.", rule.allowance))
        };
        let mut sentences: Vec<String> = self.shares.iter().filter_map(sentence).collect();
        sentences.dedup();
        sentences
    }

    /// One line for each case: the first of its worst displacements.
    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis) {
        for &LimitedCase { index: case, ref places } in &self.cases {
            let Some((worst, [displacement, limit])) = places.worst(trial, response, case) else { continue };
            let line = LimitResult::at_most(
                Check::Displacement,
                worst.spot.name(analysis, Id::to_string),
                displacement,
                limit,
            );
            let line = line.in_case(&analysis.cases[case].name).in_unit(&analysis.units.length);
            analysis.limits.push(LimitResult { utilization: worst.utilization, limit_prefix: "±", ..line });
        }
    }
}
