//! Makes a *layer*, the zones at one frontier, from the successors of the layer before.
//!
//! A *candidate* is a successor that the cost-to-go has not pruned. The parts, from the first to the last that a
//! candidate meets, are these:
//!
//! | part | what it does |
//! |---|---|
//! | [`candidates`] | holds all that one transition hands over, with the candidates in a shortlist |
//! | [`shortlist`] | keeps the candidates with the best scores, where there are too many |
//! | [`selection`] | takes the candidates best first, and keeps their undominated parts until the layer is full |
//! | [`screening`] | shares the selection's tests among threads, once the layer is wide |
//! | [`dominance`] | tests one candidate against the zones that have been kept |

mod candidates;
mod dominance;
mod screening;
mod selection;
mod shortlist;
#[cfg(test)]
mod tests;

pub(super) use candidates::LayerCandidates;
pub(super) use selection::Selection;
pub(super) use shortlist::Shortlist;
