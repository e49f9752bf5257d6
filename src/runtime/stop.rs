//! The reasons why work ends early: a limit was reached, or the work failed with an error.

use crate::error::error;
use crate::{Error, ErrorKind};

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
    /// The limit that has halted a solve, where memory that the system refuses counts as the memory limit. Any other
    /// failure stays an error.
    pub fn into_stop(self) -> Result<Stop, Error> {
        match self {
            Self::Stopped(stop) => Ok(stop),
            Self::Failed(error) if error.kind() == ErrorKind::Memory => Ok(Stop::Memory),
            Self::Failed(error) => Err(error),
        }
    }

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
