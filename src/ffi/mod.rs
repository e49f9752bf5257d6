//! The C interface. Each export checks its pointers, calls the core, and turns the result into a code.
//!
//! The comments on the exports become `include/gridflow.h`, so they are written for a C programmer.
//! All exports have one safety contract, which the header states once: a pointer is null or valid.
//! `boundary` holds what they share, and `tests/bindings/generated.rs` lists the other modules in the header's order.
#![allow(clippy::missing_safety_doc)]

mod boundary;
mod catalogue;
mod catalogue_results;
mod constants;
mod exceptions;
mod grid;
mod grid_queries;
mod plan;
mod results;
mod solver;
mod token;
