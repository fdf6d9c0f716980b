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
use crate::studies::Plan;

/// What decides a study's results.
#[derive(clap::Args)]
pub struct Settings {
    /// trusses, engineering, cec2006, lagrangian, operators, ninser, all, ablation, or a RON study file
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
    /// Each study by name, checked so that none fails after another has run for minutes.
    pub fn studies(&self) -> Result<Vec<(String, Study)>> {
        Plan::find(&self.study)?.into_iter().map(|plan| Ok((plan.name.clone(), self.study(&plan)?))).collect()
    }

    fn study(&self, plan: &Plan) -> Result<Study> {
        let tasks = if self.problems.is_empty() { &plan.problems } else { &self.problems }.iter().map(|name| {
            let benchmark = Benchmark::named(name)?;
            let protocol = benchmark.protocol();
            let task = Task::fallible(
                benchmark.name(),
                self.evaluations.or(plan.evaluations).unwrap_or(protocol.evaluations),
                || benchmark.problem(),
            )
            .with_runs(self.runs.or(plan.runs).unwrap_or(protocol.runs))
            .with_population(plan.population.unwrap_or(protocol.population))
            .with_readings(plan.readings.iter().copied());
            Ok(match benchmark.best_known().zip(benchmark.target()) {
                Some((best, target)) => task.with_best_known(best, target),
                None => task,
            })
        });
        let study = Study::new(&plan.name, tasks.collect::<Result<Vec<_>>>()?, plan.solvers(&self.solvers)?)
            .with_seed(self.seed.or(plan.seed).unwrap_or(1))
            .with_stop_at_target(self.stop_at_target || plan.stop_at_target);
        study.validate()?;
        Ok(study)
    }

    /// The settings that cannot be mixed in one folder, as flags.
    fn exclusive_flags(&self) -> impl Iterator<Item = String> {
        let numbers = [("seed", self.seed), ("evaluations", self.evaluations)]
            .into_iter()
            .filter_map(|(flag, value)| Some(format!("--{flag}={}", value?)));
        numbers.chain(self.stop_at_target.then(|| "--stop-at-target".into()))
    }

    /// Every setting but the study, as flags.
    pub fn flags(&self) -> Vec<String> {
        let lists = [("problems", &self.problems), ("solvers", &self.solvers)]
            .into_iter()
            .filter(|(_, names)| !names.is_empty());
        let lists = lists.map(|(flag, names)| format!("--{flag}={}", names.join(",")));
        lists.chain(self.runs.map(|runs| format!("--runs={runs}"))).chain(self.exclusive_flags()).collect()
    }
}

impl Arguments {
    fn folder(&self, name: &str) -> PathBuf {
        let shard = self.shard.map(|shard| format!("--shard={shard}").replace('/', "of"));
        let suffix: String =
            self.settings.exclusive_flags().chain(shard).map(|flag| flag[1..].replace('=', "")).collect();
        let safe = name.replace(|letter: char| !letter.is_alphanumeric() && letter != '-', "_");
        match &self.out {
            Some(out) if self.settings.study == "all" => out.join(name),
            Some(out) => out.clone(),
            None => Path::new("results").join(safe + &suffix),
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let interrupt = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupt.clone())?;
    }
    for (name, mut study) in arguments.settings.studies()? {
        if let Some(shard) = arguments.shard {
            study = study.with_shard(shard);
        }
        let study = study.with_threads(arguments.threads.map_or(0, usize::from)).with_interrupt(interrupt.clone());
        let (folder, mut progress) = (arguments.folder(&name), Progress::new(&name));
        let mut asked = 0;
        let results = study.run_observed(&folder, |tally| {
            asked = tally.reused + tally.total;
            progress.update(tally);
        });
        progress.finish();
        let study = if arguments.settings.study == "all" { &name } else { &arguments.settings.study };
        let command = ["cargo xtask experiment".into(), study.clone()]
            .into_iter()
            .chain(arguments.settings.flags())
            .collect::<Vec<_>>()
            .join(" ");
        let results = results?;
        // A folder that earlier commands have extended holds runs that this one would not repeat.
        report::publish(&results, &folder, (results.runs().len() <= asked).then_some(command))?;
        if interrupt.load(Ordering::Relaxed) {
            tell("Interrupted. The finished runs are stored, and the same command does the rest.");
            return Ok(ExitCode::from(130));
        }
    }
    Ok(ExitCode::SUCCESS)
}
