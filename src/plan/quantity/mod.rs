//! Quantities as the caller meant them, and as whole numbers of a unit. Nothing here knows of a plan.
//!
//! Each part uses only those above it:
//!
//! | part | its job |
//! |---|---|
//! | `tolerance` | holds every allowance for rounding in quantities |
//! | `decimal` | reads a double as a short decimal |
//! | `unit` | counts quantities and rules in a unit |
//! | `fraction` | finds a unit that measures several quantities exactly |
//! | `approximation` | finds a denominator that measures several numbers nearly |

pub(super) mod approximation;
pub(crate) mod decimal;
pub(super) mod fraction;
#[cfg(test)]
mod tests;
pub(crate) mod tolerance;
mod unit;

pub(super) use unit::{Counting, RuleCounts, Unit};
