//! Quantities as the caller meant them, and as whole numbers of a unit. Nothing here knows of a plan.

pub(super) mod approximation;
pub(super) mod decimal;
pub(super) mod fraction;
pub(super) mod tolerance;
mod unit;

pub(super) use unit::{Counting, RuleCounts, Unit};
