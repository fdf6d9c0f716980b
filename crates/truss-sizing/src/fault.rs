use std::fmt;
use std::path::{Path, PathBuf};

/// More faults than this are counted, not listed.
const MOST_FAULTS: usize = 100;

/// One thing wrong or doubtful in the input, in the user's own labels.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The file, if the input came from one.
    pub file: Option<PathBuf>,
    /// The line, counted from 1, if the fault has one.
    pub line: Option<usize>,
    /// The cause and, where known, the cure.
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(formatter, "{}:{line}: ", file.display())?,
            (Some(file), None) => write!(formatter, "{}: ", file.display())?,
            (None, Some(line)) => write!(formatter, "line {line}: ")?,
            (None, None) => {}
        }
        formatter.write_str(&self.message)
    }
}

/// Bad input: every fault found, one on each line when displayed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("\n"))]
pub struct Error(Vec<Fault>);

impl Error {
    /// The faults; never empty.
    pub fn faults(&self) -> &[Fault] {
        &self.0
    }
}

/// Where something stands in the input.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Place<'a> {
    pub file: Option<&'a Path>,
    pub line: Option<usize>,
}

impl<'a> Place<'a> {
    pub fn file(file: &'a Path) -> Self {
        Self { file: Some(file), line: None }
    }

    pub fn line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault { file: self.file.map(Path::to_owned), line: self.line, message: message.into() }
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        Error(vec![self.fault(message)])
    }
}

/// Collects faults and warnings, so that one pass reports them all.
#[derive(Debug, Default)]
pub(crate) struct Log {
    faults: Vec<Fault>,
    unlisted: usize,
    pub warnings: Vec<Fault>,
}

impl Log {
    pub fn fault(&mut self, place: Place<'_>, message: impl Into<String>) {
        self.absorb(place.error(message));
    }

    pub fn absorb(&mut self, error: Error) {
        for fault in error.0 {
            if self.is_full() {
                self.unlisted += 1;
            } else if !self.faults.contains(&fault) {
                self.faults.push(fault);
            }
        }
    }

    pub fn warn(&mut self, place: Place<'_>, message: impl Into<String>) {
        if self.warnings.len() < MOST_FAULTS {
            self.warnings.push(place.fault(message));
        }
    }

    /// Whether further messages would go unread, so that costly ones need not be made.
    pub fn is_full(&self) -> bool {
        self.faults.len() >= MOST_FAULTS
    }

    pub fn count(&self) -> usize {
        self.faults.len() + self.unlisted
    }

    /// Fails if there has been any fault.
    pub fn verdict(&mut self) -> Result<(), Error> {
        if self.faults.is_empty() {
            return Ok(());
        }
        let mut faults = std::mem::take(&mut self.faults);
        faults.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        if self.unlisted > 0 {
            faults.push(Place::default().fault(format!("and {} more faults", self.unlisted)));
        }
        Err(Error(faults))
    }
}

/// The end of a message about an unknown name: the nearest known one or, if they are few, all of them.
///
/// ```
/// assert_eq!(truss_sizing::suggestion("raftr", ["tie", "rafter"]), r#"; did you mean "rafter"?"#);
/// ```
pub fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().take(10_000).collect();
    match nearest(given, &known) {
        Some(name) => format!("; did you mean {name:?}?"),
        None if (1..=20).contains(&known.len()) => {
            format!("; the choices are {}", known.join(", ").replace(char::is_control, " "))
        }
        None => String::new(),
    }
}

pub(crate) fn nearest<'a>(given: &str, known: &[&'a str]) -> Option<&'a str> {
    let given = given.trim().to_lowercase();
    let allowed = given.chars().count() / 3;
    let comparable = known.iter().filter(|name| given.len() <= 100 && name.len() <= 100);
    let distances = comparable.map(|name| (strsim::osa_distance(&given, &name.to_lowercase()), *name));
    distances.min_by_key(|&(distance, _)| distance).filter(|&(distance, _)| distance <= allowed).map(|(_, name)| name)
}
