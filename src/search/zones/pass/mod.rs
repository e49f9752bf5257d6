//! A *pass* applies all transitions of an elimination order, and yields a lower bound and perhaps a flow.
//!
//! [`single`] runs one pass. [`sequence`] runs a pass that leaves out the stairs, and then the strict passes that the
//! stairs call for. [`by_slots`] is the entry: it picks the sequence that was compiled for the size of the frontier.

mod by_slots;
mod sequence;
mod single;
#[cfg(test)]
mod tests;

pub(super) use by_slots::SequencesBySlots;
pub(super) use sequence::{Extent, SequenceOutcome, SequenceRequest};
