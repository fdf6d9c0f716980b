//! The default solver on large discrete problems, and what it says of its result. It was developed on these trusses.

use benchmarks::{Benchmark, generate};
use ga_core::{
    Basis, Evaluation, FnProblem, Optimizer, Problem, Random, Sensitivities, Space, Stop, StopReason, Subject, Variable,
};
use memetic::{Memetic, Settings, minimize};
use truss_sizing::Model;

#[test]
fn hard_discrete_trusses_come_near_their_best_known_weights() {
    for (name, allowance) in [("truss200-discrete", 1.01), ("tower160-discrete", 1.001), ("tower942-discrete", 1.001)] {
        let benchmark = Benchmark::named(name).unwrap();
        let mut problem = benchmark.problem().unwrap();
        let stop = Stop::new().at_target(allowance * benchmark.best_known().unwrap());
        let outcome = Optimizer::new(&problem, Memetic::default(), 2000, 7).unwrap().run_until(&mut problem, stop);
        assert_eq!(outcome.unwrap().stop_reason, StopReason::Target, "{name}");
    }
}

#[test]
fn a_design_exactly_on_a_limit_is_feasible_to_the_search_and_to_the_analysis() {
    let x = [
        0.1, 0.954, 0.347, 0.1, 2.142, 0.347, 0.1, 3.131, 0.1, 4.805, 0.44, 0.1, 5.952, 0.1, 6.572, 0.539, 0.347,
        8.525, 0.1, 9.3, 0.954, 1.488, 10.85, 0.1, 13.33, 1.488, 6.572, 10.85, 14.29,
    ];
    let model = Benchmark::named("truss200-discrete").unwrap().model().unwrap().unwrap();
    let mut problem = model.problem().unwrap();
    assert!(Evaluation::of(&mut problem, &x).is_feasible(&problem.space()));
    let analysis = model.design(&x).unwrap().analyze().unwrap();
    assert!(analysis.feasible && analysis.max_utilization > 1.0 - 1e-12);
}

#[test]
fn a_frequency_problem_stops_soon_once_its_starts_agree() {
    let benchmark = Benchmark::named("truss200-frequency").unwrap();
    let outcome = minimize(&mut benchmark.problem().unwrap(), 100_000, 7).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Converged);
    assert!(outcome.evaluations <= 1500 && outcome.agreement.unwrap().agreeing >= 3);
    assert!(Some(outcome.best.evaluation.objective) <= benchmark.target());
}

#[test]
fn starts_that_retrace_the_best_point_are_cut_short_and_still_agree() {
    let mut problem = Benchmark::named("truss200-frequency").unwrap().problem().unwrap();
    let agreement = minimize(&mut problem, 1000, 7).unwrap().agreement.unwrap();
    // Refining every start to the last digits leaves room for four.
    assert!(agreement.agreeing >= 6, "{agreement:?}");
}

#[test]
fn starts_that_never_agree_are_not_called_converged() {
    // Each point has a value of its own, unrelated to its neighbours'.
    let space = Space::new(vec![Variable::integer(0, 1000); 3]);
    let mut lottery = FnProblem::new(space, |x, out| {
        out.objective = Random::new(x.iter().fold(0, |seed, &x| seed * 1001 + x as u64)).uniform();
    });
    let solver = Memetic::new(Settings { global_search: false, ..Settings::default() });
    let outcome = Optimizer::new(&lottery, solver, 10_000_000, 1).unwrap().run(&mut lottery).unwrap();
    assert_eq!(outcome.stop_reason, StopReason::Unconfirmed);
    let agreement = outcome.agreement.unwrap();
    assert!(agreement.starts > 100 && agreement.agreeing < 3 && agreement.spread.unwrap() > 1e-3, "{agreement:?}");
}

/// The least `Σ xᵢ` with `Σ i²/xᵢ` limited and the first two variables 3 apart. The last variable is real.
struct Springs;

const SPRINGS: usize = 50;
/// `xᵢ = i` meets this limit exactly, and is optimal without the equality.
const FLEXIBILITY: f64 = (SPRINGS * (SPRINGS + 1) / 2) as f64;

fn loads() -> impl Iterator<Item = f64> {
    (1..=SPRINGS).map(|i| (i * i) as f64)
}

impl Problem for Springs {
    fn space(&self) -> Space {
        let variables = [vec![Variable::integer(1, 99); SPRINGS - 1], vec![Variable::real(1.0, 99.0)]].concat();
        Space::new(variables).with_inequalities(1).with_equalities(1).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x.iter().sum();
        out.inequalities[0] = loads().zip(x).map(|(load, x)| load / x).sum::<f64>() / FLEXIBILITY - 1.0;
        out.equalities[0] = x[1] - x[0] - 3.0;
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        let at = Evaluation::of(self, x);
        let slopes = loads().zip(x).map(|(load, x)| -load / (x * x * FLEXIBILITY));
        out.add(Subject::Objective, at.objective).slopes(0, [1.0; SPRINGS]);
        out.add(Subject::Inequality(0), at.inequalities[0]).basis(Basis::Reciprocal).slopes(0, slopes);
        out.add(Subject::Equality(0), at.equalities[0]).slopes(0, [-1.0, 1.0]);
    }
}

#[test]
fn annealing_takes_equalities_linear_rows_and_real_variables() {
    let best = minimize(&mut Springs, 1500, 1).unwrap().best;
    // The equality is cheapest at 1 and 4, which adds 2 and saves 1 of flexibility, worth less than 1.
    assert!(best.feasible && best.x[..2] == [1.0, 4.0]);
    assert!((1.0..1.2).contains(&(best.evaluation.objective - FLEXIBILITY)), "{}", best.evaluation.objective);
}

#[test]
fn a_bend_makes_the_model_exact_for_a_move_of_one_member() {
    let mut problem = Benchmark::named("truss10-discrete").unwrap().problem().unwrap();
    let x = [22.0, 4.8, 16.0, 14.2, 3.84, 2.62, 7.97, 13.5, 11.5, 1.8];
    let mut rows = Sensitivities::default();
    problem.sensitivities(&x, &mut rows);
    let displacement = rows.rows().find(|row| row.subject != Subject::Objective && row.table.is_none()).unwrap();
    let Subject::Inequality(constraint) = displacement.subject else { panic!("not a limit") };
    for member in 0..x.len() {
        let mut moved = x;
        moved[member] = 33.5;
        let change = moved[member] - x[member];
        let shift = change / (1.0 + rows.bend(member) * change / x[member]);
        let exact = Evaluation::of(&mut problem, &moved).inequalities[constraint];
        assert!((displacement.value + displacement.slope(member) * shift - exact).abs() < 1e-9, "member {member}");
    }
}

#[test]
fn a_slender_member_in_tension_has_a_row_for_compression_too() {
    let rows_of_limits = |checks: &str| {
        let text = format!(
            r#"(version: 1, units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
            materials: [(name: "steel", youngs_modulus: 210000, density: 7850)],
            nodes: [(id: 0, at: [0, 0]), (id: 1, at: [5, 0])], members: [(id: 0, nodes: [0, 1], group: "tie")],
            groups: [(name: "tie", material: "steel", areas: [1, 2], {checks})],
            supports: [(node: 0, fix: "xy"), (node: 1, fix: "y")],
            load_cases: [(name: "pull", loads: [(node: 1, force: [2, 0])])])"#
        );
        let mut rows = Sensitivities::default();
        Model::parse(&text).unwrap().problem().unwrap().sensitivities(&[1.0], &mut rows);
        rows.rows().skip(1).map(|row| (10.0 * row.value).round() / 10.0).collect::<Vec<_>>()
    };
    // The stress is 20 MPa.
    assert_eq!(rows_of_limits("stress_limit: (tension: 200, compression: 200)"), [-0.9]);
    assert_eq!(rows_of_limits("stress_limit: (tension: 200, compression: 10)"), [-3.0, -0.9]);
}

#[test]
fn generated_trusses_are_varied_repeatable_and_feasible() {
    let mut kinds = std::collections::BTreeSet::new();
    for seed in 24..32 {
        let text = generate::varied(seed).unwrap();
        assert_eq!(text, generate::varied(seed).unwrap());
        let model = Model::parse(&text).unwrap();
        let mut problem = model.problem().unwrap();
        assert!((10..=500).contains(&problem.space().variables().len()));
        assert!(minimize(&mut problem, 100, 1).unwrap().best.feasible, "truss {seed}");
        kinds.insert(model.name().split_once("groups, ").unwrap().1.to_owned());
    }
    assert_eq!(kinds.len(), 8);
}
