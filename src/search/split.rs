//! Chooses where to divide a node.

use super::desk::{Desk, Setting};
use super::node::Node;
use super::ranges::propagate;
use super::tune;
use crate::math::{Interval, curve};
use crate::runtime::{Jagged, Step, Watch};

/// One child keeps this term's values up to `last`, and the other those above.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Split {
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
    pub fn choose_split(&mut self, setting: &Setting, node: &mut Node, watch: &Watch) -> Step<Option<Split>> {
        if node.is_exact() {
            let budget = (tune("SW", 4.0) * node.label_count() as f64) as usize + 50 * setting.problem.faces();
            if self.sweep(setting, node, budget, watch)? {
                return Ok(None);
            }
        } else {
            let by_messages = setting.base + node.levels.iter().sum::<f64>();
            let (bound, split) = self.relax(setting, node, watch)?;
            node.bound = node.bound.max(bound);
            if node.bound >= self.best.cutoff() {
                return Ok(None);
            } else if bound >= by_messages && split.is_some() {
                return Ok(split);
            }
        }
        Ok(Some(self.split_face(setting, node)))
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

    /// Divides the face whose good labels lie furthest apart.
    fn split_face(&self, setting: &Setting, node: &Node) -> Split {
        let problem = setting.problem;
        let gap = (self.best.cutoff() - node.bound).min(0.02 * node.bound.abs());
        let temperature = tune("TAU", 0.05) * gap;
        let mut best = (-1.0, Split::default());
        for face in 1..problem.faces() {
            let (term, labels) = (problem.own_term(face), &node.labels[face]);
            let range = node.ranges[term];
            if range.is_point() {
                continue;
            }
            let weights = (0..labels.len()).map(|k| {
                let excess = self.excesses[node.labels.span(face).start + k];
                (1.0 - excess / temperature).max(0.0)
            });
            let place = |k: usize| (labels[k].lo - range.lo) as f64 + labels[k].width() as f64 / 2.0;
            let (mass, first, second) = weights
                .enumerate()
                .fold((0.0, 0.0, 0.0), |(m, f, s), (k, w)| (m + w, f + w * place(k), s + w * place(k) * place(k)));
            let (mean, spread) = if mass > 0.0 {
                (first / mass, (second / mass - (first / mass).powi(2)).max(0.0))
            } else {
                (range.width() as f64 / 2.0, 0.0)
            };
            if spread > best.0 {
                best = (spread, Split { term, last: (range.lo + mean as i64).min(range.hi - 1) });
            }
        }
        best.1
    }
}
