//! Dividing a study among machines.

use std::fmt;

use crate::error::Error;

/// One of several parts of a study, written `K/N` and counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Whether the run at this position in the study, counted from 0, is this shard's. Runs are dealt out in turn.
    pub(crate) fn holds(self, position: usize) -> bool {
        position % self.count + 1 == self.number
    }
}

impl std::str::FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((number, count)) = text.split_once('/')
            && let (Ok(number), Ok(count)) = (number.parse(), count.parse())
            && (1..=count).contains(&number)
        {
            return Ok(Self { number, count });
        }
        Err(Error::Invalid(format!("the shard {text:?} must be K/N, with K from 1 to N")))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}
