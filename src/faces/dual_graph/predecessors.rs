//! Finds a cycle among the predecessors that Bellman-Ford keeps. Any such cycle is a negative one.

use super::NONE;
use crate::runtime::{Buffer, Monitor, Step};

/// Finds cycles by walking from each node along its predecessors, and keeps its scratch space between calls.
#[derive(Debug, Default)]
pub(super) struct CycleFinder {
    /// For each node, the start of the first walk that reached it.
    reached_from: Buffer<u32>,
}

impl CycleFinder {
    /// Returns the nodes of a cycle, if there is one, in a graph where each node has at most one predecessor.
    pub fn find<Predecessor: Fn(usize) -> Option<usize>>(
        &mut self,
        nodes: usize,
        predecessor: Predecessor,
        monitor: &Monitor,
    ) -> Step<Option<impl Iterator<Item = usize> + use<Predecessor>>> {
        let reached_from = &mut self.reached_from;
        reached_from.reset(nodes, NONE, monitor)?;
        for start in 0..nodes {
            let mut next = Some(start);
            while let Some(node) = next.filter(|&node| reached_from[node] == NONE) {
                reached_from[node] = start as u32;
                next = predecessor(node);
                monitor.spend(4)?;
            }

            // A walk that ends on a node which the same walk has visited has closed a cycle.
            if let Some(first) = next.filter(|&node| reached_from[node] == start as u32) {
                let around = move |&node: &usize| predecessor(node).filter(|&next| next != first);
                return Ok(Some(std::iter::successors(Some(first), around)));
            }
        }
        Ok(None)
    }
}
