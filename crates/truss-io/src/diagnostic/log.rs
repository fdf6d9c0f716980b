use super::fault::{Error, Fault, printable};
use super::message::Message;
use super::place::Place;

/// More faults than this are counted, not listed.
const MOST_FAULTS: usize = 100;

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

    /// Notes something that stops the input from being used.
    pub fn fault(&mut self, place: Place<'_>, message: impl Into<Message>) {
        self.absorb(place.error(message));
    }

    /// Notes every fault of an error.
    pub fn absorb(&mut self, error: Error) {
        for fault in error.faults {
            if self.is_full() {
                self.unlisted_faults += 1;
            } else if !self.faults.iter().any(|known| known.reads_as(&fault)) {
                self.faults.push(fault);
            }
        }
    }

    /// Notes something doubtful, which does not stop the input from being used.
    pub fn warn(&mut self, place: Place<'_>, message: impl Into<Message>) {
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

    /// How many faults there have been, listed or not.
    pub fn fault_count(&self) -> usize {
        self.faults.len() + self.unlisted_faults
    }

    /// Ends a pass.
    ///
    /// # Errors
    /// The faults so far, if there are any, in the order of their files and lines.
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

    /// The warnings, in the order in which they came.
    pub fn into_warnings(self) -> Vec<Fault> {
        self.warnings
    }
}
