//! Each handler on populations small enough to work out from its formulas.

use black_box_tests::assert_close;
use constraints::*;
use ga_core::genetic::{Genetic, Handler, Population};
use ga_core::{Evaluation, FnProblem, Optimizer, Random, Sample, Space, Variable};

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

fn in_generation(generation: u64, points: &[Point]) -> Population {
    let mut population = population(points);
    population.generation = generation;
    population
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
    let mut apm = started(Apm::steady_state(), &MIXED);
    assert_eq!((apm.reference, &apm.coefficients[..]), (10.0, &[8.0, 4.0][..]));
    assert_fitness(&apm, MIXED, [10.0, 20.0, 18.0, 46.0]);
    apm.keeps_objective = false;
    assert_fitness(&apm, MIXED, [10.0, 20.0, 18.0, 42.0]);
    assert_fitness(&started(Apm::generational(), &MIXED), MIXED, [10.0, 20.0, 21.6, 52.4]);
    assert_eq!(started(Apm::steady_state(), &MIXED[2..]).reference, 14.0);
}

#[test]
fn apm_lowers_a_coefficient_only_if_allowed() {
    let later = population(&[(10.0, [0.0, 0.0]), (5.0, [0.0, 2.0])]);
    for (monotonic, expected) in [(true, [8.0, 10.0]), (false, [0.0, 10.0])] {
        let mut apm = started(Apm::steady_state(), &MIXED);
        apm.monotonic = monotonic;
        apm.update(&later);
        assert_eq!(apm.coefficients, expected);
        apm.update(&population(&MIXED[..2]));
        assert_eq!(apm.coefficients, expected);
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
    assert_close(&started(Lagrangian::new(), &spoilt.concat()).penalties, &[2.0, 2.0], 1e-14);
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
    let mut least = started(Lagrangian::new(), &MIXED);
    least.least_objective = true;
    least.update(&population(&MIXED));
    assert_close(&least.multipliers, &[25.0 / 9.0; 2], 1e-14);
}

#[test]
fn the_lagrangian_has_positive_coefficients_for_a_mean_objective_of_zero_or_less() {
    let balanced = [(-2.0, [0.0, 0.0]), (2.0, [0.0, 0.0])];
    // f_mean = −2 and f_best = −3, so a = 1.5. The violations have n = 2 and 0.
    let negative = [(-3.0, [0.0, 0.0]), (-1.0, [2.0, 0.0])];
    for (points, multipliers, penalties) in [(balanced, [3.0; 2], [1.0; 2]), (negative, [2.0, 6.0], [0.5, 1.5])] {
        let mut handler = started(Lagrangian::new(), &points);
        handler.update(&population(&points));
        assert_eq!([handler.multipliers, handler.penalties], [multipliers, penalties]);
    }
}

#[test]
fn the_classic_lagrangian_steps_its_multipliers_at_the_best_member() {
    let mut handler = started(ClassicLagrangian::default(), &MIXED[2..]);
    handler.update(&population(&MIXED[2..]));
    assert_fitness(&handler, [MIXED[0], MIXED[3]], [9.5, 46.0]);
    assert_eq!([handler.multipliers, handler.penalties], [[2.0, 0.0], [4.0; 2]]);
}

#[test]
fn the_surveyed_penalties_follow_their_schedules() {
    let (worst, fourth) = ([MIXED[3]], in_generation(4, &MIXED));
    assert_fitness(&StaticPenalty::new(2.0), worst, [40.0]);
    let (mut dynamic, mut annealing) = (DynamicPenalty::default(), AnnealingPenalty::new(1.0, 0.5));
    dynamic.update(&fourth);
    annealing.update(&fourth);
    assert_fitness(&dynamic, worst, [14.0 + 4.0 * 13.0]);
    assert_fitness(&annealing, worst, [14.0 + 4.0 * 13.0]);
    for (points, coefficient) in [(&MIXED[..], 0.25), (&MIXED[2..], 3.0)] {
        let mut bean = started(BeanPenalty::new(4.0, 3.0, 2), points);
        (0..2).for_each(|_| bean.update(&in_generation(2, points)));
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

#[test]
fn the_count_penalty_ignores_the_size_of_a_violation() {
    let handler = started(CountPenalty::default(), &MIXED);
    assert_fitness(&handler, MIXED, [10.0, 20.0, 1e9 - 1e9 / 2.0, 1e9]);
    assert_eq!(handler.fitness(&sample(MIXED[2])), handler.fitness(&sample((-5.0, [0.0, 70.0]))));
    assert!(handler.fitness(&sample((1e12, [0.0, 0.0]))) < handler.fitness(&sample(MIXED[2])));
}

#[test]
fn the_level_penalty_charges_each_violation_at_its_level() {
    let points = [MIXED[0], MIXED[2], MIXED[3], (0.0, [0.1, 20.0])];
    assert_fitness(&LevelPenalty::default(), points, [10.0, 4.0 + 200.0, 14.0 + 500.0 * 13.0, 1.0 + 1000.0 * 400.0]);
    let own = LevelPenalty::new([(0.0, 1.0), (2.5, 10.0)]).with_levels_of(1, [(0.0, 7.0)]);
    assert_fitness(&own, [MIXED[3]], [14.0 + 10.0 * 9.0 + 7.0 * 4.0]);
}

#[test]
fn the_distance_penalty_adds_the_length_of_the_violations() {
    assert_fitness(&DistancePenalty, [MIXED[0], MIXED[2], (1.0, [3.0, 4.0])], [10.0, 5.0, 6.0]);
}

#[test]
fn the_varying_penalty_grows_with_the_square_of_the_budget_spent() {
    let (mut handler, mut halfway) = (VaryingPenalty::new(8.0, 4.0), population(&MIXED));
    halfway.progress = 0.5;
    handler.update(&halfway);
    assert_fitness(&handler, MIXED, [10.0, 20.0, 4.0 + 12.0 / 4.0, 14.0 + 44.0 / 4.0]);
}

#[test]
fn the_steady_state_loop_keeps_a_schedule_going_when_no_child_enters() {
    // Every point is alike and infeasible, so the loop has no reason of its own to update.
    let mut problem = FnProblem::new(space(), |_, out| out.inequalities.copy_from_slice(&[1.0, 0.0]));
    let genetic = Genetic::steady_state(VaryingPenalty::new(1.0, 0.0)).with_population(10);
    let mut optimizer = Optimizer::new(&problem, genetic, 100, 1).unwrap();
    optimizer.run(&mut problem).unwrap();
    // The last generation began with the 91st evaluation.
    assert_fitness(&optimizer.algorithm().handler, [(0.0, [1.0, 0.0])], [0.91 * 0.91]);
}

#[test]
fn each_coevolving_pair_of_weights_rules_for_its_turn() {
    let weights = |handler: &CoevolutionaryPenalty| {
        let [one, two] = [1.0, 2.0].map(|violation| handler.fitness(&sample((0.0, [violation, 0.0]))).value());
        [two - one, 2.0 * one - two]
    };
    let mut handler = started(CoevolutionaryPenalty::new(3, 2), &MIXED);
    let [per_amount, per_constraint] = weights(&handler);
    assert!([per_amount, per_constraint].iter().all(|weight| weight.fract() == 0.0 && (1.0..=999.0).contains(weight)));
    assert_fitness(&handler, [MIXED[0], MIXED[3]], [10.0, 14.0 + 5.0 * per_amount + 2.0 * per_constraint]);

    let mut rulers = Vec::new();
    for generation in 2..=7 {
        // Only the second pair leaves feasible members.
        let members = if generation == 5 { &MIXED[..2] } else { &MIXED[2..] };
        handler.update(&in_generation(generation, members));
        rulers.push(weights(&handler));
    }
    let [first, second, third] = [[per_amount, per_constraint], rulers[1], rulers[3]];
    assert!(first != second && second != third);
    assert_eq!(rulers, [first, second, second, third, third, second]);
}

#[test]
fn the_segregated_penalty_takes_the_better_of_two_ranks() {
    // With k = 1 the values are 10, 20, 5 and 27, and with k = 100 they are 10, 20, 104 and 1314.
    let handler = started(SegregatedPenalty::new(1.0, 100.0), &MIXED);
    assert_fitness(&handler, MIXED, [10.0, 20.0, 10.0, 1314.0]);
    // Mild values of 7.5, halfway from the first to the second, and of 3, which is 2 ahead of the first.
    assert_fitness(&handler, [(6.5, [1.0, 0.0]), (2.0, [1.0, 0.0])], [15.0, 8.0]);
}

#[test]
fn the_self_adaptive_fitness_lifts_the_worst_infeasible_member_to_the_largest_objective() {
    let growth = |share: f64| (2.0 * share).exp_m1() / 2.0_f64.exp_m1();
    // The largest violations are 3 and 2, so ι is 1/6 and 1. The worst is the third, whose f is below the best's.
    let handler = started(SelfAdaptiveFitness::default(), &MIXED);
    assert_fitness(&handler, MIXED, [10.0, 20.0, 20.0, 50.0 + 50.0 * growth(6.0)]);
    assert_fitness(&handler, [(5.0, [0.5, 0.0])], [8.0 + 8.0 * growth(0.5)]);
    // No infeasible member is below the best, so only the second penalty applies, with γ = 6/14.
    let handler = started(SelfAdaptiveFitness::default(), &[MIXED[0], MIXED[1], MIXED[3]]);
    assert_fitness(&handler, [MIXED[3], (7.0, [3.0, 0.0])], [20.0, 7.0 + 3.0 * growth(0.5)]);
    // Without a feasible member, the least infeasible is the best and keeps its objective.
    let members = [(8.0, [1.0, 0.0]), (2.0, [4.0, 0.0]), (9.0, [2.5, 0.0])];
    assert_fitness(&started(SelfAdaptiveFitness::default(), &members), members, [8.0, 9.0, 12.0 + 1.5 * growth(0.5)]);
}

#[test]
fn the_self_adaptive_fitness_remembers_a_best_member_that_has_left() {
    let drifted = [(6.0, [1.0, 0.0]), (2.0, [2.0, 0.0])];
    let mut handler = started(SelfAdaptiveFitness::default(), &MIXED);
    handler.update(&population(&drifted));
    // From the feasible 10, `s` is a half and 1, and the first penalty lifts both to it.
    assert_fitness(&handler, drifted, [10.0, 10.0]);
    assert_fitness(&started(handler, &drifted), drifted, [6.0, 6.0]);
}

#[test]
fn the_self_adaptive_fitness_survives_no_violations_and_an_objective_of_zero() {
    assert_fitness(&started(SelfAdaptiveFitness::default(), &MIXED[..2]), [MIXED[2]], [20.0]);
    let members = [(0.0, [0.0, 0.0]), (-1.0, [1.0, 0.0]), (3.0, [0.0, 0.0])];
    assert_fitness(&started(SelfAdaptiveFitness::default(), &members), members, [0.0, 3.0, 3.0]);
}

#[test]
fn the_near_feasibility_threshold_narrows_and_the_best_objectives_are_remembered() {
    // f_feasible − f_all is 6. Both thresholds start at 2, and are 1 in the first generation and 0.5 in the third.
    let mut handler = started(NearFeasibilityPenalty::new(1.0), &MIXED);
    assert_fitness(&handler, MIXED, [10.0, 20.0, 4.0 + 6.0, 14.0 + 6.0 * 13.0]);
    handler.update(&in_generation(3, &[(9.0, [0.0, 0.0])]));
    assert_fitness(&handler, [MIXED[2]], [4.0 + 5.0 * 4.0]);
    assert_fitness(&started(NearFeasibilityPenalty::new(0.0), &MIXED[2..]), [MIXED[2]], [4.0 + 10.0 / 4.0]);
}

#[test]
fn the_multiplicative_penalties_worsen_an_objective_of_either_sign() {
    let plain = started(MultiplicativePenalty::new(2.0), &MIXED);
    assert_fitness(&plain, [MIXED[0], MIXED[2], (-8.0, [0.5, 0.5])], [10.0, 8.0, -6.0]);
    let ranked = [(1e9, [1.0, 0.9]), (0.0, [1.0, 1.0]), MIXED[3]].map(|point| plain.fitness(&sample(point)));
    assert!(ranked.is_sorted_by(|a, b| a < b));
    // The largest violations are 3 and 2.
    let mut penalty = MultiplicativePenalty::default();
    penalty.adaptive = true;
    assert_fitness(&started(penalty, &MIXED), [MIXED[2], (6.0, [1.5, 1.0])], [4.0 * 6.0 / 5.0, 12.0]);
}

#[test]
fn ascheas_penalty_steers_toward_its_share_of_feasible_members() {
    // Σ f = 48 and Σ v = 6, so α starts at 8000. Half are feasible, which is not more than the target.
    let mut single = started(AscheaPenalty::new(0.5, 2.0), &MIXED);
    assert_fitness(&single, MIXED, [10.0, 20.0, 8004.0, 40_014.0]);
    (0..2).for_each(|_| single.update(&in_generation(2, &MIXED)));
    assert_fitness(&single, [MIXED[2]], [16_004.0]);
    single.update(&in_generation(3, &MIXED[..3]));
    assert_fitness(&single, [MIXED[2]], [8004.0]);
    // They start at 12,000 and 24,000. Half meet the first constraint, and three quarters the second.
    let mut each = AscheaPenalty::new(0.5, 2.0);
    each.per_constraint = true;
    each.start(&population(&MIXED));
    each.update(&in_generation(2, &MIXED));
    assert_fitness(&each, [MIXED[3]], [14.0 + 3.0 * 24_000.0 + 2.0 * 12_000.0]);
    assert_fitness(&started(AscheaPenalty::default(), &MIXED[..2]), [MIXED[2]], [5.0]);
}

#[test]
fn a_penalty_with_a_setting_out_of_range_is_refused() {
    let handlers: [&dyn Handler; 14] = [
        &LevelPenalty::new([]),
        &LevelPenalty::new([(1.0, 1.0)]),
        &LevelPenalty::new([(0.0, 1.0), (0.0, 2.0)]),
        &LevelPenalty::default().with_levels_of(0, [(0.0, -1.0)]),
        &VaryingPenalty::new(0.0, 0.0),
        &VaryingPenalty::new(1.0, f64::NAN),
        &CoevolutionaryPenalty::new(1, 1),
        &CoevolutionaryPenalty::new(2, 0),
        &SegregatedPenalty::new(0.0, 1.0),
        &SegregatedPenalty::new(2.0, 1.0),
        &NearFeasibilityPenalty::new(-1.0),
        &MultiplicativePenalty::new(0.0),
        &AscheaPenalty::new(1.0, 2.0),
        &AscheaPenalty::new(0.5, 1.0),
    ];
    for (index, handler) in handlers.iter().enumerate() {
        assert!(matches!(handler.validate(), Err(ga_core::Error::Setting { .. })), "{index}");
    }
}
