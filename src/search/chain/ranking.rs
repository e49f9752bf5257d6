//! Ranks the pieces of a face's cost so far, for a beam search and for the choice of a core.
//!
//! A piece's *score* is the least that the whole chain could cost through that piece, by the cost-to-go. Lower is
//! better.

use crate::math::{Piece, curve, greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::chain::{BEAM_WIDTH, FACES_TO_HALF_CREDIT, STOCK_CREDIT_SHARE};
use std::ops::Range;

/// The credit that a beam search gives for each unit of a face's value, and so of stock, beyond what the cost-to-go
/// says.
///
/// Convex hulls hide most of each setup, so by the hulls alone stock looks useless, and a beam search would place many
/// small orders. The cost that the hulls have hidden for each unit so far is an estimate of what they hide for each
/// unit that is still to come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StockCredit {
    /// The cheapest value of the chain's first face, from which the units are counted.
    start: i64,
    /// The convex hulls' bound on the whole chain. Whatever a path costs above this bound was hidden by the hulls.
    first_bound: f64,
    /// The credit for each unit by which a value exceeds `start`.
    rate: f64,
    /// The number of faces at which the rate has been updated.
    faces: f64,
}

impl StockCredit {
    pub fn new(start: i64, first_bound: f64) -> Self {
        Self { start, first_bound, rate: 0.0, faces: 0.0 }
    }

    /// Subtracts the credit from a piece of the whole chain's cost.
    fn taken_from(self, total: Piece) -> Piece {
        total.tilted(-self.rate, self.start)
    }

    /// Estimates the rate anew from `best_piece`, the piece of the whole chain's cost that scored best at the old rate.
    fn update_rate(&mut self, best_piece: Piece) {
        let value = self.taken_from(best_piece).cheaper_end();
        self.faces += 1.0;
        if value != self.start {
            let hidden = greater(best_piece.at(value) - self.first_bound, 0.0);
            let confidence = self.faces / (self.faces + FACES_TO_HALF_CREDIT);
            self.rate = STOCK_CREDIT_SHARE * confidence * hidden / (value - self.start) as f64;
        }
    }
}

/// The two curves over one face's value whose sum bounds the cost of the whole chain.
#[derive(Clone, Copy)]
pub(super) struct CostsAtFace<'a> {
    /// The least cost up to the face.
    pub so_far: &'a [Piece],
    /// The cost-to-go, which is a lower bound on the cost of the later faces.
    pub ahead: &'a [Piece],
}

/// Picks the most promising pieces of a cost so far.
#[derive(Debug, Default)]
pub(super) struct Ranking {
    /// The score of each piece of the cost so far.
    scores: Buffer<f64>,
    /// A copy of the scores, which the selection reorders.
    ranked_scores: Buffer<f64>,
}

impl Ranking {
    /// Sets `out` to the pieces that a beam search keeps, and updates the credit. The cost so far must have more than
    /// `BEAM_WIDTH` pieces. Ties may keep up to twice that many, and the piece with the highest values is always kept.
    pub fn keep_best(
        &mut self,
        costs: CostsAtFace,
        credit: &mut StockCredit,
        out: &mut Buffer<Piece>,
        monitor: &Monitor,
    ) -> Step {
        let mut best_piece = None;
        let mut best_score = f64::INFINITY;
        let score_of = |total: Piece| {
            let score = credit.taken_from(total).least;
            if score < best_score {
                best_score = score;
                best_piece = Some(total);
            }
            score
        };
        let worst_kept = self.score_of_rank(costs, BEAM_WIDTH, score_of, monitor)?;
        if let Some(best_piece) = best_piece {
            credit.update_rate(best_piece);
        }

        let promising = costs.so_far.iter().zip(&*self.scores).filter(|(_, score)| **score <= worst_kept);
        out.clear();
        out.reserve(2 * BEAM_WIDTH + 1, monitor)?;
        promising.take(2 * BEAM_WIDTH).for_each(|(&piece, _)| out.put(piece));

        // The promising pieces may all stop less than a minimum order short of the final value, which is a dead end.
        // The piece with the highest values is the first to reach the final value, so keep that piece too.
        if let Some(&highest) = costs.so_far.last()
            && out.last().is_none_or(|kept| kept.hi < highest.lo)
        {
            out.put(highest);
        }
        Ok(())
    }

    /// The shortest run of piece indices that holds the `count` most promising pieces, and any that tie with them.
    pub fn span_of_best(&mut self, costs: CostsAtFace, count: usize, monitor: &Monitor) -> Step<Range<usize>> {
        let worst_kept = self.score_of_rank(costs, count, |total| total.least, monitor)?;
        let first = self.scores.iter().position(|&score| score <= worst_kept).unwrap_or(0);
        let last = self.scores.iter().rposition(|&score| score <= worst_kept).unwrap_or(0);
        Ok(first..last + 1)
    }

    /// Scores the pieces, and returns the worst score among the `count` best.
    #[inline]
    fn score_of_rank(
        &mut self,
        CostsAtFace { so_far, ahead }: CostsAtFace,
        count: usize,
        mut score_of: impl FnMut(Piece) -> f64,
        monitor: &Monitor,
    ) -> Step<f64> {
        self.scores.reset(so_far.len(), f64::INFINITY, monitor)?;
        let scores = &mut self.scores[..];
        let mut index = 0;
        curve::overlaps(so_far, ahead, |both, piece, bound| {
            index += so_far[index..].iter().take_while(|earlier| earlier.lo < piece.lo).count();
            scores[index] = lesser(scores[index], score_of(piece.plus(bound, both)));
        });

        self.ranked_scores.assign(scores, monitor)?;
        monitor.spend(10 * so_far.len())?;
        let (_, worst_kept, _) = self.ranked_scores.select_nth_unstable_by(count - 1, f64::total_cmp);
        Ok(*worst_kept)
    }
}
