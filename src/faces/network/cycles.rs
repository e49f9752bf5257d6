//! Directed cycles: which arcs lie on one, whether one pays without end, and how much can circle.

use crate::error::require;
use crate::faces::{NONE, Network, Prices};
use crate::model::{ArcId, ArcKind, Cost, Grid, MAX_QUANTITY};
use crate::runtime::{Buffer, Halt, Jagged, Step, Watch};

/// Far prices around a cycle that cancel to within this share of their size count as summing to 0.
const CANCELLATION: f64 = 1e-12;

/// Sets `on_cycle` on the arcs that lie on a directed cycle, and refuses what is not supported there.
pub(crate) fn mark_cycles(network: &mut Network, grid: &Grid, watch: &Watch) -> Result<(), Halt> {
    if !grid.open_kinds().any(|kind| matches!(kind, ArcKind::Backward | ArcKind::Up)) {
        return Ok(());
    }
    let ends = |arc: ArcId| arc.ends().map(|vertex| grid.vertex_index(vertex));
    let component = strong_components(grid.vertices(), network.arcs.iter().map(|arc| ends(arc.id)), watch)?;
    for open in network.arcs.iter_mut() {
        let (arc, [tail, head]) = (open.id, ends(open.id));
        open.on_cycle = component[tail] == component[head];
        let has_rules = grid.arc_rules(arc).bind();
        require!(!(open.on_cycle && has_rules), Value, "{arc} has order rules, but lies on a directed cycle");
        watch.spend(8)?;
    }
    Ok(())
}

/// Kosaraju's algorithm, without recursion.
fn strong_components(
    vertices: usize,
    arcs: impl Iterator<Item = [usize; 2]> + Clone,
    watch: &Watch,
) -> Step<Buffer<u32>> {
    let (mut next, mut stack, mut finished) = (Jagged::default(), Buffer::default(), Buffer::default());
    let mut component = Buffer::default();
    for backward in [false, true] {
        let pairs = arcs.clone().map(|[tail, head]| if backward { (head, tail as u32) } else { (tail, head as u32) });
        next.group(vertices, pairs, watch)?;
        component.reset(vertices, NONE, watch)?;
        for k in 0..vertices {
            let root = if backward { finished[vertices - 1 - k] } else { k as u32 };
            if component[root as usize] == NONE {
                component[root as usize] = root;
                stack.push((root, 0), watch)?;
            }
            while let Some((vertex, tried)) = stack.pop() {
                if let Some(&neighbour) = next[vertex as usize].get(tried) {
                    stack.put((vertex, tried + 1));
                    if component[neighbour as usize] == NONE {
                        component[neighbour as usize] = root;
                        stack.push((neighbour, 0), watch)?;
                    }
                } else if !backward {
                    finished.push(vertex, watch)?;
                }
                watch.spend(6)?;
            }
        }
    }
    Ok(component)
}

/// What flow around cycles can do.
pub(crate) enum Circulation {
    /// Some optimum has at most this much on cycles. It saturates.
    AtMost(i64),
    /// A cycle through this arc lowers the cost without end.
    Endless(ArcId),
}

impl Circulation {
    /// Take an optimum with the least total flow. Each of its cycles has an arc that is at its lower
    /// bound, is short of its last break, or would cost more with less flow; or else the cycle could go.
    pub fn judge(network: &Network, prices: &mut Prices, watch: &Watch) -> Result<Self, Halt> {
        let (mut circling, mut capacities, mut unlimited_falls) = (0_i64, 0_i64, false);
        let mut unlimited = Buffer::default();
        for open in network.arcs.iter().filter(|arc| arc.on_cycle) {
            let (arc, capacity, cost) = (open.id, open.bounds.hi, prices.cost(open.id));
            let is_limited = capacity <= MAX_QUANTITY;
            let (last_break, price) = if matches!(cost, Cost::ShapelessOracle) {
                require!(is_limited, Value, "{arc} has a cost of no shape and lies on a cycle, so it needs a capacity");
                (capacity, 0.0)
            } else {
                let last_break = cost.breaks().take_while(|&start| start <= capacity).last().unwrap_or(0);
                (last_break, prices.far_price(arc, open.bounds, watch)?)
            };
            circling = circling.saturating_add(if price < 0.0 && is_limited { capacity } else { last_break });
            if capacity == crate::UNLIMITED {
                unlimited.push((arc, price), watch)?;
            } else {
                capacities = capacities.saturating_add(capacity);
            }
            unlimited_falls |= price < 0.0 && !is_limited;
            watch.spend(20)?;
        }
        if !unlimited_falls {
            return Ok(Self::AtMost(circling));
        }
        Ok(match negative_cycle(&unlimited, prices.grid, watch)? {
            Some(arc) => Self::Endless(arc),
            None => Self::AtMost(circling.saturating_add(capacities)),
        })
    }
}

/// The cheapest arc of a cycle whose prices sum to less than 0, by Bellman-Ford.
fn negative_cycle(arcs: &[(ArcId, f64)], grid: &Grid, watch: &Watch) -> Step<Option<ArcId>> {
    let ends = |k: u32| arcs[k as usize].0.ends().map(|vertex| grid.vertex_index(vertex));
    let (mut distance, mut via, mut visits) = (Buffer::default(), Buffer::default(), Buffer::default());
    distance.reset(grid.vertices(), 0.0, watch)?;
    via.reset(grid.vertices(), NONE, watch)?;
    for sweep in 0.. {
        let mut changed = false;
        for step in 0..arcs.len() {
            let k = if sweep % 2 == 0 { step } else { arcs.len() - 1 - step };
            let ([tail, head], price) = (ends(k as u32), arcs[k].1);
            let reached: f64 = distance[tail] + price + CANCELLATION * price.abs();
            if reached + f64::EPSILON * reached.abs() < distance[head] {
                (distance[head], via[head], changed) = (reached, k as u32, true);
            }
            watch.spend(8)?;
        }
        if !changed {
            break;
        }
        let before = |vertex: usize| (via[vertex] != NONE).then(|| ends(via[vertex])[0]);
        if let Some(cycle) = super::windows::cycle_of(grid.vertices(), before, &mut visits, watch)? {
            return Ok(cycle
                .map(|vertex| arcs[via[vertex] as usize])
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|arc| arc.0));
        }
    }
    Ok(None)
}
