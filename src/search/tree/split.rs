//! Chooses where to divide a node: by its linear relaxation, or by the beliefs of its messages.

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

/// One child keeps this term's values up to `last`, and the other those above.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Split {
    term: TermId,
    last: i64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Half {
    Lower,
    Upper,
}

impl Split {
    pub fn narrow(self, node: &mut Node, half: Half) {
        let kept = match half {
            Half::Lower => Interval::new(i64::MIN, self.last),
            Half::Upper => Interval::new(self.last + 1, i64::MAX),
        };
        node.ranges[self.term] = node.ranges[self.term].meet(kept);
    }
}

#[derive(Debug, Default)]
pub(super) struct Splitter {
    relaxation: Relaxation,
    fractional: FractionalSolution,
}

impl Splitter {
    /// Returns the split of a tightened node, unless its relaxation closes it.
    /// `excesses` is by label: how far its belief lies above the least of its face.
    pub fn choose(
        &mut self,
        context: &Context,
        node: &mut Node,
        origin: Origin,
        remainders: &[f64],
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Option<Split>> {
        // Buckets hide some of what the relaxation sees. And after a split that gained little, try the other kind.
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
            // Every window is a single value, so the relaxation's answer is the node's only flow.
            self.relax(context, node, best, monitor)?;
        }
        Ok(split)
    }

    /// Solves the node's linear relaxation, offers its answer, and returns its bound.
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

    /// Splits the term whose cost lies furthest above its convex hull at the relaxation's answer.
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
                // A value that is allowed is best cut off at the nearest break of its cost.
                let breaks = reduced_cost.iter().map(|piece| piece.hi).filter(|&end| end < highest);
                let nearest_break = breaks.min_by_key(|end| (end - value).abs());
                let last = nearest_break.filter(|_| underpricing < f64::INFINITY).unwrap_or(value);
                if last < highest {
                    largest_underpricing = underpricing;
                    split = Some(Split { term: index, last });
                }
            }

            for charge in problem.freight_of(index).iter().filter(|charge| charge.at(value) > 0.0) {
                // The value's own stair is cut off from those on one side.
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

    /// Splits between no order and some, where the setup times its fractionality is largest.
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

    /// Splits the face whose value varies most in the fractional answer, at its mean. `None` if no face can vary.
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
