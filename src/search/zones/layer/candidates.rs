//! The candidates of one turn.

use super::beam::Beam;
use crate::search::zones::zone::Frontier;

/// The candidates of one turn.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct LayerCandidates<const N: usize> {
    pub beam: Beam<N>,
    pub frontier: Frontier<N>,
    /// The size of the numbers that the turn has added to their costs.
    pub gross: f64,
    /// Whether it left out any stairs.
    pub has_relaxed: bool,
    pub work: usize,
}
