//! The best of the candidates that a turn makes, and what is known of the others.

use crate::math::lesser;
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{DifferenceBounds, ScoredZone};

#[derive(Debug, Default)]
pub(in crate::search::zones) struct Beam<const N: usize> {
    candidates: Buffer<ScoredZone<N>>,
    /// The score and place of each that is still wanted.
    ranking: Buffer<(f64, u32)>,
    /// So many are kept for sure.
    pub capacity: usize,
    /// The least score of what was given up before it became a candidate.
    given_up: f64,
    /// No candidate with this score or more is wanted. It falls once there are too many.
    pub score_limit: f64,
}

impl<const N: usize> Beam<N> {
    pub fn begin(&mut self, capacity: usize, cutoff: f64) {
        self.candidates.clear();
        self.ranking.clear();
        self.capacity = capacity;
        self.given_up = cutoff;
        self.score_limit = cutoff;
    }

    pub fn give_up(&mut self, score: f64) {
        self.given_up = lesser(self.given_up, score);
    }

    /// Whatever is not among the candidates has at least this score.
    pub fn dropped(&self) -> f64 {
        lesser(self.score_limit, self.given_up)
    }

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

    pub fn all_bounds(&self) -> impl ExactSizeIterator<Item = &DifferenceBounds<N>> {
        self.ranking.iter().map(|&(_, place)| &self.candidates[place as usize].zone.bounds)
    }

    /// Puts the best first, and returns how many there are.
    pub fn sort(&mut self) -> usize {
        self.ranking.sort_unstable_by(by_rank);
        self.ranking.len()
    }

    pub fn at_rank(&self, rank: usize) -> &ScoredZone<N> {
        &self.candidates[self.ranking[rank].1 as usize]
    }
}

#[inline]
fn by_rank(a: &(f64, u32), b: &(f64, u32)) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
}
