//! The separable model of a truss near one design.
//!
//! Forces and displacements are taken as linear in `1/area`, and each member check stays exact on top of its
//! force. Only limits near the worst of their kind get derivatives, so the model stays small for any truss.

use ga_core::{Basis, RowBuilder, Sensitivities, Subject};
use truss_fem::{Error, Modes, Quantity, Response};

use crate::SizingProblem;
use crate::checks::Size;
use crate::model::{Compiled, Pick};
use crate::problem::{Grader, modes_needed};

/// A limit is worth derivatives from this share of the worst utilisation of its group, or of all displacements.
const NEAR: f64 = 0.5;
/// The most derivatives kept: 48 MB.
const MOST_SLOPES: usize = 6_000_000;
/// Utilisations this close belong to mirror images, which would repeat a row.
const MIRRORED: f64 = 1e-12;
/// The relative step that differentiates a capacity by its area.
const STEP: f64 = 1e-6;

#[derive(Clone, Copy)]
struct Limit {
    constraint: usize,
    case: usize,
    quantity: Quantity,
    utilization: f64,
    /// The utilisation for a unit of the quantity.
    weight: f64,
    /// For a member: its kind, and 0 for tension or 1 for compression.
    check: Option<(usize, usize)>,
    /// Those highest in this get derivatives.
    urgency: f64,
    /// Whether it gets a row in any case, then with its force held constant.
    essential: bool,
}

/// Sorts the worst first, and drops mirror images in favour of the one with the lowest index.
fn rank(limits: &mut Vec<Limit>) {
    limits.sort_unstable_by(|a, b| b.utilization.total_cmp(&a.utilization));
    limits.dedup_by(|later, kept| {
        let mirrored = kept.utilization - later.utilization <= MIRRORED * kept.utilization;
        if mirrored && later.constraint < kept.constraint {
            *kept = *later;
        }
        mirrored
    });
}

fn member_limits(grader: &Grader, response: Response<'_>) -> Vec<Limit> {
    let model = &*grader.model.0;
    let mut worst = vec![0.0_f64; model.groups.len()];
    let (mut limits, mut sides) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (index, kind) in model.kinds.iter().enumerate() {
        for (slot, &case) in grader.strength.iter().enumerate() {
            for &member in &kind.members {
                let stress = response.stresses(case)[member];
                let side = usize::from(stress < 0.0);
                let weight = grader.weights[side][member].copysign(stress);
                if stress * weight > 0.0 {
                    sides[side].push(Limit {
                        constraint: slot * model.members.len() + member,
                        case,
                        quantity: Quantity::Force(member),
                        utilization: stress * weight,
                        weight: weight / response.areas()[member],
                        check: Some((index, side)),
                        urgency: 0.0,
                        essential: false,
                    });
                }
            }
        }
        for side in sides.iter_mut().filter(|side| !side.is_empty()) {
            let top = side.iter().map(|limit| limit.utilization).fold(0.0, f64::max);
            side.retain(|limit| limit.utilization >= NEAR * top);
            rank(side);
            side[0].essential = true;
            worst[kind.group] = worst[kind.group].max(top);
            limits.append(side);
        }
    }
    limits.retain_mut(|limit| {
        let share = limit.utilization / limit.check.map_or(1.0, |(kind, _)| worst[model.kinds[kind].group]);
        limit.urgency = share.min(limit.utilization);
        limit.essential || share >= NEAR
    });
    limits
}

fn displacement_limits(grader: &Grader, response: Response<'_>, most: usize) -> Vec<Limit> {
    let mut limits = Vec::new();
    for (slot, &case) in grader.service.iter().enumerate() {
        for (index, (&(place, weight), entry)) in
            grader.limited.iter().zip(&grader.model.0.displacement_limits).enumerate()
        {
            let displacement = response.displacements(case)[place];
            limits.push(Limit {
                constraint: grader.layout()[0] + slot * grader.limited.len() + index,
                case,
                quantity: Quantity::Displacement(entry.node, entry.axis),
                utilization: displacement.abs() * weight,
                weight: weight.copysign(displacement),
                check: None,
                urgency: f64::INFINITY,
                essential: false,
            });
        }
    }
    let worst = limits.iter().map(|limit| limit.utilization).fold(0.0, f64::max);
    limits.retain(|limit| limit.utilization > NEAR * worst);
    rank(&mut limits);
    limits.truncate(most);
    limits
}

impl SizingProblem {
    pub(crate) fn linearize(&mut self, x: &[f64], out: &mut Sensitivities) -> Result<(), Error> {
        let Self { analyzer, grader, areas, modes } = self;
        grader.choose(x);
        grader.model.0.member_areas(&grader.picks, &mut areas[0]);
        if analyzer.last_solution().is_none_or(|solution| solution.response().areas() != areas[0]) {
            *modes = None;
            analyzer.solve(&areas[0])?;
        }
        let mut solution = analyzer.last_solution().ok_or(Error::IllConditioned)?;
        grader.reweigh();
        let model = &*grader.model.0;
        let (count, scale) = (model.open.len(), model.units.area_scale());
        out.add(Subject::Objective, model.mass(&grader.picks))
            .slopes(0, model.open.iter().map(|&group| model.groups[group].unit_mass));

        let most = (MOST_SLOPES / count.max(1)).min(3 * count + 200);
        let mut limits = displacement_limits(grader, solution.response(), most.div_ceil(6));
        limits.extend(member_limits(grader, solution.response()));
        limits.sort_by(|a, b| b.urgency.total_cmp(&a.urgency));
        let (near, far) = limits.split_at(most.min(limits.len()));
        let wanted: Vec<_> = near.iter().map(|limit| (limit.quantity, limit.case)).collect();
        let mut gradients = solution.gradients(&model.grouping, &wanted)?;
        let with_slopes = near.iter().zip(gradients.chunks_mut(count.max(1)).map(Some));
        for (limit, mut slopes) in
            with_slopes.chain(far.iter().filter(|limit| limit.essential).map(|limit| (limit, None)))
        {
            slopes.iter_mut().flat_map(|slopes| slopes.iter_mut()).for_each(|slope| *slope *= limit.weight * scale);
            let mut row = out.add(Subject::Inequality(limit.constraint), limit.utilization - 1.0);
            add_terms(row.basis(Basis::Reciprocal), grader, limit, slopes);
        }
        slenderness_rows(grader, out);
        if modes.is_none() && modes_needed(model) > 0 {
            *modes = Some(solution.modes(modes_needed(model))?);
        }
        modes.iter().try_for_each(|modes| frequency_rows(model, grader.layout()[2], modes, out))
    }
}

/// The derivative of `ln function` by the area.
fn relative_slope(area: f64, function: impl Fn(f64) -> f64) -> f64 {
    (function(area * (1.0 + STEP)) - function(area * (1.0 - STEP))) / (2.0 * STEP * area * function(area))
}

/// Adds the slopes of the demand, and the effect of the member's own size on its capacity.
fn add_terms(row: &mut RowBuilder<'_>, grader: &Grader, limit: &Limit, mut slopes: Option<&mut [f64]>) {
    let model = &*grader.model.0;
    if let Some((kind, side)) = limit.check.map(|(kind, side)| (&model.kinds[kind], side))
        && let Ok(variable) = model.open.binary_search(&kind.group)
    {
        let pick = grader.picks[kind.group];
        let capacity = |area| area / model.weights(kind, Pick { area, choice: None })[side];
        if let Some(present) = pick.choice {
            let (choices, weights) = (model.groups[kind.group].choices(), model.weight_table(kind));
            let capacities = choices.iter().zip(weights).map(|(choice, weights)| choice.area / weights[side]);
            let reference = pick.area / weights[present][side];
            row.table(variable, capacities.map(|capacity| 1.0 - capacity / reference));
        } else {
            let constant = model.groups[kind.group].rules.is_constant();
            let own = -limit.utilization * if constant { 1.0 / pick.area } else { relative_slope(pick.area, capacity) };
            match &mut slopes {
                Some(slopes) => slopes[variable] += own,
                None => _ = row.slopes(variable, [own]),
            }
        }
    }
    if let Some(slopes) = slopes {
        row.slopes(0, slopes.iter().copied());
    }
}

fn slenderness_rows(grader: &Grader, out: &mut Sensitivities) {
    let model = &*grader.model.0;
    for (constraint, &index) in (grader.layout()[1]..).zip(&grader.slender) {
        let (group, pick) = (&model.groups[index], grader.picks[index]);
        let ratio = |size| group.slenderness_ratio(size).unwrap_or(0.0);
        let present = ratio(group.size(pick));
        let mut row = out.add(Subject::Inequality(constraint), present - 1.0);
        match model.open.binary_search(&index) {
            Ok(variable) if pick.choice.is_some() => {
                row.table(variable, group.choices().iter().map(|choice| ratio(choice.size()) - present));
            }
            Ok(variable) => {
                let slope = present * relative_slope(pick.area, |area| ratio(Size { area, section: None }));
                row.basis(Basis::Reciprocal).slopes(variable, [slope]);
            }
            Err(_) => {}
        }
    }
}

/// Every blend of the limited mode and those above it must meet the limit. Rows for the modes just above it, and for
/// their even blends with it, therefore hold the limit where the eigenvalue is repeated and has no derivative.
fn frequency_rows(model: &Compiled, first: usize, modes: &Modes, out: &mut Sensitivities) -> Result<(), Error> {
    let eigenvalues = modes.eigenvalues();
    for (constraint, limit) in (first..).zip(&model.file.frequency_limits) {
        let mode = limit.mode - 1;
        let own = modes.gradient(&model.grouping, mode, mode)?;
        let mut add = |eigenvalue: f64, gradient: &mut dyn Iterator<Item = f64>| {
            let ratio = limit.min * std::f64::consts::TAU / eigenvalue.sqrt();
            let factor = -0.5 * ratio / eigenvalue * model.units.area_scale();
            out.add(Subject::Inequality(constraint), ratio - 1.0)
                .basis(Basis::Reciprocal)
                .slopes(0, gradient.map(|slope| slope * factor));
        };
        add(eigenvalues[mode], &mut own.iter().copied());
        for other in (mode + 1..eigenvalues.len()).take_while(|&other| eigenvalues[other] < 1.5 * eigenvalues[mode]) {
            let (theirs, cross) =
                (modes.gradient(&model.grouping, other, other)?, modes.gradient(&model.grouping, mode, other)?);
            add(eigenvalues[other], &mut theirs.iter().copied());
            for sign in [1.0, -1.0] {
                let mut blend = own
                    .iter()
                    .zip(&theirs)
                    .zip(&cross)
                    .map(|((own, theirs), cross)| 0.5 * (own + theirs) + sign * cross);
                add(0.5 * (eigenvalues[mode] + eigenvalues[other]), &mut blend);
            }
        }
    }
    Ok(())
}
