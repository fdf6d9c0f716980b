//! Each handler on populations small enough to work out from its formulas.

use black_box_tests::assert_close;
use constraints::*;
use ga_core::genetic::{Handler, Population};
use ga_core::{Evaluation, Random, Sample, Space, Variable};

type Point = (f64, [f64; 2]);

/// Mean violations 1 and 0.5; among the violators, 2 and 2. The mean objective is 12.
const MIXED: [Point; 4] = [(10.0, [-1.0, -1.0]), (20.0, [0.0, -2.0]), (4.0, [1.0, -1.0]), (14.0, [3.0, 2.0])];

fn space() -> Space {
    Space::new([Variable::real(0.0, 1.0)]).with_inequalities(2)
}

fn sample((objective, inequalities): Point) -> Sample {
    Sample::new(&space(), vec![0.0], &Evaluation::new(objective, inequalities, []))
}

fn population(points: &[Point]) -> Population {
    Population::new(&space(), points.iter().copied().map(sample).collect())
}

fn started<H: Handler>(mut handler: H, points: &[Point]) -> H {
    handler.start(&population(points));
    handler
}

#[track_caller]
fn assert_fitness<const N: usize>(handler: &impl Handler, points: [Point; N], expected: [f64; N]) {
    assert_close(&points.map(|point| handler.fitness(&sample(point)).value()), &expected, 1e-14);
}

#[test]
fn apm_follows_its_formulas() {
    let apm = started(Apm::steady_state(), &MIXED);
    assert_eq!((apm.reference(), apm.coefficients()), (10.0, &[8.0, 4.0][..]));
    assert_fitness(&apm, MIXED, [10.0, 20.0, 18.0, 46.0]);
    assert_fitness(&started(Apm::steady_state().with_own_objective(false), &MIXED), MIXED, [10.0, 20.0, 18.0, 42.0]);
    assert_fitness(&started(Apm::generational(), &MIXED), MIXED, [10.0, 20.0, 21.6, 52.4]);
    assert_eq!(started(Apm::steady_state(), &MIXED[2..]).reference(), 14.0);
}

#[test]
fn apm_lowers_a_coefficient_only_if_allowed() {
    let later = population(&[(10.0, [0.0, 0.0]), (5.0, [0.0, 2.0])]);
    for (monotonic, expected) in [(true, [8.0, 10.0]), (false, [0.0, 10.0])] {
        let mut apm = started(Apm::steady_state().with_monotonic_coefficients(monotonic), &MIXED);
        apm.update(&later);
        assert_eq!(apm.coefficients(), expected);
        apm.update(&population(&MIXED[..2]));
        assert_eq!(apm.coefficients(), expected);
    }
}

#[test]
fn apm_never_ties_an_infeasible_point_with_the_best_feasible_one() {
    for best in [0.0, -3.0, 1e20] {
        for other in [(best, [0.0, 0.0]), (best, [1.0, 0.0])] {
            let apm = started(Apm::steady_state(), &[(best, [0.0, 0.0]), other]);
            for violation in [1e-300, 1.0] {
                assert!(apm.fitness(&sample((best - 1.0, [0.0, violation]))).value() > best);
            }
        }
    }
}

#[test]
fn values_that_are_not_finite_stay_out_of_the_means() {
    let spoilt = [&MIXED[..], &[(f64::NAN, [9.0, 9.0]), (f64::NEG_INFINITY, [0.0, 0.0]), (1.0, [f64::INFINITY, 0.0])]];
    assert_fitness(&started(Apm::generational(), &spoilt.concat()), MIXED, [10.0, 20.0, 21.6, 52.4]);
    assert_close(started(Lagrangian::new(), &spoilt.concat()).penalties(), &[2.0, 2.0], 1e-14);
}

#[test]
fn the_lagrangians_follow_their_formulas() {
    let mut plain = started(Lagrangian::new(), &MIXED);
    assert_fitness(&plain, MIXED, [10.0, 20.0, 6.0, 40.0]);
    // a = 7/6, so r = 7/18 and λ = 77/18.
    plain.update(&population(&MIXED));
    assert_fitness(&plain, MIXED, [10.0, 20.0, 4.0 + 84.0 / 18.0, 14.0 + (5.0 * 77.0 + 13.0 * 7.0) / 18.0]);
    let mut modified = started(Lagrangian::modified(), &MIXED);
    modified.update(&population(&MIXED));
    assert_fitness(&modified, MIXED, [10.0, 20.0, 4.0 + 182.0 / 18.0, 14.0 + (7.0 * 77.0 + 25.0 * 7.0) / 18.0]);
    let mut least = started(Lagrangian::new().with_least_objective(true), &MIXED);
    least.update(&population(&MIXED));
    assert_close(least.multipliers(), &[25.0 / 9.0; 2], 1e-14);
}

#[test]
fn the_lagrangian_survives_a_mean_of_zero_and_no_violations() {
    let balanced = [(-2.0, [0.0, 0.0]), (2.0, [0.0, 0.0])];
    let mut handler = started(Lagrangian::new(), &balanced);
    handler.update(&population(&balanced));
    assert_eq!((handler.multipliers(), handler.penalties()), (&[3.0; 2][..], &[1.0; 2][..]));
}

#[test]
fn the_classic_lagrangian_steps_its_multipliers_at_the_best_member() {
    let mut handler = started(ClassicLagrangian::default(), &MIXED[2..]);
    handler.update(&population(&MIXED[2..]));
    assert_eq!((handler.multipliers(), handler.penalties()), (&[2.0, 0.0][..], &[4.0; 2][..]));
    assert_fitness(&handler, [MIXED[0], MIXED[3]], [9.5, 46.0]);
}

#[test]
fn the_surveyed_penalties_follow_their_schedules() {
    let (worst, fourth) = ([MIXED[3]], population(&MIXED).at_generation(4));
    assert_fitness(&StaticPenalty::new(2.0), worst, [40.0]);
    let (mut dynamic, mut annealing) = (DynamicPenalty::default(), AnnealingPenalty::new(1.0, 0.5));
    dynamic.update(&fourth);
    annealing.update(&fourth);
    assert_fitness(&dynamic, worst, [14.0 + 4.0 * 13.0]);
    assert_fitness(&annealing, worst, [14.0 + 4.0 * 13.0]);
    for (points, coefficient) in [(&MIXED[..], 0.25), (&MIXED[2..], 3.0)] {
        let mut bean = started(BeanPenalty::new(4.0, 3.0, 2), points);
        (0..2).for_each(|_| bean.update(&population(points).at_generation(2)));
        assert_fitness(&bean, worst, [14.0 + coefficient * 13.0]);
    }
}

#[test]
fn the_ranking_handlers_order_as_described() {
    let [good, poor, near, far] = MIXED.map(sample);
    assert!([&good, &poor, &near, &far].map(|member| FeasibilityRules.fitness(member)).is_sorted_by(|a, b| a < b));
    assert!(DeathPenalty.fitness(&poor) < DeathPenalty.fitness(&near));
    assert_eq!(DeathPenalty.fitness(&near), DeathPenalty.fitness(&far));
    let (ranking, mut random) = (StochasticRanking::default(), Random::new(1));
    let mut wins = |a, b| (0..10_000).filter(|_| ranking.prefers(a, b, &mut random)).count();
    assert!((4300..4700).contains(&wins(&near, &good)));
    assert_eq!(wins(&good, &poor), 10_000);
}
