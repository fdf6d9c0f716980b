use std::path::{Path, PathBuf};

use crate::description::Description;
use crate::diagnostic::{Error, Fault, Log, Place, Places};
use crate::{syntax, text};

/// A [`Description`], with the file and line that each of its entries came from.
#[derive(Clone, Debug)]
pub struct Document {
    /// What was read.
    pub description: Description,
    /// Where each of its entries came from.
    pub places: Places,
    /// What was assumed or passed over in reading.
    pub warnings: Vec<Fault>,
    /// Where the files that the description names are looked for. Without it, no file is opened.
    pub folder: Option<PathBuf>,
    /// The files that were read, which no output may replace.
    pub files: Vec<PathBuf>,
    /// Whether it was pieced together from tables that another program or a person wrote.
    pub is_interpreted: bool,
}

impl Document {
    /// Reads a RON or JSON model file of at most 128 MiB, in UTF-8, UTF-16 with a byte-order mark, or a legacy code
    /// page.
    ///
    /// # Errors
    /// If the file cannot be read, has unknown fields or faulty syntax, or is of a later version.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let decoded = text::read_decoded(path, None)?;
        let mut document = Self::from_text(&decoded.text, Some(path))?;
        let mut log = Log::default();
        decoded.warn_of_guess(Place::file(path), &mut log);
        document.warnings = log.into_warnings();
        Ok(document)
    }

    /// Reads RON or JSON text.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self, Error> {
        text::check_size(text.len() as u64, Place::default())?;
        Self::from_text(&text::tidy(text), None)
    }

    fn from_text(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        let mut places = Places::new(path);
        let description = syntax::parse(text, &mut places)?;
        let folder = path.and_then(Path::parent).map(Path::to_owned);
        let files = path.map(Path::to_owned).into_iter().collect();
        Ok(Self { folder, files, ..Self::new(description, places) })
    }

    /// A document without warnings or files. `places` has the lines of the entries, and learns their paths here.
    pub(crate) fn new(description: Description, mut places: Places) -> Self {
        places.add_nesting(&description);
        Self { description, places, warnings: Vec::new(), folder: None, files: Vec::new(), is_interpreted: false }
    }

    /// What was read.
    pub fn description(&self) -> &Description {
        &self.description
    }
}

impl From<Description> for Document {
    fn from(description: Description) -> Self {
        Self::new(description, Places::default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_field_has_its_path_and_a_hint_in_either_syntax() {
        let ron = r#"(load_cases: [(loads: [(force: [1, 2])]), (name: "b", loads: [(node: 1), (forse: [1])])])"#;
        let json = r#"{"load_cases": [{"loads": [{"force": [1, 2]}]}, {"loads": [{"node": 1}, {"forse": [1]}]}]}"#;
        let wrapped = r#"(groups: [(name: "a", connection: Some((bolt: 2)))])"#;
        let expected = [
            (ron, "load_cases[1].loads[1].forse", "force"),
            (json, "load_cases[1].loads[1].forse", "force"),
            (wrapped, "groups[0].connection.bolt", "bolts"),
        ];
        for (text, path, meant) in expected {
            let error = Document::parse(text).unwrap_err();
            assert_eq!(error.faults()[0].path.as_deref(), Some(path));
            assert_eq!(error.faults()[0].hint, Some(format!("did you mean {meant:?}?")));
        }
    }
}
