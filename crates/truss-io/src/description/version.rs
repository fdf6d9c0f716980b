use serde::{Deserialize, Serialize};

/// The version of the model format.
pub(crate) const VERSION: u32 = 1;

/// The rest of a sentence that starts with the name of a file of another version.
pub(crate) fn unreadable_version(version: u32) -> String {
    format!("has format version {version}, but this release reads version {VERSION}")
}

/// The field `version` of a model file, which is always [`VERSION`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u32", into = "u32")]
pub(crate) struct Version;

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        if version == VERSION { Ok(Self) } else { Err(format!("the model {}", unreadable_version(version))) }
    }
}

impl From<Version> for u32 {
    fn from(_: Version) -> Self {
        VERSION
    }
}
