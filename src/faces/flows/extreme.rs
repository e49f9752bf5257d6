//! Moves a flow to an extreme point that costs no more.
//!
//! An arc is *free* if its flow lies strictly between its bounds. A flow is an *extreme point* if its free arcs form no
//! cycle, whatever their directions. The cost is concave in the amount that is sent around such a cycle, so in one of
//! the two directions it costs no more to send flow until an arc reaches a bound.

use crate::faces::curves::Curves;
use crate::faces::dual_graph::{ArcIndex, DualGraph, OpenArc};
use crate::math::sets::{Union, unite};
use crate::model::Grid;
use crate::runtime::{Buffer, Monitor, Step};

/// Changes `flows` into an extreme point that costs no more on the curves. Every cost must be concave. `spare` is
/// scratch space.
pub(crate) fn move_to_extreme_point(
    graph: &DualGraph,
    curves: &Curves,
    grid: &Grid,
    flows: &mut [i64],
    spare: &mut Buffer<u32>,
    monitor: &Monitor,
) -> Step {
    if !has_free_cycle(graph, grid, flows, spare, monitor)? {
        return Ok(());
    }

    let mut forest = Forest { graph, curves, grid, flows, parent_arcs: Buffer::default(), cycle: Buffer::default() };
    forest.parent_arcs.reset(grid.vertices(), None, monitor)?;
    graph.arc_indices().try_for_each(|arc| forest.add(arc, monitor))
}

/// Whether the free arcs form a cycle. `leaders` is scratch space for the disjoint sets of vertices.
fn has_free_cycle(
    graph: &DualGraph,
    grid: &Grid,
    flows: &[i64],
    leaders: &mut Buffer<u32>,
    monitor: &Monitor,
) -> Step<bool> {
    leaders.clear();
    leaders.extend(0..grid.vertices() as u32, monitor)?;
    let mut has_cycle = false;
    for (arc, &flow) in graph.arcs.iter().zip(flows) {
        if is_free(arc, flow) {
            let union = unite(leaders, ends(grid, arc));
            has_cycle |= union == Union::WithinOneSet;
        }
        monitor.spend(10)?;
    }
    Ok(has_cycle)
}

fn is_free(arc: &OpenArc, flow: i64) -> bool {
    arc.bounds.lo < flow && flow < arc.bounds.hi
}

/// The vertex indices of an arc's tail and head, as the `u32` that the disjoint sets and the paths store.
fn ends(grid: &Grid, arc: &OpenArc) -> [u32; 2] {
    grid.end_indices(arc.id).map(|vertex| vertex as u32)
}

/// An arc as part of a path.
#[derive(Clone, Copy)]
struct PathArc {
    arc: ArcIndex,
    /// The sign is +1 if the arc points the way that the path goes, and -1 otherwise.
    sign: i64,
    /// The vertex that the path reaches by this arc.
    end: u32,
}

/// An amount to send around a cycle, and what the cycle's arcs then cost. A negative amount goes the other way.
struct CyclePush {
    amount: i64,
    cost: f64,
}

impl CyclePush {
    /// Whether this push is cheaper. A tie goes to the push that moves less flow, and then to the negative one.
    fn is_better_than(&self, other: &Self) -> bool {
        (self.cost, self.amount.abs(), self.amount) < (other.cost, other.amount.abs(), other.amount)
    }
}

/// The free arcs that have been added so far, as rooted trees.
struct Forest<'a> {
    graph: &'a DualGraph,
    curves: &'a Curves,
    grid: &'a Grid,
    flows: &'a mut [i64],
    /// For each vertex, the arc that joins it to its parent, or `None` at a root.
    parent_arcs: Buffer<Option<ArcIndex>>,
    /// The arc that is being added, followed by the path from its head to the head's root.
    cycle: Buffer<PathArc>,
}

impl Forest<'_> {
    /// Adds an arc to the forest if the arc is free. If the arc would close a cycle, flow is first sent around the
    /// cycle until some arc reaches a bound.
    fn add(&mut self, arc: ArcIndex, monitor: &Monitor) -> Step {
        if !self.is_free(arc) {
            return Ok(());
        }

        // Once the tail is a root, the path up from the head ends at the tail exactly if the arc closes a cycle.
        let [tail, head] = ends(self.grid, self.graph.arc(arc));
        self.make_root(tail, monitor)?;
        self.cycle.assign(&[PathArc { arc, sign: 1, end: head }], monitor)?;
        let mut root = head;
        while let Some(step) = self.step_up(root) {
            self.cycle.push(step, monitor)?;
            root = step.end;
            monitor.spend(40)?;
        }

        if root == tail {
            self.push_around_cycle();
            self.drop_arcs_at_bounds(head);
        }
        if self.is_free(arc) {
            self.parent_arcs[tail as usize] = Some(arc);
        }
        Ok(())
    }

    fn is_free(&self, arc: ArcIndex) -> bool {
        is_free(self.graph.arc(arc), self.flows[arc.get()])
    }

    /// The step from a vertex to its parent, or `None` if the vertex is a root.
    fn step_up(&self, vertex: u32) -> Option<PathArc> {
        let arc = self.parent_arcs[vertex as usize]?;
        let [tail, head] = ends(self.grid, self.graph.arc(arc));
        Some(if tail == vertex { PathArc { arc, sign: 1, end: head } } else { PathArc { arc, sign: -1, end: tail } })
    }

    /// Makes a vertex the root of its tree, by reversing the path from the vertex to the old root.
    fn make_root(&mut self, vertex: u32, monitor: &Monitor) -> Step {
        let mut next = Some(vertex);
        let mut arc_below = None;
        while let Some(vertex) = next {
            next = self.step_up(vertex).map(|step| step.end);
            arc_below = std::mem::replace(&mut self.parent_arcs[vertex as usize], arc_below);
            monitor.spend(10)?;
        }
        Ok(())
    }

    /// Takes the arcs that are no longer free out of the path from a vertex to its root.
    fn drop_arcs_at_bounds(&mut self, mut vertex: u32) {
        while let Some(step) = self.step_up(vertex) {
            if !self.is_free(step.arc) {
                self.parent_arcs[vertex as usize] = None;
            }
            vertex = step.end;
        }
    }

    /// Sends flow around `cycle`, in the cheaper direction, until an arc reaches a bound.
    fn push_around_cycle(&mut self) {
        let forward = self.farthest_push(1);
        let backward = self.farthest_push(-1);
        // A push that leaves the curves' ranges costs infinity. At its true cost, such a push could at best tie,
        // because the flows that matter lie within those ranges.
        let push = if forward.is_better_than(&backward) { forward } else { backward };
        for step in self.cycle.iter() {
            self.flows[step.arc.get()] += step.sign * push.amount;
        }
    }

    /// The push in the direction `sign` (+1 or -1) that takes an arc of the cycle to a bound. Where no bound is in the
    /// way, the amount is twice the flow ceiling.
    fn farthest_push(&self, sign: i64) -> CyclePush {
        let room = |step: &PathArc| {
            let bounds = self.graph.arc(step.arc).bounds;
            let flow = self.flows[step.arc.get()];
            if step.sign * sign > 0 { bounds.hi - flow } else { flow - bounds.lo }
        };
        let least_room = self.cycle.iter().map(room).min().unwrap_or(0);
        let amount = sign * least_room.min(2 * self.graph.flow_ceiling);

        let cost = |step: &PathArc| self.curves.at(step.arc, self.flows[step.arc.get()] + step.sign * amount);
        CyclePush { amount, cost: self.cycle.iter().map(cost).sum() }
    }
}
