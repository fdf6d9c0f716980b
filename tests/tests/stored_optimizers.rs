//! An `Optimizer<Memetic>` that a user serialised opens in every later release.

use black_box_tests::path;
use ga_core::structured::{Links, Role};
use ga_core::{Evaluation, FnProblem, Optimizer, Problem, Request, Sensitivities, Space, Stop, Subject, Variable};
use memetic::{Memetic, Settings};
use serde_json::json;
use truss_search::TrussSearch;

type Run = Optimizer<Memetic>;

const BUDGET: u64 = 3000;

/// The problem of the samples: one integer and `reals` real areas, in exact arithmetic on every platform.
struct Bars {
    reals: usize,
}

impl Problem for Bars {
    fn space(&self) -> Space {
        let reals = vec![Variable::real(0.5, 9.0); self.reals];
        Space::new([vec![Variable::integer(1, 30)], reals].concat()).with_inequalities(1).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x.iter().zip(1..).map(|(x, length)| f64::from(length) * x).sum();
        out.inequalities[0] = x.iter().map(|x| 1.0 / x).sum::<f64>() - 0.4 * x.len() as f64;
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        let values = Evaluation::of(self, x);
        out.add(Subject::Objective, values.objective).slopes(0, (1..=x.len()).map(|length| length as f64));
        out.add(Subject::Inequality(0), values.inequalities[0]).slopes(0, x.iter().map(|x| -1.0 / (x * x)));
    }
}

#[derive(Clone, Copy, Debug)]
enum Format {
    Cbor,
    Postcard,
}

impl Format {
    fn write(self, run: &Run) -> Vec<u8> {
        match self {
            Self::Cbor => {
                let mut bytes = Vec::new();
                ciborium::into_writer(run, &mut bytes).unwrap();
                bytes
            }
            Self::Postcard => postcard::to_allocvec(run).unwrap(),
        }
    }

    fn read(self, bytes: &[u8]) -> Run {
        match self {
            Self::Cbor => ciborium::from_reader(bytes).unwrap(),
            Self::Postcard => postcard::from_bytes(bytes).unwrap(),
        }
    }

    fn open(self, sample: &str) -> Run {
        let extension = format!("{self:?}").to_lowercase();
        self.read(&std::fs::read(path(&format!("formats/{sample}.{extension}"))).unwrap())
    }
}

const FORMATS: [Format; 2] = [Format::Cbor, Format::Postcard];

/// A file in `formats/` and its real variables, and the evaluations, improvements and objective of its run so far.
type Sample = (&'static str, usize, u64, usize, f64);

/// Written by release 1.0.0 in each of its searches: the first between requests, the others with one unanswered.
const RELEASE_1_0: [Sample; 4] = [
    ("optimizer-1-memetic", 3, 15, 1, 62.29256189927825),
    ("optimizer-1-memetic-discrete", 3, 11, 3, 29.109326654893124),
    ("optimizer-1-memetic-separable", 61, 35, 1, 5328.742192150551),
    ("optimizer-1-memetic-evolution", 3, 67, 4, 36.011745002520065),
];

/// Asserts that `run` stands where the sample did, and that it goes on to the optimum.
fn assert_kept_and_improved(mut run: Run, (name, reals, evaluations, improvements, objective): Sample) {
    let history = run.improvements().to_vec();
    assert_eq!((run.progress().evaluations, run.progress().budget), (evaluations, BUDGET));
    assert_eq!(history.len(), improvements);
    assert_eq!(run.best().unwrap().evaluation.objective, objective);

    let mut problem = Bars { reals };
    let resumed = run.run(&mut problem).unwrap().best;
    let unbroken = memetic::minimize(&mut problem, BUDGET, 1).unwrap().best;
    assert!(run.improvements().starts_with(&history));
    assert!(resumed.feasible && resumed.evaluation.objective < objective, "{name}");
    assert!(resumed.evaluation.objective < 1.001 * unbroken.evaluation.objective, "{name}");
}

/// Answers the request that stands, whether it was made before the run was saved or not.
fn answer(run: &mut Run, problem: &mut Bars) {
    run.run_until(problem, Stop::new().when(|_| true)).unwrap();
}

#[test]
fn runs_of_release_1_0_keep_their_results_and_go_on_to_improve() {
    for format in FORMATS {
        for sample @ (name, ..) in RELEASE_1_0 {
            let run = format.open(name);
            assert!(run.algorithm().state_was_outdated());
            assert_kept_and_improved(run, sample);
        }
    }
}

#[test]
fn a_run_of_format_2_keeps_its_results_and_goes_on_to_improve() {
    let name = "optimizer-2-memetic";
    assert_kept_and_improved(Format::Cbor.open(name), (name, 3, 5, 1, 62.29256189927825));
}

#[test]
fn infinite_bounds_categories_tolerances_and_waiting_starts_are_kept() {
    let space = Space::new([Variable::real(0.0, f64::INFINITY), Variable::categories(3)]).with_inequalities(1);
    let mut problem = FnProblem::new(space.with_tolerance(Subject::Inequality(0), 0.5), |x, out| {
        [out.objective, out.inequalities[0]] = [x[0] * [3.0, 1.0, 2.0][x[1] as usize], 20.0 - x[0]];
    });
    for format in FORMATS {
        let mut run = format.open("optimizer-2-memetic-given");
        assert!(run.best().is_some_and(|best| best.feasible && best.x == [19.75, 0.0]));
        assert_eq!(run.ask(), Request::Evaluate(&[vec![40.0, 2.0]]));
        let best = run.run(&mut problem).unwrap().best;
        assert!(best.feasible && (best.evaluation.objective - 19.5).abs() < 1e-6, "{best:?}");
    }
}

#[test]
fn an_outdated_run_descends_from_its_best_point() {
    let mut run = Format::Cbor.open("optimizer-1-memetic");
    let best = run.best().unwrap().x;
    assert_eq!(run.ask(), Request::Evaluate(&[best]));
}

#[test]
fn an_outdated_run_first_takes_the_answer_that_it_was_waiting_for() {
    for (name, reals) in [("optimizer-1-memetic-discrete", 3), ("optimizer-1-memetic-separable", 61)] {
        let mut run = Format::Postcard.open(name);
        answer(&mut run, &mut Bars { reals });
        let best = run.best().unwrap().x;
        assert_eq!(run.ask(), Request::Evaluate(&[best]));
    }
}

#[test]
fn without_local_search_the_best_point_joins_the_first_population() {
    let mut run = Format::Postcard.open("optimizer-1-memetic-evolution");
    answer(&mut run, &mut Bars { reals: 3 });
    let best = run.best().unwrap().x;
    let Request::Evaluate(population) = run.ask() else { panic!("the run did not go on") };
    assert!(population.len() > 4 && population.contains(&best));
}

#[test]
fn an_outdated_run_keeps_its_settings() {
    for format in FORMATS {
        let mut black_box = format.open("optimizer-1-memetic-discrete");
        assert_eq!(black_box.run(&mut Bars { reals: 3 }).unwrap().gradient_evaluations, 0);
    }
}

#[test]
fn an_outdated_run_stays_marked_and_from_then_on_resumes_exactly() {
    let mut problem = Bars { reals: 3 };
    for format in FORMATS {
        let mut run = format.open("optimizer-1-memetic");
        let unbroken = run.clone().run(&mut problem).unwrap();
        for _ in 0..10 {
            run = format.read(&format.write(&run));
            answer(&mut run, &mut problem);
        }
        assert!(run.algorithm().state_was_outdated());
        assert_eq!(run.run(&mut problem).unwrap(), unbroken);
    }
}

#[test]
fn a_run_saved_at_every_step_equals_an_unbroken_one() {
    let mut problem = Bars { reals: 3 };
    let through_json = |run: &Run| serde_json::from_str(&serde_json::to_string(run).unwrap()).unwrap();
    let black_box = Settings { use_sensitivities: false, whole_budget: true, ..Settings::default() };
    for solver in [Memetic::default(), Memetic::new(black_box)] {
        let mut run = Optimizer::new(&problem, solver, 400, 7).unwrap();
        let unbroken = run.clone().run(&mut problem).unwrap();
        while !matches!(run.ask(), Request::Finished(_)) {
            for format in FORMATS {
                run = format.read(&format.write(&run));
            }
            run = through_json(&run);
            answer(&mut run, &mut problem);
        }
        assert!(!run.algorithm().state_was_outdated());
        assert_eq!(run.run(&mut problem).unwrap(), unbroken);
    }
}

#[test]
fn a_state_from_another_build_or_one_that_is_damaged_is_dropped() {
    let solver = Memetic::new(Settings { whole_budget: true, ..Settings::default() });
    let mut run = Optimizer::new(&Bars { reals: 3 }, solver, 100, 1).unwrap();
    answer(&mut run, &mut Bars { reals: 3 });
    let stored = serde_json::to_value(run.algorithm()).unwrap();
    for (field, value) in [("revision", json!(memetic::stored::STAMP ^ 1)), ("state", json!([1, 2, 3]))] {
        let mut changed = stored.clone();
        changed[field] = value;
        let opened: Memetic = serde_json::from_value(changed).unwrap();
        assert!(opened.state_was_outdated() && opened.settings().whole_budget, "{field}");
    }
}

#[test]
fn a_run_goes_on_whether_its_links_were_stored_or_not() {
    let space = Space::new(vec![Variable::real(0.5, 9.0); 2]);
    let roles = vec![Role::Size { switch: None, is_relaxable: true }, Role::Position { start: 1.0 }];
    let linked = space.clone().with_links(Links { roles, ..Links::default() });
    let mut problem = FnProblem::new(linked, |x, out| out.objective = x[0] + x[1]);
    let bytes = std::fs::read(path("formats/optimizer-3-links.cbor")).unwrap();
    let stored: Optimizer<TrussSearch> = ciborium::from_reader(&bytes[..]).unwrap();
    assert_eq!(*stored.space(), problem.space());
    let without_links = Optimizer::for_space(space, TrussSearch::default(), 100, 1).unwrap();
    for mut run in [stored, without_links] {
        assert_eq!(run.run(&mut problem).unwrap().best.x, [0.5, 0.5]);
    }
}

/// The solver alone, since the generator needs RON's feature for 128-bit integers.
#[test]
fn the_solver_passes_through_ron_unchanged() {
    let mut problem = Bars { reals: 3 };
    let mut run = Optimizer::new(&problem, Memetic::default(), 100, 1).unwrap();
    run.run(&mut problem).unwrap();
    let text = ron::to_string(run.algorithm()).unwrap();
    let restored: Memetic = ron::from_str(&text).unwrap();
    assert_eq!(format!("{restored:?}"), format!("{:?}", run.algorithm()));
}
