//! The numbers that steer the solver, with a file for each layer. Each number was chosen by measuring.
//!
//! These numbers change how long a solve takes, and which of several equally cheap flows it finds. None of them can
//! make an answer wrong: the numbers that can are in [`tolerance`](crate::tolerance).

pub(crate) mod chain;
pub(crate) mod engine;
pub(crate) mod integer;
pub(crate) mod network;
pub(crate) mod parts;
pub(crate) mod plan;
pub(crate) mod runtime;
pub(crate) mod schedule;
pub(crate) mod search;
pub(crate) mod zones;
