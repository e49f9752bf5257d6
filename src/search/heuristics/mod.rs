//! Turns a node's messages into good flows. The heuristics prove nothing, and only lower the cutoff.
//!
//! The heuristics work on a *candidate*, which is a value for each face and need not be a flow yet.
//!
//! - [`decode`] picks a label for each face from the messages, which gives the first candidate.
//! - [`repair`] moves the candidate to values that meet every range, by the simplex method.
//! - [`rows`] improves the candidate one row at a time, by the dynamic program for a chain.
//! - [`fusion`] gives the incumbent the cheaper parts of the candidate, after each of those steps.

mod decode;
mod fusion;
mod repair;
mod rows;
#[cfg(test)]
mod tests;

use super::context::Context;
use super::incumbent::Incumbent;
use super::node::Node;
use crate::faces::{ByFace, ByTerm, Problem};
use crate::math::Interval;
use crate::mechanism::Mechanism;
use crate::runtime::{Monitor, Step};
use crate::tuning::search::PROMISING_GAP_RATIO;
use decode::Decoder;
use fusion::Fusion;
use repair::Repair;
use rows::RowImprovement;

/// The heuristics, each with the memory that it keeps from one call to the next.
#[derive(Debug, Default)]
pub(super) struct Heuristics {
    /// The candidate, which is a value for each face. The values together need not be a flow.
    candidate: ByFace<i64>,
    decoder: Decoder,
    repair: Repair,
    rows: RowImprovement,
    fusion: Fusion,
}

impl Heuristics {
    /// Looks for a better flow near the labels that the node's messages favour, and offers it to the incumbent.
    /// `own_costs` holds each label's own cost, which is infinite for a deleted label.
    pub fn find_flow(
        &mut self,
        context: &Context,
        node: &Node,
        own_costs: &[f64],
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        if !monitor.may_use(Mechanism::Decoding) {
            return Ok(());
        }
        let problem = context.problem;
        let cost_before = best.cost;

        let labels = self.decoder.decode(problem, context.costs, node, own_costs, monitor)?;
        self.candidate.clear();
        self.candidate.extend(labels.iter().map(|label| label.hi), monitor)?;
        let mut cost = self.fusion.offer(problem, &self.candidate, best, monitor)?;

        if (!node.is_exact || cost == f64::INFINITY) && monitor.may_use(Mechanism::Repair) {
            self.repair.run(context, labels, &mut self.candidate, monitor)?;
            cost = self.fusion.offer(problem, &self.candidate, best, monitor)?;
        }

        let is_near_incumbent = cost - node.bound < PROMISING_GAP_RATIO * (cost_before - node.bound);
        let is_promising = is_near_incumbent && cost != cost_before;
        if cost == f64::INFINITY {
            // The node may hold no flow at all, so the rows are re-solved within the root's ranges, not the node's.
            self.improve_candidate(problem, context.ranges, best, monitor)
        } else if is_promising && !problem.is_chains_alone() {
            self.improve_candidate(problem, &node.ranges, best, monitor)
        } else {
            Ok(())
        }
    }

    /// Re-solves the rows, starting from `values`, and offers the result to the incumbent.
    pub fn improve(
        &mut self,
        context: &Context,
        values: &ByFace<i64>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        self.candidate.assign(values, monitor)?;
        self.improve_candidate(context.problem, context.ranges, best, monitor)
    }

    /// Returns the number of pieces that the rows' dynamic programs have kept since the last call, for the statistics.
    pub fn take_piece_count(&mut self) -> usize {
        self.rows.take_piece_count()
    }

    /// Re-solves the candidate's rows within `ranges`, and gives the incumbent the cheaper parts of the result.
    fn improve_candidate(
        &mut self,
        problem: &Problem,
        ranges: &ByTerm<Interval>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step {
        if !monitor.may_use(Mechanism::RowImprovement) {
            return Ok(());
        }
        self.rows.improve(problem, ranges, &mut self.candidate, monitor)?;
        self.fusion.offer(problem, &self.candidate, best, monitor)?;
        Ok(())
    }
}
