//! Reading and writing `study.json`.

use std::io::ErrorKind;
use std::path::Path;

use super::files::{self, MANIFEST};
use crate::error::Error;
use crate::manifest::{FORMAT, Manifest, VERSION};

/// `None` if the folder has no such file.
pub(crate) fn read(folder: &Path) -> Result<Option<Manifest>, Error> {
    let path = folder.join(MANIFEST);
    let bytes = match std::fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read.map_err(Error::io(&path))?,
    };
    let unreadable = |error: serde_json::Error| {
        Error::foreign(folder, format!("has a {MANIFEST} that is damaged or someone else's: {error}"))
    };
    // Read loosely first, since another format or version may have other fields.
    let value: serde_json::Value = serde_json::from_slice(&bytes).map_err(unreadable)?;
    if value["format"] != FORMAT {
        let cause = format!("has a {MANIFEST} that is someone else's; choose an empty folder");
        return Err(Error::foreign(folder, cause));
    }
    if value["version"] != VERSION {
        let cause = format!("has format version {}, but this release reads version {VERSION}", value["version"]);
        return Err(Error::foreign(folder, cause));
    }
    serde_json::from_value(value).map(Some).map_err(unreadable)
}

pub(super) fn write(folder: &Path, manifest: &Manifest) -> Result<(), Error> {
    let json = serde_json::to_string_pretty(manifest).map_err(|error| Error::Invalid(error.to_string()))?;
    files::write(&folder.join(MANIFEST), &json)
}
