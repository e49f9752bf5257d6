//! Turns what a node knows into flows.

pub mod decode;
pub mod fusion;

use crate::faces::Problem;
use crate::math::Interval;
use crate::runtime::{Step, Watch};
use crate::search::context::{Desk, Setting};
use crate::search::node::Node;

/// A decoded flow is improved row by row if its gap is under this many times the incumbent's.
const PROMISING: f64 = 1.5;

impl Desk {
    /// Decodes the messages, and repairs and improves the result as far as it looks worth it.
    pub fn look_for_flow(&mut self, setting: &Setting, node: &Node, watch: &Watch) -> Step {
        let (problem, before) = (setting.problem, self.best.cost);
        self.decoder.decode(problem, setting.costs, node, &self.messages.wiring.costs, watch)?;
        self.values.assign(&self.decoder.values, watch)?;
        let mut cost = self.offer(problem, watch)?;
        if !node.is_exact || cost == f64::INFINITY {
            self.decoder.choose_lines(problem, setting.costs, watch)?;
            self.relaxation.repair(problem, setting.ranges, &self.values, &self.decoder.lines, watch)?;
            self.values.assign(self.relaxation.values(), watch)?;
            cost = self.offer(problem, watch)?;
        }
        let is_promising = cost - node.bound < PROMISING * (before - node.bound) && cost != before;
        if is_promising || cost == f64::INFINITY {
            self.improve(problem, if cost < f64::INFINITY { &node.ranges } else { setting.ranges }, watch)?;
        }
        Ok(())
    }

    /// Offers the relaxation's answer, and what re-solving its rows makes of it.
    pub fn improve_relaxed(&mut self, problem: &Problem, ranges: &[Interval], watch: &Watch) -> Step {
        self.values.assign(self.relaxation.values(), watch)?;
        self.improve(problem, ranges, watch)
    }

    fn improve(&mut self, problem: &Problem, ranges: &[Interval], watch: &Watch) -> Step {
        self.rows.improve(problem, ranges, &mut self.values, watch)?;
        self.offer(problem, watch).map(drop)
    }

    /// Gives the incumbent what is better in `values`, and returns about what they cost.
    pub fn offer(&mut self, problem: &Problem, watch: &Watch) -> Step<f64> {
        let before = self.best.cost;
        let (excess, gains) = self.fusion.fuse(problem, [&self.best.values, &self.values], watch)?;
        if gains {
            self.best.offer(problem, &self.fusion.values);
        }
        Ok(if before < f64::INFINITY { before + excess } else { problem.cost(&self.values) })
    }
}
