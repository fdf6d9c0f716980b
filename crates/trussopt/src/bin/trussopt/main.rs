//! The `trussopt` program. It reads the arguments, calls the library, and prints.

mod cli;
mod commands;
mod example;
mod exchange;
mod failure;
mod new;
mod output;
mod progress;

use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};
use failure::{Failure, Status};
use output::{show, tell};

fn run(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Analyze { output, areas } => return commands::analyze(&output, &areas),
        Command::Optimize(arguments) => return commands::optimize(&arguments),
        Command::New(arguments) => new::write(&arguments)?,
        Command::Import(arguments) => exchange::import(&arguments)?,
        Command::Export { model, out } => exchange::export(&model, &out)?,
        Command::Example { tables: Some(target), .. } => example::write_tables(&target)?,
        Command::Example { name: Some(name), .. } => show(example::text(&name)?.trim_end())?,
        Command::Example { .. } => show(example::list()?)?,
    }
    Ok(Status::Success)
}

fn main() -> ExitCode {
    let status = run(Cli::parse().command).unwrap_or_else(|failure| {
        for line in failure.message.split('\n') {
            let continues_a_message = line.starts_with(' ') || line.is_empty();
            tell(format_args!("{}{line}", if continues_a_message { "" } else { "error: " }));
        }
        failure.status
    });
    ExitCode::from(status as u8)
}
