//! The quality of the default solver's results.
//!
//! It was developed on the bundled benchmarks and on the generated towers, so the tests of those only guard against a
//! loss. The tests whose names begin with `unseen` use trusses that it was not developed on.

use benchmarks::generate::{Sizes, tower, varied};
use benchmarks::{Benchmark, Suite};
use ga_core::{Evaluation, FnProblem, Optimizer, Outcome, Problem, Random, Space, Stop, StopReason, Variable};
use truss_sizing::Model;
use trussopt_solvers::BuiltIn;

fn run(solver: &str, problem: &mut (impl Problem + ?Sized), budget: u64, seed: u64, stop: Stop<'_>) -> Outcome {
    let solver = BuiltIn::named(solver, 0).unwrap();
    Optimizer::new(problem, solver, budget, seed).unwrap().run_until(problem, stop).unwrap()
}

fn minimize(problem: &mut impl Problem, budget: u64, seed: u64) -> Outcome {
    run("memetic", problem, budget, seed, Stop::new())
}

pub fn reaches(problem: &mut (impl Problem + ?Sized), target: f64, budget: u64, seed: u64) -> bool {
    run("memetic", problem, budget, seed, Stop::new().at_target(target)).stop_reason == StopReason::Target
}

#[test]
fn the_bundled_trusses_and_mechanical_designs_are_solved_within_their_budgets() {
    let is_quick =
        |each: &&Benchmark| !matches!(each.suite(), Suite::Cec2006 | Suite::Hard) && each.name() != "roof1152";
    for benchmark in Benchmark::all().iter().filter(is_quick) {
        let (target, budget) = (benchmark.target().unwrap(), benchmark.protocol().evaluations);
        assert!(reaches(&mut benchmark.problem().unwrap(), target, budget, 4242), "{}", benchmark.name());
    }
}

#[test]
fn benchmarks_are_still_solved_when_shifted_rescaled_and_permuted() {
    let mut random = Random::new(99);
    for name in ["g01", "g04", "g05", "g06", "g07", "g09", "g10", "g13", "g14", "g18", "g23", "welded-beam"] {
        let benchmark = Benchmark::named(name).unwrap();
        let mut inner = benchmark.problem().unwrap();
        let original = inner.space();
        let bounds: Vec<_> = original.variables().iter().map(Variable::bounds).collect();
        // Variable i is seen at the place (i + turn) mod n, on a range of its own.
        let turn = 1 + random.below(bounds.len() - 1);
        let mut magnitude = || 10.0_f64.powf(random.between(-3.0, 3.0));
        let frames: Vec<_> = bounds.iter().map(|_| magnitude()).map(|width| (width * -3.7, width)).collect();
        let (gain, weights) = (magnitude(), (0..original.inequalities()).map(|_| magnitude()).collect::<Vec<_>>());
        let space = Space::new(frames.iter().map(|&(start, width)| Variable::real(start, start + width)));
        let space = space.with_inequalities(original.inequalities()).with_equalities(original.equalities());
        let mut disguised = FnProblem::new(space, |y: &[f64], out: &mut Evaluation| {
            let x = bounds.iter().enumerate().map(|(index, &(lower, upper))| {
                let place = (index + turn) % y.len();
                (lower + (upper - lower) * (y[place] - frames[place].0) / frames[place].1).clamp(lower, upper)
            });
            inner.evaluate(&x.collect::<Vec<_>>(), out);
            out.objective = gain * (out.objective + 50.0);
            out.inequalities.iter_mut().zip(&weights).for_each(|(g, weight)| *g *= weight);
        });
        assert!(reaches(&mut disguised, gain * (benchmark.target().unwrap() + 50.0), 100_000, 1), "{name}");
    }
}

/// A redundant cantilever of random shape, loads and limit, with five groups of six sizes.
fn small_truss(random: &mut Random) -> Model {
    let nodes: Vec<_> = (0..6)
        .map(|node| format!("(id: {node}, at: [{}, {}])", node / 2 * 3, f64::from(node % 2) * random.between(1.5, 3.0)))
        .collect();
    let ends = [[0, 2], [1, 3], [2, 4], [3, 5], [2, 3], [4, 5], [0, 3], [1, 2], [2, 5], [3, 4]];
    let members: Vec<_> = (0..10)
        .map(|id| format!("(id: {id}, nodes: {:?}, group: \"{}\")", ends[id], (id + random.below(2)) % 5))
        .collect();
    let checks = "areas: [1, 3, 7, 12, 25, 60], stress_limit: (tension: 200, compression: 150), euler_coefficient: 8";
    let groups: Vec<_> = (0..5).map(|group| format!("(name: \"{group}\", material: \"steel\", {checks})")).collect();
    let text = format!(
        r#"(version: 1, units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
        materials: [(name: "steel", youngs_modulus: 210000, density: 7850)], nodes: [{}], members: [{}], groups: [{}],
        supports: [(node: 0, fix: "xy"), (node: 1, fix: "xy")], displacement_limits: [(directions: "y", limit: {})],
        load_cases: [(name: "down", self_weight: true, loads: [(node: 4, force: [0, {}])]),
                     (name: "back", loads: [(node: 5, force: [{}, 10])])])"#,
        nodes.join(","),
        members.join(","),
        groups.join(","),
        random.between(0.008, 0.03),
        random.between(-80.0, -20.0),
        random.between(-150.0, 0.0),
    );
    Model::parse(&text).unwrap()
}

#[test]
fn unseen_small_discrete_trusses_end_at_the_enumerated_optimum() {
    let mut random = Random::new(5);
    for seed in 0..20 {
        let mut problem = small_truss(&mut random).problem().unwrap();
        let space = problem.space();
        let designs = (0..6_u32.pow(5)).map(|code| {
            let sizes = space.variables().iter().zip(0..);
            let x = sizes.map(|(size, place)| size.decode((code / 6_u32.pow(place) % 6).into()));
            Evaluation::of(&mut problem, &x.collect::<Vec<_>>())
        });
        let lightest =
            designs.filter(|design| design.is_feasible(&space)).map(|design| design.objective).reduce(f64::min);
        let outcome = minimize(&mut problem, 2000, seed);
        assert_eq!(outcome.best.feasible.then_some(outcome.best.evaluation.objective), lightest, "truss {seed}");
    }
}

/// It was developed on generated trusses with seeds up to 150, and its docs report on those up to 200.
#[test]
fn unseen_generated_trusses_end_within_a_hundredth_of_a_longer_search() {
    let problems = (201..).map(|seed| (seed, Model::parse(&varied(seed).unwrap()).unwrap().problem().unwrap()));
    for (seed, mut problem) in problems.filter(|(_, problem)| problem.space().variables().len() <= 20).take(4) {
        let found = minimize(&mut problem, 2000, 1).best;
        let longer = run("memetic-whole-budget", &mut problem, 6000, 2, Stop::new()).best;
        assert!(found.feasible && found.evaluation.objective < 1.01 * longer.evaluation.objective, "truss {seed}");
    }
}

#[test]
fn the_name_memetic_selects_the_search_for_structures_on_a_truss() {
    let mut problem = Benchmark::named("truss10-topology-discrete").unwrap().problem().unwrap();
    let by_name = minimize(&mut problem, 300, 1);
    assert_eq!(by_name, truss_search::minimize(&mut problem, 300, 1).unwrap());
    assert_ne!(by_name, memetic::minimize(&mut problem, 300, 1).unwrap());
}

#[test]
fn seeds_agree_on_a_generated_tower() {
    for sizes in [Sizes::Continuous, Sizes::Catalog] {
        let mut problem = Model::parse(&tower(3, sizes)).unwrap().problem().unwrap();
        let [first, second] = [1, 2].map(|seed| minimize(&mut problem, 5000, seed).best);
        assert!(first.feasible && second.feasible);
        assert!((first.evaluation.objective / second.evaluation.objective - 1.0).abs() < 1e-4);
    }
}

#[test]
fn it_stops_early_unless_told_to_spend_the_budget() {
    let mut problem = Benchmark::named("truss120").unwrap().problem().unwrap();
    let mut run = |solver| run(solver, &mut problem, 8000, 1, Stop::new());
    let (early, whole) = (run("memetic"), run("memetic-whole-budget"));
    assert_eq!(early.stop_reason, StopReason::Converged);
    assert_eq!((whole.stop_reason, whole.evaluations), (StopReason::Budget, 8000));
    assert!(early.gradient_evaluations > 0);
    assert_eq!(run("memetic-blackbox").gradient_evaluations, 0);
}
