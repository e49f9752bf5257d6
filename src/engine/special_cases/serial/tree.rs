//! Follows the recursion's cheapest choices from the source, and writes the flow of that tree.

use super::arcs::{Arcs, Outgoing};
use super::recursion::Recursion;
use super::runs::{Run, Runs};
use crate::model::Vertex;
use crate::runtime::{Buffer, Step, Watch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Branches {
    StayApart,
    /// Two reach the same vertex, which only a tie allows. The flow is then no tree, and was left unfinished.
    Meet,
}

#[derive(Debug, Default)]
pub(super) struct Tree {
    /// By vertex.
    is_reached: Buffer<bool>,
    /// The vertices that are still to be followed, each with the run that it serves.
    pending: Buffer<(Vertex, Run)>,
}

impl Tree {
    pub fn write_flow(
        &mut self,
        arcs: &Arcs,
        runs: &Runs,
        recursion: &Recursion,
        flow: &mut [i64],
        watch: &Watch,
    ) -> Step<Branches> {
        self.is_reached.reset(arcs.layout.rows * arcs.layout.columns, false, watch)?;
        self.pending.assign(&[((0, 0), runs.all())], watch)?;
        while let Some((vertex, run)) = self.pending.pop() {
            if self.is_reached[arcs.index(vertex)] {
                return Ok(Branches::Meet);
            }
            self.is_reached[arcs.index(vertex)] = true;

            // The sinks before `split` go down, or in the last row are this vertex itself.
            let (row, column) = vertex;
            let leaving = arcs.leaving(vertex);
            let split = if row + 1 == arcs.layout.rows {
                run.first + usize::from(runs.sinks[run.first] == column)
            } else {
                cheapest_split(run, &leaving, runs, recursion)
            };

            for (part, arc) in run.split_at(split).into_iter().zip(&leaving) {
                if let (Some(part), Some(arc)) = (part, arc) {
                    flow[arcs.costs.grid.flow_index(arc.id)] = runs.demands[runs.place(part)] as i64;
                    self.pending.push((arc.head, part), watch)?;
                }
            }
        }
        Ok(Branches::StayApart)
    }
}

/// The first sink of a run that should go forward rather than down. Of equal choices, the last wins.
fn cheapest_split(run: Run, [down, forward]: &[Option<Outgoing>; 2], runs: &Runs, recursion: &Recursion) -> usize {
    // What it costs to send a part along an arc and on to its sinks, if that can be done.
    let cost_of_sending = |part: Option<Run>, arc: &Option<Outgoing>| {
        let Some(part) = part else { return Some(0.0) };
        let arc = arc.as_ref()?;
        let place = runs.place(part);
        Some(recursion.least_costs(arc.head).get(place)? + arc.cost.at(runs.demands[place] as i64)?)
    };
    let cost_of_split = |split: usize| {
        let [earlier, later] = run.split_at(split);
        Some(cost_of_sending(earlier, down)? + cost_of_sending(later, forward)?)
    };

    let choices = (run.first..=run.last + 1).rev().map(|split| (split, cost_of_split(split).unwrap_or(f64::INFINITY)));
    choices.min_by(|(_, a), (_, b)| a.total_cmp(b)).map_or(run.first, |(split, _)| split)
}
