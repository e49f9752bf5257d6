//! The numbers that steer the solver. Each was chosen by measuring.
//!
//! They change how long a solve takes, and which of several equally cheap flows it finds. None can make an answer
//! wrong: the numbers that could are in [`tolerance`](crate::tolerance).

pub(crate) mod engine;
pub(crate) mod plan;
pub(crate) mod runtime;
pub(crate) mod schedule;
pub(crate) mod search;
pub(crate) mod zones;
