//! What has hurt users of other optimisers, tried on every solver.

use experiments::{BuiltIn, GeneticRecipe, Recipe, SearchRecipe};
use ga_core::genetic::{Crossover, Mutation};
use ga_core::structured::{Links, Role};
use ga_core::{
    Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Request, Space, Stop, StopReason, Subject, Variable,
};

const POPULATION: usize = 20;

pub fn solvers() -> impl Iterator<Item = (String, BuiltIn)> {
    let pairs = Crossover::NAMED.iter().zip(Mutation::NAMED.iter().cycle()).map(|(a, b)| format!("{}+{}", a.0, b.0));
    Recipe::names().into_iter().chain(pairs).map(|name| {
        let solver = Recipe::named(&name).unwrap().build(POPULATION);
        (name, solver)
    })
}

fn every_search_under_every_handler() -> impl Iterator<Item = (String, BuiltIn)> {
    let mut handlers = Recipe::names();
    handlers.retain(|name| GeneticRecipe::named(name).is_some_and(|recipe| !recipe.generational));
    let searches = Recipe::names().into_iter().filter(|name| SearchRecipe::named(name).is_some());
    let names =
        searches.flat_map(move |search| handlers.clone().into_iter().map(move |each| format!("{search}:{each}")));
    names.map(|name| (name.clone(), BuiltIn::named(&name, POPULATION).unwrap()))
}

fn square() -> Space {
    Space::new(vec![Variable::real(-1.0, 1.0); 2]).with_inequalities(1)
}

/// Runs every solver, checks what must hold on any problem, and shows `check` each outcome and the points evaluated.
fn run_all(
    space: &Space,
    budget: u64,
    function: impl Fn(&[f64]) -> [f64; 2],
    check: impl Fn(&Outcome, &[Vec<f64>]) -> bool,
) {
    for (name, solver) in solvers() {
        let mut points = Vec::new();
        let mut problem = FnProblem::new(space.clone(), |x, out| {
            points.push(x.to_vec());
            [out.objective, out.inequalities[0]] = function(x);
        });
        let outcome = Optimizer::new(&problem, solver, budget, 7).unwrap().run(&mut problem).unwrap();
        assert_eq!(outcome.evaluations, points.len() as u64, "{name}");
        let stopped_early = name.starts_with("memetic")
            && matches!(outcome.stop_reason, StopReason::Converged | StopReason::Unconfirmed);
        assert!(outcome.evaluations == budget || (stopped_early && outcome.evaluations < budget), "{name}");
        for (value, variable) in points.iter().flat_map(|x| x.iter().zip(space.variables())) {
            let (lower, upper) = variable.bounds();
            assert!(value.is_finite() && (lower..=upper).contains(value), "{name} evaluated {value}");
            assert!(variable.choices().is_none() || value.fract() == 0.0, "{name} evaluated {value}");
        }
        let standing = |x: &[f64]| match function(x) {
            [f, g] if f.is_finite() && g.is_finite() => (g.max(0.0), if g > 0.0 { 0.0 } else { f }),
            _ => (f64::INFINITY, 0.0),
        };
        let best = standing(&outcome.best.x);
        assert!(points.iter().all(|x| standing(x) >= best), "{name} passed over a better point");
        assert_eq!(outcome.best.x, points[outcome.best.found_at as usize - 1], "{name}");
        assert_eq!(outcome.best.evaluation.objective.to_bits(), function(&outcome.best.x)[0].to_bits(), "{name}");
        assert_eq!(outcome.best.feasible, best.0 == 0.0, "{name}");
        assert!(check(&outcome, &points), "{name}: {outcome:?}");
    }
}

#[test]
fn values_not_finite_in_part_of_the_box_are_avoided() {
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let sound = |outcome: &Outcome, _: &[Vec<f64>]| outcome.best.feasible && outcome.best.x[0] < 0.3;
        run_all(&square(), 600, |x| [if x[0] < 0.0 { bad } else { x[0] + x[1] * x[1] }, -1.0], sound);
        run_all(&square(), 600, |x| [x[0], if x[0] < 0.0 { bad } else { -1.0 }], sound);
    }
}

#[test]
fn values_never_finite_give_an_infeasible_result() {
    for bad in [f64::NAN, f64::INFINITY] {
        run_all(&square(), 500, |_| [bad, -1.0], |outcome, _| outcome.best.max_violation == f64::INFINITY);
    }
}

#[test]
fn huge_values_overflow_nothing() {
    run_all(&square(), 500, |x| [x[0] * 1e308, x[1] * 1e308], |outcome, _| outcome.best.feasible);
}

#[test]
fn variables_with_equal_bounds_stay_fixed() {
    let fixed =
        [Variable::real(2.5, 2.5), Variable::integer(-4, -4), Variable::catalog([7.0]), Variable::categories(1)];
    let sum = |x: &[f64]| [x.iter().sum(), -1.0];
    run_all(&Space::new(fixed.clone()).with_inequalities(1), 200, sum, |outcome, _| {
        outcome.best.x == [2.5, -4.0, 7.0, 0.0]
    });
    let one_free = Space::new(fixed.into_iter().chain([Variable::real(0.0, 1.0)])).with_inequalities(1);
    run_all(&one_free, 500, sum, |outcome, _| outcome.best.x[4] < 0.2);
}

#[test]
fn integers_beyond_32_bits_stay_whole() {
    let space = Space::new([Variable::integer(-3_000_000_000, 3_000_000_000)]).with_inequalities(1);
    run_all(&space, 500, |x| [-x[0], -1.0], |outcome, _| outcome.best.x[0] > f64::from(i32::MAX));
}

#[test]
fn the_ends_of_an_integer_or_of_categories_are_sampled_fairly() {
    for variable in [Variable::integer(0, 3), Variable::categories(4)] {
        let space = Space::new(vec![variable; 6]);
        for (name, solver) in solvers() {
            let mut counts = [0.0_f64; 4];
            for seed in 0..500 {
                let mut optimizer = Optimizer::for_space(space.clone(), solver.clone(), 100, seed).unwrap();
                let Request::Evaluate(points) = optimizer.ask() else { panic!() };
                points[0].iter().for_each(|&value| counts[value as usize] += 1.0);
            }
            assert!(counts.iter().all(|count| (count - 750.0).abs() < 100.0), "{name}: {counts:?}");
        }
    }
}

#[test]
fn missing_bounds_are_no_obstacle() {
    let variables = [
        Variable::real(f64::NEG_INFINITY, f64::INFINITY),
        Variable::real(1.0, f64::INFINITY),
        Variable::real(f64::NEG_INFINITY, -2.0),
    ];
    let function = |x: &[f64]| [(x[0] - 1.0).abs() + x[1] - x[2], 0.5 - x[0]];
    let is_near = |outcome: &Outcome, _: &[Vec<f64>]| outcome.best.feasible && outcome.best.evaluation.objective < 4.5;
    run_all(&Space::new(variables).with_inequalities(1), 1500, function, is_near);
}

#[test]
fn an_objective_without_a_floor_draws_only_finite_points() {
    for (lower, upper) in
        [(f64::NEG_INFINITY, f64::INFINITY), (f64::MIN, f64::MAX), (-1e20, 1e20), (1e308, f64::INFINITY)]
    {
        let space = Space::new(vec![Variable::real(lower, upper); 2]).with_inequalities(1);
        run_all(&space, 3000, |x| [-x[0], -1.0], |outcome, _| outcome.best.x[0] > 4.0);
    }
}

#[test]
fn the_cheapest_category_that_passes_is_found() {
    let (costs, strengths) = ([5.0, 0.0, 9.0, 2.0, 7.0], [1.0, -1.0, 1.0, 1.0, 1.0]);
    let space = Space::new([Variable::categories(5), Variable::real(0.0, 1.0)]).with_inequalities(1);
    let function = |x: &[f64]| [costs[x[0] as usize] + x[1], -strengths[x[0] as usize]];
    run_all(&space, 600, function, |outcome, _| outcome.best.x[0] == 3.0);
}

#[test]
fn each_constraint_is_judged_by_its_own_tolerance() {
    let space = square().with_equalities(1);
    let space = space.with_tolerance(Subject::Inequality(0), 0.25).with_tolerance(Subject::Equality(0), 0.5);
    let mut problem = FnProblem::new(space, |x, out| {
        [out.objective, out.inequalities[0], out.equalities[0]] = [-x[0] - x[1], x[0], x[1]];
    });
    for (name, solver) in solvers() {
        let best = Optimizer::new(&problem, solver, 1500, 7).unwrap().run(&mut problem).unwrap().best;
        assert!(best.feasible && best.x[0] <= 0.25 && best.x[1] <= 0.5, "{name}: {best:?}");
        assert!(best.evaluation.objective < -0.4 && best.evaluation.inequalities == best.x[..1], "{name}: {best:?}");
    }
}

#[test]
fn an_optimum_in_a_corner_draws_no_step_out_of_bounds() {
    let space =
        Space::new([Variable::real(0.0, 1e-9), Variable::real(1e9, 1e9 + 1.0), Variable::catalog([1.0, 5.0, 6.0])]);
    let function = |x: &[f64]| [x[0].sqrt() + (1e9 + 1.0 - x[1]).sqrt() + x[2], -1.0];
    run_all(&space.with_inequalities(1), 600, function, |outcome, _| outcome.best.x[2] == 1.0);
}

#[test]
fn any_budget_is_kept_exactly() {
    for budget in [1, 2, 3, 19, 20, 21, 22, 23, 41] {
        run_all(&square(), budget, |x| [x[0], x[1]], |_, points| !points.is_empty());
    }
}

#[test]
fn without_a_feasible_point_the_least_violating_is_marked() {
    run_all(&square(), 500, |x| [x[0], 1.0 + x[1] * x[1]], |outcome, _| outcome.best.max_violation < 1.05);
    run_all(&square(), 500, |x| [x[0], 1.0], |outcome, _| outcome.best.max_violation == 1.0);
    run_all(&square(), 500, |_| [0.0, 1.0], |outcome, _| !outcome.best.feasible);
}

#[test]
fn a_first_population_without_a_feasible_point_is_no_obstacle() {
    let disc = |x: &[f64]| (x[0] - 0.3).hypot(x[1] + 0.2) - 0.06;
    let has_come_in = |outcome: &Outcome, points: &[Vec<f64>]| outcome.best.feasible && disc(&points[0]) > 0.0;
    run_all(&square(), 4000, |x| [disc(x), disc(x)], has_come_in);
}

#[test]
fn a_tempting_infeasible_point_is_never_the_result() {
    run_all(&square(), 800, |x| [-1e6 * x[0], 1e-9 * x[0]], |outcome, _| outcome.best.x[0] <= 0.0);
}

#[test]
fn a_wrong_answer_is_refused_and_changes_nothing() {
    let mut problem = FnProblem::new(square(), |x, out| [out.objective, out.inequalities[0]] = [x[0], x[1]]);
    for (name, solver) in solvers() {
        let mut optimizer = Optimizer::new(&problem, solver, 150, 3).unwrap();
        let unbroken = optimizer.clone().run(&mut problem).unwrap();
        assert_eq!(optimizer.tell(&[]), Err(Error::OutOfTurn));
        while let Request::Evaluate(points) = optimizer.ask() {
            let points = points.to_vec();
            assert_eq!(optimizer.ask(), Request::Evaluate(&points));
            let results: Vec<_> = points.iter().map(|x| Evaluation::of(&mut problem, x)).collect();
            let mut misshapen = results.clone();
            misshapen[points.len() - 1] = Evaluation::new(-9.0, [], []);
            assert!(matches!(optimizer.tell(&results[1..]), Err(Error::Length { .. })));
            assert!(matches!(optimizer.tell(&misshapen), Err(Error::Length { .. })));
            assert_eq!(optimizer.tell_sensitivities(&Default::default()), Err(Error::OutOfTurn));
            optimizer.tell(&results).unwrap();
            assert_eq!(optimizer.tell(&results), Err(Error::OutOfTurn));
        }
        assert_eq!(optimizer.best(), Some(unbroken.best), "{name}");
    }
}

fn assert_resumes_exactly<P: Problem>(
    solvers: impl Iterator<Item = (String, BuiltIn)>,
    problem: &str,
    budget: u64,
    make: impl Fn() -> P,
) {
    for (name, solver) in solvers {
        let mut optimizer = Optimizer::for_space(make().space(), solver, budget, 5).unwrap();
        let mut unbroken = optimizer.clone();
        let expected = unbroken.run(&mut make()).unwrap();
        let outcome = loop {
            let (mut saved, pause) = (Vec::new(), optimizer.progress().evaluations + 37);
            ciborium::into_writer(&optimizer, &mut saved).unwrap();
            optimizer = ciborium::from_reader(&saved[..]).unwrap();
            let outcome = optimizer.run_until(&mut make(), Stop::new().when(|now| now.evaluations >= pause)).unwrap();
            if outcome.stop_reason != StopReason::Callback {
                break outcome;
            }
        };
        assert_eq!((outcome, optimizer.improvements()), (expected, unbroken.improvements()), "{name} on {problem}");
    }
}

#[test]
fn a_run_restored_at_any_moment_continues_bit_for_bit() {
    for problem in ["truss25-discrete", "truss10-continuous", "truss10-topology-discrete", "g05", "pressure-vessel"] {
        assert_resumes_exactly(solvers(), problem, 400, || {
            benchmarks::Benchmark::named(problem).unwrap().problem().unwrap()
        });
    }
    // Rough, and long enough for every black-box search to have a turn.
    let variables =
        [Variable::real(f64::NEG_INFINITY, f64::INFINITY), Variable::real(0.0, 1e20), Variable::categories(4)];
    let space = Space::new(variables).with_inequalities(2).with_tolerance(Subject::Inequality(0), 0.1);
    assert_resumes_exactly(solvers(), "loose bounds and categories", 4000, || {
        FnProblem::new(space.clone(), |x, out| {
            out.objective = (x[0] - x[2]).abs() + x[1] + (7.0 * x[0]).sin() + (3.0 * x[2]).cos();
            out.inequalities.copy_from_slice(&[1.0 - x[1], f64::from(x[0] + x[1] > 4.0)]);
        })
    });
}

#[test]
fn any_search_works_with_any_handler_on_every_kind_of_variable() {
    let variables = [
        Variable::real(0.0, f64::INFINITY),
        Variable::integer(-500, 500),
        Variable::catalog([1.0, 2.0, 4.0]),
        Variable::categories(3),
    ];
    let make = || {
        FnProblem::new(Space::new(variables.clone()).with_inequalities(1), |x, out| {
            out.objective = x[0] + x[1].abs() / 100.0 + x[2] + [1.0, 0.0, f64::NAN][x[3] as usize];
            out.inequalities[0] = 1.0 - x[0];
        })
    };
    assert_resumes_exactly(every_search_under_every_handler(), "four kinds", 500, make);
    for (name, solver) in every_search_under_every_handler() {
        let outcome = Optimizer::new(&make(), solver, 5000, 1).unwrap().run(&mut make()).unwrap();
        // The least is 2.
        assert!(outcome.best.feasible && outcome.best.evaluation.objective < 2.9, "{name}: {outcome:?}");
    }
}

#[test]
fn a_bad_space_or_budget_is_a_typed_error() {
    let bad = [
        Variable::real(1.0, 0.0),
        Variable::real(f64::INFINITY, f64::INFINITY),
        Variable::real(f64::NAN, 1.0),
        Variable::categories(0),
        Variable::integer(0, i64::MAX),
        Variable::catalog([]),
    ];
    for (_, solver) in solvers() {
        for variable in bad.clone() {
            let made = Optimizer::for_space(Space::new([Variable::real(0.0, 1.0), variable]), solver.clone(), 10, 1);
            assert!(matches!(made, Err(Error::Variable { index: 1, .. })));
        }
        let unknown_switch = Links { roles: vec![Role::Switch; 2], overlapping_groups: vec![[0, 2]], caps: Vec::new() };
        for links in [Links::default(), unknown_switch] {
            let made = Optimizer::for_space(square().with_links(links), solver.clone(), 10, 1);
            assert!(matches!(made, Err(Error::Length { .. })));
        }
        assert!(matches!(Optimizer::for_space(square(), solver, 0, 1), Err(Error::Setting { .. })));
    }
}

#[test]
fn a_sample_lists_every_violated_constraint_in_order() {
    for count in [0, 1, 7, 8, 9, 63, 64, 65, 200] {
        let space = square().with_inequalities(count);
        let mut evaluation = Evaluation::default();
        evaluation.reset(&space);
        evaluation.objective = 0.0;
        evaluation.inequalities = (0..count).map(|index| (index * index % 7) as f64 - 1.0).collect();
        let sample = ga_core::Sample::new(&space, vec![0.0; 2], &evaluation);
        let found: Vec<_> = sample.violations().iter().map(|each| (each.constraint, each.amount)).collect();
        let expected: Vec<_> = evaluation.inequalities.into_iter().enumerate().filter(|&(_, g)| g > 0.0).collect();
        assert_eq!(found, expected);
    }
}
