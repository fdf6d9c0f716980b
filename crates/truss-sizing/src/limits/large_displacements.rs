//! The verification of a design with equilibrium in its displaced position.
//!
//! Every final design gets it. It is also a limit, for a second search after a best design has failed it.

use ga_core::Basis;
use steel_checks::Check;
use truss_fem::{Error, LargeDisplacements, Response, Solution};

use super::all::Limits;
use super::limit::{Evaluate, Limit, Linearize, Report, Rows, Spot, Worst};
use super::linearization::{scale_to_utilizations, wanted};
use super::rounding::forgiving_rounding;
use super::trial::Trial;
use crate::results::{Analysis, LargeDisplacementResult, LimitResult};

/// The highest utilisation allowed. The codes let second-order effects be left out while they add less than a tenth.
const ALLOWED: f64 = 1.1;
/// A search follows each case to this factor on its loads, so as to see a snap coming.
const LOOKOUT: f64 = 1.5;
/// The modes that get rows, since one part of a dome may snap as soon as another is made safe.
const MODES: usize = 16;
/// Demands below this utilisation are left to the rows of the linear analysis. Near a snap their slopes grow unbounded.
const WORTH_A_ROW: f64 = 0.7;
const OVERSTRESS_STEPS: [f64; 3] = [1.0, 1.5, 3.0];
/// Stands for the limit load of a truss that carries nothing.
const LEAST_LOAD_FACTOR: f64 = 1e-9;

fn snap_utilization(limit_load: f64) -> f64 {
    1.0 / limit_load.max(LEAST_LOAD_FACTOR)
}

fn second_order_utilization(utilization: f64) -> f64 {
    forgiving_rounding(utilization / ALLOWED)
}

/// Adds each case's result, and returns a warning if the design fails. If it `holds_linearly` and the model has a
/// design code, it then also fails a limit.
pub(crate) fn verify_with_large_displacements(
    trial: &Trial<'_>,
    limits: &Limits,
    solution: &Solution<'_>,
    holds_linearly: bool,
    analysis: &mut Analysis,
) -> Result<Option<String>, Error> {
    let displaced = solution.large_displacements(1.0)?;
    let mut limits = limits.on_response(analysis.cases.len());
    let is_overstressed = |worst: &Worst| holds_linearly && second_order_utilization(worst.utilization) > 1.0;
    let mut failures = Vec::new();
    for case in 0..analysis.cases.len() {
        let worst = limits.worst_in(trial, &displaced.response(), case);
        let limit_load = displaced.limit_load(case);
        analysis.cases[case].large_displacements = LargeDisplacementResult {
            load_factor: limit_load.unwrap_or(1.0),
            utilization: worst.map_or(0.0, |worst| worst.utilization) + 0.0,
        };
        failures.extend(match limit_load {
            Some(limit_load) => Some(snap_through(analysis, case, limit_load)),
            None => worst.filter(is_overstressed).map(|worst| overstress(analysis, case, worst)),
        });
    }
    let worst = failures.iter().max_by(|(a, _), (b, _)| a.utilization.total_cmp(&b.utilization));
    let warning = worst.map(|(_, warning)| warning.clone());
    if holds_linearly && trial.structure.has_design_code() {
        analysis.limits.extend(failures.into_iter().map(|(line, _)| line));
    }
    Ok(warning)
}

fn snap_through(analysis: &Analysis, case: usize, limit_load: f64) -> (LimitResult, String) {
    let name = &analysis.cases[case].name;
    // Rounded down, so that a failure never reads as 100%.
    let percent = (1e4 * limit_load).floor() / 100.0;
    let warning = format!(
        "the truss snaps through or buckles at {percent}% of the loads of {name:?}: with large displacements, no \
         stable equilibrium was found beyond that"
    );
    let line = LimitResult::at_least(Check::SnapThrough, "share of the load carried", limit_load, 1.0).in_case(name);
    (LimitResult { utilization: snap_utilization(limit_load), ..line }, warning)
}

fn overstress(analysis: &Analysis, case: usize, worst: Worst) -> (LimitResult, String) {
    let name = &analysis.cases[case].name;
    let place = match worst.spot {
        Spot::Node(node, axis) => format!("node {:?} along {axis}", analysis.nodes[node].id.to_string()),
        Spot::Member(member) => format!("member {:?}", analysis.members[member].id.to_string()),
        Spot::Joint(node) => format!("joint {:?}", analysis.nodes[node].id.to_string()),
    };
    let warning = format!(
        "with large displacements, the utilisation of {place} is {:.1}% in {name:?}, so the linear analysis is unsafe",
        100.0 * worst.utilization
    );
    let line = LimitResult::at_most(Check::SecondOrder, format!("utilisation of {place}"), worst.utilization, ALLOWED);
    (line.in_case(name), warning)
}

/// A constraint on the limit load of each case, and then those on the forces and displacements over again.
#[derive(Clone, Debug)]
struct Verification {
    cases: usize,
    on_response: Limits,
    /// The displaced positions of the design last solved.
    displaced: Option<LargeDisplacements>,
}

impl Limits {
    /// These limits, and after them their verification with large displacements in so many cases.
    pub fn with_large_displacements(&self, cases: usize) -> Self {
        let verification: Box<dyn Limit> =
            Box::new(Verification { cases, on_response: self.on_response(cases), displaced: None });
        Self::of(self.kinds.iter().map(|kind| kind.limit.boxed_clone()).chain([verification]))
    }
}

/// `None` if every case carries its full load. Otherwise the limits on forces and displacements stand aside, and this
/// factor for the worst of them goes on the limit loads that fall short.
///
/// Stresses peak where the limit load is the full load, and are lower beyond, since less is carried. A search would
/// settle just beyond that peak if they counted there. The factor moves in steps, so that it has no slope.
fn overstress_short_of_load(limits: &mut Limits, trial: &Trial<'_>, displaced: &LargeDisplacements) -> Option<f64> {
    let response = displaced.response();
    (0..response.cases()).find(|&case| falls_short(displaced, case))?;
    let worst = Worst::of((0..response.cases()).filter_map(|case| limits.worst_in(trial, &response, case)));
    let overstress = worst.map_or(0.0, |worst| second_order_utilization(worst.utilization));
    Some(OVERSTRESS_STEPS.into_iter().find(|&step| overstress <= step).unwrap_or(OVERSTRESS_STEPS[2]))
}

fn falls_short(displaced: &LargeDisplacements, case: usize) -> bool {
    displaced.limit_load(case).is_some_and(|factor| factor < 1.0)
}

impl Evaluate for Verification {
    fn constraints(&self) -> usize {
        self.cases + self.on_response.constraints()
    }

    fn needs_further_analysis(&self) -> bool {
        true
    }

    fn analyze_further(&mut self, solution: &mut Solution<'_>) -> Result<(), Error> {
        self.displaced = None;
        self.displaced = Some(solution.large_displacements(LOOKOUT)?);
        Ok(())
    }

    fn evaluate(&mut self, trial: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        let Some(displaced) = &self.displaced else { return out.fill(f64::NAN) };
        let (of_cases, of_response) = out.split_at_mut(self.cases);
        let overstress = overstress_short_of_load(&mut self.on_response, trial, displaced);
        for (case, constraint) in of_cases.iter_mut().enumerate() {
            let factor = overstress.filter(|_| falls_short(displaced, case)).unwrap_or(1.0);
            *constraint = factor * snap_utilization(displaced.limit_load(case).unwrap_or(LOOKOUT)) - 1.0;
        }
        if overstress.is_some() {
            return of_response.fill(-1.0);
        }
        self.on_response.evaluate(trial, &displaced.response(), of_response);
        for constraint in of_response {
            *constraint = second_order_utilization(*constraint + 1.0) - 1.0;
        }
    }
}

impl Linearize for Verification {
    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn add_rows(&mut self, trial: &Trial<'_>, _: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        let displaced = self.displaced.as_ref().ok_or(Error::IllConditioned)?;
        let overstress = overstress_short_of_load(&mut self.on_response, trial, displaced);
        for case in (0..self.cases).filter(|&case| displaced.limit_load(case) != Some(0.0)) {
            let factor = overstress.filter(|_| falls_short(displaced, case)).unwrap_or(1.0);
            for (limit_load, mut gradient) in trial.variables.limit_loads(displaced, case, MODES)? {
                let utilization = factor * snap_utilization(limit_load);
                trial.variables.scale_gradient(&mut gradient, -utilization / limit_load, trial.structure);
                rows.add(case, utilization).basis(Basis::Reciprocal).slopes(0, gradient);
            }
        }
        if overstress.is_some() {
            return Ok(());
        }

        let mut demands = self.on_response.demands(trial, &displaced.response());
        demands.retain(|(_, demand)| demand.utilization > WORTH_A_ROW);
        for (_, demand) in &mut demands {
            demand.utilization /= ALLOWED;
            demand.utilization_per_unit /= ALLOWED;
        }
        let mut gradients = trial.variables.displaced_gradients(displaced, &wanted(trial, &demands))?;
        scale_to_utilizations(trial, &demands, &mut gradients);
        self.on_response.add_demand_rows(trial, &demands, &mut gradients, &mut rows.starting_at(self.cases));
        Ok(())
    }
}

impl Report for Verification {
    /// A design's results come from [`verify_with_large_displacements`].
    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, _: &mut Analysis) {}
}
