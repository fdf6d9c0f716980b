use std::fmt;

use super::suggestion::hint_for_unknown;

/// What a fault says: its cause and perhaps a hint at the cure. Any string is a message without a hint.
///
/// ```
/// use truss_io::Message;
///
/// let message = Message::new(r#"group "raftr" is not defined"#).suggesting("raftr", ["tie", "rafter"]);
/// assert_eq!(message.to_string(), r#"group "raftr" is not defined; did you mean "rafter"?"#);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// What is wrong.
    pub cause: String,
    /// How to mend it.
    pub hint: Option<String>,
}

impl Message {
    /// A message without a hint.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), hint: None }
    }

    /// A message that says how to mend the fault.
    pub fn hinted(cause: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { cause: cause.into(), hint: Some(hint.into()) }
    }

    /// Hints at the known name that is nearest to the unknown one `given` or, if the known are few, at all of them.
    #[must_use]
    pub fn suggesting<'a>(self, given: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        Self { hint: hint_for_unknown(given, known), ..self }
    }

    /// Puts some words before the cause, such as the column that it is about.
    pub(crate) fn after(self, words: impl fmt::Display) -> Self {
        Self { cause: format!("{words}{}", self.cause), ..self }
    }
}

impl<T: Into<String>> From<T> for Message {
    fn from(cause: T) -> Self {
        Self::new(cause)
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.hint {
            Some(hint) => write!(formatter, "{}; {hint}", self.cause),
            None => formatter.write_str(&self.cause),
        }
    }
}
