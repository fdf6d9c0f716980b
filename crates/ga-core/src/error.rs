/// Why a run could not be set up or advanced. A call that fails leaves the run as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// A variable has no usable values.
    #[error("variable {index} (counted from 0) {fault}")]
    Variable {
        /// Its position in the space.
        index: usize,
        /// What is wrong, with the values at fault.
        fault: String,
    },
    /// A setting is out of range.
    #[error("{name} is {value}, but must be {expected}")]
    Setting {
        /// The setting.
        name: &'static str,
        /// The value given.
        value: f64,
        /// The values allowed.
        expected: &'static str,
    },
    /// An answer came that was not asked for.
    #[error("nothing of this kind was asked for: call `ask`, then answer its request once")]
    OutOfTurn,
    /// A list has the wrong length.
    #[error("expected {expected} {what}, but got {found}")]
    Length {
        /// What was counted.
        what: &'static str,
        /// The right count.
        expected: usize,
        /// The count given.
        found: usize,
    },
    /// The problem is not the one that the optimiser was made for.
    #[error("the problem's variables or constraints differ from those that the optimiser was made for")]
    OtherProblem,
    /// A starting point or an earlier evaluation has a value that cannot be used.
    #[error("point {point} has {value} for variable {variable} (both counted from 0), which is not one of its values")]
    Point {
        /// Its position among those given.
        point: usize,
        /// The position of the value.
        variable: usize,
        /// The value.
        value: f64,
    },
    /// Points were given to a run that is under way.
    #[error("starting points and earlier evaluations must be given before the run begins")]
    Begun,
}

impl Error {
    /// Checks a setting, for use in an algorithm, operator or handler.
    ///
    /// # Errors
    /// [`Error::Setting`] unless `value` is finite and `holds` is true.
    pub fn require(holds: bool, name: &'static str, value: f64, expected: &'static str) -> Result<(), Self> {
        if holds && value.is_finite() { Ok(()) } else { Err(Self::Setting { name, value, expected }) }
    }

    #[inline]
    pub(crate) fn require_length(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Length { what, expected, found }) }
    }

    #[inline]
    pub(crate) fn require_at_most(what: &'static str, limit: usize, found: usize) -> Result<(), Self> {
        if found <= limit { Ok(()) } else { Err(Self::Length { what, expected: limit, found }) }
    }

    #[inline]
    pub(crate) fn require_index(what: &'static str, count: usize, index: usize) -> Result<(), Self> {
        Self::require_at_most(what, count, index.saturating_add(1))
    }
}
