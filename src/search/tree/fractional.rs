//! Estimates the fractional solution behind the messages' bound, to guide branching.
//!
//! The messages solve the dual of a linear program whose solution mixes several labels of each face. That solution is
//! not computed, so each label is given a *share* in it by how small the label's remainder is.

use crate::faces::{FaceId, Term};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::node::Node;

/// The mean and the variance of one face's value in the fractional solution.
pub(super) struct Moments {
    pub mean: f64,
    pub variance: f64,
}

#[derive(Debug, Default)]
pub(super) struct FractionalSolution {
    /// The share of each label in the solution. The shares of one face's labels sum to 1.
    shares: Buffer<f64>,
}

impl FractionalSolution {
    /// Sets the shares from the labels' `remainders`. A share is largest at a remainder of 0, and falls linearly to
    /// nothing at a remainder of `margin`.
    pub fn estimate(&mut self, node: &Node, remainders: &[f64], margin: f64, monitor: &Monitor) -> Step {
        let margin = margin.max(f64::MIN_POSITIVE);
        self.shares.clear();
        self.shares.extend(remainders.iter().map(|remainder| (margin - remainder).max(0.0)), monitor)?;
        for face in node.labels.ids() {
            let shares = &mut self.shares[node.labels.span(face)];
            let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            shares.iter_mut().for_each(|share| *share /= total);
            monitor.spend(4 * shares.len())?;
        }
        Ok(())
    }

    /// Returns the moments of a face's value, which is measured from `origin` so that large values lose no digits.
    pub fn moments(&self, node: &Node, face: FaceId, origin: i64) -> Moments {
        let mut mean = 0.0;
        let mut mean_square = 0.0;
        for (label, share) in node.labels[face].iter().zip(&self.shares[node.labels.span(face)]) {
            let middle = (label.lo - origin + label.width() / 2) as f64;
            mean += share * middle;
            mean_square += share * middle * middle;
        }
        Moments { mean, variance: (mean_square - mean * mean).max(0.0) }
    }

    /// Estimates the share of the solution in which a term has this value, from the pairs of labels that allow the
    /// value.
    pub fn share_at(&self, node: &Node, term: &Term, value: i64) -> f64 {
        let mut from = node.labels.span(term.from);
        let mut to = node.labels.span(term.to);
        let mut share = 0.0;
        while !from.is_empty() && !to.is_empty() {
            let reached = node.labels.items[from.start].shifted(value);
            let label = node.labels.items[to.start];
            if !reached.meet(label).is_empty() {
                share += self.shares[from.start].min(self.shares[to.start]);
            }
            from.start += usize::from(reached.hi <= label.hi);
            to.start += usize::from(label.hi <= reached.hi);
        }
        share
    }
}
