//! The sweep, which is the paper's Algorithm 1 taken one face at a time: a shortest path through the faces in order.
//!
//! The *frontier* is the faces so far that still have a neighbour to come, and a *state* is an exact label for each
//! face of the frontier. After message passing, a flow costs the bound plus remainders that are never negative. A
//! state's *excess* is the least sum of remainders on any path to that state. A state is dropped as soon as its excess
//! reaches the *gap*, which is the cutoff less the bound.
//!
//! The sweep has two uses. The default method sweeps the root, within a budget, to keep the search polynomial.
//! `GRIDFLOW_METHOD_PAPER` sweeps with no messages and an infinite gap, which is the paper's unpruned algorithm.
//!
//! - [`remainders`] reads the remainders out of a node's costs and messages.
//! - [`next_labels`] lists the labels of the next face that can follow a state.
//! - [`states`] stores the states, merges equal ones, and traces the best path back.

mod next_labels;
mod remainders;
mod states;
#[cfg(test)]
mod tests;

use super::context::Context;
use super::incumbent::Incumbent;
use super::labels::{ExactLabels, Labeller};
use super::node::{Node, NodeState};
use super::size_check::SizeCheck;
use super::statistics::Statistics;
use crate::faces::{ByFace, FaceId, Problem};
use crate::runtime::{Id, Monitor, Step, Stop};
use crate::search::ids::LabelId;
use next_labels::NextLabels;
use remainders::Remainders;
use states::{Predecessor, SweepStates};

/// Runs the paper's algorithm for `GRIDFLOW_METHOD_PAPER`: it lists all exact labels, and sweeps them with no pruning.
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

/// What a sweep has found.
#[derive(Clone, Copy, Debug, PartialEq)]
enum SweepOutcome {
    /// The sweep's values are the node's best flow.
    Found,
    /// No flow in the node has remainders that sum to less than the gap.
    NoneWithinGap,
    /// The sweep used up its budget of steps before the last face, and shows nothing.
    OutOfBudget,
}

/// Runs sweeps, and keeps its memory from one sweep to the next.
#[derive(Debug, Default)]
pub(super) struct Sweep {
    /// Whether a sweep was given up for lack of memory.
    pub ran_out_of_memory: bool,
    states: SweepStates,
    next_labels: NextLabels,
    /// The value of each face on the best path, after a sweep that has found one.
    values: ByFace<i64>,
}

impl Sweep {
    /// Tries to close the root, whose labels must be exact. The sweep offers the root's best flow to the incumbent, or
    /// shows that no flow beats the cutoff. The root stays open if that takes more than about `budget` steps, or too
    /// much memory. A step is a look at one state and one label.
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

    /// Sweeps all faces in at most about `budget` steps, and leaves the best flow within the gap in `values`.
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

    /// Extends each state by each label of `face` that keeps its excess under the gap, and takes the steps off
    /// `budget`.
    fn extend_states(
        &mut self,
        remainders: Remainders,
        face: FaceId,
        budget: &mut usize,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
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

            let Some(left) = budget.checked_sub(steps) else { return Ok(SizeCheck::Exceeded) };
            *budget = left;
            monitor.spend(10)?;
        }
        Ok(SizeCheck::Within)
    }
}
