//! Why work ends early.

use crate::Error;
use crate::error::error;

/// The limit that was reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Time,
    Memory,
    Cancelled,
}

/// The result of work that a limit may stop.
pub(crate) type Step<T = ()> = Result<T, Stop>;

/// The end of work that can also meet bad input.
#[derive(Debug)]
pub(crate) enum Halt {
    Stopped(Stop),
    Failed(Error),
}

impl Halt {
    /// For work under the memory limit alone, outside a solve.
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
