//! The two shapes of grid that have a method of their own.

mod one_stage;
mod serial;

pub(super) use one_stage::OneStage;
pub(super) use serial::ShortSerial;
