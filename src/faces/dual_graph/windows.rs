//! Finds each face's *window*: the least and the greatest value that it has in any flow within the arcs' bounds.
//!
//! The bounds on an edge's net flow limit the difference of two faces. The lengths of the shortest paths from the outer
//! face are therefore the faces' greatest values, and the negated lengths of the shortest paths back are their least
//! values. A negative cycle means that no flow exists: the arcs that the cycle crosses form an over-full cut.

use super::DualGraph;
use super::predecessors::CycleFinder;
use crate::error::require;
use crate::faces::feasibility::Feasibility;
use crate::faces::ids::{ByGraphFace, EdgeId, GraphFaceId};
use crate::math::{Interval, alternating};
use crate::runtime::{Buffer, Halt, Id, Monitor, Step};
use crate::tuning::engine::PASSES_PER_CYCLE_CHECK;

/// The distance of a face that no path has reached. Sums of a few such values cannot overflow.
const UNREACHED: i64 = 1 << 60;

/// The window of each face of the dual graph.
#[derive(Debug, Default)]
pub(crate) struct Windows {
    /// The least value of each face. Taken together, these values give a flow that meets every bound.
    pub lowest: ByGraphFace<i64>,
    /// The greatest value of each face.
    highest: ByGraphFace<i64>,
    paths: ShortestPaths,
}

impl Windows {
    pub fn of(&self, face: GraphFaceId) -> Interval {
        Interval::new(self.lowest[face], self.highest[face])
    }

    /// The edges of an over-full cut, once `find` has shown that there is no flow.
    pub fn cut_edges(&self) -> &[EdgeId] {
        &self.paths.negative_cycle
    }

    /// Finds the windows, and narrows each edge's range to the net flows that the windows of its faces allow.
    pub fn find(&mut self, graph: &mut DualGraph, monitor: &Monitor) -> Result<Feasibility, Halt> {
        start_ranges_from_bounds(graph, monitor)?;
        if self.paths.find(graph, PathDirection::FromOuter, &mut self.highest, monitor)?.is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }

        // The paths to the outer face meet the same cycles as the paths from it, so no cycle is negative here.
        let _ = self.paths.find(graph, PathDirection::ToOuter, &mut self.lowest, monitor)?;
        self.lowest.iter_mut().for_each(|distance| *distance = -*distance);
        let are_in_range =
            self.lowest.iter().zip(self.highest.iter()).all(|(&lo, &hi)| -UNREACHED / 2 < lo && hi < UNREACHED / 2);
        require!(are_in_range, TooLarge, "the flow that may circle in this grid is past 2^59; lower its capacities");

        self.narrow_ranges(graph, monitor)?;
        Ok(Feasibility::Feasible)
    }

    /// Narrows each edge's range to the net flows that the windows of its two faces allow.
    fn narrow_ranges(&self, graph: &mut DualGraph, monitor: &Monitor) -> Step {
        for edge in graph.edges.iter_mut() {
            let differences = self.of(edge.to).minus(self.of(edge.from));
            edge.range = edge.range.meet(differences.shifted(edge.offset));
            monitor.spend(4)?;
        }
        Ok(())
    }
}

/// Sets each edge's range to the net flows that its arcs' bounds allow.
fn start_ranges_from_bounds(graph: &mut DualGraph, monitor: &Monitor) -> Step {
    for index in graph.edges.ids() {
        let edge = &graph.edges[index];
        graph.edges[index].range = graph.bounds(edge.along).minus(graph.bounds(edge.against));
        monitor.spend(4)?;
    }
    Ok(())
}

/// Whether shortest paths start at the outer face, or end there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PathDirection {
    FromOuter,
    ToOuter,
}

/// The Bellman-Ford algorithm on the dual graph.
#[derive(Debug, Default)]
struct ShortestPaths {
    /// The edge by which each face was last reached.
    reached_by: ByGraphFace<EdgeId>,
    cycle_finder: CycleFinder,
    /// The edges of the negative cycle that was found last.
    negative_cycle: Buffer<EdgeId>,
}

impl ShortestPaths {
    /// Writes each face's distance from or to the outer face. If there is a negative cycle, keeps its edges instead,
    /// and returns `Infeasible`.
    fn find(
        &mut self,
        graph: &DualGraph,
        direction: PathDirection,
        distances: &mut ByGraphFace<i64>,
        monitor: &Monitor,
    ) -> Step<Feasibility> {
        distances.reset(graph.faces(), UNREACHED, monitor)?;
        self.reached_by.reset(graph.faces(), EdgeId::NONE, monitor)?;
        distances[GraphFaceId::OUTER] = 0;

        for pass in 0.. {
            let shortened = self.relax_edges(graph, direction, pass, distances, monitor)?;
            if shortened == 0 {
                break;
            }
            // A negative cycle that misses the outer face shows only as a cycle in `reached_by`, so that is checked
            // every few passes.
            let is_check_due = (pass + 1) % PASSES_PER_CYCLE_CHECK == 0 || self.has_reached_outer();
            if is_check_due && self.check_cycles(graph, monitor)?.is_infeasible() {
                return Ok(Feasibility::Infeasible);
            }
            self.reached_by[GraphFaceId::OUTER] = EdgeId::NONE;
        }
        Ok(Feasibility::Feasible)
    }

    /// Relaxes every edge in both directions, and returns the number of distances that fell. The pass ends early if a
    /// path comes back to the outer face with a negative length.
    #[inline]
    fn relax_edges(
        &mut self,
        graph: &DualGraph,
        direction: PathDirection,
        pass: usize,
        distances: &mut ByGraphFace<i64>,
        monitor: &Monitor,
    ) -> Step<usize> {
        let mut shortened = 0;
        for index in alternating(pass, graph.edges.len()).map(EdgeId::new) {
            let edge = &graph.edges[index];
            let differences = match direction {
                PathDirection::FromOuter => edge.range.shifted(-edge.offset),
                PathDirection::ToOuter => edge.range.shifted(-edge.offset).negated(),
            };

            let mut relax = |tail: GraphFaceId, head: GraphFaceId, length: i64| {
                let distance = (distances[tail] + length).max(-2 * UNREACHED);
                if distance < distances[head] {
                    distances[head] = distance;
                    self.reached_by[head] = index;
                    shortened += 1;
                }
            };
            relax(edge.from, edge.to, differences.hi);
            relax(edge.to, edge.from, -differences.lo);

            if self.has_reached_outer() {
                break;
            }
            monitor.spend(4)?;
        }
        Ok(shortened)
    }

    /// Whether a path has come back to the outer face with a negative length.
    #[inline]
    fn has_reached_outer(&self) -> bool {
        self.reached_by[GraphFaceId::OUTER] != EdgeId::NONE
    }

    /// Looks for a cycle in `reached_by`. Any such cycle is negative, so its edges are kept, and the result is
    /// `Infeasible`.
    fn check_cycles(&mut self, graph: &DualGraph, monitor: &Monitor) -> Step<Feasibility> {
        let predecessor = |node: usize| {
            let face = GraphFaceId::new(node);
            let edge = graph.edges.get(self.reached_by[face])?;
            let other_face = if edge.to == face { edge.from } else { edge.to };
            Some(other_face.index())
        };
        let Some(cycle) = self.cycle_finder.find(graph.faces(), predecessor, monitor)? else {
            return Ok(Feasibility::Feasible);
        };

        self.negative_cycle.clear();
        for face in cycle.map(GraphFaceId::new) {
            self.negative_cycle.push(self.reached_by[face], monitor)?;
        }
        Ok(Feasibility::Infeasible)
    }
}
