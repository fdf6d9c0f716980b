//! What the verification says of a final design.

use steel_checks::Check;
use truss_fem::{Error, Solution};

use super::paths::{Path, Scope, SecondOrder, snap_utilization};
use crate::limits::all::Limits;
use crate::limits::limit::Worst;
use crate::limits::trial::Trial;
use crate::results::{Analysis, LargeDisplacementResult, LimitResult};

/// A limit that fails, with its warning.
type Failure = (LimitResult, String);

/// Adds each case's result to an analysis that has its linear results and buckling factors, and returns a warning if the
/// design fails. If it `holds_linearly` and the model has a design code, it then also fails a limit.
pub(crate) fn verify_to_second_order(
    trial: &Trial<'_>,
    limits: &mut Limits,
    solution: &mut Solution<'_>,
    holds_linearly: bool,
    analysis: &mut Analysis,
) -> Result<Option<String>, Error> {
    let (structure, cases) = (trial.structure, 0..analysis.cases.len());
    let buckling_factors = Vec::from_iter(analysis.cases.iter().map(|case| case.buckling_factor));
    // Only a code asks how much the second order adds.
    let linear = match structure.has_design_code() {
        true => limits.highest_in_each_case(trial, &solution.response()),
        false => vec![f64::INFINITY; cases.len()],
    };
    let scope = Scope {
        up_to: [1.0; 2],
        buckling_factors: &buckling_factors,
        linear: &linear,
        has_imperfections: holds_linearly,
    };
    let mut by_case: Vec<Vec<Path>> = vec![Vec::new(); cases.len()];
    SecondOrder::new(limits, structure).follow(trial, solution, &scope, |_, paths| {
        paths.into_iter().for_each(|path| by_case[path.case].push(path));
    })?;

    let mut failures = Vec::new();
    for (case, paths) in by_case.iter().enumerate() {
        let carried = |path: &Path| path.limit_load.unwrap_or(1.0);
        let utilization = |path: &Path| path.worst.map_or(0.0, |worst| worst.utilization) + 0.0;
        let severity = |path: &&Path| (-carried(path), utilization(path));
        let Some(worst) =
            paths.iter().reduce(|worst, next| if severity(&next) > severity(&worst) { next } else { worst })
        else {
            continue;
        };
        analysis.cases[case].large_displacements = LargeDisplacementResult {
            load_factor: carried(worst),
            utilization: utilization(worst),
            imperfection: paths.iter().filter_map(|path| Some(path.imperfection?.1)).reduce(f64::max),
        };
        if let Some(limit_load) = worst.limit_load {
            failures.push(snap_through(analysis, worst, limit_load));
        } else if let Some(spot) = worst.worst.filter(|_| holds_linearly && worst.overstress() > 1.0) {
            failures.push(overstress(analysis, worst, spot));
        }
        let factor = buckling_factors[case].filter(|&factor| factor < 1.0 && structure.has_design_code());
        failures.extend(factor.map(|factor| buckling(analysis, case, factor)));
    }
    let worst = failures.iter().max_by(|(a, _), (b, _)| a.utilization.total_cmp(&b.utilization));
    let warning = worst.map(|(_, warning)| warning.clone());
    if holds_linearly && structure.has_design_code() {
        analysis.limits.extend(failures.into_iter().map(|(line, _)| line));
    }
    Ok(warning)
}

/// What a path had besides its loads, as words that follow "with".
fn conditions(analysis: &Analysis, path: &Path) -> String {
    path.imperfection.map_or("large displacements".into(), |(node, offset)| {
        let (node, unit) = (analysis.nodes[node].id.to_string(), &analysis.units.length);
        format!(
            "large displacements, and node {node:?} built {} {unit} out of place",
            trussopt_output::figure(offset, 3)
        )
    })
}

fn snap_through(analysis: &Analysis, path: &Path, limit_load: f64) -> Failure {
    let name = &analysis.cases[path.case].name;
    // Rounded down, so that a failure never reads as 100%.
    let percent = (1e4 * limit_load).floor() / 100.0;
    let warning = format!(
        "the truss snaps through or buckles at {percent}% of the loads of {name:?}: with {}, no stable equilibrium was \
         found beyond that",
        conditions(analysis, path)
    );
    let line = LimitResult::at_least(Check::SnapThrough, "share of the load carried", limit_load, 1.0).in_case(name);
    (LimitResult { utilization: snap_utilization(limit_load), ..line }, warning)
}

fn overstress(analysis: &Analysis, path: &Path, worst: Worst) -> Failure {
    let name = &analysis.cases[path.case].name;
    let place = worst.spot.name(analysis, |id| format!("{:?}", id.to_string()));
    let warning = format!(
        "with {}, the utilisation of {place} is {:.1}% in {name:?}, so the linear analysis is unsafe",
        conditions(analysis, path),
        100.0 * worst.utilization
    );
    let line =
        LimitResult::at_most(Check::SecondOrder, format!("utilisation of {place}"), worst.utilization, path.allowed);
    (line.in_case(name), warning)
}

fn buckling(analysis: &Analysis, case: usize, factor: f64) -> Failure {
    let result = &analysis.cases[case];
    let motions = result.buckling_mode.chunks(result.buckling_mode.len() / analysis.nodes.len());
    let distances = motions.map(|motion| motion.iter().map(|part| part * part).sum::<f64>());
    let node = distances.enumerate().max_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(0, |(node, _)| node);
    let place = format!("node {:?}", analysis.nodes[node].id.to_string());
    let warning = format!(
        "the truss buckles at {factor:.3} times the loads of {:?}, most of all at {place}, so it could stand only by \
         changing its shape",
        result.name
    );
    let line = LimitResult::at_least(Check::SecondOrder, format!("buckling factor at {place}"), factor, 1.0);
    (line.in_case(&result.name), warning)
}
