//! The library's answers, through its public API, against references that share no code with it.
//!
//! Every property is seeded. `GRIDFLOW_CASE_FACTOR=100 cargo test --test results` runs 100 times the cases.

mod reference;

mod chains;
mod hardness;
mod magnitudes;
mod polynomial;
mod tiny_grids;
mod tiny_plans;
