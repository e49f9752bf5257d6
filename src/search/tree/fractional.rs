//! An estimate of the fractional answer behind the messages' bound: a mix of each face's best labels.

use crate::faces::{FaceId, Term};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::node::Node;

/// Of one face's value.
pub(super) struct Moments {
    pub mean: f64,
    pub variance: f64,
}

#[derive(Debug, Default)]
pub(super) struct FractionalSolution {
    /// By label. Those of a face sum to 1.
    shares: Buffer<f64>,
}

impl FractionalSolution {
    /// A label's share falls from the best of its face to nothing at an excess of `margin`.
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

    /// Values are measured from `origin`, so that large ones lose no digits.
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

    /// The share of the answer in which a term can have this value.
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
