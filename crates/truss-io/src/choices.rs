//! What the user has told an import, where the files alone do not settle it.

use encoding_rs::Encoding;

use crate::description::LateralRestraints;
use crate::diagnostic::{Error, Place};

/// The target of a mapping that passes over a column or a table.
pub(crate) const IGNORE: &str = "ignore";

#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub length: Option<String>,
    pub force: Option<String>,
    pub up: Option<String>,
    pub held: Option<LateralRestraints>,
    pub encoding: Option<String>,
    pub decimal_mark: Option<char>,
    pub columns: Vec<Mapping>,
    pub tables: Vec<Mapping>,
    pub layers: Vec<String>,
    pub tolerance: Option<f64>,
    pub joins_crossings: bool,
}

/// Reads the heading or the table called `from` as `to`.
#[derive(Clone, Debug)]
pub(crate) struct Mapping {
    pub from: String,
    pub to: String,
}

impl Mapping {
    pub fn ignores(&self) -> bool {
        self.to.trim().eq_ignore_ascii_case(IGNORE)
    }
}

impl Choices {
    pub fn code_page(&self) -> Result<Option<&'static Encoding>, Error> {
        let Some(label) = &self.encoding else { return Ok(None) };
        let unknown = format!("{label:?} is not a known encoding, such as windows-1250, macintosh or shift_jis");
        Encoding::for_label_no_replacement(label.as_bytes()).map(Some).ok_or_else(|| Place::default().error(unknown))
    }
}
