//! From the candidates of a turn to the next layer.

mod beam;
mod candidates;
mod dominance;
mod screening;
mod selection;
#[cfg(test)]
mod tests;

pub(super) use beam::Beam;
pub(super) use candidates::LayerCandidates;
pub(super) use selection::Selection;
