//! The window of values that each face can take.
//!
//! A bound on an edge limits the difference of two faces. So the shortest paths from the outer face are
//! the faces' greatest values, and the shortest paths back are their least. A negative cycle means that
//! no flow exists: the edges that it crosses are an over-full cut.

use crate::error::require;
use crate::faces::{NONE, Network, OUTER};
use crate::math::Interval;
use crate::runtime::{Buffer, Halt, Step, Watch};

/// The distance of a face that no path has reached. Sums of a few such values cannot overflow.
const FAR: i64 = 1 << 60;

#[derive(Debug, Default)]
pub(crate) struct Windows {
    pub highest: Buffer<i64>,
    /// Taken together, these values are a flow that meets every bound.
    pub lowest: Buffer<i64>,
    /// After a failure, the edges of an over-full cut.
    pub cut: Buffer<u32>,
    /// The edge by which each face was last reached.
    via: Buffer<u32>,
    visits: Buffer<u32>,
}

impl Windows {
    pub fn of(&self, face: u32) -> Interval {
        Interval::new(self.lowest[face as usize], self.highest[face as usize])
    }

    /// Finds the windows and narrows the edges to them, or returns false and leaves a cut.
    pub fn find(&mut self, network: &mut Network, watch: &Watch) -> Result<bool, Halt> {
        for k in 0..network.edges.len() {
            let [along, against] = network.edges[k].arcs;
            network.edges[k].range = network.bounds(along).minus(network.bounds(against));
            watch.spend(4)?;
        }
        if !self.shortest_paths(network, true, watch)? {
            return Ok(false);
        }
        std::mem::swap(&mut self.highest, &mut self.lowest);
        self.shortest_paths(network, false, watch)?;
        std::mem::swap(&mut self.highest, &mut self.lowest);
        self.lowest.iter_mut().for_each(|value| *value = -*value);
        let fit = self.lowest.iter().zip(&*self.highest).all(|(&lo, &hi)| -FAR / 2 < lo && hi < FAR / 2);
        require!(fit, TooLarge, "the flow that may circle in this grid is past 2^59; lower its capacities");
        for edge in network.edges.iter_mut() {
            edge.range = edge.range.meet(self.of(edge.to).minus(self.of(edge.from)).shifted(edge.offset));
            watch.spend(4)?;
        }
        Ok(true)
    }

    /// Bellman-Ford into `highest`, in sweeps that alternate between the two directions of the grid.
    fn shortest_paths(&mut self, network: &Network, outward: bool, watch: &Watch) -> Step<bool> {
        self.highest.reset(network.faces(), FAR, watch)?;
        self.via.reset(network.faces(), NONE, watch)?;
        self.highest[OUTER as usize] = 0;
        let count = network.edges.len();
        for sweep in 0.. {
            let mut changed = false;
            for step in 0..count {
                let k = if sweep % 2 == 0 { step } else { count - 1 - step };
                let edge = &network.edges[k];
                let range = edge.range.shifted(-edge.offset);
                let range = if outward { range } else { range.negated() };
                for (tail, head, length) in [(edge.from, edge.to, range.hi), (edge.to, edge.from, -range.lo)] {
                    let distance = (self.highest[tail as usize] + length).max(-2 * FAR);
                    if distance < self.highest[head as usize] {
                        (self.highest[head as usize], self.via[head as usize], changed) = (distance, k as u32, true);
                    }
                }
                if self.via[OUTER as usize] != NONE {
                    break;
                }
                watch.spend(4)?;
            }
            if !changed {
                break;
            }
            // A negative cycle that misses the outer face shows as a cycle of `via`.
            if (sweep % 4 == 3 || self.via[OUTER as usize] != NONE) && self.find_cycle(network, watch)? {
                return Ok(false);
            }
            self.via[OUTER as usize] = NONE;
        }
        Ok(true)
    }

    fn find_cycle(&mut self, network: &Network, watch: &Watch) -> Step<bool> {
        let before = |face: usize| {
            let edge = network.edges.get(self.via[face] as usize)?;
            Some(if edge.to as usize == face { edge.from } else { edge.to } as usize)
        };
        let Some(cycle) = cycle_of(network.faces(), before, &mut self.visits, watch)? else { return Ok(false) };
        self.cut.clear();
        for face in cycle {
            self.cut.push(self.via[face], watch)?;
        }
        Ok(true)
    }
}

/// The nodes of a cycle, in a graph where each node has at most one node `before` it.
pub(super) fn cycle_of<Before: Fn(usize) -> Option<usize>>(
    nodes: usize,
    before: Before,
    visits: &mut Buffer<u32>,
    watch: &Watch,
) -> Step<Option<impl Iterator<Item = usize> + use<Before>>> {
    visits.reset(nodes, NONE, watch)?;
    for start in 0..nodes {
        let mut node = Some(start);
        while let Some(here) = node.filter(|&here| visits[here] == NONE) {
            visits[here] = start as u32;
            node = before(here);
            watch.spend(4)?;
        }
        if let Some(first) = node.filter(|&here| visits[here] == start as u32) {
            return Ok(Some(std::iter::successors(Some(first), move |&here| {
                before(here).filter(|&next| next != first)
            })));
        }
    }
    Ok(None)
}
