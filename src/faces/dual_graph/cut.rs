//! Turns a negative cycle of the dual graph into the reason why no flow exists: a set of the grid's vertices that needs
//! more than can reach it.

use super::{DualGraph, NONE};
use crate::error::Grouped;
use crate::faces::ids::{ByEdge, EdgeId};
use crate::math::sets::{find, unite};
use crate::model::{ArcId, Grid, Layout};
use crate::runtime::{Buffer, Monitor, Step};
use std::fmt;

/// A set of vertices that needs more than can reach it.
#[derive(Debug, Default)]
pub struct Cut {
    /// The row and column of each vertex in the set, in the caller's grid.
    vertices: Buffer<(usize, usize)>,
    /// The open arcs that enter the set.
    full_arcs: Buffer<ArcId>,
    /// The set's net demand, plus the flow that lower bounds force out of the set.
    need: i64,
    /// The sum of the full arcs' capacities.
    capacity: i64,
    /// The part of `need` that lower bounds force out of the set.
    forced_out: i64,
}

impl Cut {
    /// The (row, column) of each vertex in the set, row by row.
    pub fn vertices(&self) -> &[(usize, usize)] {
        &self.vertices
    }

    /// The open arcs that enter the set. Even when all of them are full, the set falls short.
    pub fn full_arcs(&self) -> &[ArcId] {
        &self.full_arcs
    }

    /// The set's net demand, plus the lower bounds of the arcs that leave it, less the capacities of
    /// those that enter. A bound counts as the nearest flow within it that the arc's order rules allow.
    pub fn shortfall(&self) -> i64 {
        self.need - self.capacity
    }

    /// Makes the cut of a negative cycle. The cycle's `edges` divide the grid into two sides, and the set is the side
    /// that falls short.
    pub(crate) fn across(
        edges: &[EdgeId],
        graph: &DualGraph,
        grid: &Grid,
        layout: &Layout,
        monitor: &Monitor,
    ) -> Step<Self> {
        let mut is_inside = mark_one_side(edges, graph, grid, monitor)?;
        let mut cut = Self::default();
        for _side in 0..2 {
            cut.list_vertices(&is_inside, grid, layout, monitor)?;
            cut.measure(&is_inside, graph, grid, layout, monitor)?;
            if cut.shortfall() > 0 {
                break;
            }
            for vertex in all_vertices(grid) {
                is_inside[grid.vertex_index(vertex)] ^= layout.keeps(vertex);
            }
        }

        cut.add_trimmed_vertices(&mut is_inside, grid, layout, monitor)?;
        cut.vertices.sort_unstable();
        Ok(cut)
    }

    /// Lists the vertices that are marked in `is_inside` and have not been trimmed.
    fn list_vertices(&mut self, is_inside: &[bool], grid: &Grid, layout: &Layout, monitor: &Monitor) -> Step {
        self.vertices.clear();
        for vertex in all_vertices(grid) {
            if is_inside[grid.vertex_index(vertex)] && layout.keeps(vertex) {
                self.vertices.push(vertex, monitor)?;
            }
            monitor.spend(4)?;
        }
        Ok(())
    }

    /// Lists the arcs that enter the set, and sums their capacities and the set's need.
    fn measure(
        &mut self,
        is_inside: &[bool],
        graph: &DualGraph,
        grid: &Grid,
        layout: &Layout,
        monitor: &Monitor,
    ) -> Step {
        self.full_arcs.clear();
        self.capacity = 0;
        self.forced_out = 0;
        for arc in graph.arcs.iter().filter(|arc| layout.keeps_arc(arc.id)) {
            let [starts_inside, ends_inside] = grid.end_indices(arc.id).map(|vertex| is_inside[vertex]);
            if starts_inside && !ends_inside {
                self.forced_out += arc.bounds.lo;
            } else if ends_inside && !starts_inside {
                // The sum is capped so that `shortfall` can subtract it without overflow.
                self.capacity = self.capacity.saturating_add(arc.bounds.hi).min(i64::MAX / 2);
                self.full_arcs.push(arc.id, monitor)?;
            }
            monitor.spend(10)?;
        }

        let supply: i64 = self.vertices.iter().map(|&vertex| grid.supply(vertex)).sum();
        self.need = self.forced_out - supply;
        Ok(())
    }

    /// Adds the trimmed vertices from which open arcs lead into the set. Such vertices have nothing to send, so their
    /// arcs must not count as ways in.
    fn add_trimmed_vertices(
        &mut self,
        is_inside: &mut [bool],
        grid: &Grid,
        layout: &Layout,
        monitor: &Monitor,
    ) -> Step {
        let mut next = 0;
        while let Some(&vertex) = self.vertices.get(next) {
            let tails = grid.open_arcs_into(vertex).map(|arc| arc.ends()[0]);
            for tail in tails.filter(|&tail| !layout.keeps(tail)) {
                if !is_inside[grid.vertex_index(tail)] {
                    is_inside[grid.vertex_index(tail)] = true;
                    self.vertices.push(tail, monitor)?;
                }
            }
            monitor.spend(20)?;
            next += 1;
        }
        Ok(())
    }
}

fn all_vertices(grid: &Grid) -> impl Iterator<Item = (usize, usize)> {
    (0..grid.rows()).flat_map(move |row| (0..grid.columns()).map(move |column| (row, column)))
}

/// Marks the vertices on one side of a cut: those that the grid's lines join to one end of the first cut line, without
/// crossing the cut.
fn mark_one_side(cut_edges: &[EdgeId], graph: &DualGraph, grid: &Grid, monitor: &Monitor) -> Step<Buffer<bool>> {
    let mut is_cut = ByEdge::default();
    is_cut.reset(graph.edges.len(), false, monitor)?;
    for &edge in cut_edges {
        is_cut[edge] = true;
    }

    let mut leaders = Buffer::default();
    leaders.extend(0..grid.vertices() as u32, monitor)?;
    for (edge, &is_cut) in graph.edges.iter().zip(is_cut.iter()) {
        if !is_cut && edge.ends[0] != NONE {
            unite(&mut leaders, edge.ends);
            monitor.spend(10)?;
        }
    }

    let side = find(&mut leaders, graph.edges[cut_edges[0]].ends[0]);
    let mut is_inside = Buffer::default();
    let marks = (0..grid.vertices() as u32).map(|vertex| find(&mut leaders, vertex) == side);
    is_inside.extend(marks, monitor)?;
    Ok(is_inside)
}

impl fmt::Display for Cut {
    /// Writes a sentence such as "columns 0 to 5 of row 1 need 1,240, but at most 1,100 can reach them".
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let count = self.vertices.len();
        let rows = LineSpan::of("row", self.vertices.iter().map(|&(row, _)| row));
        let columns = LineSpan::of("column", self.vertices.iter().map(|&(_, column)| column));
        if count == 1 {
            write!(f, "vertex ({}, {}) needs", rows.first, columns.first)?;
        } else if count < rows.length() * columns.length() {
            write!(f, "{count} vertices in {columns} of {rows} need")?;
        } else if columns.length() == 1 {
            write!(f, "the vertices in {columns} of {rows} need")?;
        } else {
            write!(f, "{columns} of {rows} need")?;
        }

        write!(f, " {}", Grouped(self.need.into()))?;
        if self.forced_out > 0 {
            write!(f, " (counting {} that lower bounds force out)", Grouped(self.forced_out.into()))?;
        }

        let pronoun = if count == 1 { "it" } else { "them" };
        write!(f, ", but at most {} can reach {pronoun}", Grouped(self.capacity.into()))
    }
}

/// The first and the last of the rows, or of the columns, that a set of vertices touches.
struct LineSpan {
    /// The word for one such line in a message: "row" or "column".
    noun: &'static str,
    first: usize,
    last: usize,
}

impl LineSpan {
    fn of(noun: &'static str, places: impl Iterator<Item = usize> + Clone) -> Self {
        Self { noun, first: places.clone().min().unwrap_or(0), last: places.max().unwrap_or(0) }
    }

    fn length(&self) -> usize {
        self.last - self.first + 1
    }
}

impl fmt::Display for LineSpan {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { noun, first, last } = self;
        if first == last { write!(f, "{noun} {first}") } else { write!(f, "{noun}s {first} to {last}") }
    }
}
