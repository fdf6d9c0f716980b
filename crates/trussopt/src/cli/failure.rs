//! How the program ends.

use std::fmt::Display;

use truss_sizing::Error as ModelError;

use crate::error::Error;

/// The program's exit status.
#[derive(Clone, Copy, Debug)]
pub enum Status {
    Success = 0,
    OtherFailure = 1,
    BadInput = 2,
    LimitExceeded = 3,
    Interrupted = 130,
}

/// Why the program could not do what was asked.
#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    pub message: String,
}

impl Failure {
    pub fn input(cause: impl Display) -> Self {
        Self { status: Status::BadInput, message: cause.to_string() }
    }

    pub fn other(cause: impl Display) -> Self {
        Self { status: Status::OtherFailure, message: cause.to_string() }
    }
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        if error.is_bad_input() { Self::input(error) } else { Self::other(error) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Model(error) => error.into(),
            Error::Write { .. } | Error::Threads(_) => Self::other(error),
            _ => Self::input(error),
        }
    }
}
