//! The two shapes of grid that have a method of their own.

mod envelope;
mod one_stage;
mod short_serial;

pub(super) use one_stage::OneStage;
pub(super) use short_serial::ShortSerial;
