//! The choices that a caller can make about a solve.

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

/// The caller's choices for one solve, as the engine and the search read them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    /// A flow that is cheaper by no more than this share of the objective may go unfound.
    pub gap: f64,
    /// A flow that is cheaper by no more than this amount may go unfound, whatever `gap` is.
    pub absolute_gap: f64,
    /// A constant that the caller will add to the objective. It counts where a gap is judged to be mere rounding.
    pub outside_cost: f64,
    pub cutoff: Cutoff,
    /// The most threads that the solve may use.
    pub threads: usize,
    pub method: Method,
    /// The widest vector instructions that the solve may use, if the processor has them.
    pub instructions: Instructions,
    /// Whether the solve asks only if a flow exists, and not for the cheapest.
    pub ignore_costs: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            gap: 0.0,
            absolute_gap: 0.0,
            outside_cost: 0.0,
            cutoff: Cutoff::NONE,
            threads: 1,
            method: Method::Automatic,
            instructions: Instructions::Avx512,
            ignore_costs: false,
        }
    }
}
