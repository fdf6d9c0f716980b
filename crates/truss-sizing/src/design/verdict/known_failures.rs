//! Members that their own checks let pass, and that are known to yield or to buckle.

use std::f64::consts::PI;

use steel_checks::Check;

use crate::design::definition::Design;
use crate::results::{Analysis, LimitResult};

/// Few structural materials are still elastic at this strain.
const ELASTIC_STRAIN: f64 = 0.01;
/// A member sized to its yield stress may pass it by rounding.
const ROUNDING: f64 = 1e-9;

/// A member's stress beyond the most that it can bear.
#[derive(Clone, Copy)]
struct Excess {
    case: usize,
    member: usize,
    stress: f64,
    limit: f64,
}

impl Excess {
    fn ratio(self) -> f64 {
        self.stress.abs() / self.limit
    }
}

/// Returns a warning of the worst of each kind. Where the model has a design code, each also fails a limit.
pub(crate) fn known_failures(design: &Design, analysis: &mut Analysis) -> Vec<String> {
    let (description, structure) = (&design.model.0.description, design.model.0.structure());
    let group_of = |member: usize| &structure.groups[structure.members[member].group];
    let material_of = |member: usize| &description.materials[group_of(member).material.index];
    let elastic_limit = |member| {
        let material = material_of(member);
        Some(material.yield_stress.unwrap_or(ELASTIC_STRAIN * material.youngs_modulus))
    };
    let euler_stress = |index: usize| {
        let (member, group) = (structure.members[index], group_of(index));
        let cross_section = group.cross_section(design.candidate.sizes[member.group]);
        let slenderness = group.checks.slenderness(cross_section, member.lengths()).ok()?;
        Some(material_of(index).youngs_modulus * (PI / slenderness).powi(2))
    };
    let without_code = || (0..structure.members.len()).filter(|&member| group_of(member).checks.code().is_none());
    let yielding =
        worst(
            design,
            analysis,
            without_code(),
            elastic_limit,
            |[least, greatest]| if greatest > -least { greatest } else { least },
        );
    let buckling = worst(design, analysis, without_code(), euler_stress, |[least, _]| least.min(0.0));

    let mut warnings = Vec::new();
    for (check, excess) in [(Check::Yield, yielding), (Check::EulerBuckling, buckling)] {
        let Some(excess @ Excess { case, member, stress, limit }) = excess else { continue };
        let place = format!("member {:?}", analysis.members[member].id.to_string());
        let (case, group, unit) = (analysis.cases[case].name.clone(), &group_of(member).name, &structure.units.stress);
        warnings.push(if check == Check::Yield {
            format!(
                "{place} has a stress of {stress:.3e} {unit} in {case:?}, beyond what its material bears elastically; \
                 group {group:?} lacks a check, or a limit's unit is wrong"
            )
        } else {
            let times = excess.ratio();
            format!(
                "{place} would buckle in {case:?}, under {times:.2} times its Euler load; group {group:?} needs a code"
            )
        });
        if structure.has_design_code() {
            analysis.limits.push(LimitResult::at_most(check, place, stress.abs(), limit).in_case(&case).in_unit(unit));
        }
    }
    warnings
}

/// Among the members whose checks hold. `stress_of` chooses between the least and the greatest stress along one.
fn worst(
    design: &Design,
    analysis: &Analysis,
    members: impl Iterator<Item = usize>,
    limit_of: impl Fn(usize) -> Option<f64>,
    stress_of: impl Fn([f64; 2]) -> f64,
) -> Option<Excess> {
    let structure = design.model.0.structure();
    let mut worst: Option<Excess> = None;
    for (member, limit) in members.filter_map(|member| Some((member, limit_of(member)?))) {
        let area = design.candidate.area(structure, structure.members[member].group) * structure.scales.area;
        for case in structure.strength_cases() {
            let result = &analysis.cases[case].members[member];
            let stress = stress_of(result.force_range()) / area / structure.scales.stress;
            let excess = Excess { case, member, stress, limit };
            if result.utilization <= 1.0 && excess.ratio() > worst.map_or(1.0 + ROUNDING, Excess::ratio) {
                worst = Some(excess);
            }
        }
    }
    worst
}
