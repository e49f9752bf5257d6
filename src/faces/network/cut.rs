//! Turns a negative cycle of faces into the reason why no flow exists.

use crate::error::Grouped;
use crate::faces::{NONE, Network};
use crate::math::Interval;
use crate::math::sets::{find, unite};
use crate::model::{ArcId, Grid, Layout};
use crate::runtime::{Buffer, Step, Watch};
use std::fmt;

/// A set of vertices that needs more than can reach it.
#[derive(Debug, Default)]
pub struct Cut {
    vertices: Buffer<(usize, usize)>,
    full_arcs: Buffer<ArcId>,
    need: i64,
    capacity: i64,
    /// The part of `need` that lower bounds force out of the set.
    forced_out: i64,
}

impl Cut {
    /// The (row, column) of each vertex in the set, row by row.
    pub fn vertices(&self) -> &[(usize, usize)] {
        &self.vertices
    }

    /// The open arcs that enter the set. Even when all are full, it falls short.
    pub fn full_arcs(&self) -> &[ArcId] {
        &self.full_arcs
    }

    /// The set's net demand, plus the lower bounds of the arcs that leave it, less the capacities of
    /// those that enter. A bound counts as the nearest flow within it that the arc's order rules allow.
    pub fn shortfall(&self) -> i64 {
        self.need - self.capacity
    }

    /// The needy one of the two sides that `edges` divide the grid into.
    pub(crate) fn across(edges: &[u32], network: &Network, grid: &Grid, layout: &Layout, watch: &Watch) -> Step<Self> {
        let mut inside = one_side(edges, network, grid, watch)?;
        let vertices = || (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (row, column)));
        let mut cut = Self::default();
        for _ in 0..2 {
            cut.vertices.clear();
            for vertex in vertices() {
                if inside[grid.vertex_index(vertex)] && layout.keeps(vertex) {
                    cut.vertices.push(vertex, watch)?;
                }
                watch.spend(4)?;
            }
            cut.measure(&inside, network, grid, layout, watch)?;
            if cut.shortfall() > 0 {
                break;
            }
            vertices().for_each(|vertex| inside[grid.vertex_index(vertex)] ^= layout.keeps(vertex));
        }
        // Trimmed vertices with arcs into the set have nothing to send, so they belong to it.
        let mut next = 0;
        while let Some(&vertex) = cut.vertices.get(next) {
            for tail in grid.open_arcs_at(vertex, 1).map(|arc| arc.ends()[0]).filter(|&tail| !layout.keeps(tail)) {
                if !std::mem::replace(&mut inside[grid.vertex_index(tail)], true) {
                    cut.vertices.push(tail, watch)?;
                }
            }
            watch.spend(20)?;
            next += 1;
        }
        cut.vertices.sort_unstable();
        Ok(cut)
    }

    fn measure(&mut self, inside: &[bool], network: &Network, grid: &Grid, layout: &Layout, watch: &Watch) -> Step {
        self.full_arcs.clear();
        (self.capacity, self.forced_out) = (0, 0);
        for arc in network.arcs.iter().filter(|arc| layout.keeps_arc(arc.id)) {
            let Interval { lo, hi } = arc.bounds;
            match arc.id.ends().map(|vertex| inside[grid.vertex_index(vertex)]) {
                [true, false] => self.forced_out += lo,
                [false, true] => {
                    self.capacity = self.capacity.saturating_add(hi).min(i64::MAX / 2);
                    self.full_arcs.push(arc.id, watch)?;
                }
                _ => {}
            }
            watch.spend(10)?;
        }
        self.need = self.forced_out - self.vertices.iter().map(|&vertex| grid.supply(vertex)).sum::<i64>();
        Ok(())
    }
}

/// Marks the vertices that can be reached from one end of the cut without crossing it.
fn one_side(cut: &[u32], network: &Network, grid: &Grid, watch: &Watch) -> Step<Buffer<bool>> {
    let (mut is_cut, mut leader, mut inside) = (Buffer::default(), Buffer::default(), Buffer::default());
    is_cut.reset(network.edges.len(), false, watch)?;
    cut.iter().for_each(|&edge| is_cut[edge as usize] = true);
    leader.extend(0..grid.vertices() as u32, watch)?;
    for (edge, _) in network.edges.iter().zip(&*is_cut).filter(|(edge, is_cut)| !**is_cut && edge.ends[0] != NONE) {
        unite(&mut leader, edge.ends);
        watch.spend(10)?;
    }
    let side = find(&mut leader, network.edges[cut[0] as usize].ends[0]);
    inside.extend((0..grid.vertices() as u32).map(|vertex| find(&mut leader, vertex) == side), watch)?;
    Ok(inside)
}

impl fmt::Display for Cut {
    /// Such as "columns 0 to 5 of row 1 need 1,240, but at most 1,100 can reach them".
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let span = |axis: fn(&(usize, usize)) -> usize| {
            let places = self.vertices.iter().map(axis);
            (places.clone().min().unwrap_or(0), places.max().unwrap_or(0))
        };
        let (rows, columns, count) = (span(|vertex| vertex.0), span(|vertex| vertex.1), self.vertices.len());
        if count == 1 {
            write!(f, "vertex ({}, {}) needs", rows.0, columns.0)?;
        } else {
            if count < (rows.1 - rows.0 + 1) * (columns.1 - columns.0 + 1) {
                write!(f, "{count} vertices in ")?;
            } else if columns.0 == columns.1 {
                write!(f, "the vertices in ")?;
            }
            for (name, (first, last), after) in [("column", columns, " of "), ("row", rows, " need")] {
                match first == last {
                    true => write!(f, "{name} {first}{after}")?,
                    false => write!(f, "{name}s {first} to {last}{after}")?,
                }
            }
        }
        write!(f, " {}", Grouped(self.need.into()))?;
        if self.forced_out > 0 {
            write!(f, " (counting {} that lower bounds force out)", Grouped(self.forced_out.into()))?;
        }
        write!(
            f,
            ", but at most {} can reach {}",
            Grouped(self.capacity.into()),
            if count == 1 { "it" } else { "them" }
        )
    }
}
