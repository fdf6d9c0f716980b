//! The cost of searching: for each evaluation, to the target, and for a whole study.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Mutex;

use anyhow::{Context, Result};
use benchmarks::Benchmark;
use constraints::Apm;
use experiments::{Solver, Study, Table, Task};
use ga_core::genetic::Genetic;
use ga_core::{Evaluation, Optimizer, Problem, Space, Stop};
use genoxide::prelude as peer;
use memetic::Memetic;

use crate::analysis::Work;
use crate::measure::{ROUNDS, agree, rounds, timed};
use crate::python;

const RUNS: u64 = 25;
/// Away from the seeds on which the solver was developed.
const FIRST_SEED: u64 = 7_000;

/// Our problem as genoxide's fitness: the objective and the summed violation.
struct Adapter(Mutex<(Box<dyn Problem + Send>, Vec<f64>, Evaluation)>, Space);

impl Adapter {
    fn new(benchmark: &Benchmark) -> Result<Self> {
        let (problem, mut evaluation) = (benchmark.problem()?, Evaluation::default());
        let space = problem.space();
        evaluation.reset(&space);
        Ok(Self(Mutex::new((problem, Vec::new(), evaluation)), space))
    }

    fn genome(&self) -> Result<peer::Real> {
        Ok(peer::Real::new(
            self.1.variables().iter().map(|variable| variable.gene_bounds().0..=variable.gene_bounds().1),
        )?)
    }

    fn fitness(&self, genes: &[f64]) -> (f64, f64) {
        let (problem, x, out) = &mut *self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        x.clear();
        x.extend(self.1.variables().iter().zip(genes).map(|(variable, &gene)| variable.decode(gene)));
        problem.evaluate(x, out);
        (out.objective, out.inequalities.iter().map(|g| g.max(0.0)).sum())
    }
}

/// On genoxide's own g07, which spares it our adapter.
fn genoxide_ga(evaluations: u64, x: &[f64], objective: f64) -> Result<f64> {
    use genoxide::problems::{Problem as _, cec2006::G07};
    use peer::FitnessFunction;
    agree("genoxide", &[objective], &[G07.evaluate(&peer::Reals::from(x.to_vec())).0], 1e-12)?;
    let (spent, seconds) = timed(|| {
        (0..RUNS).try_fold(0, |spent, seed| {
            let builder =
                peer::Ga::builder(G07.representation()).population_size(100).select(peer::Tournament::new(2)?);
            let ga = builder
                .crossover(peer::SimulatedBinaryCrossover::new(15.0)?)
                .mutate(peer::PolynomialMutation::per_gene(0.1, 20.0)?)
                .minimize()
                .seed(seed)
                .build()?;
            Ok(spent + peer::Engine::new(ga, G07).stop_when(peer::Stop::evaluations(evaluations)).run()?.evaluations())
        })
    })?;
    Ok(seconds / spent as f64)
}

fn apm_alone(benchmark: &Benchmark, evaluations: u64, runs: u64) -> Result<f64> {
    let mut problem = benchmark.problem()?;
    let mut run = |seed| {
        Optimizer::new(&problem, Genetic::steady_state(Apm::steady_state()), evaluations, seed)?
            .run(&mut problem)
            .map(drop)
    };
    Ok(timed(|| Ok((0..runs).try_for_each(&mut run)?))?.1 / (runs * evaluations) as f64)
}

/// As a study runs it, with storing included.
fn apm_together(benchmark: &'static Benchmark) -> Result<f64> {
    let (evaluations, runs, folder) = (benchmark.protocol().evaluations, 8, tempfile::tempdir()?);
    let task = Task::fallible(benchmark.name(), evaluations, || benchmark.problem()).with_runs(runs);
    let study = Study::new("bench", [task], [Solver::named("apm")?]).with_threads(1).with_build("bench");
    Ok(timed(|| Ok(study.run(folder.path())?))?.1 / (u64::from(runs) * evaluations) as f64)
}

pub fn step_cost() -> Result<Table> {
    let mut table = Table::new(["our work", "peer's work", "ours, µs", "peer, µs", "peer / ours"]).with_text_columns(2);
    let (g07, evaluations) = (Benchmark::named("g07")?, 50_000);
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
        let (benchmark, work) = (Benchmark::named(name)?, Work::named(name)?);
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

/// The successes, and all evaluations and seconds divided by them.
fn to_target(mut run: impl FnMut(u64) -> Result<(bool, u64)>) -> Result<[f64; 3]> {
    let (runs, seconds) = timed(|| (FIRST_SEED..FIRST_SEED + RUNS).map(&mut run).collect::<Result<Vec<_>>>())?;
    let successes = runs.iter().filter(|run| run.0).count() as f64;
    Ok([successes, runs.iter().map(|run| run.1 as f64).sum::<f64>() / successes, seconds / successes])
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
        let (budget, target) = (benchmark.protocol().evaluations, benchmark.target().context("no target")?);
        let (adapter, mut problem) = (Adapter::new(benchmark)?, benchmark.problem()?);
        let mut ours = |structure: bool| {
            to_target(|seed| {
                let mut optimizer =
                    Optimizer::new(&problem, Memetic::default().with_structure(structure), budget, seed)?;
                let outcome = optimizer.run_until(&mut problem, Stop::new().at_target(target))?;
                Ok((outcome.stop_reason == ga_core::StopReason::Target, outcome.evaluations))
            })
        };
        let shade = || {
            to_target(|seed| {
                let de =
                    peer::De::l_shade(adapter.genome()?, budget).population_size(100).minimize().seed(seed).build()?;
                let mut engine = peer::Engine::new(de, |genes: &peer::Reals| adapter.fitness(genes))
                    .stop_when(peer::Stop::target(target).or(peer::Stop::evaluations(budget)));
                let outcome = engine.run()?;
                let (objective, violation) = adapter.fitness(outcome.best_genome());
                Ok((violation == 0.0 && objective <= target, outcome.evaluations()))
            })
        };
        let mut counts = [[0.0; 3], ours(false)?, [0.0; 3]];
        let [theirs, memetic] = rounds(3, || {
            (counts[0], counts[2]) = (shade()?, ours(true)?);
            Ok([counts[0][2], counts[2][2]])
        })?;
        let solved = counts[0][0] > 0.0;
        let counts = counts.map(|[successes, evaluations, _]| {
            if successes > 0.0 { format!("{successes}/{RUNS} in {evaluations:.0}") } else { format!("0/{RUNS}") }
        });
        let [time, ratio] =
            if solved { [theirs.median(1e3), theirs.over(&memetic)] } else { ["never".into(), "-".into()] };
        table.push([benchmark.name().into()].into_iter().chain(counts).chain([time, memetic.median(1e3), ratio]));
    }
    Ok(table)
}

/// Seconds until all of these `xtask experiment trusses` processes have ended.
fn processes(xtask: &Path, each: &[&str]) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let start = |(index, flags): (usize, &&str)| {
        let mut command = Command::new(xtask);
        command
            .args(["experiment", "trusses", "--out"])
            .arg(folder.path().join(index.to_string()))
            .args(flags.split(' '));
        command.stdout(Stdio::null()).stderr(Stdio::null()).spawn()
    };
    let run = || {
        each.iter()
            .enumerate()
            .map(start)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .try_for_each(|mut child| child.wait()?.success().then_some(()).context("xtask failed"))
    };
    Ok(timed(run)?.1)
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
