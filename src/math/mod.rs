//! Functions and sets of whole numbers that every layer shares.

pub(crate) mod convex;
pub(crate) mod curve;
mod interval;
mod lattice;
pub(crate) mod sets;

pub(crate) use curve::Piece;
pub(crate) use interval::Interval;
pub(crate) use lattice::{Lattice, gcd};
