//! The best of the candidates that a turn makes, and what is known of the others.

use crate::math::lesser;
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::zones::zone::{Candidate, Region};

#[derive(Debug, Default)]
pub(in crate::search::zones) struct Beam<const N: usize> {
    candidates: Buffer<Candidate<N>>,
    /// The score and place of each that is still wanted.
    ranking: Buffer<(f64, u32)>,
    /// So many are kept for sure.
    pub room: usize,
    /// The least score of what was given up before it became a candidate.
    given_up: f64,
    /// No candidate with this score or more is wanted. It falls once there are too many.
    pub threshold: f64,
}

impl<const N: usize> Beam<N> {
    pub fn begin(&mut self, room: usize, ceiling: f64) {
        self.candidates.clear();
        self.ranking.clear();
        self.room = room;
        self.given_up = ceiling;
        self.threshold = ceiling;
    }

    pub fn give_up(&mut self, score: f64) {
        self.given_up = lesser(self.given_up, score);
    }

    /// Whatever is not among the candidates has at least this score.
    pub fn dropped(&self) -> f64 {
        lesser(self.threshold, self.given_up)
    }

    #[inline]
    pub fn offer(&mut self, candidate: Candidate<N>, monitor: &Monitor) -> Step {
        if candidate.score >= self.threshold {
            return Ok(());
        }
        self.ranking.push((candidate.score, self.candidates.len() as u32), monitor)?;
        self.candidates.push(candidate, monitor)?;
        if self.ranking.len() > self.room + self.room / 2 {
            let (_, &mut (first_dropped, _), _) = self.ranking.select_nth_unstable_by(self.room, by_rank);
            self.threshold = lesser(self.threshold, first_dropped);
            self.ranking.truncate(self.room);
        }
        Ok(())
    }

    pub fn regions(&self) -> impl ExactSizeIterator<Item = &Region<N>> {
        self.ranking.iter().map(|&(_, place)| &self.candidates[place as usize].zone.region)
    }

    /// Puts the best first, and returns how many there are.
    pub fn sort(&mut self) -> usize {
        self.ranking.sort_unstable_by(by_rank);
        self.ranking.len()
    }

    pub fn at_rank(&self, rank: usize) -> &Candidate<N> {
        &self.candidates[self.ranking[rank].1 as usize]
    }
}

#[inline]
fn by_rank(a: &(f64, u32), b: &(f64, u32)) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
}
