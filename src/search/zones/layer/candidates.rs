//! What a transition hands over to the selection of the next layer.

use super::shortlist::Shortlist;
use crate::search::zones::zone::Frontier;

/// The candidates for one layer, and what the transition that made them has measured.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct LayerCandidates<const N: usize> {
    pub shortlist: Shortlist<N>,
    /// The frontier after the transition, to which the candidates' slots refer.
    pub frontier: Frontier<N>,
    /// The size of the numbers that the transition has added to the candidates' costs, for the bound on rounding.
    pub gross: f64,
    /// Whether the transition left out any stairs.
    pub has_relaxed: bool,
    /// The work that the transition has taken so far.
    pub work: usize,
}
