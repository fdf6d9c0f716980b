use std::path::Path;

use super::fault::{Error, Fault, printable};
use super::message::Message;

/// The steps in the longest path of a description, such as `load_cases[1].loads[0].force[2]`.
const MOST_STEPS: usize = 6;

/// Where something stands in the input: in a file, and in the description. The default is nowhere in particular.
///
/// A validator makes one for every entry, so it allocates nothing until a fault is found.
///
/// ```
/// let error = truss_io::Place::default().field("members").index(7).field("group").error("is not defined");
/// assert_eq!(error.to_string(), "members[7].group: is not defined");
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Place<'a> {
    /// The file or folder.
    pub file: Option<&'a Path>,
    /// The line, counted from 1.
    pub line: Option<usize>,
    path: [Step<'a>; MOST_STEPS],
    steps_taken: usize,
}

#[derive(Clone, Copy, Debug)]
enum Step<'a> {
    Field(&'a str),
    Index(usize),
}

impl Default for Step<'_> {
    fn default() -> Self {
        Self::Index(0)
    }
}

impl<'a> Place<'a> {
    /// A file as a whole.
    pub fn file(file: &'a Path) -> Self {
        Self { file: Some(file), ..Self::default() }
    }

    /// The same, on this line.
    #[must_use]
    pub fn line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    /// A field of the entry here, by its name in a model file.
    #[must_use]
    pub fn field(self, name: &'a str) -> Self {
        self.step(Step::Field(name))
    }

    /// An item of the list here, counted from 0.
    #[must_use]
    pub fn index(self, index: usize) -> Self {
        self.step(Step::Index(index))
    }

    /// A step past the last that fits is dropped, which leaves the path of the entry around it.
    fn step(mut self, step: Step<'a>) -> Self {
        if self.steps_taken < MOST_STEPS {
            self.path[self.steps_taken] = step;
            self.steps_taken += 1;
        }
        self
    }

    /// An error of one fault, which is here.
    pub fn error(self, message: impl Into<Message>) -> Error {
        Error::new(vec![self.fault(message)])
    }

    pub(super) fn fault(self, message: impl Into<Message>) -> Fault {
        let message = message.into();
        Fault {
            file: self.file.map(Path::to_owned),
            line: self.line,
            path: (self.steps_taken > 0).then(|| printable(&self.written_path())),
            message: printable(&message.to_string()),
            hint: message.hint.as_deref().map(printable),
        }
    }

    fn written_path(&self) -> String {
        let steps = self.path[..self.steps_taken].iter().enumerate().map(|(position, step)| match step {
            Step::Field(name) if position == 0 => (*name).to_owned(),
            Step::Field(name) => format!(".{name}"),
            Step::Index(index) => format!("[{index}]"),
        });
        steps.collect()
    }
}
