//! The default solver where gradients mislead: rounded, noisy, rotated, rugged and pass-or-fail problems.

use benchmarks::Benchmark;
use ga_core::{Evaluation, FnProblem, Problem, Random, Space, Variable};
use memetic::minimize;

use crate::cliffs::{cost_to, g09_target};
use crate::memetic_quality::reaches;

const SEEDS: std::ops::Range<u64> = 0..9;

/// g09, with `alter` applied to what it gives.
fn altered_g09(alter: impl Fn(&mut Evaluation)) -> impl Problem {
    let mut g09 = Benchmark::named("g09").unwrap().problem().unwrap();
    FnProblem::new(g09.space(), move |x, out| {
        g09.evaluate(x, out);
        alter(out);
    })
}

#[test]
fn rounded_outputs_cost_at_most_five_times_the_exact_ones() {
    let cost = |round: fn(f64) -> f64| -> u64 {
        let mut problem = altered_g09(|out| {
            out.objective = round(out.objective);
            out.inequalities.iter_mut().for_each(|value| *value = round(*value));
        });
        SEEDS.map(|seed| cost_to(&mut problem, round(g09_target()), 20_000, seed)).sum()
    };
    let exact = cost(|value| value);
    let in_single_precision = cost(|value| f64::from(value as f32));
    let to_six_digits = cost(|value| format!("{value:.5e}").parse().unwrap());
    assert!(in_single_precision.max(to_six_digits) <= 5 * exact, "{in_single_precision}, {to_six_digits}, {exact}");
}

#[test]
fn an_optimum_against_a_pass_or_fail_constraint_is_reached() {
    // The first is active at the optimum.
    let mut one_of_four = altered_g09(|out| out.inequalities[0] = f64::from(out.inequalities[0] > 0.0));
    let mut one_for_all = altered_g09(|out| {
        let fails = out.inequalities.iter().any(|&value| value > 0.0);
        out.inequalities.copy_from_slice(&[f64::from(fails), 0.0, 0.0, 0.0]);
    });
    for seed in 0..3 {
        assert!(reaches(&mut one_of_four, g09_target(), 100_000, seed));
        assert!(reaches(&mut one_for_all, g09_target(), 100_000, seed));
    }
}

#[test]
fn steps_and_noise_are_no_obstacle() {
    let space = Space::new(vec![Variable::real(-5.0, 5.0); 4]);
    let bowl = |x: &[f64]| x.iter().map(|x| (x - 1.3) * (x - 1.3)).sum::<f64>();
    let mut stairs = FnProblem::new(space.clone(), |x, out| out.objective = (20.0 * bowl(x)).floor());
    assert!(reaches(&mut stairs, 0.0, 20_000, 1));
    let mut noise = Random::new(8);
    let mut noisy = FnProblem::new(space, |x, out| out.objective = bowl(x) + 0.01 * noise.normal());
    assert!(bowl(&minimize(&mut noisy, 20_000, 1).unwrap().best.x) < 0.05);
}

type Function = fn(&[f64]) -> f64;

/// `function` of eight coordinates that are shifted, and turned so that each depends on every variable.
fn rotated(function: Function) -> impl Problem {
    const SIZE: usize = 8;
    let mut random = Random::new(17);
    let centre: Vec<f64> = (0..SIZE).map(|_| random.between(-3.0, 3.0)).collect();
    let turns: Vec<_> = (0..SIZE * SIZE).map(|_| random.between(0.0, 6.0).sin_cos()).collect();
    FnProblem::new(Space::new(vec![Variable::real(-5.0, 5.0); SIZE]), move |x, out| {
        let mut z: Vec<f64> = x.iter().zip(&centre).map(|(x, centre)| x - centre).collect();
        for (pair, (sine, cosine)) in turns.iter().enumerate() {
            let (i, j) = (pair / SIZE, pair % SIZE);
            if i < j {
                (z[i], z[j]) = (cosine * z[i] - sine * z[j], sine * z[i] + cosine * z[j]);
            }
        }
        out.objective = 100.0 + function(&z);
    })
}

#[test]
fn rotated_functions_are_solved_though_ill_conditioned_kinked_or_rugged() {
    let functions: [(&str, Function); 5] = [
        ("ellipsoid", |z| z.iter().zip(0..).map(|(z, i)| 8.0_f64.powi(i) * z * z).sum()),
        ("sharp ridge", |z| z[0] * z[0] + 100.0 * z[1..].iter().map(|z| z * z).sum::<f64>().sqrt()),
        ("largest", |z| z.iter().fold(0.0, |largest, z| z.abs().max(largest))),
        ("steps", |z| z.iter().zip(1..).map(|(z, i)| f64::from(i) * (10.0 * z).round().powi(2)).sum()),
        ("ripples", |z| {
            z.iter().map(|z| z.abs().sqrt() * (1.0 + (50.0 * z.abs().powf(0.2)).sin().powi(2))).sum::<f64>().powi(2)
        }),
    ];
    for (name, function) in functions {
        assert!(reaches(&mut rotated(function), 100.0 + 1e-8, 100_000, 1), "{name}");
    }
}

#[test]
fn categories_in_no_order_are_each_chosen_well() {
    // Each of six parts is made of one of twelve materials, and is as thin as its strength allows.
    let mut random = Random::new(3);
    let mut material = || (random.between(1.0, 9.0), random.between(1.0, 9.0));
    let parts: Vec<Vec<(f64, f64)>> = (0..6).map(|_| (0..12).map(|_| material()).collect()).collect();
    let least_cost =
        |part: &Vec<(f64, f64)>| part.iter().map(|(price, strength)| price / strength).fold(f64::MAX, f64::min);
    let optimum: f64 = parts.iter().map(least_cost).sum();
    let variables = [vec![Variable::categories(12); 6], vec![Variable::real(0.01, 2.0); 6]].concat();
    let mut problem = FnProblem::new(Space::new(variables).with_inequalities(6), |x, out| {
        out.objective = 0.0;
        for (index, part) in parts.iter().enumerate() {
            let ((price, strength), thickness) = (part[x[index] as usize], x[6 + index]);
            out.objective += price * thickness;
            out.inequalities[index] = 1.0 - strength * thickness;
        }
    });
    for seed in 0..3 {
        assert!(reaches(&mut problem, optimum + 1e-6, 100_000, seed));
    }
}
