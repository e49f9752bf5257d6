//! The optimum of a chain with one source, no limits and demand at its last stage, in exact arithmetic.
//!
//! Each arc of some optimum carries the demand of a run of periods.

use super::exact::{Exact, Total, lesser};
use super::instance::{Arc, Instance, Vertex};
use std::collections::HashMap;

struct Runs<'a> {
    arcs: HashMap<(Vertex, Vertex), &'a Arc>,
    last_row: usize,
    /// The column and the demand of each sink.
    sinks: Vec<(usize, i64)>,
    known: HashMap<(Vertex, usize, usize), Option<Exact>>,
}

/// No arc may cost anything at flow 0.
pub fn cheapest_runs(chain: &Instance) -> Option<Exact> {
    let last_row = chain.rows() - 1;
    let demands = chain.supplies[last_row].iter().map(|supply| -supply).enumerate();
    let sinks: Vec<_> = demands.filter(|&(_, demand)| demand > 0).collect();
    let arcs = chain.arcs.iter().map(|arc| ((arc.tail, arc.head), arc)).collect();
    let end = sinks.len();
    Runs { arcs, last_row, sinks, known: HashMap::new() }.serve((0, 0), 0, end)
}

impl Runs<'_> {
    /// The least cost of serving the sinks `first..end` from a vertex.
    fn serve(&mut self, vertex: Vertex, first: usize, end: usize) -> Option<Exact> {
        if first == end {
            return Some(Exact::default());
        } else if let Some(known) = self.known.get(&(vertex, first, end)) {
            return known.clone();
        }
        let (row, column) = vertex;
        let mut best = None;
        if row == self.last_row {
            best = self.send(vertex, (row, column + 1), first + usize::from(self.sinks[first].0 == column), end);
        }
        for split in (first..=end).filter(|_| row < self.last_row).collect::<Vec<_>>() {
            if let Some(forward) = self.send(vertex, (row, column + 1), split, end)
                && let Some(down) = self.send(vertex, (row + 1, column), first, split)
            {
                best = Some(lesser(best, down.plus(&forward)));
            }
        }
        self.known.insert((vertex, first, end), best.clone());
        best
    }

    fn send(&mut self, tail: Vertex, head: Vertex, first: usize, end: usize) -> Option<Exact> {
        if first == end {
            return Some(Exact::default());
        }
        let arc = *self.arcs.get(&(tail, head)).filter(|_| head.1 <= self.sinks[first].0)?;
        let amount = self.sinks[first..end].iter().map(|sink| sink.1).sum();
        Some(self.serve(head, first, end)?.plus(&arc.exact_cost(amount)))
    }
}
