//! The cost of searching: for each evaluation, to the target, and for a whole study.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result, ensure};
use benchmarks::Benchmark;
use constraints::Apm;
use experiments::{Solver, Study, Table, Task};
use ga_core::genetic::Genetic;
use ga_core::{Evaluation, Optimizer, Problem, Space, Stop};
use genoxide::prelude as peer;
use memetic::{Memetic, Settings};

use crate::analysis::Work;
use crate::measure::{ROUNDS, agree, rounds, timed};
use crate::python;

const RUNS: u64 = 25;
/// These seeds are not those on which the solver was developed.
const FIRST_SEED: u64 = 7_000;

/// Our problem as genoxide's fitness: the objective and the summed violation.
struct Adapter {
    space: Space,
    /// genoxide takes a fitness function that threads could share.
    evaluator: Mutex<Evaluator>,
}

/// A problem with the memory to evaluate it in.
struct Evaluator {
    problem: Box<dyn Problem + Send>,
    x: Vec<f64>,
    evaluation: Evaluation,
}

impl Adapter {
    fn new(benchmark: &Benchmark) -> Result<Self> {
        let problem = benchmark.problem()?;
        let space = problem.space();
        let mut evaluation = Evaluation::default();
        evaluation.reset(&space);
        Ok(Self { space, evaluator: Mutex::new(Evaluator { problem, x: Vec::new(), evaluation }) })
    }

    fn genome(&self) -> Result<peer::Real> {
        let bounds = self.space.variables().iter().map(|variable| variable.gene_bounds());
        Ok(peer::Real::new(bounds.map(|(lower, upper)| lower..=upper))?)
    }

    fn fitness(&self, genes: &[f64]) -> (f64, f64) {
        let mut evaluator = self.evaluator.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let Evaluator { problem, x, evaluation } = &mut *evaluator;
        x.clear();
        x.extend(self.space.variables().iter().zip(genes).map(|(variable, &gene)| variable.decode(gene)));
        problem.evaluate(x, evaluation);
        (evaluation.objective, evaluation.inequalities.iter().map(|g| g.max(0.0)).sum())
    }
}

/// The seconds for each evaluation on genoxide's own g07, which spares it our adapter.
fn genoxide_ga(evaluations: u64, x: &[f64], objective: f64) -> Result<f64> {
    use genoxide::problems::{Problem as _, cec2006::G07};
    use peer::FitnessFunction;
    agree("genoxide", &[objective], &[G07.evaluate(&peer::Reals::from(x.to_vec())).0], 1e-12)?;
    let (spent, seconds) = timed(|| {
        let mut spent = 0;
        for seed in 0..RUNS {
            let builder =
                peer::Ga::builder(G07.representation()).population_size(100).select(peer::Tournament::new(2)?);
            let ga = builder
                .crossover(peer::SimulatedBinaryCrossover::new(15.0)?)
                .mutate(peer::PolynomialMutation::per_gene(0.1, 20.0)?)
                .minimize()
                .seed(seed)
                .build()?;
            spent += peer::Engine::new(ga, G07).stop_when(peer::Stop::evaluations(evaluations)).run()?.evaluations();
        }
        Ok(spent)
    })?;
    Ok(seconds / spent as f64)
}

fn apm_alone(benchmark: &Benchmark, evaluations: u64, runs: u64) -> Result<f64> {
    let mut problem = benchmark.problem()?;
    let ((), seconds) = timed(|| {
        for seed in 0..runs {
            Optimizer::new(&problem, Genetic::steady_state(Apm::steady_state()), evaluations, seed)?
                .run(&mut problem)?;
        }
        Ok(())
    })?;
    Ok(seconds / (runs * evaluations) as f64)
}

/// The seconds for each evaluation of `apm` in a study, with storing included.
fn apm_together(benchmark: &'static Benchmark) -> Result<f64> {
    let evaluations = benchmark.protocol().evaluations;
    let runs = 8;
    let folder = tempfile::tempdir()?;
    let task = Task::fallible(benchmark.name(), evaluations, || benchmark.problem()).with_runs(runs);
    let study =
        Study { threads: 1, build: Some("bench".into()), ..Study::new("bench", [task], [Solver::named("apm")?]) };
    let (_, seconds) = timed(|| Ok(study.run(folder.path())?))?;
    Ok(seconds / (u64::from(runs) * evaluations) as f64)
}

pub fn step_cost() -> Result<Table> {
    let mut table = Table::new(["our work", "peer's work", "ours, µs", "peer, µs", "peer / ours"]).with_text_columns(2);
    let g07 = Benchmark::named("g07")?;
    let evaluations = 50_000;
    let (x, best) = g07.best_known_point().zip(g07.best_known()).context("no best point")?;
    let pymoo = || {
        let answer = python::call("pymoo_ga", &serde_json::json!({ "evaluations": evaluations / 2, "x": x }))?;
        agree("pymoo", &[best], &answer.values, 1e-12).map(|()| answer.seconds)
    };
    let [ours, genoxide, pymoo] =
        rounds(ROUNDS, || Ok([apm_alone(g07, evaluations, RUNS)?, genoxide_ga(evaluations, &x, best)?, pymoo()?]))?;
    for (name, theirs) in [("genoxide's GA", genoxide), ("pymoo's GA", pymoo)] {
        table.push(["apm on g07".into(), name.into(), ours.median(1e6), theirs.median(1e6), theirs.over(&ours)]);
    }
    for name in ["truss72-continuous", "truss200-continuous"] {
        let benchmark = Benchmark::named(name)?;
        let work = Work::named(name)?;
        let [alone, together, opensees] = rounds(ROUNDS, || {
            Ok([apm_alone(benchmark, benchmark.protocol().evaluations, 2)?, apm_together(benchmark)?, work.opensees()?])
        })?;
        for (how, ours) in [("one run", alone), ("runs together", together)] {
            table.push([
                format!("apm on {name}, {how}"),
                "one OpenSees analysis".into(),
                ours.median(1e6),
                opensees.median(1e6),
                opensees.over(&ours),
            ]);
        }
    }
    Ok(table)
}

struct Attempt {
    reached_target: bool,
    evaluations: u64,
}

/// What it takes to reach the target: the totals of all runs, divided by the successes.
#[derive(Default)]
struct CostToTarget {
    successes: usize,
    evaluations: f64,
    seconds: f64,
}

impl CostToTarget {
    fn measure(run: impl FnMut(u64) -> Result<Attempt>) -> Result<Self> {
        let (attempts, seconds) = timed(|| (FIRST_SEED..FIRST_SEED + RUNS).map(run).collect::<Result<Vec<_>>>())?;
        let successes = attempts.iter().filter(|attempt| attempt.reached_target).count();
        let evaluations: f64 = attempts.iter().map(|attempt| attempt.evaluations as f64).sum();
        Ok(Self { successes, evaluations: evaluations / successes as f64, seconds: seconds / successes as f64 })
    }

    fn cell(&self) -> String {
        match self.successes {
            0 => format!("0/{RUNS}"),
            successes => format!("{successes}/{RUNS} in {:.0}", self.evaluations),
        }
    }
}

pub fn time_to_target() -> Result<Table> {
    let mut table = Table::new([
        "truss",
        "L-SHADE",
        "memetic-blackbox",
        "memetic",
        "L-SHADE, ms",
        "memetic, ms",
        "L-SHADE / memetic",
    ]);
    for benchmark in Benchmark::all().iter().filter(|benchmark| benchmark.suite() == benchmarks::Suite::Trusses) {
        let budget = benchmark.protocol().evaluations;
        let target = benchmark.target().context("no target")?;
        let adapter = Adapter::new(benchmark)?;
        let mut problem = benchmark.problem()?;
        let mut ours = |structure: bool| {
            CostToTarget::measure(|seed| {
                let mut optimizer = Optimizer::new(
                    &problem,
                    Memetic::new(Settings { use_sensitivities: structure, ..Settings::default() }),
                    budget,
                    seed,
                )?;
                let outcome = optimizer.run_until(&mut problem, Stop::new().at_target(target))?;
                let reached_target = outcome.stop_reason == ga_core::StopReason::Target;
                Ok(Attempt { reached_target, evaluations: outcome.evaluations })
            })
        };
        let shade = || {
            CostToTarget::measure(|seed| {
                let de =
                    peer::De::l_shade(adapter.genome()?, budget).population_size(100).minimize().seed(seed).build()?;
                let mut engine = peer::Engine::new(de, |genes: &peer::Reals| adapter.fitness(genes))
                    .stop_when(peer::Stop::target(target).or(peer::Stop::evaluations(budget)));
                let outcome = engine.run()?;
                let (objective, violation) = adapter.fitness(outcome.best_genome());
                let reached_target = violation == 0.0 && objective <= target;
                Ok(Attempt { reached_target, evaluations: outcome.evaluations() })
            })
        };
        let blackbox_cost = ours(false)?;
        // The runs are seeded, so only their times differ between rounds.
        let mut shade_cost = CostToTarget::default();
        let mut memetic_cost = CostToTarget::default();
        let [theirs, memetic] = rounds(3, || {
            shade_cost = shade()?;
            memetic_cost = ours(true)?;
            Ok([shade_cost.seconds, memetic_cost.seconds])
        })?;
        let solved = shade_cost.successes > 0;
        table.push([
            benchmark.name().into(),
            shade_cost.cell(),
            blackbox_cost.cell(),
            memetic_cost.cell(),
            if solved { theirs.median(1e3) } else { "never".into() },
            memetic.median(1e3),
            if solved { theirs.over(&memetic) } else { "-".into() },
        ]);
    }
    Ok(table)
}

/// Seconds until all of these `xtask experiment trusses` processes have ended.
fn processes(xtask: &Path, each: &[&str]) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let ((), seconds) = timed(|| {
        let mut children = Vec::new();
        for (index, flags) in each.iter().enumerate() {
            let out = folder.path().join(index.to_string());
            let mut command = Command::new(xtask);
            command.args(["experiment", "trusses", "--out"]).arg(out).args(flags.split(' '));
            children.push(command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()?);
        }
        for mut child in children {
            ensure!(child.wait()?.success(), "xtask failed");
        }
        Ok(())
    })?;
    Ok(seconds)
}

pub fn whole_study(xtask: &Path) -> Result<Table> {
    let [threads, shards] = rounds(3, || {
        Ok([
            processes(xtask, &["--threads 2"])?,
            processes(xtask, &["--threads 1 --shard 1/2", "--threads 1 --shard 2/2"])?,
        ])
    })?;
    let mut table = Table::new(["study", "two threads, s", "two processes, s", "processes / threads"]);
    table.push(["trusses".into(), threads.median(1.0), shards.median(1.0), shards.over(&threads)]);
    Ok(table)
}
