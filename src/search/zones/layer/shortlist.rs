//! Keeps the candidates with the best scores that a transition makes, and a lower bound on the scores of the others.

use crate::math::lesser;
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{DifferenceBounds, ScoredZone};

/// The best candidates for a layer, before any test for dominance. Proofs and beam searches both use a shortlist.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct Shortlist<const N: usize> {
    /// Every candidate that was accepted, including those that have since lost their entry in `ranking`.
    candidates: Buffer<ScoredZone<N>>,
    /// The score of each candidate that is still wanted, and its position in `candidates`.
    ranking: Buffer<(f64, u32)>,
    /// The number of best candidates that are sure to be kept. The shortlist holds up to half as many again.
    pub capacity: usize,
    /// The least score of the parts of zones that were given up before they became candidates.
    given_up: f64,
    /// No candidate with this score or more is wanted. The limit starts at the pass's pruning score, and falls when the
    /// shortlist is full.
    pub score_limit: f64,
}

impl<const N: usize> Shortlist<N> {
    /// Empties the shortlist for a new transition.
    pub fn begin(&mut self, capacity: usize, pruning_score: f64) {
        self.candidates.clear();
        self.ranking.clear();
        self.capacity = capacity;
        self.given_up = pruning_score;
        self.score_limit = pruning_score;
    }

    /// Notes that a part of a zone with this score was dropped without being offered.
    pub fn give_up(&mut self, score: f64) {
        self.given_up = lesser(self.given_up, score);
    }

    /// A lower bound on the score of every successor that is not among the candidates.
    pub fn dropped(&self) -> f64 {
        lesser(self.score_limit, self.given_up)
    }

    /// Accepts a candidate that scores under the limit. An overfull shortlist is then cut back to its capacity.
    #[inline]
    pub fn offer(&mut self, candidate: ScoredZone<N>, monitor: &Monitor) -> Step {
        if candidate.score >= self.score_limit {
            return Ok(());
        }
        self.ranking.push((candidate.score, self.candidates.len() as u32), monitor)?;
        self.candidates.push(candidate, monitor)?;
        if self.ranking.len() > self.capacity + self.capacity / 2 {
            let (_, &mut (first_dropped, _), _) = self.ranking.select_nth_unstable_by(self.capacity, by_rank);
            self.score_limit = lesser(self.score_limit, first_dropped);
            self.ranking.truncate(self.capacity);
        }
        Ok(())
    }

    /// Keeps the candidates that score under `score`, or the best `count` if those are more. Returns the limit that all
    /// kept candidates score under.
    pub fn keep_under_or_best(&mut self, score: f64, count: usize) -> f64 {
        self.sort();
        let best = self.ranking.first().map_or(score, |&(best, _)| best);
        let mut later = self.ranking.iter().skip(count).map(|&(later, _)| later);
        if let Some(first_dropped) = later.find(|&later| later >= score && later > best) {
            self.score_limit = lesser(self.score_limit, first_dropped);
            self.ranking.retain(|&(kept, _)| kept < first_dropped);
        }
        self.score_limit
    }

    /// The difference bounds of the candidates that are still wanted.
    pub fn all_bounds(&self) -> impl ExactSizeIterator<Item = &DifferenceBounds<N>> {
        self.ranking.iter().map(|&(_, place)| &self.candidates[place as usize].zone.bounds)
    }

    /// Ranks the candidates best first, and returns how many there are.
    pub fn sort(&mut self) -> usize {
        self.ranking.sort_unstable_by(by_rank);
        self.ranking.len()
    }

    /// The candidate at this position in the order that [`Self::sort`] has made.
    pub fn at_rank(&self, rank: usize) -> &ScoredZone<N> {
        &self.candidates[self.ranking[rank].1 as usize]
    }
}

/// Orders candidates by score, and those with equal scores by their time of arrival.
#[inline]
fn by_rank(a: &(f64, u32), b: &(f64, u32)) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
}
