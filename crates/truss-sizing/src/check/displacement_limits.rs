//! Limits on displacements.

use truss_fem::Axis;
use truss_io::{Allowance, Direction, DisplacementLimit, Id, Message, Part, Place};

use super::geometry::Geometry;
use super::validator::{Names, Validator};
use crate::structure::Case;
use crate::variant::DisplacementRule;

const OWNER: &str = "a displacement limit";

/// What limits may refer to.
pub(super) struct Subjects<'a> {
    pub nodes: &'a Names,
    pub case_names: &'a Names,
    pub cases: &'a [Case],
    pub geometry: &'a Geometry,
    pub up: Direction,
}

impl Validator<'_> {
    pub(super) fn displacement_rules(&mut self, subjects: &Subjects<'_>) -> Vec<DisplacementRule> {
        let rules = self.description.displacement_limits.iter().enumerate().map(|(index, entry)| {
            let place = self.place(Part::DisplacementLimits, index);
            self.check_allowance(place, entry, subjects);
            let axes = self.axes(place.field("directions"), &entry.directions, OWNER);
            let nodes = entry.nodes.as_ref().map(|ids| self.limited_nodes(place.field("nodes"), ids, &axes, subjects));
            let cases = self.limited_cases(place, entry, subjects);
            DisplacementRule { axes, allowance: entry.limit, span: entry.span, nodes, cases }
        });
        rules.collect()
    }

    fn check_allowance(&mut self, place: Place<'_>, entry: &DisplacementLimit, subjects: &Subjects<'_>) {
        match entry.limit {
            Allowance::Length(length) => {
                self.require_positive(place, OWNER, "limit", length);
                if entry.span.is_some() {
                    self.log
                        .fault(place, format!("{OWNER} has a span, so its limit must be a share such as \"L/250\""));
                }
            }
            Allowance::SpanOver(divisor) => {
                self.require_all_positive(place, OWNER, &[("a divisor of", Some(divisor)), ("span", entry.span)]);
                if entry.span.or_else(|| subjects.geometry.skeleton().simple_span(subjects.up)).is_none() {
                    let cause = "since the truss does not simply span between two supports at its ends";
                    self.log.fault(place, format!("{OWNER} of {} needs its span, {cause}", entry.limit));
                }
            }
        }
    }

    /// `None` if the entry applies in every service case.
    fn limited_cases(
        &mut self,
        place: Place<'_>,
        entry: &DisplacementLimit,
        subjects: &Subjects<'_>,
    ) -> Option<Vec<usize>> {
        let Some(names) = &entry.combinations else {
            if !subjects.cases.iter().any(|case| case.purpose.is_service()) {
                let wanted =
                    if subjects.cases.is_empty() { "load case" } else { "combination with purpose \"service\"" };
                self.log.fault(place, format!("{OWNER} applies to nothing, since there is no {wanted}"));
            }
            return None;
        };
        let place = place.field("combinations");
        if names.is_empty() {
            let cause = format!("{OWNER} has an empty list of combinations");
            self.log.fault(place, Message::hinted(cause, "leave it out to limit all"));
        }
        Some(names.iter().filter_map(|name| self.find(subjects.case_names, name, place, || OWNER.into())).collect())
    }

    fn limited_nodes(&mut self, place: Place<'_>, ids: &[Id], axes: &[Axis], subjects: &Subjects<'_>) -> Vec<usize> {
        let nodes: Vec<usize> =
            ids.iter().filter_map(|id| self.find(subjects.nodes, &id.to_string(), place, || OWNER.into())).collect();
        let is_held = |&node: &usize| axes.iter().all(|axis| subjects.geometry.supports[node].held.contains(axis));
        if ids.is_empty() {
            let cause = format!("{OWNER} has an empty list of nodes");
            self.log.fault(place, Message::hinted(cause, "leave it out to limit all nodes"));
        } else if nodes.iter().all(is_held) {
            self.log.warn(place, format!("{OWNER} names only what a support holds, so it limits nothing"));
        }
        nodes
    }
}
