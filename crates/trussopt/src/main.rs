//! The `trussopt` program.

mod checkpoint;
mod cli;
mod example;
mod failure;
mod output;
mod report;
mod search;
mod summary;

use std::process::ExitCode;

use clap::Parser;
use truss_sizing::{Format, Import, Model};

use cli::{Cli, Command, Optimize, Output};
use failure::Failure;
use output::{check_targets, save, show, tell};
use search::Search;

const LIMIT_EXCEEDED: u8 = 3;
const INTERRUPTED: u8 = 130;

fn read(output: &Output) -> Result<Model, Failure> {
    let model = Model::read(&output.model)?;
    model.warnings().iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    Ok(model)
}

fn analyze(output: &Output, areas: &[String]) -> Result<u8, Failure> {
    check_targets(&output.model, &[&output.report])?;
    let model = read(output)?;
    let open: Vec<_> = model.open_groups().take(20).collect();
    if areas.is_empty() && !open.is_empty() {
        let open = open.join(", ");
        return Err(Failure::Input(format!(
            "these groups have no size yet: {open}; give --areas, or let `trussopt optimize` choose"
        )));
    }
    output::present(&model, &model.design_from_text(areas)?.analyze()?, None, output)
}

fn optimize(options: &Optimize) -> Result<u8, Failure> {
    let interrupt = search::interrupt_flag()?;
    let output = &options.output;
    check_targets(&output.model, &[&output.report, &options.out, &options.checkpoint])?;
    let model = read(output)?;
    let found = Search::start(&model, options)?.run(&interrupt)?;
    let design = model.design(&found.x)?;
    // The result is shown even if a file then cannot be written.
    let status = output::present(&model, &design.analyze()?, Some(&found), output);
    if let Some(path) = &options.out {
        save(path, &design.to_text(Format::of(path))?)?;
    }
    status.map(|status| if found.interrupted() { INTERRUPTED } else { status })
}

fn run(command: Command) -> Result<u8, Failure> {
    match command {
        Command::Analyze { output, areas } => return analyze(&output, &areas),
        Command::Optimize(options) => return optimize(&options),
        Command::Example { tables: Some(folder), .. } => example::write_tables(&folder)?,
        Command::Example { name: Some(name), .. } => show(example::text(&name)?.trim_end())?,
        Command::Example { .. } => show(example::list()?)?,
        Command::Import { folder, out, length, force } => {
            if out.extension().is_some_and(|extension| {
                ["csv", "tsv", "txt"].iter().any(|table| extension.eq_ignore_ascii_case(table))
            }) {
                return Err(Failure::Input(format!(
                    "{} names a table; the model needs a name that ends in .ron or .json",
                    out.display()
                )));
            }
            check_targets(&folder, &[&Some(out.clone())])?;
            let import = length.into_iter().fold(Import::new(folder), Import::with_length);
            let model = force.into_iter().fold(import, Import::with_force).read()?;
            model.warnings().iter().for_each(|warning| tell(format_args!("warning: {warning}")));
            save(&out, &model.to_text(Format::of(&out))?)?;
        }
    }
    Ok(0)
}

fn main() -> ExitCode {
    ExitCode::from(run(Cli::parse().command).unwrap_or_else(|failure| {
        failure.to_string().split('\n').for_each(|line| {
            tell(format_args!("{}{line}", if line.starts_with(' ') || line.is_empty() { "" } else { "error: " }))
        });
        failure.status()
    }))
}
