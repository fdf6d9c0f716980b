use std::fmt;
use std::path::PathBuf;

/// One thing wrong or doubtful in the input, in the user's own labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The file, if the input came from one.
    pub file: Option<PathBuf>,
    /// The line, counted from 1, if the fault has one.
    pub line: Option<usize>,
    /// The entry or field of the description, such as `members[7].group`, if the fault has one. Lists count from 0.
    pub path: Option<String>,
    /// The cause, followed by the hint if there is one.
    pub message: String,
    /// The cure alone, such as `did you mean "rafter"?`.
    pub hint: Option<String>,
}

impl Fault {
    /// Whether the two are displayed alike. A line is shown in place of the path.
    pub(super) fn reads_as(&self, other: &Self) -> bool {
        let has_same_place = self.line == other.line && (self.line.is_some() || self.path == other.path);
        has_same_place && self.file == other.file && self.message == other.message
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(formatter, "{}:{line}: ", printable(&file.to_string_lossy()))?,
            (Some(file), None) => write!(formatter, "{}: ", printable(&file.to_string_lossy()))?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        if let (None, Some(path)) = (self.line, &self.path) {
            write!(formatter, "{path}: ")?;
        }
        formatter.write_str(&self.message)
    }
}

/// The text with each control character spelt out, so that none from a file can steer a terminal.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if letter.is_control() {
            shown.extend(letter.escape_debug());
        } else {
            shown.push(letter);
        }
    }
    shown
}

/// Every fault found, one on each line when displayed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Error {
    pub(crate) faults: Vec<Fault>,
    is_bad_input: bool,
}

impl Error {
    pub(crate) fn new(faults: Vec<Fault>) -> Self {
        Self { faults, is_bad_input: true }
    }

    /// The faults; never empty.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// Whether the input is at fault. It is not if memory is short, or an iteration does not converge.
    pub fn is_bad_input(&self) -> bool {
        self.is_bad_input
    }

    /// The same error, as a failure for which the input is not to blame.
    #[must_use]
    pub fn of_sound_input(self) -> Self {
        Self { is_bad_input: false, ..self }
    }
}
