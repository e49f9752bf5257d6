//! The grid's directed cycles: which arcs lie on one, whether one lowers the cost without end, and how much flow an
//! optimum may send around them.

use super::predecessors::CycleFinder;
use super::{DualGraph, NONE, OpenArc};
use crate::error::require;
use crate::faces::costs::ArcCosts;
use crate::math::alternating;
use crate::model::{ArcId, Cost, Grid, MAX_QUANTITY, UNLIMITED};
use crate::runtime::{Buffer, Halt, Jagged, Monitor, Step};
use crate::tolerance::{CYCLE_PRICE_ROUNDING, PATH_PRICE_ROUNDING};

/// Sets `on_cycle` on the arcs that lie on a directed cycle. Fails if such an arc has order rules, which are not
/// supported there.
pub(crate) fn mark_cycles(graph: &mut DualGraph, grid: &Grid, monitor: &Monitor) -> Result<(), Halt> {
    if !grid.may_circle() {
        return Ok(());
    }

    let arc_ends = graph.arcs.iter().map(|arc| grid.end_indices(arc.id));
    let components = strong_components(grid.vertices(), arc_ends, monitor)?;
    for arc in graph.arcs.iter_mut() {
        let [tail, head] = grid.end_indices(arc.id);
        arc.on_cycle = components[tail] == components[head];
        let has_rules = grid.arc_rules(arc.id).bind();
        require!(!(arc.on_cycle && has_rules), Value, "{} has order rules, but lies on a directed cycle", arc.id);
        monitor.spend(8)?;
    }
    Ok(())
}

/// Finds the strongly connected components by Kosaraju's algorithm, and returns the root of each vertex's component.
fn strong_components(
    vertices: usize,
    arcs: impl Iterator<Item = [usize; 2]> + Clone,
    monitor: &Monitor,
) -> Step<Buffer<u32>> {
    let mut search = DepthFirst::default();
    let mut finished = Buffer::default();
    search.start(vertices, arcs.clone(), monitor)?;
    for root in 0..vertices as u32 {
        search.explore(root, |vertex| finished.push(vertex, monitor), monitor)?;
    }

    search.start(vertices, arcs.map(|[tail, head]| [head, tail]), monitor)?;
    for &root in finished.iter().rev() {
        search.explore(root, |_| Ok(()), monitor)?;
    }
    Ok(search.roots)
}

/// A depth-first search of a directed graph, without recursion.
#[derive(Default)]
struct DepthFirst {
    /// For each vertex, the heads of the arcs that leave it.
    successors: Jagged<u32>,
    /// For each vertex, the root that it was reached from, or `NONE` if it has not been reached.
    roots: Buffer<u32>,
    /// The current path: each vertex, and how many of its successors have been tried.
    path: Buffer<(u32, usize)>,
}

impl DepthFirst {
    /// Starts a search of the graph with these arcs, each a tail and a head, in which no vertex has been reached.
    fn start(&mut self, vertices: usize, arcs: impl Iterator<Item = [usize; 2]> + Clone, monitor: &Monitor) -> Step {
        self.successors.group(vertices, arcs.map(|[tail, head]| (tail, head as u32)), monitor)?;
        self.roots.reset(vertices, NONE, monitor)
    }

    /// Visits the new vertices that `root` reaches, and calls `finish` on leaving each for good.
    fn explore(&mut self, root: u32, mut finish: impl FnMut(u32) -> Step, monitor: &Monitor) -> Step {
        self.enter_if_new(root, root, monitor)?;
        while let Some((vertex, tried)) = self.path.pop() {
            if let Some(&successor) = self.successors[vertex as usize].get(tried) {
                self.path.put((vertex, tried + 1));
                self.enter_if_new(successor, root, monitor)?;
            } else {
                finish(vertex)?;
            }
            monitor.spend(6)?;
        }
        Ok(())
    }

    #[inline]
    fn enter_if_new(&mut self, vertex: u32, root: u32, monitor: &Monitor) -> Step {
        if self.roots[vertex as usize] == NONE {
            self.roots[vertex as usize] = root;
            self.path.push((vertex, 0), monitor)?;
        }
        Ok(())
    }
}

/// How much flow an optimum sends around the grid's directed cycles.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Circulation {
    /// Some optimum sends at most this many units around cycles. The number saturates at `i64::MAX`.
    AtMost(i64),
    /// A cycle through this arc lowers the cost without end.
    Unbounded(ArcId),
}

impl Circulation {
    /// Bounds the flow on directed cycles, or finds a cycle that lowers the cost without end. [`mark_cycles`] must have
    /// run.
    ///
    /// For the bound, take an optimum with the least total flow. Each of its cycles has an arc that is at its lower
    /// bound, is short of its last break, or would cost more with less flow. Otherwise the flow around that cycle could
    /// be reduced at no cost.
    pub fn of(graph: &DualGraph, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Self, Halt> {
        let mut circling = 0_i64;
        let mut capacities = 0_i64;
        let mut may_fall_without_end = false;
        for arc in graph.arcs.iter().filter(|arc| arc.on_cycle) {
            let capacity = arc.bounds.hi;
            let last = LastStretch::of(arc, costs, monitor)?;
            let falls = last.price < 0.0;

            let most_circling = if falls && is_limited(arc) { capacity } else { last.start };
            circling = circling.saturating_add(most_circling);
            may_fall_without_end |= falls && !is_limited(arc);
            if capacity != UNLIMITED {
                capacities = capacities.saturating_add(capacity);
            }
            monitor.spend(20)?;
        }

        if !may_fall_without_end {
            return Ok(Self::AtMost(circling));
        }

        let mut unlimited = Buffer::default();
        for arc in graph.arcs.iter().filter(|arc| arc.on_cycle && arc.bounds.hi == UNLIMITED) {
            let price = LastStretch::of(arc, costs, monitor)?.price;
            unlimited.push(UnlimitedArc { id: arc.id, price }, monitor)?;
            monitor.spend(20)?;
        }
        Ok(match arc_on_negative_cycle(&unlimited, costs.grid, monitor)? {
            Some(arc) => Self::Unbounded(arc),
            None => Self::AtMost(circling.saturating_add(capacities)),
        })
    }
}

/// Whether an arc has a capacity within the limit on quantities.
fn is_limited(arc: &OpenArc) -> bool {
    arc.bounds.hi <= MAX_QUANTITY
}

/// The last concave stretch of an arc's cost.
struct LastStretch {
    /// The flow at which the stretch starts.
    start: i64,
    /// The price of one more unit at the stretch's upper end, or a lower bound on that price.
    price: f64,
}

impl LastStretch {
    fn of(arc: &OpenArc, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Self, Halt> {
        let capacity = arc.bounds.hi;
        let cost = costs.of(arc.id);
        if let Cost::ShapelessOracle = cost {
            let id = arc.id;
            require!(is_limited(arc), Value, "{id} has a cost of no shape and lies on a cycle, so it needs a capacity");
            return Ok(Self { start: capacity, price: 0.0 });
        }

        let start = cost.breaks().take_while(|&start| start <= capacity).last().unwrap_or(0);
        Ok(Self { start, price: costs.last_price(arc.id, arc.bounds, monitor)? })
    }
}

/// An arc with no capacity, and the price of its last stretch.
#[derive(Clone, Copy)]
struct UnlimitedArc {
    id: ArcId,
    price: f64,
}

/// Looks by Bellman-Ford for a directed cycle whose prices sum to less than 0, and returns the cycle's cheapest arc.
fn arc_on_negative_cycle(arcs: &[UnlimitedArc], grid: &Grid, monitor: &Monitor) -> Step<Option<ArcId>> {
    let mut distances: Buffer<f64> = Buffer::default();
    distances.reset(grid.vertices(), 0.0, monitor)?;
    // `reached_by` holds, for each vertex, the index of the arc by which the vertex was last reached.
    let mut reached_by = Buffer::default();
    reached_by.reset(grid.vertices(), NONE, monitor)?;
    let mut cycle_finder = CycleFinder::default();

    for pass in 0.. {
        let mut has_changed = false;
        for index in alternating(pass, arcs.len()) {
            let UnlimitedArc { id, price } = arcs[index];
            let [tail, head] = grid.end_indices(id);
            let distance = distances[tail] + price + CYCLE_PRICE_ROUNDING * price.abs();
            if distance + PATH_PRICE_ROUNDING * distance.abs() < distances[head] {
                distances[head] = distance;
                reached_by[head] = index as u32;
                has_changed = true;
            }
            monitor.spend(8)?;
        }
        if !has_changed {
            break;
        }

        let predecessor = |vertex: usize| arcs.get(reached_by[vertex] as usize).map(|arc| grid.end_indices(arc.id)[0]);
        if let Some(cycle) = cycle_finder.find(grid.vertices(), predecessor, monitor)? {
            let cheapest =
                cycle.map(|vertex| arcs[reached_by[vertex] as usize]).min_by(|a, b| a.price.total_cmp(&b.price));
            return Ok(cheapest.map(|arc| arc.id));
        }
    }
    Ok(None)
}
