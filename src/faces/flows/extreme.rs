//! Moves a flow to an extreme point that costs no more.
//!
//! A flow is extreme when its free arcs, those strictly between their bounds, form no cycle. Along such
//! a cycle the cost is concave, so one of the two directions is no dearer, all the way to a bound.

use crate::faces::{NONE, Network};
use crate::math::curve;
use crate::math::sets::unite;
use crate::model::Grid;
use crate::runtime::{Buffer, Step, Watch};

/// `flows` is by arc. Every cost must be concave, and the network's curves drawn.
pub(crate) fn move_to_extreme_point(network: &Network, grid: &Grid, flows: &mut [i64], watch: &Watch) -> Step {
    let mut forest = Forest { network, grid, flows, above: Buffer::default(), cycle: Buffer::default() };
    forest.above.extend(0..grid.vertices() as u32, watch)?;
    let mut has_cycle = false;
    for arc in 0..network.arcs.len() as u32 {
        let ends = forest.ends(arc);
        has_cycle |= forest.is_free(arc) && !unite(&mut forest.above, ends);
        watch.spend(10)?;
    }
    if has_cycle {
        forest.above.fill(NONE);
        (0..network.arcs.len() as u32).try_for_each(|arc| forest.admit(arc, watch))?;
    }
    Ok(())
}

/// The free arcs admitted so far, as rooted trees.
struct Forest<'a> {
    network: &'a Network,
    grid: &'a Grid,
    flows: &'a mut [i64],
    /// The arc from each vertex toward its root.
    above: Buffer<u32>,
    /// Channels, each with its direction around the cycle.
    cycle: Buffer<(u32, i64)>,
}

impl Forest<'_> {
    fn ends(&self, arc: u32) -> [u32; 2] {
        self.network.arcs[arc as usize].id.ends().map(|vertex| self.grid.vertex_index(vertex) as u32)
    }

    fn is_free(&self, arc: u32) -> bool {
        let (bounds, flow) = (self.network.arcs[arc as usize].bounds, self.flows[arc as usize]);
        bounds.lo < flow && flow < bounds.hi
    }

    /// The arc above a vertex, the vertex at its other end, and +1 if it points there or else -1.
    fn climb(&self, vertex: u32) -> Option<(u32, u32, i64)> {
        let arc = Some(self.above[vertex as usize]).filter(|&arc| arc != NONE)?;
        let [tail, head] = self.ends(arc);
        Some(if tail == vertex { (arc, head, 1) } else { (arc, tail, -1) })
    }

    fn admit(&mut self, arc: u32, watch: &Watch) -> Step {
        if !self.is_free(arc) {
            return Ok(());
        }
        let [tail, head] = self.ends(arc);
        // Make the tail its tree's root. The head then climbs to it if, and only if, there is a cycle.
        let (mut vertex, mut below) = (Some(tail), NONE);
        while let Some(here) = vertex {
            vertex = self.climb(here).map(|(_, parent, _)| parent);
            below = std::mem::replace(&mut self.above[here as usize], below);
            watch.spend(10)?;
        }
        self.cycle.assign(&[(arc, 1)], watch)?;
        let mut root = head;
        while let Some((above, parent, direction)) = self.climb(root) {
            self.cycle.push((above, direction), watch)?;
            root = parent;
            watch.spend(40)?;
        }
        if root == tail {
            self.push_around();
            let mut vertex = head;
            while let Some((above, parent, _)) = self.climb(vertex) {
                if !self.is_free(above) {
                    self.above[vertex as usize] = NONE;
                }
                vertex = parent;
            }
        }
        if self.is_free(arc) {
            self.above[tail as usize] = arc;
        }
        Ok(())
    }

    fn push_around(&mut self) {
        let (network, flows) = (self.network, &mut *self.flows);
        let [forward, backward] = [1, -1].map(|way| {
            let room = |&(arc, direction): &(u32, i64)| {
                let (bounds, flow) = (network.arcs[arc as usize].bounds, flows[arc as usize]);
                if direction * way > 0 { bounds.hi - flow } else { flow - bounds.lo }
            };
            let amount = way * self.cycle.iter().map(room).min().unwrap_or(0).min(2 * network.ceiling);
            let cost = |&(arc, direction): &(u32, i64)| {
                curve::value(&network.curves[arc as usize], flows[arc as usize] + direction * amount)
            };
            (self.cycle.iter().map(cost).sum::<f64>(), amount.abs(), amount)
        });
        // An end past the curves costs infinity. It can only tie, because the flows that matter lie within them.
        let (_, _, amount) = if forward < backward { forward } else { backward };
        for &(arc, direction) in self.cycle.iter() {
            flows[arc as usize] += direction * amount;
        }
    }
}
