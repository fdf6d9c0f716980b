//! What a model gives: its analyses, its optima and its derivatives.

use std::ops::Range;

use black_box_tests::differences;
use ga_core::{Evaluation, Problem, Sensitivities, Subject};
use truss_sizing::{Analysis, Design, Format, Model};

#[track_caller]
pub fn analysis_at(model: &Model, x: &[f64]) -> Analysis {
    model.design(x).unwrap().analyze().unwrap()
}

/// The analysis of the model that a design writes.
pub fn as_written(design: &Design) -> Analysis {
    analysis_at(&Model::parse(&design.to_text(Format::Ron).unwrap()).unwrap(), &[])
}

/// The default solver's design, of which the search and the analysis must agree whether it is feasible.
#[track_caller]
pub fn sized(model: &Model, budget: u64, seed: u64) -> Analysis {
    let best = truss_search::minimize(&mut model.problem().unwrap(), budget, seed).unwrap().best;
    let found = analysis_at(model, &best.x);
    assert_eq!(best.feasible, found.feasible);
    found
}

/// The default solver's design, once the model that it writes has given the same results.
#[track_caller]
pub fn confirmed_optimum(model: &Model, budget: u64) -> Analysis {
    let best = truss_search::minimize(&mut model.problem().unwrap(), budget, 1).unwrap().best;
    let (found, written) = (analysis_at(model, &best.x), as_written(&model.design(&best.x).unwrap()));
    assert!(best.feasible && found.feasible && written.feasible, "{}", model.name());
    assert_eq!((found.mass, written.mass), (best.evaluation.objective, best.evaluation.objective));
    assert_eq!((&written.cases, &written.nodes, &written.joints), (&found.cases, &found.nodes, &found.joints));
    found
}

/// Compares the slopes by some of the variables, and returns the subject of each slope that is not 0. The step and
/// the slopes are relative to each variable.
pub fn compare_rows_with_differences(
    problem: &mut impl Problem,
    x: &[f64],
    variables: Range<usize>,
    step: f64,
    tolerance: f64,
) -> Vec<Subject> {
    let mut rows = Sensitivities::default();
    problem.sensitivities(x, &mut rows);
    let mut values = |offset: usize, step: f64| {
        let mut moved = x.to_vec();
        moved[variables.start + offset] *= 1.0 + step;
        let evaluation = Evaluation::of(problem, &moved);
        [&[evaluation.objective], &evaluation.inequalities[..]].concat()
    };
    let (at_x, slopes) = (values(0, 0.0), differences(variables.len(), step, values));
    let mut compared = Vec::new();
    for row in rows.rows() {
        let value = if let Subject::Inequality(index) = row.subject { 1 + index } else { 0 };
        // A row that is not the largest piece of its constraint has another value.
        if (row.value - at_x[value]).abs() < 1e-9 {
            for (variable, &expected) in variables.clone().zip(&slopes[value]) {
                let error = row.slope(variable) * x[variable] - expected;
                assert!(error.abs() <= tolerance * expected.abs().max(0.01), "{row:?} {variable} {expected}");
                compared.extend((expected != 0.0).then_some(row.subject));
            }
        }
    }
    compared
}
