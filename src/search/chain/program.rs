//! The plain dynamic program for a chain: its step from one face to the next, and the ways to prune that step.

use super::ChainCosts;
use super::convolution::Convolution;
use super::cost_to_go::ConvexCostToGo;
use super::forward_pass::{ChainOutcome, ForwardPass, Recurrence};
use super::ranking::{CostsAtFace, Ranking, StockCredit};
use super::tails::Tails;
use crate::math::{Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::chain::{BEAM_WIDTH, MOST_MERGED_AT_A_FACE, QUICK_MERGES_PER_PIECE, QUICK_PIECES_PER_CHAIN};

/// The choice of what a pass keeps of the least cost up to each face.
pub(super) enum Pruning<'a> {
    /// The whole curve is kept. The program gives up at a curve with more than `longest_curve` pieces.
    None { longest_curve: usize },
    /// A beam search keeps the few pieces that look best by the cost-to-go and the credit for stock.
    Beam(&'a ConvexCostToGo, StockCredit),
    /// The values that could lead to an answer under a ceiling are kept.
    UnderCeiling(&'a ConvexCostToGo, CeilingLimits),
}

/// The limits of a pass that prunes under a ceiling.
#[derive(Clone, Copy)]
pub(super) struct CeilingLimits {
    /// The pass keeps the values from which the whole chain could cost this much or less.
    pub ceiling: f64,
    /// The number of most promising pieces that a core has to span. A curve with over twice this many pieces keeps only
    /// its core, with [`Tails`] in place of the other pieces.
    pub core: usize,
    /// The pass gives up at a curve that has more than this many pieces after pruning.
    pub longest_curve: usize,
}

/// The dynamic program on a chain's curves, with the table, the answer and the tails of its last pass.
#[derive(Debug, Default)]
pub(super) struct PlainProgram {
    pub pass: ForwardPass,
    pub tails: Tails,
    workspace: StepWorkspace,
}

/// The memory that the steps of the plain program reuse.
#[derive(Debug, Default)]
struct StepWorkspace {
    /// The number of faces at the start of the chain whose costs in the table are unpruned. Another pass on the same
    /// chain can start after those faces.
    unpruned_faces: usize,
    convolution: Convolution,
    ranking: Ranking,
    /// The least cost up to the present face, before pruning.
    unpruned: Buffer<Piece>,
    /// The least cost up to the present face, after pruning.
    pruned: Buffer<Piece>,
    /// An edge's cost by the value of its earlier face, for the traceback.
    edge_behind: Buffer<Piece>,
}

impl PlainProgram {
    /// Solves a new chain, with a table of at most `most_pieces` pieces.
    pub fn solve(
        &mut self,
        chain: &ChainCosts,
        pruning: Pruning,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        self.workspace.unpruned_faces = 0;
        self.solve_again(chain, pruning, most_pieces, monitor)
    }

    /// Solves the last chain again, with other pruning. If an unpruned pass gave up at a face whose curve was too long,
    /// this pass reuses the exact curves before that face.
    pub fn solve_again(
        &mut self,
        chain: &ChainCosts,
        pruning: Pruning,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<ChainOutcome> {
        let Self { pass, tails, workspace } = self;
        tails.clear();
        workspace.convolution.take_merged_count();
        let first_face = workspace.unpruned_faces;
        let merges_left = QUICK_PIECES_PER_CHAIN + QUICK_MERGES_PER_PIECE * chain.edges.items.len();
        let mut recurrence = PlainRecurrence { chain, pruning, most_pieces, merges_left, tails, workspace };
        pass.run(&mut recurrence, first_face, most_pieces, monitor)
    }
}

/// The plain program's step from one face to the next, for one pass.
struct PlainRecurrence<'a, 'p> {
    chain: &'a ChainCosts,
    pruning: Pruning<'p>,
    most_pieces: usize,
    /// The number of pieces that the rest of the pass may merge, unless the pass is under a ceiling.
    merges_left: usize,
    tails: &'a mut Tails,
    workspace: &'a mut StepWorkspace,
}

impl Recurrence for PlainRecurrence<'_, '_> {
    fn faces(&self) -> usize {
        self.chain.faces()
    }

    #[inline]
    fn advance(&mut self, face: usize, before: &[Piece], monitor: &Monitor) -> Step<Option<&[Piece]>> {
        let StepWorkspace { unpruned_faces, convolution, ranking, unpruned, pruned, .. } = &mut *self.workspace;
        let is_under_ceiling = matches!(self.pruning, Pruning::UnderCeiling(..));
        let most_merged = if is_under_ceiling { MOST_MERGED_AT_A_FACE } else { self.merges_left };
        let size_check =
            convolution.cross_edge(self.chain, face, before, most_merged.min(self.most_pieces), monitor)?;
        let merged = convolution.take_merged_count();
        if size_check.is_exceeded() || merged > most_merged {
            return Ok(None);
        }
        self.merges_left = self.merges_left.saturating_sub(merged);
        curve::sum(convolution.arrivals(), &self.chain.own[face], unpruned, monitor)?;

        match &mut self.pruning {
            Pruning::None { longest_curve } if unpruned.len() > *longest_curve => {
                *unpruned_faces = face;
                Ok(None)
            }
            Pruning::None { .. } => Ok(Some(unpruned)),
            Pruning::Beam(..) if unpruned.len() <= BEAM_WIDTH => Ok(Some(unpruned)),
            Pruning::Beam(cost_to_go, credit) => {
                let costs = CostsAtFace { so_far: unpruned, ahead: cost_to_go.after(face) };
                ranking.keep_best(costs, credit, pruned, monitor)?;
                Ok(Some(pruned))
            }
            Pruning::UnderCeiling(cost_to_go, limits) => {
                cost_to_go.keep_under(face, unpruned, limits.ceiling, pruned, monitor)?;
                if pruned.len() > 2 * limits.core {
                    let costs = CostsAtFace { so_far: pruned, ahead: cost_to_go.after(face) };
                    let core = ranking.span_of_best(costs, limits.core, monitor)?;
                    self.tails.replace_outside_core(face, pruned, core, unpruned, monitor)?;
                    std::mem::swap(pruned, unpruned);
                }
                Ok((pruned.len() <= limits.longest_curve).then_some(pruned))
            }
        }
    }

    fn best_value_before(&mut self, face: usize, before: &[Piece], value: i64, monitor: &Monitor) -> Step<i64> {
        let edge_behind = &mut self.workspace.edge_behind;
        let mirrored = self.chain.edges[face].iter().rev().map(|piece| piece.mirrored().moved(value, 0.0));
        edge_behind.clear();
        edge_behind.extend(mirrored, monitor)?;
        let lattice = self.chain.lattices[face].negated().shifted(value);
        let before = curve::touching(before, curve::hull(edge_behind));

        let mut least_cost = f64::INFINITY;
        let mut best_value = 0;
        curve::overlaps(before, edge_behind, |both, so_far, edge| {
            let both = lattice.narrow(both);
            let x = if so_far.slope + edge.slope < 0.0 { both.hi } else { both.lo };
            if !both.is_empty() && so_far.at(x) + edge.at(x) < least_cost {
                least_cost = so_far.at(x) + edge.at(x);
                best_value = x;
            }
        });
        monitor.spend(4 * before.len())?;
        Ok(best_value)
    }
}
