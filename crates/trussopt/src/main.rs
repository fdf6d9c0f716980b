//! The `trussopt` program. Its code is in the library, so that the Python package holds the same one.

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(trussopt::cli::run(std::env::args_os()))
}
