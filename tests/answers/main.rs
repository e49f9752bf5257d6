//! The library's answers, through its public API, against references that share no code with it.
//!
//! Every property is seeded. `GRIDFLOW_CASE_FACTOR=100 cargo test --test answers` runs 100 times the cases.

mod reference;

mod grids;
mod networks;
mod plans;
mod rounding;
