//! The way back from faces to flows.

mod extreme;

pub(crate) use extreme::move_to_extreme_point;
