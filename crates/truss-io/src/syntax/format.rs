use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{outline, ron};
use crate::description::{Description, VERSION, unreadable_version};
use crate::diagnostic::{Error, Log, Message, Place, Places};

/// The syntax of a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Rusty Object Notation.
    #[default]
    Ron,
    /// JSON, with the same fields.
    Json,
}

impl Format {
    /// JSON for a path that ends in `.json`, and otherwise RON.
    pub fn of(path: &Path) -> Self {
        let is_json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
        if is_json { Self::Json } else { Self::Ron }
    }
}

impl Description {
    /// The description as a model file.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        let written = match format {
            Format::Ron => ron::write(self),
            Format::Json => serde_json::to_string_pretty(self).map_err(|error| error.to_string()),
        };
        match written {
            Ok(text) => Ok(text + "\n"),
            Err(cause) => Err(Place::default().error(format!("the model cannot be written: {cause}"))),
        }
    }
}

/// What every version of the format has.
#[derive(Deserialize)]
#[serde(rename = "ModelFile")]
struct AnyVersion {
    version: u32,
}

/// Reads a model file, and notes the line of each entry in `places`.
pub(crate) fn parse(text: &str, places: &mut Places) -> Result<Description, Error> {
    if text.trim().is_empty() {
        return Err(places.whole().error("is empty, but a model was expected"));
    }
    let mut log = Log::default();
    outline::scan(text, places, &mut log);
    let file = places.whole();
    let parsed = log.verdict().and_then(|()| deserialize(text, file));
    // A later version's new fields would otherwise be reported as misspellings.
    if parsed.is_err()
        && let Ok(AnyVersion { version }) = deserialize(text, file)
        && version != VERSION
    {
        return Err(file.error(unreadable_version(version)));
    }
    parsed
}

fn deserialize<T: DeserializeOwned>(text: &str, file: Place<'_>) -> Result<T, Error> {
    // A file is read by what it holds, whatever its name.
    let read = if text.trim_start().starts_with('{') {
        serde_json::from_str(text).map_err(|error| (error.line(), error.to_string()))
    } else {
        ron::read(text)
    };
    read.map_err(|(line, cause)| file.line(line).error(Message { cause, hint: hint_for(text, line).map(String::from) }))
}

/// A hint for the slips of which a parser's own words say little.
fn hint_for(text: &str, line: usize) -> Option<&'static str> {
    match text.lines().nth(line.saturating_sub(1)) {
        Some(source) if source.contains(['“', '”']) => Some(r#"write straight quotes (") in place of curly ones"#),
        Some(source) if source.starts_with('{') && text.starts_with('/') => Some("JSON cannot have comments"),
        _ => None,
    }
}
