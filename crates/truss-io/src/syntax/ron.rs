use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::de::DeserializeOwned;

use crate::description::Description;

/// The file and its lists are spread over lines, so that each entry has one line.
const LEVELS_SPREAD: usize = 2;

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

/// Fails with the line and the cause.
pub(super) fn read<T: DeserializeOwned>(text: &str) -> Result<T, (usize, String)> {
    options().from_str(text).map_err(|error| {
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
        (error.span.end.line, message)
    })
}

pub(super) fn write(description: &Description) -> Result<String, String> {
    let layout = PrettyConfig::new().depth_limit(LEVELS_SPREAD).new_line("\n");
    options().to_string_pretty(description, layout).map_err(|error| error.to_string())
}
