//! Chooses where to divide a node.

use crate::math::{Interval, curve};
use crate::runtime::{Jagged, Step, Watch};
use crate::search::context::{Desk, Setting};
use crate::search::node::Node;
use crate::search::propagation::propagate;

/// Labels whose beliefs lie within this share of the gap stand for the relaxation's fractional answer.
const NEAR_BEST: f64 = 0.015;
/// A setup counts as undecided when at least this share of that answer lies on each side.
const LEAST_DOUBT: f64 = 0.1;
/// A split that gained less than this share of the gap was of the wrong kind.
const STAGNANT: f64 = 0.008;

/// One child keeps this term's values up to `last`, and the other those above.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Split {
    pub term: usize,
    pub last: i64,
}

impl Split {
    pub fn narrow(self, node: &mut Node, keeps_upper: bool) {
        let half =
            if keeps_upper { Interval::new(self.last + 1, i64::MAX) } else { Interval::new(i64::MIN, self.last) };
        node.ranges[self.term] = node.ranges[self.term].meet(half);
    }
}

impl Desk {
    /// Finishes the work on a tightened node. Returns `None` if that closes it.
    pub fn choose_split(
        &mut self,
        setting: &Setting,
        node: &mut Node,
        parent_bound: f64,
        watch: &Watch,
    ) -> Step<Option<Split>> {
        if node.is_exact {
            let budget = node.label_count() / 4 + 50 * setting.problem.faces();
            if self.sweep(setting, node, budget, watch)? {
                return Ok(None);
            }
        }
        let is_stagnant = node.bound - parent_bound < STAGNANT * self.gap(node);
        if !node.is_exact || is_stagnant {
            let by_messages = setting.base + node.levels.iter().sum::<f64>();
            let (bound, split) = self.relax(setting, node, watch)?;
            node.bound = node.bound.max(bound);
            if node.bound >= self.best.cutoff() {
                return Ok(None);
            } else if split.is_some() && (bound >= by_messages || is_stagnant) {
                return Ok(split);
            }
        }
        self.split_by_beliefs(setting, node, watch).map(Some)
    }

    /// The node's linear relaxation, and a split at the term that it underprices most.
    fn relax(&mut self, setting: &Setting, node: &mut Node, watch: &Watch) -> Step<(f64, Option<Split>)> {
        let (problem, mut reduced) = (setting.problem, Jagged::default());
        if !propagate(problem, setting.costs, &mut node.ranges, watch)? {
            return Ok((f64::INFINITY, None));
        }
        let bound = setting.base + self.relaxation.reduce(problem, setting.costs, &node.ranges, &mut reduced, watch)?;
        if bound == f64::INFINITY {
            return Ok((bound, None));
        }
        let (values, mut worst) = (self.relaxation.values(), (0.0, None));
        self.best.offer(problem, values);
        for (k, term) in problem.terms.iter().enumerate() {
            let (value, range) = (term.value(values), node.ranges[k]);
            let excess = if term.lattice.contains(value) { curve::value(&reduced[k], value) } else { f64::INFINITY };
            let ends = reduced[k].iter().map(|piece| piece.hi).filter(|&end| end < range.hi);
            let last = ends.min_by_key(|end| (end - value).abs()).filter(|_| excess < f64::INFINITY).unwrap_or(value);
            if excess > worst.0 && last < range.hi {
                worst = (excess, Some(Split { term: k, last }));
            }
            watch.spend(20)?;
        }
        Ok((bound, worst.1))
    }

    /// Splits the dearest setup that the best labels leave undecided, or else the face where they lie furthest apart.
    fn split_by_beliefs(&mut self, setting: &Setting, node: &Node, watch: &Watch) -> Step<Split> {
        let (problem, margin) = (setting.problem, (NEAR_BEST * self.gap(node)).max(f64::MIN_POSITIVE));
        let mut widest = (-1.0, Split::default());
        for face in 0..problem.faces() {
            // From here on, the excesses are the shares of a fractional answer.
            let (term, shares) = (problem.own_term(face), &mut self.excesses[node.labels.span(face)]);
            shares.iter_mut().for_each(|share| *share = (margin - *share).max(0.0));
            let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            let (window, mut mean, mut square) = (node.ranges[term], 0.0, 0.0);
            for (label, share) in node.labels[face].iter().zip(shares.iter_mut()) {
                let place = (label.lo - window.lo + label.width() / 2) as f64;
                *share /= total;
                (mean, square) = (mean + *share * place, square + *share * place * place);
            }
            let variance = (square - mean * mean).max(0.0);
            if variance > widest.0 && !window.is_point() {
                widest = (variance, Split { term, last: (window.lo + mean as i64).min(window.hi - 1) });
            }
            watch.spend(4 * shares.len())?;
        }
        let mut dearest = (0.0, widest.1);
        for (k, term) in problem.terms.iter().enumerate() {
            let [off, on, ..] = curve::touching(&setting.costs[k], node.ranges[k]) else { continue };
            let (jump, off) = (on.at(off.hi) - off.least, off.range());
            if off.is_point() && jump > dearest.0 {
                let unused = self.shared(node, [term.from, term.to], off.lo);
                let doubt = unused.min(1.0 - unused);
                if doubt > LEAST_DOUBT && doubt * jump > dearest.0 {
                    dearest = (doubt * jump, Split { term: k, last: off.hi });
                }
                watch.spend(4 * node.labels[term.to as usize].len())?;
            }
        }
        Ok(dearest.1)
    }

    /// The share of the fractional answer in which the second face can exceed the first by just `difference`.
    fn shared(&self, node: &Node, faces: [u32; 2], difference: i64) -> f64 {
        let [mut first, mut second] = faces.map(|face| node.labels.span(face as usize));
        let mut share = 0.0;
        while !first.is_empty() && !second.is_empty() {
            let (a, b) = (node.labels.items[first.start].shifted(difference), node.labels.items[second.start]);
            if !a.meet(b).is_empty() {
                share += self.excesses[first.start].min(self.excesses[second.start]);
            }
            first.start += usize::from(a.hi <= b.hi);
            second.start += usize::from(b.hi <= a.hi);
        }
        share
    }
}
