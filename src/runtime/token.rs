//! The cancel token, which is the caller's way to stop a solve from outside.

use crate::Error;
use crate::error::error;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use triomphe::Arc;

/// A flag that stops solves from outside. Clones share one flag, which stays set until it is reset.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes a token that is not cancelled. A lack of memory is an error here, where [`new`](Self::new) would abort.
    pub(crate) fn try_new() -> Result<Self, Error> {
        Arc::try_new(AtomicBool::new(false)).map(Self).map_err(|_| error!(Memory, "out of memory"))
    }

    /// Stops every solve that watches this token. The call is safe from any thread, and from a signal handler.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Clears the flag, so that later solves can run again.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    /// Whether the token has been cancelled, and not reset since.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}
