//! Reads the command line, and hands it to its command.

use std::ffi::OsString;

use clap::Parser;

use super::arguments::{Cli, Command};
use super::failure::{Failure, Status};
use super::output::{show, tell};
use super::{example, exchange, new, sizing};

fn obey(command: Command) -> Result<Status, Failure> {
    match command {
        Command::Analyze { output, areas } => return sizing::analyze(&output, &areas),
        Command::Optimize(arguments) => return sizing::optimize(&arguments),
        Command::New(arguments) => new::write(&arguments)?,
        Command::Import(arguments) => exchange::import(&arguments)?,
        Command::Export { model, out } => exchange::export(&model, &out)?,
        Command::Example { tables: Some(target), .. } => example::write_tables(&target)?,
        Command::Example { name: Some(name), .. } => show(example::text(&name)?.trim_end())?,
        Command::Example { .. } => show(example::list()?)?,
    }
    Ok(Status::Success)
}

/// Runs the program with these arguments, of which the first is its name, and gives its exit status.
///
/// Unlike the rest of the library it prints and handles signals, so it must have the process to itself.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        // The help and the version come this way too.
        Err(message) => {
            // There is nowhere left to report a failure.
            let _ = message.print();
            return if message.use_stderr() { Status::BadInput } else { Status::Success } as u8;
        }
    };
    let status = obey(command).unwrap_or_else(|failure| {
        for line in failure.message.split('\n') {
            let continues_a_message = line.starts_with(' ') || line.is_empty();
            tell(format_args!("{}{line}", if continues_a_message { "" } else { "error: " }));
        }
        failure.status
    });
    status as u8
}
