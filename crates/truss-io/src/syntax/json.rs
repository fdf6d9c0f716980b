use serde::de::DeserializeOwned;

use crate::description::Description;

/// Fails with the line and the cause.
pub(super) fn read<T: DeserializeOwned>(text: &str) -> Result<T, (usize, String)> {
    serde_json::from_str(text).map_err(|error| (error.line(), error.to_string()))
}

pub(super) fn write(description: &Description) -> Result<String, String> {
    serde_json::to_string_pretty(description).map_err(|error| error.to_string())
}
