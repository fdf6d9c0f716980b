use std::cell::Cell;
use std::time::Duration;

use ga_core::genetic::{
    Crossover, FeasibilityRules, Fitness, Genetic, Handler, Mutation, Operator, Parents, Population, Repair, Selection,
    Selector, Variation,
};
use ga_core::{
    Algorithm, Basis, Batch, Context, Error, Evaluation, FnProblem, Optimizer, Outcome, Problem, Progress, Random,
    Request, Row, Sample, Sensitivities, Space, Step, Stop, StopReason, Subject, Variable,
};
use rand::Rng;

use crate::{assert_close, exactly, from_json, shareable, through_cbor};

/// Minimise `x + y` in the unit disc, whose least value is `−√2`. It overrides every method.
pub struct Disc;

impl Problem for Disc {
    fn space(&self) -> Space {
        Space::new(vec![Variable::real(-2.0, 2.0); 2]).with_inequalities(1).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x[0] + x[1];
        out.inequalities[0] = x[0] * x[0] + x[1] * x[1] - 1.0;
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        for (x, out) in points.iter().zip(out) {
            self.evaluate(x, out);
        }
    }

    fn preferred_batch(&self) -> usize {
        4
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        out.add(Subject::Objective, x[0] + x[1]).slopes(0, [1.0, 1.0]);
        out.add(Subject::Inequality(0), x[0] * x[0] + x[1] * x[1] - 1.0).slopes(0, x.iter().map(|x| 2.0 * x));
    }
}

/// Runs an algorithm on [`Disc`], and requires a feasible point well on the way to the optimum.
#[track_caller]
pub fn solve_disc(algorithm: impl Algorithm) -> Outcome {
    let outcome = Optimizer::new(&Disc, algorithm, 3000, 1).unwrap().run(&mut Disc).unwrap();
    assert!(outcome.best.feasible && outcome.best.evaluation.objective < -0.7, "{outcome:?}");
    outcome
}

/// Implements only what each trait requires, so that a new required method breaks it.
struct Minimal;

impl Problem for Minimal {
    fn space(&self) -> Space {
        Space::new([Variable::integer(-5, 5)])
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x[0];
    }
}

impl Algorithm for Minimal {
    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        batch.push_random(context);
        Step::Evaluate
    }

    fn observe(&mut self, _: &mut Context<'_>, _: &mut [Sample]) {}
}

impl Handler for Minimal {
    fn fitness(&self, sample: &Sample) -> Fitness {
        Fitness::new(sample.objective() + 100.0 * sample.total_violation())
    }
}

impl Operator for Minimal {
    fn parents(&self) -> usize {
        1
    }

    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        for gene in children.push(parents.genes(0)) {
            *gene += 0.1 * context.random.normal();
        }
    }
}

impl Selector for Minimal {
    fn select(&self, _: &Population, _: &mut Random) -> usize {
        0
    }
}

/// Overrides every method of the genetic traits. Its `Cell` is not `Sync` and its borrow not `'static`.
#[derive(Clone, Copy)]
struct Complete<'a> {
    setting: f64,
    retries: &'a Cell<u32>,
}

impl Complete<'_> {
    fn check(&self) -> Result<(), Error> {
        Error::require(self.setting > 0.0, "my setting", self.setting, "positive")
    }
}

impl Handler for Complete<'_> {
    fn validate(&self) -> Result<(), Error> {
        self.check()
    }

    fn start(&mut self, population: &Population) {
        assert_eq!(population.generation(), 1);
    }

    fn update(&mut self, population: &Population) {
        assert!(!population.is_empty());
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        FeasibilityRules.fitness(sample)
    }

    fn is_pairwise(&self) -> bool {
        true
    }

    fn prefers(&self, a: &Sample, b: &Sample, _: &mut Random) -> bool {
        a.beats(b)
    }
}

impl Operator for Complete<'_> {
    fn validate(&self) -> Result<(), Error> {
        self.check()
    }

    fn parents(&self) -> usize {
        2
    }

    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        assert_eq!(parents.sample(1).genes(), parents.genes(1));
        Crossover::Wright.breed(parents, children, context);
    }

    fn retries(&self) -> bool {
        true
    }

    fn retry(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        self.retries.set(self.retries.get() + 1);
        Mutation::Random.breed(parents, children, context);
    }
}

impl Selector for Complete<'_> {
    fn validate(&self) -> Result<(), Error> {
        self.check()
    }

    fn select(&self, population: &Population, random: &mut Random) -> usize {
        Selection::default().select(population, random)
    }
}

/// Evaluates the origin, asks for its sensitivities and finishes.
#[derive(Default)]
struct Probe {
    started: bool,
    rows: usize,
}

impl Algorithm for Probe {
    fn start(&mut self, context: &mut Context<'_>) -> Result<(), Error> {
        assert!(context.best.is_none() && context.space.has_sensitivities());
        self.started = true;
        Ok(())
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        assert!(batch.is_empty());
        batch.push(&[0.0, 0.0]);
        assert_eq!(batch.len(), 1);
        match context.evaluations {
            0 => Step::Evaluate,
            1 => Step::Differentiate,
            _ => Step::Finish,
        }
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        assert_eq!((samples.len(), context.budget, context.progress()), (1, 10, 0.1));
    }

    fn observe_sensitivities(&mut self, _: &mut Context<'_>, sensitivities: &Sensitivities) {
        self.rows = sensitivities.rows().len();
    }
}

#[test]
fn variables_decode_their_genes() {
    let real = Variable::real(-1.0, 3.0);
    assert_eq!((real.choices(), real.bounds(), real.decode(9.0)), (None, (-1.0, 3.0), 3.0));
    assert!((-1.0..=3.0).contains(&real.random_gene(&mut Random::new(1))));
    let integer = Variable::integer(2, 4);
    assert_eq!((integer.choices(), integer.gene_bounds(), integer.decode(1.5)), (Some(3), (0.0, 3.0), 3.0));
    let catalog = Variable::catalog([5.0, 1.0, 5.0]);
    assert_eq!((catalog.choices(), catalog.bounds()), (Some(2), (1.0, 5.0)));
}

#[test]
fn evaluations_and_samples_measure_violations() {
    let space = Minimal.space().with_inequalities(1).with_equalities(1).with_equality_tolerance(0.5);
    assert_eq!((space.variables().len(), space.inequalities(), space.equalities()), (1, 1, 1));
    assert_eq!((space.equality_tolerance(), space.has_sensitivities()), (0.5, false));

    let mut evaluation = Evaluation::new(7.0, [1.0], vec![-2.5]);
    assert_eq!((evaluation.is_feasible(&space), evaluation.max_violation(&space)), (false, 2.0));
    let sample = Sample::new(&space, vec![3.0], &evaluation);
    assert_eq!((sample.genes(), sample.evaluation(), sample.objective()), (&[3.0][..], &evaluation, 7.0));
    assert_eq!((sample.total_violation(), sample.is_finite(), sample.is_feasible()), (3.0, true, false));
    assert_eq!((sample.violations()[1].constraint, sample.violations()[1].amount), (1, 2.0));

    evaluation.reset(&space);
    assert!(evaluation.objective.is_nan() && evaluation.equalities.len() == 1);
    assert!(sample.beats(&Sample::new(&space, vec![3.0], &evaluation)));
}

#[test]
fn sensitivities_give_back_their_rows() {
    let mut sensitivities = Sensitivities::default();
    sensitivities.add(Subject::Equality(2), 7.0).basis(Basis::Reciprocal).slopes(1, [4.0]).table(0, [0.0, 0.5]);
    let rows: Vec<Row<'_>> = exactly(shareable(sensitivities.rows()).clone());
    let row = rows[0];
    assert_eq!((row.subject, row.value, row.basis, row.first), (Subject::Equality(2), 7.0, Basis::Reciprocal, 1));
    assert_eq!((row.slopes, row.table), (&[4.0][..], Some((0, &[0.0, 0.5][..]))));
    assert_eq!((row.slope(0), row.slope(1), Basis::default()), (0.0, 4.0, Basis::Linear));
    sensitivities.clear();
    assert_eq!(sensitivities.rows().len(), 0);
    assert!(Subject::Objective < Subject::Inequality(0) && Subject::Inequality(9) < Subject::Equality(0));
}

#[test]
fn the_generator_keeps_its_sequence() {
    let mut random = Random::new(1);
    assert_eq!((random.uniform(), random.below(1000)), (0.051926438162371746, 672));
    assert_close(random.normal(), 0.8209235939573787);
    assert!((2.0..3.0).contains(&random.between(2.0, 3.0)) && random.chance(1.0));
    assert_eq!(through_cbor(&random).next_u64(), random.next_u64());
}

#[test]
fn a_caller_can_ask_and_tell() {
    let mut optimizer: Optimizer<Probe> = Optimizer::for_space(Disc.space(), Probe::default(), 10, 1).unwrap();
    assert_eq!(optimizer.tell(&[]), Err(Error::OutOfTurn));
    assert_eq!(optimizer.ask(), Request::Evaluate(&[vec![0.0, 0.0]]));
    assert!(matches!(optimizer.tell(&[]), Err(Error::Length { expected: 1, found: 0, .. })));
    optimizer.tell(&[Evaluation::of(&mut Disc, &[0.0, 0.0])]).unwrap();
    assert_eq!(optimizer.ask(), Request::Differentiate(&[0.0, 0.0]));
    let mut sensitivities = Sensitivities::default();
    Disc.sensitivities(&[0.0, 0.0], &mut sensitivities);
    optimizer.tell_sensitivities(&sensitivities).unwrap();
    assert_eq!(optimizer.ask(), Request::Finished(StopReason::Converged));

    assert!(optimizer.algorithm().started && optimizer.algorithm().rows == 2);
    assert_eq!(optimizer.space(), &Disc.space());
    let progress = optimizer.progress();
    assert_eq!((progress.evaluations, progress.gradient_evaluations, progress.budget), (2, 1, 10));
    assert_eq!((progress.best_objective, progress.found_at), (Some(0.0), 1));
    let best = optimizer.best().unwrap();
    assert_eq!((best.x, best.feasible, best.max_violation, best.found_at), (vec![0.0, 0.0], true, 0.0, 1));
    assert_eq!((optimizer.improvements()[0].evaluations, optimizer.improvements()[0].objective), (1, 0.0));
}

#[test]
fn problems_and_algorithms_work_as_trait_objects() {
    let mut problem: Box<dyn Problem> = Box::new(Minimal);
    let algorithm: Box<dyn Algorithm> = Box::new(Minimal);
    assert_eq!(problem.preferred_batch(), 1);
    assert_eq!(Evaluation::of(&mut *problem, &[2.0]).objective, 2.0);
    let mut optimizer = Optimizer::new(&*problem, algorithm, 200, 1).unwrap();
    let outcome: Outcome = optimizer.run(&mut *problem).unwrap();
    assert_eq!((outcome.best.x, outcome.evaluations, outcome.gradient_evaluations), (vec![-5.0], 200, 0));
    assert_eq!(optimizer.run_until(&mut *problem, Stop::new()).unwrap().stop_reason, StopReason::Budget);
    assert_eq!(optimizer.run(&mut Box::new(Disc)), Err(Error::OtherProblem));
}

#[test]
fn each_rule_stops_a_run() {
    let reason = |stop: Stop<'_>| {
        Optimizer::new(&Minimal, Minimal, 1000, 1).unwrap().run_until(&mut Minimal, stop).unwrap().stop_reason
    };
    assert_eq!(reason(Stop::new().after(Duration::ZERO)), StopReason::Time);
    assert_eq!(reason(Stop::new().at_target(-5.0)), StopReason::Target);
    assert_eq!(reason(Stop::new().on_stagnation(50)), StopReason::Stagnation);
    assert_eq!(reason(Stop::new().when(|progress: &Progress| progress.evaluations == 3)), StopReason::Callback);
    let mut seen = 0;
    assert_eq!(reason(Stop::default().observe(|progress: &Progress| seen = progress.evaluations)), StopReason::Budget);
    assert_eq!((seen, StopReason::Budget.to_string()), (1000, "budget".into()));
}

#[test]
fn a_closure_is_a_problem_and_a_bad_variable_is_named() {
    let mut calls = 0;
    let space = Space::new([Variable::real(0.0, 1.0), Variable::real(1.0, 0.0)]);
    let mut problem = FnProblem::new(space, |_: &[f64], _: &mut Evaluation| calls += 1);
    assert!(matches!(Optimizer::new(&problem, Minimal, 10, 1), Err(Error::Variable { index: 1, .. })));
    Evaluation::of(&mut problem, &[0.0, 0.0]);
    assert_eq!(calls, 1);
}

#[test]
fn a_population_is_ranked_by_fitness() {
    assert!(Fitness::new(9.0) < Fitness::demoted(1.0) && Fitness::demoted(1.0) < Fitness::LAST);
    assert_eq!(Fitness::demoted(1.5).value(), 1.5);
    let space = Disc.space();
    let member = |x: f64| Sample::new(&space, vec![x, 0.0], &Evaluation::of(&mut Disc, &[x, 0.0]));
    let population = Population::new(&space, vec![member(-2.0), member(f64::NAN), member(0.5)]).at_generation(4);
    assert_eq!((population.len(), population.constraints(), population.generation()), (3, 1, 4));
    let finite: Vec<&Sample> = shareable(population.finite()).clone().collect();
    assert_eq!((finite.len(), population.best().unwrap().objective()), (2, 0.5));
    assert_eq!(population.get(1).unwrap().1, Fitness::demoted(3.0));
}

#[test]
fn every_built_in_operator_and_selector_runs() {
    let crossovers = [
        Crossover::GeometricUnshifted,
        Crossover::WrightPerGene,
        Crossover::Blx { alpha: 0.5 },
        Crossover::Sbx { eta: 3.0 },
        Crossover::MultiParent { parents: 3 },
    ];
    let mutations = [Mutation::NonUniform { shape: 2.0 }, Mutation::Creep { share: 0.1 }];
    let crossovers = Crossover::NAMED.iter().map(|(_, crossover)| *crossover).chain(crossovers);
    let mutations = Mutation::NAMED.iter().map(|(_, mutation)| *mutation).chain(mutations);
    let each_gene = Variation::EachGene { mutation: Mutation::Random, probability: 0.5 };
    for operator in crossovers.map(Variation::Crossover).chain(mutations.map(Variation::Mutation)) {
        solve_disc(Genetic::steady_state(FeasibilityRules).with_operators([(operator, 0.5), (each_gene, 0.5)]));
    }
    for selection in [Selection::Ranking { pressure: 1.5 }, Selection::Tournament { size: 3 }, Selection::Roulette] {
        let genetic = Genetic::generational(FeasibilityRules).with_elites(2).with_repair(Repair::Clamp);
        solve_disc(genetic.with_selector(selection));
    }
    assert_eq!((Selection::default(), Repair::default()), (Selection::Ranking { pressure: 2.0 }, Repair::Parent));
}

#[test]
fn a_user_can_supply_every_part_of_a_genetic_algorithm() {
    let operators: [(Box<dyn Operator>, f64); 2] = [(Box::new(Minimal), 0.5), (Box::new(Crossover::Flat), 0.5)];
    let minimal: Genetic<Minimal, Box<dyn Operator>, Minimal> =
        Genetic::steady_state(Minimal).with_ninser(2).with_operators(operators).with_selector(Minimal);
    solve_disc(minimal);
    let _: (&dyn Handler, &dyn Selector) = (&Minimal, &Minimal);

    let retries = Cell::new(0);
    let own = Complete { setting: 1.0, retries: &retries };
    solve_disc(Genetic::steady_state(own).with_operators([(own, 1.0)]).with_selector(own));
    assert!(retries.get() > 0);
    let refused = Optimizer::new(&Disc, Genetic::steady_state(Complete { setting: -1.0, ..own }), 10, 1);
    assert!(matches!(refused, Err(Error::Setting { name: "my setting", value: -1.0, expected: "positive", .. })));
}

#[test]
fn a_saved_run_goes_on_as_the_original_does() {
    let genetic: Genetic<FeasibilityRules, Variation, Selection> = Genetic::steady_state(FeasibilityRules);
    let mut optimizer = Optimizer::new(&Disc, genetic.with_population(20), 500, 1).unwrap();
    optimizer.run_until(&mut Disc, Stop::new().when(|progress| progress.evaluations > 100)).unwrap();
    let _: &FeasibilityRules = optimizer.algorithm().handler();
    assert_eq!(optimizer.algorithm().population().len(), 20);
    assert_eq!(through_cbor(&optimizer).run(&mut Disc), optimizer.run(&mut Disc));
}

#[test]
fn values_stored_as_json_still_load() {
    let space = r#"{"variables": [{"Real": {"lower": 0, "upper": 1}}, {"Integer": {"lower": 1, "upper": 2}},
        {"Catalog": [3]}], "inequalities": 0, "equalities": 0, "equality_tolerance": 1e-4, "sensitivities": false}"#;
    let variables = [Variable::real(0.0, 1.0), Variable::integer(1, 2), Variable::catalog([3.0])];
    assert_eq!(from_json::<Space>(space), Space::new(variables));
    let evaluation = r#"{"objective": 1, "inequalities": [2], "equalities": []}"#;
    assert_eq!(from_json::<Evaluation>(evaluation), Evaluation::new(1.0, [2.0], []));
    let variation = r#"{"Crossover": {"Blx": {"alpha": 0.5}}}"#;
    assert_eq!(from_json::<Variation>(variation), Variation::Crossover(Crossover::Blx { alpha: 0.5 }));
    assert_eq!(from_json::<StopReason>(r#""Budget""#), StopReason::Budget);
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::{Debug, Display};
    use std::panic::RefUnwindSafe;
    use std::time::Duration;

    use ga_core::genetic::{
        Crossover, FeasibilityRules, Fitness, Genetic, Handler, Mutation, Operator, Parents, Population, Repair,
        Selection, Selector, Variation,
    };
    use ga_core::{
        Algorithm, Basis, Batch, Context, Error, Evaluation, FnProblem, Improvement, Optimizer, Outcome, Problem,
        Progress, Random, Request, Row, RowBuilder, Sample, Sensitivities, Solution, Space, Step, Stop, StopReason,
        Subject, Variable, Violation,
    };
    use rand::TryRng;

    use crate::{AutoTraits, Serde};

    fn _pinned<'a>() {
        implements!(Crossover: Clone + Copy + Debug + PartialEq + Serde + Operator + AutoTraits);
        variant!(Crossover::Blx { alpha: f64 });
        variant!(Crossover::Sbx { eta: f64 });
        variant!(Crossover::MultiParent { parents: usize });
        let _: &[Crossover] = &[
            Crossover::OnePoint,
            Crossover::TwoPoint,
            Crossover::Discrete,
            Crossover::Flat,
            Crossover::Geometric,
            Crossover::GeometricUnshifted,
            Crossover::Wright,
            Crossover::WrightPerGene,
            Crossover::Lsx,
            Crossover::Arithmetic,
            Crossover::ExtendedLine,
            Crossover::ExtendedIntermediate,
            Crossover::LinearBga,
        ];
        const _: &[(&str, Crossover)] = Crossover::NAMED;

        implements!(FeasibilityRules: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);

        implements!(Fitness: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serde + AutoTraits);
        const _: Fitness = Fitness::LAST;
        let _: fn(f64) -> Fitness = Fitness::new;
        let _: fn(f64) -> Fitness = Fitness::demoted;
        let _: fn(Fitness) -> f64 = Fitness::value;

        implements!(Mutation: Clone + Copy + Debug + PartialEq + Serde + Operator + AutoTraits);
        variant!(Mutation::NonUniform { shape: f64 });
        variant!(Mutation::Creep { share: f64 });
        let _: &[Mutation] = &[Mutation::Random, Mutation::Muhlenbein, Mutation::Unit];
        const _: &[(&str, Mutation)] = Mutation::NAMED;

        implements!(Parents<'a>: Clone + Copy + Debug + AutoTraits);
        let _: fn(&Parents<'a>, usize) -> &'a [f64] = Parents::genes;
        let _: fn(&Parents<'a>, usize) -> &'a Sample = Parents::sample;

        implements!(Repair: Clone + Copy + Debug + Default + PartialEq + Eq + Serde + AutoTraits);
        let _: &[Repair] = &[Repair::Parent, Repair::Clamp];

        implements!(Variation: Clone + Copy + Debug + PartialEq + Serde + Operator + AutoTraits);
        let _: fn(Crossover) -> Variation = Variation::Crossover;
        let _: fn(Mutation) -> Variation = Variation::Mutation;
        variant!(Variation::EachGene { mutation: Mutation, probability: f64 });

        implements!(Population: Clone + Debug + Default + Serde + AutoTraits);
        let _: fn(&Space, Vec<Sample>) -> Population = Population::new;
        let _: fn(Population, u64) -> Population = Population::at_generation;
        let _: fn(&Population) -> usize = Population::len;
        let _: fn(&Population) -> bool = Population::is_empty;
        let _: fn(&Population) -> usize = Population::constraints;
        let _: fn(&Population) -> u64 = Population::generation;
        let _: fn(&Population) -> Option<&Sample> = Population::best;
        let _: fn(&Population, usize) -> Option<(&Sample, Fitness)> = Population::get;

        implements!(Selection: Clone + Copy + Debug + Default + PartialEq + Serde + Selector + AutoTraits);
        variant!(Selection::Ranking { pressure: f64 });
        variant!(Selection::Tournament { size: usize });
        let _: &[Selection] = &[Selection::Roulette];

        implements!(Genetic<FeasibilityRules>: Clone + Debug + Serde + Algorithm + AutoTraits);
        let _: fn(FeasibilityRules) -> Genetic<FeasibilityRules> = Genetic::steady_state;
        let _: fn(FeasibilityRules) -> Genetic<FeasibilityRules> = Genetic::generational;
        let _: fn(Genetic<FeasibilityRules>, usize) -> Genetic<FeasibilityRules> = Genetic::with_population;
        let _: fn(Genetic<FeasibilityRules>, usize) -> Genetic<FeasibilityRules> = Genetic::with_ninser;
        let _: fn(Genetic<FeasibilityRules>, usize) -> Genetic<FeasibilityRules> = Genetic::with_elites;
        let _: fn(Genetic<FeasibilityRules>, Repair) -> Genetic<FeasibilityRules> = Genetic::with_repair;
        let _: fn(&Genetic<FeasibilityRules>) -> &FeasibilityRules = Genetic::handler;
        let _: fn(&Genetic<FeasibilityRules>) -> &Population = Genetic::population;

        implements!(Batch: Clone + Debug + Default + Serde + AutoTraits);
        let _: for<'s> fn(&'s mut Batch, &[f64]) -> &'s mut [f64] = Batch::push;
        let _: fn(&mut Batch, &mut Context<'_>) = Batch::push_random;
        let _: fn(&Batch) -> usize = Batch::len;
        let _: fn(&Batch) -> bool = Batch::is_empty;

        implements!(Context<'a>: Debug + Send + Sync + Unpin + RefUnwindSafe);
        fields!(Context<'a> {
            space: &'a Space,
            random: &'a mut Random,
            evaluations: u64,
            budget: u64,
            best: Option<&'a Sample>,
        });
        let _: fn(&Context<'a>) -> f64 = Context::progress;

        implements!(Step: Clone + Copy + Debug + PartialEq + Eq + Serde + AutoTraits);
        let _: &[Step] = &[Step::Evaluate, Step::Differentiate, Step::Finish];

        implements!(Error: Clone + Debug + Display + PartialEq + std::error::Error + AutoTraits);
        variant!(Error::Variable { index: usize, fault: String });
        variant!(Error::Setting { name: &'static str, value: f64, expected: &'static str });
        variant!(Error::Length { what: &'static str, expected: usize, found: usize });
        let _: &[Error] = &[Error::OutOfTurn, Error::OtherProblem];
        let _: fn(bool, &'static str, f64, &'static str) -> Result<(), Error> = Error::require;

        implements!(Optimizer<Genetic<FeasibilityRules>>: Clone + Debug + Serde + AutoTraits);
        let _: fn(Space, Genetic<FeasibilityRules>, u64, u64) -> Result<Optimizer<Genetic<FeasibilityRules>>, Error> =
            Optimizer::for_space;
        let _: fn(&mut Optimizer<Genetic<FeasibilityRules>>) -> Request<'_> = Optimizer::ask;
        let _: fn(&mut Optimizer<Genetic<FeasibilityRules>>, &[Evaluation]) -> Result<(), Error> = Optimizer::tell;
        let _: fn(&mut Optimizer<Genetic<FeasibilityRules>>, &Sensitivities) -> Result<(), Error> =
            Optimizer::tell_sensitivities;
        let _: fn(&Optimizer<Genetic<FeasibilityRules>>) -> Option<Solution> = Optimizer::best;
        let _: fn(&Optimizer<Genetic<FeasibilityRules>>) -> Progress = Optimizer::progress;
        let _: fn(&Optimizer<Genetic<FeasibilityRules>>) -> &[Improvement] = Optimizer::improvements;
        let _: fn(&Optimizer<Genetic<FeasibilityRules>>) -> &Space = Optimizer::space;
        let _: fn(&Optimizer<Genetic<FeasibilityRules>>) -> &Genetic<FeasibilityRules> = Optimizer::algorithm;

        implements!(Request<'a>: Clone + Copy + Debug + PartialEq + AutoTraits);
        let _: fn(&'a [Vec<f64>]) -> Request<'a> = Request::Evaluate;
        let _: fn(&'a [f64]) -> Request<'a> = Request::Differentiate;
        let _: fn(StopReason) -> Request<'a> = Request::Finished;

        implements!(Improvement: Clone + Copy + Debug + PartialEq + Serde + AutoTraits);
        fields!(Improvement { evaluations: u64, objective: f64 });

        implements!(Outcome: Clone + Debug + PartialEq + AutoTraits);
        fields!(Outcome { best: Solution, evaluations: u64, gradient_evaluations: u64, stop_reason: StopReason });

        implements!(Progress: Clone + Copy + Debug + PartialEq + AutoTraits);
        fields!(Progress {
            evaluations: u64,
            gradient_evaluations: u64,
            budget: u64,
            best_objective: Option<f64>,
            found_at: u64,
        });

        implements!(Solution: Clone + Debug + PartialEq + AutoTraits);
        fields!(Solution { x: Vec<f64>, evaluation: Evaluation, feasible: bool, max_violation: f64, found_at: u64 });

        implements!(StopReason: Clone + Copy + Debug + Display + PartialEq + Eq + Serde + AutoTraits);
        let _: &[StopReason] = &[
            StopReason::Budget,
            StopReason::Converged,
            StopReason::Time,
            StopReason::Target,
            StopReason::Stagnation,
            StopReason::Callback,
        ];

        implements!(Evaluation: Clone + Debug + Default + PartialEq + Serde + AutoTraits);
        fields!(Evaluation { objective: f64, inequalities: Vec<f64>, equalities: Vec<f64> });
        let _: fn(&mut Evaluation, &Space) = Evaluation::reset;
        let _: fn(&Evaluation, &Space) -> bool = Evaluation::is_feasible;
        let _: fn(&Evaluation, &Space) -> f64 = Evaluation::max_violation;

        implements!(FnProblem<fn(&[f64], &mut Evaluation)>: Clone + Debug + Problem + AutoTraits);
        let _: fn(Space, fn(&[f64], &mut Evaluation)) -> FnProblem<fn(&[f64], &mut Evaluation)> = FnProblem::new;

        implements!(Random: Clone + Debug + Serde + TryRng<Error = std::convert::Infallible> + AutoTraits);
        let _: fn(u64) -> Random = Random::new;
        let _: fn(&mut Random) -> f64 = Random::uniform;
        let _: fn(&mut Random, f64, f64) -> f64 = Random::between;
        let _: fn(&mut Random, f64) -> bool = Random::chance;
        let _: fn(&mut Random, usize) -> usize = Random::below;
        let _: fn(&mut Random) -> f64 = Random::normal;

        implements!(Sample: Clone + Debug + Default + Serde + AutoTraits);
        let _: fn(&Space, Vec<f64>, &Evaluation) -> Sample = Sample::new;
        let _: fn(&Sample) -> &[f64] = Sample::genes;
        let _: fn(&Sample) -> &Evaluation = Sample::evaluation;
        let _: fn(&Sample) -> f64 = Sample::objective;
        let _: fn(&Sample) -> &[Violation] = Sample::violations;
        let _: fn(&Sample) -> f64 = Sample::total_violation;
        let _: fn(&Sample) -> bool = Sample::is_finite;
        let _: fn(&Sample) -> bool = Sample::is_feasible;
        let _: fn(&Sample, &Sample) -> bool = Sample::beats;

        implements!(Violation: Clone + Copy + Debug + PartialEq + Serde + AutoTraits);
        fields!(Violation { constraint: usize, amount: f64 });

        implements!(Basis: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
        let _: &[Basis] = &[Basis::Linear, Basis::Reciprocal];

        implements!(Row<'a>: Clone + Copy + Debug + AutoTraits);
        fields!(Row<'a> {
            subject: Subject,
            value: f64,
            basis: Basis,
            first: usize,
            slopes: &'a [f64],
            table: Option<(usize, &'a [f64])>,
        });
        let _: fn(&Row<'a>, usize) -> f64 = Row::slope;

        implements!(RowBuilder<'a>: Debug + Send + Sync + Unpin + RefUnwindSafe);
        let _: for<'s> fn(&'s mut RowBuilder<'a>, Basis) -> &'s mut RowBuilder<'a> = RowBuilder::basis;

        implements!(Sensitivities: Clone + Debug + Default + AutoTraits);
        let _: fn(&mut Sensitivities, Subject, f64) -> RowBuilder<'_> = Sensitivities::add;
        let _: fn(&mut Sensitivities) = Sensitivities::clear;

        implements!(Subject: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Serde + AutoTraits);
        let _: fn(usize) -> Subject = Subject::Inequality;
        let _: fn(usize) -> Subject = Subject::Equality;
        let _: &[Subject] = &[Subject::Objective];

        implements!(Space: Clone + Debug + PartialEq + Serde + AutoTraits);
        let _: fn(Space, usize) -> Space = Space::with_inequalities;
        let _: fn(Space, usize) -> Space = Space::with_equalities;
        let _: fn(Space, f64) -> Space = Space::with_equality_tolerance;
        let _: fn(Space) -> Space = Space::with_sensitivities;
        let _: fn(&Space) -> &[Variable] = Space::variables;
        let _: fn(&Space) -> usize = Space::inequalities;
        let _: fn(&Space) -> usize = Space::equalities;
        let _: fn(&Space) -> f64 = Space::equality_tolerance;
        let _: fn(&Space) -> bool = Space::has_sensitivities;

        implements!(Variable: Clone + Debug + PartialEq + Serde + AutoTraits);
        let _: fn(f64, f64) -> Variable = Variable::real;
        let _: fn(i64, i64) -> Variable = Variable::integer;
        let _: fn(&Variable) -> Option<u64> = Variable::choices;
        let _: fn(&Variable) -> (f64, f64) = Variable::bounds;
        let _: fn(&Variable) -> (f64, f64) = Variable::gene_bounds;
        let _: fn(&Variable, f64) -> f64 = Variable::decode;
        let _: fn(&Variable, &mut Random) -> f64 = Variable::random_gene;

        implements!(Stop<'a>: Debug + Default + Unpin);
        let _: fn() -> Stop<'a> = Stop::new;
        let _: fn(Stop<'a>, Duration) -> Stop<'a> = Stop::after;
        let _: fn(Stop<'a>, f64) -> Stop<'a> = Stop::at_target;
        let _: fn(Stop<'a>, u64) -> Stop<'a> = Stop::on_stagnation;
    }
}
