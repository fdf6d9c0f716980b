use std::path::Path;

use crate::fault::{Error, Fault, printable};

/// More faults than this are counted, not listed.
const MOST_FAULTS: usize = 100;

/// Where something stands in the input. The default is nowhere in particular.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place<'a> {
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

    pub fn error(self, message: impl Into<String>) -> Error {
        Error::new(vec![self.fault(message)])
    }

    fn fault(self, message: impl Into<String>) -> Fault {
        Fault { file: self.file.map(Path::to_owned), line: self.line, message: printable(&message.into()) }
    }
}

/// Collects faults and warnings, so that one pass reports them all.
#[derive(Debug, Default)]
pub struct Log {
    faults: Vec<Fault>,
    unlisted_faults: usize,
    warnings: Vec<Fault>,
    assumptions: Vec<String>,
}

impl Log {
    /// Goes on from the warnings of an earlier pass.
    pub fn with_warnings(warnings: Vec<Fault>) -> Self {
        Self { warnings, ..Self::default() }
    }

    pub fn fault(&mut self, place: Place<'_>, message: impl Into<String>) {
        self.absorb(place.error(message));
    }

    pub fn absorb(&mut self, error: Error) {
        for fault in error.faults {
            if self.is_full() {
                self.unlisted_faults += 1;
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

    /// Warns of something that was assumed, and keeps the sentence for the model to store.
    pub(crate) fn assume(&mut self, place: Place<'_>, sentence: impl Into<String>) {
        let sentence = printable(&sentence.into());
        if !self.assumptions.contains(&sentence) && self.assumptions.len() < MOST_FAULTS {
            self.warn(place, &sentence);
            self.assumptions.push(sentence);
        }
    }

    pub(crate) fn take_assumptions(&mut self) -> Vec<String> {
        std::mem::take(&mut self.assumptions)
    }

    /// Whether further messages would go unread, so that costly ones need not be made.
    pub fn is_full(&self) -> bool {
        self.faults.len() >= MOST_FAULTS
    }

    pub fn fault_count(&self) -> usize {
        self.faults.len() + self.unlisted_faults
    }

    /// Fails, with the faults in the order of their places, if there has been any.
    pub fn verdict(&mut self) -> Result<(), Error> {
        if self.faults.is_empty() {
            return Ok(());
        }
        let mut faults = std::mem::take(&mut self.faults);
        faults.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        if self.unlisted_faults > 0 {
            faults.push(Place::default().fault(format!("and {} more faults", self.unlisted_faults)));
        }
        Err(Error::new(faults))
    }

    /// Passes on what was made, unless there has been a fault.
    pub(crate) fn sound<T>(&mut self, made: Option<T>, place: Place<'_>) -> Result<T, Error> {
        self.verdict()?;
        made.ok_or_else(|| place.error("is incomplete"))
    }

    pub fn into_warnings(self) -> Vec<Fault> {
        self.warnings
    }
}
