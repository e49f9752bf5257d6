//! What a caller may choose about a solve.

use super::cutoff::Cutoff;
use super::messages::Instructions;

/// How a solver searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest exact method for the grid.
    #[default]
    Automatic = 0,
    /// The paper's Algorithm 1, without pruning: a reference, and slow beyond a few rows.
    Paper = 1,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub gap: f64,
    /// A flow that is cheaper by no more than this amount may go unfound too.
    pub absolute_gap: f64,
    pub cutoff: Cutoff,
    pub threads: usize,
    pub method: Method,
    pub instructions: Instructions,
    /// Asks only whether a flow exists.
    pub ignore_costs: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gap: 0.0,
            absolute_gap: 0.0,
            cutoff: Cutoff::NONE,
            threads: 1,
            method: Method::Automatic,
            instructions: Instructions::Avx512,
            ignore_costs: false,
        }
    }
}
