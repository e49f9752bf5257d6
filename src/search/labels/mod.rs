//! The values that a node's faces can take.

mod exact;
mod refine;

pub(super) use exact::{Labeller, span};
