//! What the commands print and write.

use std::io::Write;
use std::path::Path;

use anyhow::{Context, Result};

/// Prints a result. A reader that has gone away, such as `head`, is no error.
pub fn show(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Replaces a file in one step.
pub fn save(path: &Path, text: &str) -> Result<()> {
    trussopt_output::write_atomically(path, text.as_bytes()).with_context(|| path.display().to_string())
}

/// Prints anything that is not a result.
pub fn tell(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
