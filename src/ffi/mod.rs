//! The C interface. Each export checks its pointers, calls the *core*, which is the Rust API, and turns the result into
//! a code.
//!
//! The doc comments on the exports become `include/gridflow.h`, so they are written for a C programmer who reads one of
//! them alone. All exports have one safety contract, which the header states once: a pointer is null or valid.
//! `boundary` holds the code that the exports share, and `tests/bindings/generated.rs` lists the other modules in the
//! header's order.
#![allow(clippy::missing_safety_doc)]

mod boundary;
mod catalogue;
mod catalogue_results;
mod constants;
mod exceptions;
mod grid;
mod grid_queries;
mod network;
mod network_queries;
mod network_results;
mod plan;
mod results;
mod solver;
mod token;
