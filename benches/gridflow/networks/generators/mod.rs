//! Seeded networks. Every item comes before its components.
//!
//! The costs leave out the prices that all orders pay alike, because those would make every gap look smaller.

mod article;
mod buyer;
mod distribution;
mod factory;
mod machines;

pub use buyer::buyer;
pub use distribution::distribution;
pub use factory::{Overload, Quantities, factory};
pub use machines::{one_machine, with_less_capacity};
