//! The paper's Algorithm 1, one face at a time: a shortest path whose state is the frontier's labels.
//!
//! The *frontier* is the faces so far that still have a neighbour to come. After message passing, what is left of
//! each cost is never negative, so a state can be dropped as soon as it has used up the gap. With no messages and no
//! gap this is the unpruned algorithm.

mod next_labels;
mod remainders;
mod states;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use super::context::Context;
use super::incumbent::Incumbent;
use super::labels::{ExactLabels, Labeller};
use super::node::{Node, NodeState};
use super::statistics::Statistics;
use crate::faces::{ByFace, FaceId, Problem};
use crate::runtime::{Id, Monitor, Step, Stop};
use crate::search::ids::LabelId;
use next_labels::NextLabels;
use remainders::Remainders;
use states::{Predecessor, SweepStates};

/// Runs the paper's algorithm as it stands: all exact labels, and a sweep with no pruning.
pub(super) fn solve_unpruned(
    problem: &Problem,
    best: &mut Incumbent,
    statistics: &mut Statistics,
    monitor: &Monitor,
) -> Step {
    best.allow_no_gap();
    let mut node = Node::default();
    node.reset(&problem.ranges, 0.0, monitor)?;
    node.label_with_windows(problem, monitor)?;
    match Labeller::default().make_exact(problem, &mut node, usize::MAX, monitor)? {
        ExactLabels::Found => statistics.note_labels(node.label_count()),
        ExactLabels::Closed => return Ok(()),
        ExactLabels::TooMany => return Err(Stop::Memory),
    }

    let mut sweep = Sweep::default();
    let remainders = Remainders { problem, costs: &problem.costs, node: &node, gap: f64::INFINITY };
    if sweep.run(remainders, usize::MAX, monitor)? == SweepOutcome::Found {
        best.offer(problem, &sweep.values);
    }
    Ok(())
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum SweepOutcome {
    /// The sweep's values are the node's best flow.
    Found,
    /// Nothing in the node is within the gap.
    NoneWithinGap,
    OutOfBudget,
}

#[derive(Debug, Default)]
pub(super) struct Sweep {
    /// Whether a sweep was given up for lack of memory.
    pub ran_out_of_memory: bool,
    states: SweepStates,
    next_labels: NextLabels,
    values: ByFace<i64>,
}

impl Sweep {
    /// Closes a node whose labels are exact, by offering its best flow, if that takes at most about `budget` steps.
    /// A step is a look at one state and one label.
    pub fn try_to_close(
        &mut self,
        context: &Context,
        node: &Node,
        budget: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        let gap = best.cutoff() - context.base - node.message_bound();
        let remainders = Remainders { problem: context.problem, costs: context.costs, node, gap };
        match self.run(remainders, budget, monitor) {
            Ok(SweepOutcome::Found) => {
                best.offer(context.problem, &self.values);
                Ok(NodeState::Closed)
            }
            Ok(SweepOutcome::NoneWithinGap) => Ok(NodeState::Closed),
            Ok(SweepOutcome::OutOfBudget) => Ok(NodeState::Open),
            Err(Stop::Memory) => {
                *self = Self { ran_out_of_memory: true, ..Self::default() };
                Ok(NodeState::Open)
            }
            Err(stop) => Err(stop),
        }
    }

    fn run(&mut self, remainders: Remainders, mut budget: usize, monitor: &Monitor) -> Step<SweepOutcome> {
        self.states.start(monitor)?;
        for face in remainders.problem.face_ids() {
            self.states.begin_face(remainders.problem, face, monitor)?;
            self.next_labels.begin_face(remainders, face, monitor)?;
            if self.extend_states(remainders, face, &mut budget, monitor)?.is_exceeded() {
                return Ok(SweepOutcome::OutOfBudget);
            }
            self.states.end_face(monitor)?;
            if self.states.count() == 0 {
                return Ok(SweepOutcome::NoneWithinGap);
            }
        }
        self.states.trace_back(remainders.node, &mut self.values, monitor)?;
        Ok(SweepOutcome::Found)
    }

    /// Follows each state with each of the face's labels that keeps it within the gap.
    fn extend_states(
        &mut self,
        remainders: Remainders,
        face: FaceId,
        budget: &mut usize,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let earlier_count = remainders.problem.earlier_count(face);
        let frontier_size = self.states.frontier_size();
        for state in 0..self.states.count() {
            let first_label = if earlier_count > 0 { self.states.neighbour_label(state, 0) } else { LabelId::new(0) };
            let mut steps = 1 + frontier_size / 4;
            steps += self.next_labels.list_after(remainders, face, first_label, monitor)?;

            let excess_so_far = self.states.excess(state);
            for next in self.next_labels.after(first_label) {
                let mut excess = excess_so_far + next.least_excess;
                if excess >= remainders.gap {
                    break;
                }
                for place in 1..earlier_count {
                    let edge = remainders.edge(face, place, self.states.neighbour_label(state, place), next.label);
                    excess += edge + remainders.deposit(face, place, next.label);
                }
                if excess < remainders.gap {
                    self.states.reach(Predecessor { state: state as u32, label: next.label }, excess, monitor)?;
                }
                steps += 1;
                monitor.spend(30 + frontier_size)?;
            }

            let Some(left) = budget.checked_sub(steps) else { return Ok(Budget::Exceeded) };
            *budget = left;
            monitor.spend(10)?;
        }
        Ok(Budget::Kept)
    }
}
