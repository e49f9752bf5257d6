//! From the zones of a layer to the candidates for the next.

mod costs;
mod elimination;
mod expansion;
mod stairs;
mod successors;

pub(super) use expansion::Expansion;
