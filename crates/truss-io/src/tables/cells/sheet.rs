//! Rows of cells from any source, before anything is known of their meaning.

use std::path::PathBuf;

use super::delimited;
use super::record::Record;
use crate::diagnostic::{Error, Message, Place};

#[derive(Debug)]
pub(crate) struct Sheet {
    /// What messages call it: a file, or a workbook with the sheet's name.
    pub path: PathBuf,
    pub body: Body,
}

#[derive(Debug)]
pub(crate) enum Body {
    /// Text whose separator is not known yet.
    Text(String),
    Records(Vec<Record>),
}

impl Sheet {
    pub fn place(&self) -> Place<'_> {
        Place::file(&self.path)
    }

    /// Each separator that is worth trying, the likeliest first. Records that are parted already have `None`.
    pub fn separators(&self) -> Vec<Option<u8>> {
        match &self.body {
            Body::Text(text) => delimited::separators(text).into_iter().map(Some).collect(),
            Body::Records(_) => vec![None],
        }
    }

    pub fn refuse_stray_quote(&self, separator: Option<u8>) -> Result<(), Error> {
        let (Body::Text(text), Some(separator)) = (&self.body, separator) else { return Ok(()) };
        let Some(line) = delimited::stray_quote(text, separator) else { return Ok(()) };
        let cause = "has a quotation mark that is not closed in its own cell, and takes in the cells after it";
        let hint = "delete it, and write out what a ditto mark stands for. If all that is one cell, put an apostrophe \
                    after the mark";
        Err(self.place().line(line).error(Message::hinted(cause, hint)))
    }

    pub fn records(&self, separator: Option<u8>) -> Box<dyn Iterator<Item = Record> + '_> {
        match &self.body {
            Body::Text(text) => Box::new(delimited::records(text, separator.unwrap_or(b','))),
            Body::Records(records) => Box::new(records.iter().cloned()),
        }
    }
}
