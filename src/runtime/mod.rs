//! What makes a solve a good guest: counted and fallible memory, a watch on the limits, and workers
//! that end with the call.

mod buffer;
mod jagged;
mod machine;
#[allow(unsafe_code)]
mod threads;
mod watch;
mod workers;

pub(crate) use buffer::{Buffer, Ledger};
pub(crate) use jagged::Jagged;
pub(crate) use watch::{Callback, Halt, Limits, Step, Stop, Watch};
pub use watch::{CancelToken, Progress};
pub(crate) use workers::share_work;
