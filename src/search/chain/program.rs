//! The dynamic program: forward along the chain with the least cost of each value, and then back.
//!
//! The work depends on the number of linear pieces in those costs, not on the size of the quantities.

use super::Chain;
use super::convolution::Convolution;
use super::cost_to_go::CostToGo;
use super::ranking::{Credit, Prospects, Ranking};
use super::tails::Tails;
use crate::math::{Piece, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tuning::search::BEAM_WIDTH;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// The answer costs this much.
    Solved(f64),
    Infeasible,
    /// The curves would need more pieces than were allowed.
    TooBig,
}

impl Verdict {
    /// For a solve under a ceiling that some answer is known to keep, if it is finite. Only rounding can have lost
    /// that answer, so the chain is then left to another method.
    pub(super) fn given_answer_under(self, ceiling: f64) -> Self {
        if self == Self::Infeasible && ceiling < f64::INFINITY { Self::TooBig } else { self }
    }
}

/// What is kept of each face's curve.
pub(super) enum Pruning<'a> {
    /// All of it. The program gives up at a curve with more pieces than this.
    None {
        longest_curve: usize,
    },
    /// The few pieces that look best.
    Beam(&'a CostToGo, Credit),
    Focus(&'a CostToGo, Focus),
}

/// Keeps the values from which the whole chain could cost `ceiling` or less.
#[derive(Clone, Copy)]
pub(super) struct Focus {
    pub ceiling: f64,
    /// Where a curve has over twice so many pieces, only the most promising stay, with [`Tails`] around them.
    pub core: usize,
    /// The program gives up at a curve that keeps more pieces than this.
    pub longest_curve: usize,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    /// The answer: a value for each face.
    pub values: Buffer<i64>,
    /// The pieces that all solves have kept.
    pub piece_count: usize,
    pub tails: Tails,
    /// List `k` is the least cost of the first `k` faces, by the value of the last of them.
    cost_so_far: Jagged<Piece>,
    /// The lists of so many faces are exact, and serve the next solve too.
    unpruned_faces: usize,
    convolution: Convolution,
    ranking: Ranking,
    /// The next list of `cost_so_far`, before and after pruning.
    unpruned: Buffer<Piece>,
    pruned: Buffer<Piece>,
    /// On the way back: an edge's cost by the value of its earlier face.
    edge_behind: Buffer<Piece>,
}

impl Program {
    pub fn solve(&mut self, chain: &Chain, pruning: Pruning, most_pieces: usize, monitor: &Monitor) -> Step<Verdict> {
        self.unpruned_faces = 0;
        self.cost_so_far.clear();
        self.cost_so_far.push(&[Piece::point(0, 0.0)], monitor)?;
        self.solve_again(chain, pruning, most_pieces, monitor)
    }

    /// Solves the last chain. If an unpruned solve met too long a curve, this starts from the exact ones before it.
    pub fn solve_again(
        &mut self,
        chain: &Chain,
        mut pruning: Pruning,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<Verdict> {
        self.tails.clear();
        self.cost_so_far.truncate(self.unpruned_faces + 1);
        for face in self.unpruned_faces..chain.faces() {
            if self.convolution.cross_edge(chain, face, &self.cost_so_far[face], most_pieces, monitor)?.is_exceeded() {
                return Ok(Verdict::TooBig);
            }
            curve::sum(self.convolution.arrivals(), &chain.own[face], &mut self.unpruned, monitor)?;

            let kept = match &mut pruning {
                Pruning::None { longest_curve } if self.unpruned.len() > *longest_curve => {
                    self.unpruned_faces = face;
                    return Ok(Verdict::TooBig);
                }
                Pruning::None { .. } => &self.unpruned,
                Pruning::Beam(..) if self.unpruned.len() <= BEAM_WIDTH => &self.unpruned,
                Pruning::Beam(cost_to_go, credit) => {
                    let prospects = Prospects { so_far: &self.unpruned, ahead: cost_to_go.after(face) };
                    self.ranking.keep_best(prospects, credit, &mut self.pruned, monitor)?;
                    &self.pruned
                }
                Pruning::Focus(cost_to_go, focus) => {
                    cost_to_go.keep_under(face, &self.unpruned, focus.ceiling, &mut self.pruned, monitor)?;
                    if self.pruned.len() > 2 * focus.core {
                        let prospects = Prospects { so_far: &self.pruned, ahead: cost_to_go.after(face) };
                        let core = self.ranking.span_of_best(prospects, focus.core, monitor)?;
                        self.tails.smooth(face, &self.pruned, core, &mut self.unpruned, monitor)?;
                        std::mem::swap(&mut self.pruned, &mut self.unpruned);
                    }
                    if self.pruned.len() > focus.longest_curve {
                        return Ok(Verdict::TooBig);
                    }
                    &self.pruned
                }
            };

            self.piece_count += kept.len();
            if kept.is_empty() {
                return Ok(Verdict::Infeasible);
            }
            if self.cost_so_far.items.len() + kept.len() > most_pieces {
                return Ok(Verdict::TooBig);
            }
            self.cost_so_far.push(kept, monitor)?;
        }
        self.trace_back(chain, monitor).map(Verdict::Solved)
    }

    /// The least cost up to a face that the last solve reached, by its value.
    pub fn cost_up_to(&self, face: usize) -> &[Piece] {
        &self.cost_so_far[face + 1]
    }

    /// The last face that has been reached, with its least cost so far.
    pub fn last_face(&self) -> Option<(usize, &[Piece])> {
        let face = self.cost_so_far.len().checked_sub(2)?;
        Some((face, &self.cost_so_far[face + 1]))
    }

    /// Fills `values`, and returns their cost.
    fn trace_back(&mut self, chain: &Chain, monitor: &Monitor) -> Step<f64> {
        let at_end = &self.cost_so_far[chain.faces()];
        let cheapest = at_end.iter().min_by(|a, b| a.least.total_cmp(&b.least)).copied().unwrap_or_default();
        self.values.reset(chain.faces(), cheapest.cheaper_end(), monitor)?;
        for face in (1..chain.faces()).rev() {
            self.values[face - 1] = self.best_value_before(chain, face, monitor)?;
        }
        Ok(cheapest.least)
    }

    /// The value of the face before this one from which this one's is reached most cheaply.
    fn best_value_before(&mut self, chain: &Chain, face: usize, monitor: &Monitor) -> Step<i64> {
        let value = self.values[face];
        let mirrored = chain.edges[face].iter().rev().map(|piece| piece.mirrored().moved(value, 0.0));
        self.edge_behind.clear();
        self.edge_behind.extend(mirrored, monitor)?;
        let lattice = chain.lattices[face].negated().shifted(value);
        let before = curve::touching(&self.cost_so_far[face], curve::hull(&self.edge_behind));

        let mut least_cost = f64::INFINITY;
        let mut best_value = 0;
        curve::overlaps(before, &self.edge_behind, |both, so_far, edge| {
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
