//! Follows the recursion's cheapest choices from the source, and writes the flow of that tree.

use super::arcs::Outgoing;
use super::recursion::{SerialInstance, Zangwill};
use super::runs::{Band, Run};
use crate::model::Vertex;
use crate::runtime::{Buffer, Monitor, Step};

/// Whether the cheapest choices form a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branches {
    /// No two branches reach the same vertex, and the whole flow has been written.
    StayApart,
    /// Two branches reach the same vertex, which only a tie allows. The flow is then no tree, and was left unfinished.
    Meet,
}

/// The memory for following the recursion's choices, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct FlowTree {
    /// Whether a branch has reached each vertex, row by row.
    is_reached: Buffer<bool>,
    /// The vertices that are still to be followed, each with the run that it serves.
    pending: Buffer<(Vertex, Run)>,
}

impl FlowTree {
    /// Writes the flow of the filled recursion's optimum to `flow`, which must hold zeros.
    pub fn write_flow(
        &mut self,
        instance: SerialInstance,
        recursion: &Zangwill,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Step<Branches> {
        let SerialInstance { arcs, sinks, bands } = instance;
        self.is_reached.reset(arcs.layout.rows * arcs.layout.columns, false, monitor)?;
        self.pending.clear();
        self.pending.extend(sinks.from(0).into_iter().map(|all| ((0, 0), all)), monitor)?;
        while let Some((vertex, run)) = self.pending.pop() {
            if self.is_reached[arcs.index(vertex)] {
                return Ok(Branches::Meet);
            }
            self.is_reached[arcs.index(vertex)] = true;

            // The sinks before `split` go down. In the last row, the only sink before `split` is the vertex itself.
            let (row, column) = vertex;
            let leaving = arcs.leaving(vertex);
            let split = if row + 1 == arcs.layout.rows {
                run.first + usize::from(sinks.columns[run.first] == column)
            } else {
                cheapest_split(run, bands[column], &leaving, instance, recursion)
            };

            monitor.spend(20 * bands[column].len())?;

            for (part, arc) in run.split_at(split).into_iter().zip(&leaving) {
                if let (Some(part), Some(arc)) = (part, arc) {
                    flow[arcs.costs.grid.flow_index(arc.id)] = sinks.demand(part);
                    self.pending.push((arc.head, part), monitor)?;
                }
            }
        }
        Ok(Branches::StayApart)
    }
}

/// The first sink of a run that should go forward rather than down. Of equal choices, the last wins.
fn cheapest_split(
    run: Run,
    band: Band,
    [down, forward]: &[Option<Outgoing>; 2],
    instance: SerialInstance,
    recursion: &Zangwill,
) -> usize {
    let cost_of_split = |split: usize| {
        let [earlier, later] = run.split_at(split);
        recursion.cost_of_sending(instance, earlier, down) + recursion.cost_of_sending(instance, later, forward)
    };
    let choices = (run.first..=band.end.min(run.last + 1)).rev().map(|split| (split, cost_of_split(split)));
    choices.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(run.first, |(split, _)| split)
}
