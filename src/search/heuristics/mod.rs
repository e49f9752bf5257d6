//! Turns what a node knows into good flows. Nothing here proves anything: it only lowers the cutoff.
//!
//! The messages are [decoded](decode) into a candidate, which is then [repaired](repair) and improved
//! [row by row](rows). After each step, [`fusion`] gives the incumbent whatever is better in it.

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

#[derive(Debug, Default)]
pub(super) struct Heuristics {
    /// A value for each face. Together they need not be a flow.
    candidate: ByFace<i64>,
    decoder: Decoder,
    repair: Repair,
    rows: RowImprovement,
    fusion: Fusion,
}

impl Heuristics {
    /// Looks for a flow near the node's messages. `own_costs` is by label, and infinite for those that are deleted.
    pub fn look_for_flow(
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

        let is_promising = cost - node.bound < PROMISING_GAP_RATIO * (cost_before - node.bound) && cost != cost_before;
        if cost == f64::INFINITY {
            // The node may hold no flow at all, so look beyond it.
            self.improve_candidate(problem, context.ranges, best, monitor)
        } else if is_promising && !problem.is_chains_alone() {
            self.improve_candidate(problem, &node.ranges, best, monitor)
        } else {
            Ok(())
        }
    }

    /// Offers what re-solving the rows makes of these values.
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

    /// The pieces that the rows' dynamic programs have kept since this was last called.
    pub fn take_piece_count(&mut self) -> usize {
        self.rows.take_piece_count()
    }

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
