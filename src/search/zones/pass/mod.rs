//! Passes along a route.

mod by_slots;
mod sequence;
mod single;
#[cfg(test)]
mod tests;

pub(super) use by_slots::{DirectedRoot, SequencesBySlots};
pub(super) use sequence::SequenceLimits;
