use std::io::Write;

/// Prints a result. A reader that has gone away, such as `head`, is no error.
pub fn show(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stdout(), "{text}");
}

/// Prints anything that is not a result.
pub fn tell(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}
