//! Models whose sensitivities are products.

use benchmarks::generate::{Sizes, roof};
use black_box_tests::{assert_close, differences};
use ga_core::{Evaluation, Optimizer, Problem, Sensitivities, Stop, Subject};
use truss_search::TrussSearch;
use truss_sizing::Model;

use crate::outcomes::sized;

/// The smallest generated roof that has them.
fn large_roof(further_fields: &str) -> Model {
    Model::parse(&roof(18, Sizes::Continuous).replace("version: 1,", &format!("version: 1, {further_fields}"))).unwrap()
}

#[test]
fn products_follow_the_constraints_even_after_another_design_and_rows_are_still_given() {
    let mut problem = large_roof("").problem().unwrap();
    let x: Vec<f64> = (0..problem.space().variables().len()).map(|group| 30.0 + 10.0 * (group as f64).sin()).collect();
    let shifts: Vec<f64> = (0..x.len()).map(|group| (group as f64).cos()).collect();
    let mut sensitivities = Sensitivities::default();
    problem.sensitivities(&x, &mut sensitivities);

    let rates = differences(1, 1e-4, |_, step| {
        let moved: Vec<f64> = x.iter().zip(&shifts).map(|(x, shift)| x + step * shift).collect();
        Evaluation::of(&mut problem, &moved).inequalities
    });

    let products = sensitivities.products().unwrap();
    let changes = products.influence.changes(&shifts).unwrap();
    let with_capacity = products.demands.iter().zip(changes).map(|(demand, change)| {
        let growth = demand.capacity.map_or(0.0, |of| of.exponent * shifts[of.variable] / x[of.variable]);
        (change - demand.utilization * growth, rates[demand.constraint][0])
    });
    let (found, expected): (Vec<_>, Vec<_>) = with_capacity.unzip();
    assert_close(&found, &expected, 1e-5);

    let of_rows = sensitivities.rows().filter(|row| row.slopes.len() > 1).filter_map(|row| {
        let Subject::Inequality(constraint) = row.subject else { return None };
        Some((row.slopes.iter().zip(&shifts).map(|(slope, shift)| slope * shift).sum::<f64>(), rates[constraint][0]))
    });
    let (found, expected): (Vec<_>, Vec<_>) = of_rows.unzip();
    assert!(found.len() > x.len());
    assert_close(&found, &expected, 1e-5);
}

/// The search on the matrix of derivatives finds 57,875 kg.
#[test]
fn a_large_roof_is_sized_as_lightly_as_with_the_matrix_and_resumes_bit_for_bit() {
    let mut problem = large_roof("").problem().unwrap();
    let mut optimizer = Optimizer::new(&problem, TrussSearch::default(), 140, 1).unwrap();
    optimizer.run_until(&mut problem, Stop::new().when(|progress| progress.evaluations >= 121)).unwrap();
    let mut stored = Vec::new();
    ciborium::into_writer(&optimizer, &mut stored).unwrap();
    let mut resumed: Optimizer<TrussSearch> = ciborium::from_reader(&stored[..]).unwrap();

    let best = optimizer.run(&mut problem).unwrap().best;
    assert!(best.feasible && best.evaluation.objective < 1.001 * 57_875.0, "{}", best.evaluation.objective);
    assert_eq!(resumed.run(&mut large_roof("").problem().unwrap()).unwrap().best, best);
}

#[test]
fn a_limit_that_has_rows_of_its_own_is_met_beside_the_products() {
    let analysis = sized(&large_roof("frequency_limits: [(mode: 1, min: 4.5)],"), 170, 1);
    assert!(analysis.feasible && analysis.frequencies[0] < 4.51, "{:?}", analysis.frequencies);
}
