/// Why the program could not do what was asked.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Model(#[from] truss_sizing::Error),
    #[error("{0}")]
    Input(String),
    #[error("{0}")]
    Other(String),
}

impl Failure {
    pub fn input(cause: impl std::fmt::Display) -> Self {
        Self::Input(cause.to_string())
    }

    pub fn other(cause: impl std::fmt::Display) -> Self {
        Self::Other(cause.to_string())
    }

    pub fn status(&self) -> u8 {
        if matches!(self, Self::Other(_)) { 1 } else { 2 }
    }
}
