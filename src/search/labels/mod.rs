//! The values that a node's faces can take.

mod exact;

pub(super) use exact::{Labeller, span};
