//! The default solver on smooth problems that are large, loosely bounded, or wanted to the last digits.

use benchmarks::Benchmark;
use ga_core::{FnProblem, Optimizer, Problem, Space, Stop, StopReason, Subject, Variable};
use memetic::{Memetic, minimize};

/// The evaluations that it takes to reach `target`, which it must.
#[track_caller]
pub fn cost_to(problem: &mut impl Problem, target: f64, budget: u64, seed: u64) -> u64 {
    let mut optimizer = Optimizer::new(problem, Memetic::default(), budget, seed).unwrap();
    let outcome = optimizer.run_until(problem, Stop::new().at_target(target)).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Target, "seed {seed}: {:?}", outcome.best);
    outcome.evaluations
}

pub fn g09_target() -> f64 {
    Benchmark::named("g09").unwrap().target().unwrap()
}

fn unbounded() -> Variable {
    Variable::real(f64::NEG_INFINITY, f64::INFINITY)
}

#[test]
fn rosenbrock_is_solved_at_any_size() {
    for (size, budget) in [(60, 60_000), (61, 60_000), (100, 150_000)] {
        let space = Space::new(vec![Variable::real(-2.0, 2.0); size]);
        let mut rosenbrock = FnProblem::new(space, |x, out| {
            out.objective = x.windows(2).map(|x| 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2)).sum();
        });
        cost_to(&mut rosenbrock, 1e-8, budget, 1);
    }
}

#[test]
fn a_hundred_bounds_written_as_constraints_take_a_few_gradients() {
    let space = Space::new(vec![Variable::real(-100.0, 100.0); 100]).with_inequalities(100);
    let mut sum = FnProblem::new(space, |x, out| {
        out.objective = x.iter().sum();
        out.inequalities.iter_mut().zip(x).for_each(|(limit, x)| *limit = -20.0 - x);
    });
    cost_to(&mut sum, -2000.0 + 1e-6, 2000, 1);
}

#[test]
fn a_quadratic_on_the_simplex_is_solved_at_any_size() {
    for size in [60, 61, 500] {
        let weights: Vec<f64> = (0..size).map(|index| f64::from(1 + index % 10)).collect();
        let space = Space::new(vec![Variable::real(0.0, 1.0); weights.len()]).with_equalities(1);
        let mut quadratic = FnProblem::new(space.with_equality_tolerance(1e-9), |x, out| {
            out.objective = x.iter().zip(&weights).map(|(x, weight)| weight * x * x).sum();
            out.equalities[0] = x.iter().sum::<f64>() - 1.0;
        });
        // Each variable is inversely proportional to its weight.
        let optimum = 1.0 / weights.iter().map(|weight| 1.0 / weight).sum::<f64>();
        cost_to(&mut quadratic, optimum * (1.0 + 1e-6), 150 * weights.len() as u64, 1);
    }
}

#[test]
fn as_many_equalities_as_variables_are_met() {
    // Broyden's tridiagonal system.
    const SIZE: usize = 200;
    let space = Space::new(vec![Variable::real(-2.0, 0.0); SIZE]).with_equalities(SIZE).with_equality_tolerance(1e-9);
    let mut system = FnProblem::new(space, |x, out| {
        let at = |index: usize| x.get(index).copied().unwrap_or(0.0);
        out.objective = 0.0;
        for (i, residual) in out.equalities.iter_mut().enumerate() {
            *residual = (3.0 - 2.0 * x[i]) * x[i] - at(i.wrapping_sub(1)) - 2.0 * at(i + 1) + 1.0;
        }
    });
    cost_to(&mut system, 0.0, 20 * SIZE as u64, 1);
}

#[test]
fn an_optimum_on_a_constraint_is_reached_to_the_last_digits() {
    let space = Space::new(vec![Variable::real(-5.0, 5.0); 9]).with_inequalities(1);
    let mut slope = FnProblem::new(space, |x, out| {
        out.objective = 1000.0 * x.iter().sum::<f64>();
        out.inequalities[0] = x.iter().map(|x| x * x).sum::<f64>() - 4.0;
    });
    for seed in 0..5 {
        cost_to(&mut slope, -6000.0 + 1e-9, 3000, seed);
    }
}

#[test]
fn absurd_or_missing_bounds_cost_little() {
    let mut g09 = Benchmark::named("g09").unwrap().problem().unwrap();
    for bound in [1e9, 1e20, f64::MAX, f64::INFINITY] {
        let space = Space::new(vec![Variable::real(-bound, bound); 7]).with_inequalities(4);
        let mut loose = FnProblem::new(space, |x, out| g09.evaluate(x, out));
        for seed in 0..5 {
            cost_to(&mut loose, g09_target(), 1000, seed);
        }
    }
}

#[test]
fn an_optimum_far_from_zero_is_found_without_bounds() {
    let mut power = FnProblem::new(Space::new([unbounded()]).with_inequalities(1), |x, out| {
        [out.objective, out.inequalities[0]] = [x[0].powi(5), 1000.0 - x[0]];
    });
    let best = minimize(&mut power, 500, 1).unwrap().best;
    assert!(best.feasible && (best.evaluation.objective / 1e15 - 1.0).abs() < 1e-12, "{best:?}");
}

#[test]
fn an_integer_far_from_zero_is_found_within_loose_bounds() {
    let space = Space::new([Variable::integer(0, 1_000_000_000_000), unbounded()]);
    let mut bowl = FnProblem::new(space, |x, out| {
        out.objective = (x[0] - 712_345_678.0).abs() + (x[1] + 40.0).powi(2);
    });
    cost_to(&mut bowl, 1e-6, 20_000, 1);
}

#[test]
fn the_whole_of_each_tolerance_is_used() {
    let space = Space::new(vec![Variable::real(-1.0, 1.0); 3]).with_inequalities(1).with_equalities(2);
    let space = space.with_tolerance(Subject::Inequality(0), 0.25).with_tolerance(Subject::Equality(1), 1e-12);
    let mut problem = FnProblem::new(space, |x, out| {
        [out.objective, out.inequalities[0]] = [-x.iter().sum::<f64>(), x[0]];
        out.equalities.copy_from_slice(&x[1..]);
    });
    let x = minimize(&mut problem, 500, 1).unwrap().best.x;
    assert!((x[0] - 0.25).abs() < 1e-9 && (x[1] - 1e-4).abs() < 1e-9 && x[2].abs() <= 1e-12, "{x:?}");
}
