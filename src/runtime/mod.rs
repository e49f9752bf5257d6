//! What keeps a solve from harming its host: counted and fallible memory, a watch on the limits, workers
//! that end with the call, and a floating-point state of its own.

#[allow(unsafe_code)]
mod alarm;
mod buffer;
mod copy;
#[allow(unsafe_code)]
mod floats;
mod jagged;
mod ledger;
mod machine;
mod stop;
#[allow(unsafe_code)]
mod threads;
mod token;
mod watch;
mod workers;

pub(crate) use alarm::Alarm;
pub(crate) use buffer::Buffer;
pub(crate) use copy::{TryClone, try_copy};
pub(crate) use floats::{HostFloats, with_standard_floats};
pub(crate) use jagged::Jagged;
pub(crate) use ledger::Ledger;
pub(crate) use stop::{Halt, Step, Stop};
pub use token::CancelToken;
pub use watch::Progress;
pub(crate) use watch::{Callback, Limits, Watch};
pub(crate) use workers::share_work;
