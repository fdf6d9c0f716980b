//! The dissertation's studies, the speed benchmarks and the docs' generated tables.

mod bench;
mod docs;
mod experiment;
mod progress;
mod report;
mod slurm;
mod studies;

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use benchmarks::{Benchmark, generate};
use clap::{CommandFactory, Parser, Subcommand, ValueEnum};
use experiments::{Merge, Recipe, Results, Table};
use ga_core::Evaluation;

/// Studies, benchmarks and generated docs of trussopt.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a study, or resume or extend one, and write its tables and report
    Experiment(experiment::Arguments),
    /// Join the folders of a study's shards
    Merge {
        /// The shards' folders
        #[arg(required = true)]
        folders: Vec<PathBuf>,
        /// The folder of the whole study
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
        /// Merge although some runs are missing
        #[arg(long)]
        allow_missing: bool,
        /// Merge shards that were run by different builds
        #[arg(long)]
        allow_mixed_builds: bool,
    },
    /// Write a stored study's tables and report again, without running anything
    Report {
        /// The study's folder
        folder: PathBuf,
    },
    /// Write a Slurm job array that runs a study in shards, and a job that merges them
    Slurm(slurm::Arguments),
    /// Print a problem's objective and constraints at one point, as JSON
    Evaluate {
        /// The problem's name
        problem: String,
        /// The variables' values, parted by commas
        #[arg(required = true, value_delimiter = ',', allow_hyphen_values = true)]
        x: Vec<f64>,
    },
    /// List the studies, problems and solvers
    List,
    /// Print the model of a roof or a tower of any size
    Generate {
        /// What to make
        structure: Structure,
        /// The roof's bays along one side, or the tower's levels
        #[arg(value_parser = clap::value_parser!(u16).range(1..=350))]
        size: u16,
        /// Size from the CHS catalogue to EN 1993, not with continuous areas
        #[arg(long)]
        catalog: bool,
    },
    /// Measure speed beside OpenSees, pymoo, genoxide and faer
    Bench(bench::Arguments),
    /// Write the docs' tables and pictures from the studies and benchmarks in results/
    Docs {
        /// Change nothing, and fail if any is stale
        #[arg(long)]
        check: bool,
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Structure {
    Roof,
    Tower,
}

/// Prints a result. A reader that has gone away, such as `head`, is no error.
fn show(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Prints anything that is not a result.
fn tell(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

fn evaluate(name: &str, x: &[f64]) -> Result<()> {
    let mut problem = Benchmark::named(name)?.problem()?;
    let space = problem.space();
    ensure!(
        x.len() == space.variables().len(),
        "{name} has {} variables, but {} values were given",
        space.variables().len(),
        x.len()
    );
    for (index, (variable, &value)) in space.variables().iter().zip(x).enumerate() {
        let (lower, upper) = variable.bounds();
        ensure!((lower..=upper).contains(&value), "x{} is {value}, but must be from {lower} to {upper}", index + 1);
        if let Some(count) = variable.choices() {
            let values: Vec<f64> = (0..count).map(|choice| variable.decode(choice as f64)).collect();
            ensure!(values.contains(&value), "x{} is {value}, but must be one of {values:?}", index + 1);
        }
    }
    let found = Evaluation::of(&mut problem, x);
    show(serde_json::json!({
        "objective": found.objective,
        "inequalities": found.inequalities,
        "equalities": found.equalities,
        "feasible": found.is_feasible(&space),
    }));
    Ok(())
}

fn list() -> Result<()> {
    let mut table = Table::new(["problem", "variables", "inequalities", "equalities", "budget", "best known"]);
    for benchmark in Benchmark::all() {
        let space = benchmark.problem()?.space();
        let counts = [
            space.variables().len() as u64,
            space.inequalities() as u64,
            space.equalities() as u64,
            benchmark.protocol().evaluations,
        ];
        let best = benchmark.best_known().map_or("none feasible".into(), |best| experiments::figure(best, 10));
        table.push([benchmark.name().into()].into_iter().chain(counts.map(|count| count.to_string())).chain([best]));
    }
    show(format_args!("Studies: {}\n\n{table}\n\nSolvers:{}", studies::names(), Recipe::describe_names()));
    Ok(())
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Experiment(arguments) => return experiment::run(&arguments),
        Command::Merge { folders, out, allow_missing, allow_mixed_builds } => {
            let merged =
                Merge::new(folders).allow_missing(allow_missing).allow_mixed_builds(allow_mixed_builds).write(&out)?;
            for (what, runs) in
                [("duplicated, and kept once", &merged.duplicated), ("missing", &merged.results.missing())]
            {
                if !runs.is_empty() {
                    tell(format_args!(
                        "warning: {} runs are {what}: {}",
                        runs.len(),
                        runs[..runs.len().min(20)].join(", ")
                    ));
                }
            }
            report::publish(&merged.results, &out, None)?;
        }
        Command::Report { folder } => report::publish(&Results::open(&folder)?, &folder, None)?,
        Command::Slurm(arguments) => slurm::write(&arguments)?,
        Command::Evaluate { problem, x } => evaluate(&problem, &x)?,
        Command::List => list()?,
        Command::Generate { structure, size, catalog } => {
            let sizes = if catalog { generate::Sizes::Catalog } else { generate::Sizes::Continuous };
            show(match structure {
                Structure::Roof => generate::roof(size.into(), sizes),
                Structure::Tower => generate::tower(size.into(), sizes),
            });
        }
        Command::Bench(arguments) => return bench::run(&arguments),
        Command::Docs { check } => docs::update(check)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    let filter = tracing_subscriber::EnvFilter::try_from_default_env().unwrap_or_else(|_| "warn".into());
    tracing_subscriber::fmt()
        .with_env_filter(filter)
        .with_ansi(std::io::stderr().is_terminal())
        .with_writer(std::io::stderr)
        .init();
    let cli = Cli::try_parse().unwrap_or_else(|error| {
        use clap::error::ErrorKind::{InvalidSubcommand, UnknownArgument};
        if !matches!(error.kind(), UnknownArgument | InvalidSubcommand) {
            error.exit();
        }
        let mut command = Cli::command();
        command.build();
        let name = std::env::args_os().nth(1).unwrap_or_default();
        tell(format_args!("{error}\n{}", command.find_subcommand(name).unwrap_or(&command).clone().render_help()));
        std::process::exit(2)
    });
    run(cli.command).unwrap_or_else(|error| {
        tell(format_args!("error: {error:#}"));
        let failure =
            matches!(error.downcast_ref(), Some(experiments::Error::Io { .. })) || error.is::<std::io::Error>();
        ExitCode::from(if failure { 1 } else { 2 })
    })
}
