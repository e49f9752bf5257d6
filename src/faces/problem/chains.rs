//! Divides the inner faces into chains: lists in which only consecutive faces share an edge.

use super::Problem;
use crate::faces::dual_graph::{DualGraph, NONE};
use crate::faces::ids::{ByFace, FaceId};
use crate::runtime::{Buffer, Monitor, Step};

/// A chain to which later faces may still be added.
#[derive(Clone, Copy)]
struct PartialChain {
    /// The row of the chain's faces, or 0 where chains may cross rows.
    row: u32,
    first_face: FaceId,
    last_face: FaceId,
    /// The chain's index when the chains are listed from the top row down.
    rank: u32,
}

/// Sets the problem's chains and the faces' rows, and marks the neighbours that share a chain.
pub(super) fn list_chains(problem: &mut Problem, graph: &DualGraph, monitor: &Monitor) -> Step {
    let mut partition = ChainPartition::default();
    partition.fill(problem, graph, monitor)?;
    partition.rank_by_row();
    let ChainPartition { chains, chain_of } = &partition;

    for face in problem.inner_faces() {
        for neighbour in &mut problem.neighbours[face] {
            neighbour.is_in_same_chain = chain_of[neighbour.face] == chain_of[face];
        }
    }

    problem.rows.clear();
    problem.rows.extend(problem.representatives.iter().map(|&face| graph.face_rows[face]), monitor)?;
    let by_rank = problem.inner_faces().map(|face| (chains[chain_of[face] as usize].rank as usize, face));
    problem.chains.group(chains.len(), by_rank, monitor)
}

/// A division of the inner faces into chains.
#[derive(Default)]
struct ChainPartition {
    /// The chains, in the order of their first faces.
    chains: Buffer<PartialChain>,
    /// For each face, the index of its chain in `chains`. The outer face has `NONE`.
    chain_of: ByFace<u32>,
}

impl ChainPartition {
    /// Puts each inner face in turn at the end of a chain of its row, or starts a new chain with it.
    fn fill(&mut self, problem: &Problem, graph: &DualGraph, monitor: &Monitor) -> Step {
        self.chain_of.reset(problem.faces(), NONE, monitor)?;
        // Where the edges form nothing but paths, each path is a chain, whatever rows it crosses.
        let ignores_rows = has_only_paths(problem);
        for face in problem.inner_faces() {
            let row = if ignores_rows { 0 } else { graph.face_rows[problem.representative(face)] };
            if let Some(chain) = self.chain_to_extend(problem, face, row) {
                self.chain_of[face] = chain;
                self.chains[chain as usize].last_face = face;
            } else {
                self.chain_of[face] = self.chains.len() as u32;
                self.chains.push(PartialChain { row, first_face: face, last_face: face, rank: 0 }, monitor)?;
            }
            monitor.spend(20)?;
        }
        Ok(())
    }

    /// The index of the first chain of this row whose last face, and no other of its faces, is a neighbour of `face`.
    fn chain_to_extend(&self, problem: &Problem, face: FaceId, row: u32) -> Option<u32> {
        let earlier = problem.earlier_neighbours(face);
        earlier.iter().find_map(|neighbour| {
            let index = self.chain_of[neighbour.face];
            let chain = self.chains[index as usize];
            let contacts = earlier.iter().filter(|other| self.chain_of[other.face] == index);
            let ends_at_neighbour = chain.row == row && chain.last_face == neighbour.face;
            (ends_at_neighbour && contacts.count() == 1).then_some(index)
        })
    }

    /// Sets each chain's rank, and leaves the chains in the order of their first faces.
    fn rank_by_row(&mut self) {
        self.chains.sort_unstable_by_key(|chain| (chain.row, chain.first_face));
        for (rank, chain) in self.chains.iter_mut().enumerate() {
            chain.rank = rank as u32;
        }
        self.chains.sort_unstable_by_key(|chain| chain.first_face);
    }
}

/// Whether no face has more than one earlier neighbour, or more than one later neighbour.
fn has_only_paths(problem: &Problem) -> bool {
    problem.inner_faces().all(|face| {
        let earlier = problem.earlier_count(face);
        earlier <= 1 && problem.neighbours[face].len() - earlier <= 1
    })
}
