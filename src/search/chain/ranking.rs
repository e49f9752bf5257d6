//! Ranks the pieces of a face's cost so far, by what the whole chain could cost through each.

use crate::math::{Piece, curve, greater, lesser};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::chain::{BEAM_WIDTH, FACES_TO_HALF_CREDIT, STOCK_CREDIT_SHARE};
use std::ops::Range;

/// What a beam takes a value to be worth, beyond what the cost-to-go says.
///
/// Convex hulls hide most of each setup, so by them alone stock looks useless, and a beam would place many small orders.
/// But what they have hidden so far shows about what they hide for each unit that is still to come.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StockCredit {
    /// The value at which the chain starts.
    start: i64,
    /// The cost-to-go there.
    first_bound: f64,
    /// For each unit from the start.
    rate: f64,
    /// The number of faces that it has learnt from.
    faces: f64,
}

impl StockCredit {
    pub fn new(start: i64, first_bound: f64) -> Self {
        Self { start, first_bound, rate: 0.0, faces: 0.0 }
    }

    fn taken_from(self, total: Piece) -> Piece {
        total.tilted(-self.rate, self.start)
    }

    /// Sets the rate by the piece of the whole chain's cost that is the best with the present one.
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

/// A face's cost so far, and a bound on the cost of the faces after it.
#[derive(Clone, Copy)]
pub(super) struct CostsAtFace<'a> {
    pub so_far: &'a [Piece],
    pub ahead: &'a [Piece],
}

#[derive(Debug, Default)]
pub(super) struct Ranking {
    /// By piece.
    scores: Buffer<f64>,
    ranked_scores: Buffer<f64>,
}

impl Ranking {
    /// Sets `out` to a beam's most promising pieces, of which there must be too many. Ties may add as many again.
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

        // The others may all stop less than a minimum order short of the end. The highest is the first to get there.
        if let Some(&highest) = costs.so_far.last()
            && out.last().is_none_or(|kept| kept.hi < highest.lo)
        {
            out.put(highest);
        }
        Ok(())
    }

    /// The pieces from the first of the `count` most promising to the last of them.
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
        Ok(*self.ranked_scores.select_nth_unstable_by(count - 1, f64::total_cmp).1)
    }
}
