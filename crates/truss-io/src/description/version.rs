use serde::de::Error;
use serde::{Deserialize, Deserializer};

/// The version of the model format.
pub(crate) const VERSION: u32 = 1;

/// The rest of a sentence that starts with the name of a file of another version.
pub(crate) fn unreadable_version(version: u32) -> String {
    format!("has format version {version}, but this release reads version {VERSION}")
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!("the model {}", unreadable_version(other)))),
    }
}
