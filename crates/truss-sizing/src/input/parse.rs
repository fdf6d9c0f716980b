use ron::extensions::Extensions;

use super::outline::Outline;
use crate::Error;
use crate::fault::{Log, Place};
use crate::file::{ModelFile, VERSION};

pub(crate) fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Parses RON, or JSON if the text opens with a brace.
pub(crate) fn parse(text: &str, outline: &mut Outline) -> Result<ModelFile, Error> {
    if text.trim().is_empty() {
        return Err(outline.whole().error("is empty, but a model was expected"));
    }
    let mut log = Log::default();
    outline.scan(text, &mut log);
    let place = outline.whole();
    let parsed = log.verdict().and_then(|()| deserialize::<ModelFile>(text, place));
    // A later version's new fields would otherwise be reported as misspellings.
    #[derive(serde::Deserialize)]
    #[serde(rename = "ModelFile")]
    struct Versioned {
        version: u32,
    }
    let version = match &parsed {
        Ok(file) => file.version,
        Err(_) => deserialize::<Versioned>(text, place).map_or(VERSION, |file| file.version),
    };
    if version != VERSION {
        return Err(place.error(format!("has format version {version}, but this release reads version {VERSION}")));
    }
    parsed
}

fn deserialize<T: serde::de::DeserializeOwned>(text: &str, place: Place<'_>) -> Result<T, Error> {
    let at = |line: usize, message: String| {
        let hint = match text.lines().nth(line.saturating_sub(1)) {
            Some(source) if source.contains(['“', '”']) => r#"; write straight quotes (") in place of curly ones"#,
            Some(source) if source.starts_with('{') && text.starts_with('/') => "; JSON cannot have comments",
            _ => "",
        };
        place.line(line).error(message + hint)
    };
    if text.trim_start().starts_with('{') {
        return serde_json::from_str(text).map_err(|error| at(error.line(), error.to_string()));
    }
    ron_options().from_str(text).map_err(|error| {
        let message = match error.code {
            ron::Error::MissingStructField { field, .. } => {
                format!("the entry that ends here lacks the field {field:?}")
            }
            ron::Error::DuplicateStructField { field, .. } => format!("the field {field:?} is given twice"),
            ron::Error::ExpectedNamedStructLike(_) | ron::Error::ExpectedDifferentStructName { .. } => {
                "expected an entry in round brackets, such as (name: \"…\", …)".into()
            }
            other => format!("{other} (column {})", error.span.end.col),
        };
        at(error.span.end.line, message)
    })
}
