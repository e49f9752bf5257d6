//! The runtime keeps a solve from harming its *host*, the program that calls the library.
//!
//! - A [`Buffer`] or a [`Jagged`] counts its memory against a [`MemoryBudget`], and fails instead of aborting.
//! - A [`Monitor`] is told of all work, and ends the solve with a [`Stop`] at the deadline or on cancellation.
//! - [`share_work`] runs tasks on threads that end with the call.
//! - [`with_standard_floats`] keeps the library's floating-point state apart from the host's.

#[allow(unsafe_code)]
mod alarm;
mod buffer;
mod copy;
#[allow(unsafe_code)]
mod floats;
mod indexed;
mod jagged;
mod machine;
mod memory_budget;
mod monitor;
mod reservation;
mod stop;
#[allow(unsafe_code)]
mod threads;
mod token;
mod workers;

pub(crate) use alarm::Alarm;
pub(crate) use buffer::Buffer;
pub(crate) use copy::{TryClone, try_copy, try_copy_into};
pub(crate) use floats::{HostFloats, with_standard_floats};
pub(crate) use indexed::{Id, IdBuffer, IdJagged, define_id};
pub(crate) use jagged::Jagged;
pub(crate) use memory_budget::MemoryBudget;
pub use monitor::Progress;
pub(crate) use monitor::{Callback, Limits, Monitor};
pub(crate) use reservation::Reservation;
pub(crate) use stop::{Halt, Step, Stop};
pub use token::CancelToken;
pub(crate) use workers::{share_work, try_share_work};
