//! An exact dynamic program for a chain of faces, on whole curves rather than on labels.
//!
//! The least cost up to a face is a piecewise linear function of its value, and [`program`] carries it from face to
//! face. Where it grows long, a beam search gives an upper bound and the [`cost_to_go`] a lower one, and the two prune
//! it. On a long chain, [`tails`] stand in for the pieces that are far from the best. With two rows the one chain is the
//! whole problem. With more, the heuristics re-solve one row at a time. Edges with different multiples go to [`packs`].

mod convolution;
mod cost_to_go;
mod forward_pass;
mod packs;
mod program;
mod ranking;
mod row;
mod separate;
mod solved;
mod solver;
mod tails;
#[cfg(test)]
mod tests;
mod thinning;

pub(super) use forward_pass::ChainOutcome;
pub(super) use row::RowChain;
pub(super) use separate::{ChainProgram, SeparateChains};
pub(super) use solver::ChainSolver;

use crate::math::{Lattice, Piece};
use crate::runtime::{Buffer, Jagged, Monitor};
use crate::tuning::chain::{CHAIN_MEMORY_PARTS, QUICK_PIECES_PER_CHAIN, QUICK_PIECES_PER_FACE};

/// Face `k` pays `own[k]` on its value, and `edges[k]` on its value less that of face `k - 1`.
/// The face before the first is 0.
#[derive(Debug, Default)]
pub(super) struct ChainCosts {
    own: Jagged<Piece>,
    edges: Jagged<Piece>,
    /// The values that each edge may take.
    lattices: Buffer<Lattice>,
}

impl ChainCosts {
    fn faces(&self) -> usize {
        self.own.len()
    }

    /// The mean number of pieces in an edge's cost, rounded up.
    fn pieces_per_edge(&self) -> usize {
        self.edges.items.len().div_ceil(self.faces()).max(1)
    }
}

/// The most pieces that a chain of so many faces may take while it is loaded, or searched by a beam.
fn quick_pieces(faces: usize) -> usize {
    QUICK_PIECES_PER_CHAIN + QUICK_PIECES_PER_FACE * faces
}

/// The most pieces that a proof's curves may take in all.
fn most_pieces(monitor: &Monitor) -> usize {
    monitor.memory_budget().limit() / CHAIN_MEMORY_PARTS / size_of::<Piece>()
}
