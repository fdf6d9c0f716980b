use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use benchmarks::Benchmark;
use experiments::{Shard, Study, Task};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::output::tell;
use crate::progress::Progress;
use crate::report;
use crate::studies::{self, Plan};

/// The shell's exit code for a program ended by Ctrl-C.
const INTERRUPTED: u8 = 130;

/// What decides a study's results.
#[derive(clap::Args)]
pub struct Settings {
    /// trusses, engineering, cec2006, hard, shape, lagrangian, operators, ninser, all, future-work, penalties, ablation,
    /// or a RON study file
    pub study: String,
    /// Run these problems in place of the study's
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    problems: Vec<String>,
    /// Run these solvers in place of the study's
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    solvers: Vec<String>,
    /// Runs of each solver on each problem [default: 25, and 50 for the mechanical designs]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    runs: Option<u32>,
    /// The base seed [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The budget of each run [default: the dissertation's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    evaluations: Option<u64>,
    /// End each run as soon as it reaches the target
    #[arg(long)]
    stop_at_target: bool,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    settings: Settings,
    /// Threads to use [default: one for each processor]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    threads: Option<u16>,
    /// Do only part K of N, counted from 1
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// The study's folder [default: under results/]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl Settings {
    /// Each study, checked so that none fails after another has run for minutes.
    pub fn studies(&self) -> Result<Vec<Study>> {
        Plan::find(&self.study)?.iter().map(|plan| self.study(plan)).collect()
    }

    /// Whether these are all the dissertation's studies, each of which gets a folder of its own.
    pub fn is_all(&self) -> bool {
        self.study == studies::ALL
    }

    fn study(&self, plan: &Plan) -> Result<Study> {
        let problems = if self.problems.is_empty() { &plan.problems } else { &self.problems };
        let tasks: Vec<Task> = problems.iter().map(|name| self.task(plan, name)).collect::<Result<_>>()?;
        let mut study = Study::new(&plan.name, tasks, plan.solvers(&self.solvers)?);
        study.seed = self.seed.or(plan.seed).unwrap_or(study.seed);
        study.stop_at_target = self.stop_at_target || plan.stop_at_target;
        study.validate()?;
        Ok(study)
    }

    /// The command line overrides the plan, and the plan overrides the problem's protocol.
    fn task(&self, plan: &Plan, problem: &str) -> Result<Task> {
        let benchmark = Benchmark::named(problem)?;
        let protocol = benchmark.protocol();
        let evaluations = self.evaluations.or(plan.evaluations(benchmark.suite())).unwrap_or(protocol.evaluations);
        let task = Task::fallible(benchmark.name(), evaluations, || benchmark.problem())
            .with_runs(self.runs.or(plan.runs).unwrap_or(protocol.runs))
            .with_population(plan.population.unwrap_or(protocol.population))
            .with_readings(plan.readings.iter().copied());
        Ok(match benchmark.best_known().zip(benchmark.target()) {
            Some((best, target)) => task.with_best_known(best, target),
            None => task,
        })
    }

    /// The settings that cannot be mixed in one folder, as flags.
    fn exclusive_flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        flags.extend(self.seed.map(|seed| format!("--seed={seed}")));
        flags.extend(self.evaluations.map(|evaluations| format!("--evaluations={evaluations}")));
        if self.stop_at_target {
            flags.push("--stop-at-target".into());
        }
        flags
    }

    /// Every setting but the study, as flags.
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if !self.problems.is_empty() {
            flags.push(format!("--problems={}", self.problems.join(",")));
        }
        if !self.solvers.is_empty() {
            flags.push(format!("--solvers={}", self.solvers.join(",")));
        }
        flags.extend(self.runs.map(|runs| format!("--runs={runs}")));
        flags.extend(self.exclusive_flags());
        flags
    }

    /// The command that repeats the study with this name.
    fn command(&self, name: &str) -> String {
        let study = if self.is_all() { name } else { &self.study };
        let mut words = vec![format!("cargo xtask experiment {study}")];
        words.extend(self.flags());
        words.join(" ")
    }
}

impl Arguments {
    fn folder(&self, name: &str) -> PathBuf {
        match &self.out {
            Some(out) if self.settings.is_all() => out.join(name),
            Some(out) => out.clone(),
            None => Path::new("results").join(self.default_folder_name(name)),
        }
    }

    /// Such as `trusses-seed7-shard1of4`, so that runs which cannot be mixed never meet by default.
    fn default_folder_name(&self, name: &str) -> String {
        let mut folder = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
        for flag in self.settings.exclusive_flags() {
            folder += &flag.replacen("--", "-", 1).replace('=', "");
        }
        if let Some(shard) = self.shard {
            folder += &format!("-shard{shard}").replace('/', "of");
        }
        folder
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let interrupt = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupt.clone())?;
    }
    for mut study in arguments.settings.studies()? {
        study.shard = arguments.shard;
        study.threads = arguments.threads.map_or(0, usize::from);
        study.interrupt = interrupt.clone();
        let folder = arguments.folder(&study.name);
        let mut progress = Progress::new(&study.name);
        let mut asked = 0;
        let results = study.run_observed(&folder, |tally| {
            asked = tally.reused + tally.total;
            progress.update(tally);
        });
        progress.finish();
        let results = results?;
        // A folder that earlier commands have extended holds runs that this one would not repeat.
        let command = (results.runs().len() <= asked).then(|| arguments.settings.command(&study.name));
        report::publish(&results, &folder, command)?;
        if interrupt.load(Ordering::Relaxed) {
            tell("Interrupted. The finished runs are stored, and the same command does the rest.");
            return Ok(ExitCode::from(INTERRUPTED));
        }
    }
    Ok(ExitCode::SUCCESS)
}
