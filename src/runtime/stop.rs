//! The reasons why work ends early: a limit was reached, or the work failed with an error.

use crate::Error;
use crate::error::error;

/// The limit that stopped a solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Time,
    Memory,
    Cancelled,
}

/// The result of work that a limit may stop.
pub(crate) type Step<T = ()> = Result<T, Stop>;

/// The reason why work ended early, for work that can meet an error such as bad input, as well as a limit.
#[derive(Debug)]
pub(crate) enum Halt {
    Stopped(Stop),
    Failed(Error),
}

impl Halt {
    /// Turns a halt into an error, for work outside a solve, where the only limit is the memory limit.
    pub fn into_error(self) -> Error {
        match self {
            Self::Failed(error) => error,
            Self::Stopped(_) => error!(Memory, "the memory limit was reached"),
        }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}
