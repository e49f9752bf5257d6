//! Chooses where to split a node in two. The first of these rules that gives a split is used:
//!
//! 1. Split the term that the node's linear relaxation underprices most. This rule applies only where the relaxation is
//!    as strong as the messages on buckets, or where the parent's split gained little.
//! 2. Split the dearest setup that the [fractional solution](super::fractional) leaves undecided.
//! 3. Split the window of the face whose value varies most in the fractional solution.

use super::fractional::FractionalSolution;
use crate::faces::{ListsByTerm, Problem, TermId};
use crate::math::{Interval, Piece, curve};
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::{Node, Origin};
use crate::search::propagation::propagate;
use crate::search::relaxation::Relaxation;
use crate::tuning::search::{LEAST_FRACTIONALITY, NEAR_BEST_SHARE, STAGNANT_SHARE};

/// A division of a node: one child keeps the values of `term` up to `last`, and the other keeps those above.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Split {
    term: TermId,
    last: i64,
}

/// One of the two children of a split.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Half {
    Lower,
    Upper,
}

impl Split {
    /// Turns a copy of the parent into one of its children, by narrowing the range of the split's term.
    pub fn narrow(self, node: &mut Node, half: Half) {
        let kept = match half {
            Half::Lower => Interval::new(i64::MIN, self.last),
            Half::Upper => Interval::new(self.last + 1, i64::MAX),
        };
        node.ranges[self.term] = node.ranges[self.term].meet(kept);
    }
}

/// The workspace for choosing splits.
#[derive(Debug, Default)]
pub(super) struct Splitter {
    relaxation: Relaxation,
    fractional: FractionalSolution,
}

impl Splitter {
    /// Returns the split of a node that has just been bounded, or `None` if the node's linear relaxation closes it.
    /// `remainders` has the remainder of each of the node's labels.
    pub fn choose(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        remainders: &[f64],
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Option<Split>> {
        // The relaxation gets a try on buckets, which hide some costs that it sees. It also gets one if the parent's
        // split gained little, because a split by another rule may then do better.
        let is_stagnant = node.bound - origin.parent_bound() < STAGNANT_SHARE * best.gap_above(node.bound);
        if (!node.is_exact || is_stagnant) && monitor.may_use(Mechanism::NodeRelaxation) {
            let relaxed_bound = self.relax(context, node, best, monitor)?;
            node.bound = node.bound.max(relaxed_bound);
            if node.bound >= best.cutoff() {
                return Ok(None);
            }
            let is_stronger = relaxed_bound >= context.base + node.message_bound();
            if (is_stronger || is_stagnant)
                && let Some(split) = self.most_underpriced_term(context.problem, node, monitor)?
            {
                return Ok(Some(split));
            }
        }

        let margin = NEAR_BEST_SHARE * best.gap_above(node.bound);
        self.fractional.estimate(node, remainders, margin, monitor)?;
        if monitor.may_use(Mechanism::SetupBranching)
            && let Some(split) = self.dearest_undecided_setup(context.problem, context.costs, node, monitor)?
        {
            return Ok(Some(split));
        }
        let split = self.most_variable_face(context.problem, node);
        if split.is_none() {
            // Every window is a single value, so the node has at most one flow, which the relaxation offers to `best`.
            self.relax(context, node, best, monitor)?;
        }
        Ok(split)
    }

    /// Solves the node's linear relaxation, offers its solution to `best`, and returns its bound. The bound is infinite
    /// if the node's ranges allow no flow.
    fn relax(&mut self, context: &Context, node: &mut Node, best: &mut Incumbent, monitor: &Monitor) -> Step<f64> {
        if propagate(context.problem, context.costs, &mut node.ranges, monitor)?.is_closed() {
            return Ok(f64::INFINITY);
        }
        let bound = context.base + self.relaxation.solve(context.problem, context.costs, &node.ranges, monitor)?;
        if bound < f64::INFINITY {
            best.offer(context.problem, self.relaxation.values());
        }
        Ok(bound)
    }

    /// Returns a split of the term whose true cost lies furthest above its convex hull at the relaxation's solution.
    /// Dead freight counts too, and a value that is not allowed is underpriced infinitely.
    fn most_underpriced_term(&self, problem: &Problem, node: &Node, monitor: &Monitor) -> Step<Option<Split>> {
        let mut split = None;
        let mut largest_underpricing = 0.0;
        for (index, term) in problem.terms.enumerated() {
            let reduced_cost = &self.relaxation.reduced_costs()[index];
            let value = term.value(self.relaxation.values());
            let highest = node.ranges[index].hi;
            let underpricing =
                if term.lattice.contains(value) { curve::value(reduced_cost, value) } else { f64::INFINITY };

            if underpricing > largest_underpricing {
                // An allowed value is best split at the nearest breakpoint of its cost, and a forbidden one at the
                // value itself.
                let breaks = reduced_cost.iter().map(|piece| piece.hi).filter(|&end| end < highest);
                let nearest_break = breaks.min_by_key(|end| (end - value).abs());
                let last = nearest_break.filter(|_| underpricing < f64::INFINITY).unwrap_or(value);
                if last < highest {
                    largest_underpricing = underpricing;
                    split = Some(Split { term: index, last });
                }
            }

            for charge in problem.freight_of(index).iter().filter(|charge| charge.at(value) > 0.0) {
                // The split separates the value's stair from the stairs below it, or from those above if it is the
                // lowest.
                let stair = charge.stairs(Interval::point(value)).next().unwrap_or_default();
                let last = if stair.lo > node.ranges[index].lo { stair.lo - 1 } else { stair.hi };
                if charge.at(value) > largest_underpricing && last < highest {
                    largest_underpricing = charge.at(value);
                    split = Some(Split { term: index, last });
                }
            }
            monitor.spend(20)?;
        }
        Ok(split)
    }

    /// Returns a split between no order and some order, on the term whose setup times its *fractionality* is largest.
    /// The fractionality is the lesser of the two sides' shares in the fractional solution.
    fn dearest_undecided_setup(
        &self,
        problem: &Problem,
        costs: &ListsByTerm<Piece>,
        node: &Node,
        monitor: &Monitor,
    ) -> Step<Option<Split>> {
        let mut split = None;
        let mut best_score = 0.0;
        for (index, term) in problem.terms.enumerated() {
            let [off, on, ..] = curve::touching(&costs[index], node.ranges[index]) else { continue };
            let setup = on.at(off.hi) - off.least;
            if off.range().is_point() && setup > best_score {
                let share_off = self.fractional.share_at(node, term, off.lo);
                let fractionality = share_off.min(1.0 - share_off);
                if fractionality > LEAST_FRACTIONALITY && fractionality * setup > best_score {
                    best_score = fractionality * setup;
                    split = Some(Split { term: index, last: off.hi });
                }
                monitor.spend(4 * node.labels[term.to].len())?;
            }
        }
        Ok(split)
    }

    /// Returns a split of the face whose value varies most in the fractional solution, at that value's mean. The result
    /// is `None` if every window is a single value.
    fn most_variable_face(&self, problem: &Problem, node: &Node) -> Option<Split> {
        let mut split = None;
        let mut largest_variance = f64::NEG_INFINITY;
        for face in problem.face_ids() {
            let window = node.window(problem, face);
            let moments = self.fractional.moments(node, face, window.lo);
            if moments.variance > largest_variance && !window.is_point() {
                largest_variance = moments.variance;
                let last = (window.lo + moments.mean as i64).min(window.hi - 1);
                split = Some(Split { term: problem.own_term(face), last });
            }
        }
        split
    }
}
