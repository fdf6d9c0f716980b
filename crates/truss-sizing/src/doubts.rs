//! Reasons to doubt a design that its limits do not catch.

use crate::model::Sizing;
use crate::{CaseResult, Design};

/// Beyond this share of the truss's size, a displacement is no longer small.
const SMALL_DISPLACEMENT: f64 = 0.05;
/// Few structural materials are still elastic at this strain.
const ELASTIC_STRAIN: f64 = 0.01;

impl Design {
    pub(crate) fn doubts(&self, cases: &[CaseResult]) -> Vec<String> {
        let model = &*self.model.0;
        let mut doubts = Vec::new();
        for ((group, entry), pick) in model.groups.iter().zip(&model.file.groups).zip(&self.picks) {
            let allowed = match group.sizing {
                Sizing::Range(least, most) => (least..=most).contains(&pick.area),
                Sizing::List { .. } => pick.choice.is_some(),
            };
            if !allowed {
                doubts.push(format!(
                    "group {:?} has the area {}, which is not among those that the model gives it",
                    entry.name, pick.area
                ));
            }
        }
        doubts.extend(self.passed_beyond_yield(cases));
        let origin = &model.file.nodes[0].at;
        let offsets = model.file.nodes.iter().flat_map(|node| node.at.iter().zip(origin).map(|(a, b)| (a - b).abs()));
        let (small, unit) = (SMALL_DISPLACEMENT * offsets.fold(0.0, f64::max), &model.units.length);
        if let Some(entry) = model.file.displacement_limits.iter().find(|entry| entry.limit > small) {
            doubts.push(format!(
                "a displacement limit of {} {unit} is large for this truss; check its unit",
                entry.limit
            ));
        }
        let all = cases.iter().flat_map(|case| {
            case.nodes.iter().flat_map(move |node| node.displacement.iter().map(move |part| (case, node, part.abs())))
        });
        if let Some((case, node, moved)) = all.max_by(|a, b| a.2.total_cmp(&b.2)).filter(|worst| worst.2 > small) {
            doubts.push(format!(
                "node {:?} moves {moved:.3e} {unit} in {:?}, too far for linear analysis; the truss is nearly a mechanism, or a unit is wrong",
                node.id.to_string(), case.name
            ));
        }
        doubts
    }

    /// The member furthest past its elastic range among those that their checks let pass.
    fn passed_beyond_yield(&self, cases: &[CaseResult]) -> Option<String> {
        let model = &*self.model.0;
        let all = cases.iter().filter(|case| case.strength).flat_map(|case| {
            case.members.iter().zip(&model.members).map(move |(result, member)| {
                let rules = &model.groups[member.group].rules;
                let elastic =
                    if rules.yield_stress.is_nan() { ELASTIC_STRAIN * rules.modulus } else { rules.yield_stress };
                (result.stress.abs() / elastic, case, result, member.group)
            })
        });
        let passed = all.filter(|(excess, _, result, _)| *excess > 1.0 + 1e-9 && result.utilization <= 1.0);
        let (_, case, result, group) = passed.max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(format!(
            "member {:?} has a stress of {:.3e} {} in {:?}, beyond what its material bears elastically; group {:?} lacks a check, or a limit's unit is wrong",
            result.id.to_string(),
            result.stress,
            model.units.stress,
            case.name,
            model.file.groups[group].name
        ))
    }
}
