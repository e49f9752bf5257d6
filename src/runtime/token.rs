//! The caller's way to cancel a solve.

use crate::Error;
use crate::error::error;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use triomphe::Arc;

/// Stops solves from outside. Clones share one flag, which stays set until it is reset.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Like `new`, but a lack of memory is an error.
    pub(crate) fn try_new() -> Result<Self, Error> {
        Arc::try_new(AtomicBool::new(false)).map(Self).map_err(|_| error!(Memory, "out of memory"))
    }

    /// Stops every solve that watches this token. Safe from any thread, and from a signal handler.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets later solves run again.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    /// Whether the token is set.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}
