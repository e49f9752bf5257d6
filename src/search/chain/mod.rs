//! An exact dynamic program for a *chain*: a list of faces in which only consecutive ones share an edge.
//!
//! With two rows, the one chain is the whole problem. With more, the heuristics re-solve one row at a time as a chain.
//! An *answer* is a value for each face of a chain. A face's *cost so far* is the least cost of that face and all
//! earlier ones, as a curve over the face's value. Its *cost-to-go* is a lower bound on the cost of the later faces. A
//! *ceiling* is an upper bound on the answers of interest: a value is dropped if its cost so far plus its cost-to-go
//! exceeds the ceiling. `docs/method/two-rows.md` explains the method.
//!
//! The parts, from the callers down:
//!
//! - [`separate`] solves the chains of a problem one after another, and [`solved`] holds what they have given so far.
//! - [`row`] loads a row of a problem's faces as a chain.
//! - [`solver`] chooses how a chain is pruned: not at all, by a beam search, or under a ceiling.
//! - [`forward_pass`] is the loop over the faces and the traceback. Both of the following programs run in that loop.
//! - [`program`] is the step of the plain program, which leaves out dead freight.
//! - [`packs`] is the program for edges with different multiples, which counts dead freight too.
//! - [`convolution`] carries a cost so far over one edge, and [`sources`] shortens that where the edge has many pieces.
//! - [`cost_to_go`] bounds the later faces by their convex hulls, and [`ranking`] ranks pieces with that bound.
//! - [`tails`] replaces the unpromising pieces on a long chain by a few lines that lie under them.
//! - [`thinning`] keeps the convex functions of the cost-to-go and of the tails short.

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
mod sources;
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

/// The costs of one chain. Face `k` pays `own[k]` on its value, and `edges[k]` on its value less that of face `k - 1`.
/// The first face's edge starts from the value 0.
#[derive(Debug, Default)]
pub(super) struct ChainCosts {
    own: Jagged<Piece>,
    edges: Jagged<Piece>,
    /// `lattices[k]` holds the values that edge `k` may take.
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

/// The most pieces that a chain with this number of faces may take while it is loaded, or during a quick solve.
fn quick_pieces(faces: usize) -> usize {
    QUICK_PIECES_PER_CHAIN + QUICK_PIECES_PER_FACE * faces
}

/// The most pieces that the memory budget allows in all the curves of one pass.
fn most_pieces(monitor: &Monitor) -> usize {
    monitor.memory_budget().limit() / CHAIN_MEMORY_PARTS / size_of::<Piece>()
}
