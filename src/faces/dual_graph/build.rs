//! Builds the dual graph of an upright grid, column by column.
//!
//! A *square* lies between four neighbouring vertices. It is one face, or two if a diagonal arc splits it.

use super::{ArcIndex, DualGraph, GraphEdge, NONE, OpenArc};
use crate::faces::ids::GraphFaceId;
use crate::math::Interval;
use crate::model::{ArcId, Grid, Layout, Vertex};
use crate::runtime::{Buffer, Monitor, Step};

/// What the builder carries from one column to the next, for one row of vertices.
#[derive(Clone, Copy, Debug)]
struct RowProgress {
    /// The sum of the row's supplies up to and including the current column.
    supplied: i64,
    /// The face on the left of the next line that leads down from this row.
    left_face: GraphFaceId,
}

/// The faces along three sides of a square. The three differ only where a diagonal splits the square.
#[derive(Clone, Copy)]
struct SquareFaces {
    top: GraphFaceId,
    bottom: GraphFaceId,
    right: GraphFaceId,
}

impl SquareFaces {
    fn whole(face: GraphFaceId) -> Self {
        Self { top: face, bottom: face, right: face }
    }
}

/// Builds dual graphs, and keeps its scratch space from one grid to the next.
#[derive(Debug, Default)]
pub(crate) struct DualGraphBuilder {
    rows: Buffer<RowProgress>,
}

impl DualGraphBuilder {
    /// Overwrites `graph` with the faces, edges and open arcs of the grid. The edges' ranges are set with the windows.
    pub fn build(&mut self, graph: &mut DualGraph, grid: &Grid, layout: &Layout, monitor: &Monitor) -> Step {
        let vertices = layout.rows * layout.columns;
        graph.arcs.clear();
        graph.edges.clear();
        graph.arcs.reserve(2 * vertices, monitor)?;
        graph.edges.reserve(2 * vertices, monitor)?;
        // The outer face is in no row.
        graph.face_rows.reset(1, NONE, monitor)?;
        self.rows.reset(layout.rows, RowProgress { supplied: 0, left_face: GraphFaceId::OUTER }, monitor)?;

        let mut partial = PartialGraph { graph, grid, layout };
        for column in 0..layout.columns {
            partial.add_column(column, &mut self.rows, monitor)?;
        }
        if layout.is_trimmed(grid) {
            partial.add_trimmed_arcs(monitor)?;
        }
        Ok(())
    }
}

/// A dual graph that is being built, and the grid that it is built from.
struct PartialGraph<'a> {
    graph: &'a mut DualGraph,
    grid: &'a Grid,
    layout: &'a Layout,
}

impl PartialGraph<'_> {
    /// Adds the squares on the right of a column, and the edges across the lines that lead down and forward from the
    /// column's vertices.
    fn add_column(&mut self, column: usize, rows: &mut [RowProgress], monitor: &Monitor) -> Step {
        let is_last_column = column + 1 == self.layout.columns;
        let mut face_above = GraphFaceId::OUTER;
        let mut supplied_above = 0;
        for (row, progress) in rows.iter_mut().enumerate() {
            let here = (row, column);
            progress.supplied += self.layout.supply(self.grid, here);
            supplied_above += progress.supplied;

            let mut square = SquareFaces::whole(GraphFaceId::OUTER);
            if row + 1 < self.layout.rows {
                if is_last_column {
                    // In the last column, the net supply of this row and of all rows above it must have gone down.
                    let faces = [progress.left_face, GraphFaceId::OUTER];
                    self.add_edge([here, (row + 1, column)], faces, supplied_above, monitor)?;
                } else {
                    square = self.add_square(here, progress.left_face, monitor)?;
                    progress.left_face = square.right;
                }
            }
            if !is_last_column {
                self.add_edge([here, (row, column + 1)], [square.top, face_above], progress.supplied, monitor)?;
            }
            face_above = square.bottom;
        }
        Ok(())
    }

    /// Adds the square whose top left corner is this vertex, with the edges across its left side and its diagonal.
    #[inline]
    fn add_square(&mut self, (row, column): Vertex, left_face: GraphFaceId, monitor: &Monitor) -> Step<SquareFaces> {
        let face = self.add_face(row, monitor)?;
        self.add_edge([(row, column), (row + 1, column)], [left_face, face], 0, monitor)?;

        let mut square = SquareFaces::whole(face);
        if self.layout.has_diagonal {
            let falling = [(row, column), (row + 1, column + 1)];
            if self.has_open_arc(falling) {
                square.right = self.split_face(face, falling, monitor)?;
                square.top = square.right;
            }
            let rising = [(row, column + 1), (row + 1, column)];
            if self.has_open_arc(rising) {
                square.right = self.split_face(face, rising, monitor)?;
                square.bottom = square.right;
            }
        }
        Ok(square)
    }

    /// Adds the edge across a diagonal of `face`, and returns the new face on the diagonal's right. The diagonal's net
    /// flow is the difference of the two faces.
    fn split_face(&mut self, face: GraphFaceId, diagonal: [Vertex; 2], monitor: &Monitor) -> Step<GraphFaceId> {
        let (row, _) = diagonal[0];
        let right_face = self.add_face(row, monitor)?;
        self.add_edge(diagonal, [face, right_face], 0, monitor)?;
        Ok(right_face)
    }

    /// Adds edges from the outer face to itself for the trimmed arcs that may cost something. A trimmed arc has no net
    /// flow, but the oracle may charge for a flow of 0, and flow may circle between two opposite arcs.
    fn add_trimmed_arcs(&mut self, monitor: &Monitor) -> Step {
        let grid = self.grid;
        for arc in grid.open_arcs() {
            monitor.spend(10)?;
            if self.layout.keeps_arc(arc) {
                continue;
            }

            let [tail, head] = arc.ends();
            let opposite = ArcId::between(head, tail).filter(|&opposite| grid.is_open(opposite));
            let needs_edge = match opposite {
                // Two opposite arcs share one edge, which is added at the first of them.
                Some(opposite) => arc < opposite,
                None => grid.arc_cost(arc).is_oracle(),
            };
            if needs_edge {
                let edge = GraphEdge {
                    from: GraphFaceId::OUTER,
                    to: GraphFaceId::OUTER,
                    offset: 0,
                    along: self.add_arc(Some(arc), monitor)?,
                    against: self.add_arc(opposite, monitor)?,
                    ends: [NONE; 2],
                    level: 0,
                    range: Interval::point(0),
                };
                self.graph.edges.push(edge, monitor)?;
            }
        }
        Ok(())
    }

    fn add_face(&mut self, row: usize, monitor: &Monitor) -> Step<GraphFaceId> {
        let face = self.graph.face_rows.next_id();
        self.graph.face_rows.push(row as u32, monitor)?;
        Ok(face)
    }

    /// Adds the edge whose net flow from `tail` to `head` is `X[to] - X[from] + offset`.
    #[inline]
    fn add_edge(
        &mut self,
        [tail, head]: [Vertex; 2],
        [from, to]: [GraphFaceId; 2],
        offset: i64,
        monitor: &Monitor,
    ) -> Step {
        let edge = GraphEdge {
            from,
            to,
            offset,
            along: self.add_arc(self.layout.open_arc(self.grid, tail, head), monitor)?,
            against: self.add_arc(self.layout.open_arc(self.grid, head, tail), monitor)?,
            ends: [tail, head].map(|vertex| self.grid.vertex_index(self.layout.vertex(vertex)) as u32),
            level: (tail.0 + head.0) as u32,
            range: Interval::point(0),
        };
        self.graph.edges.push(edge, monitor)?;
        monitor.spend(40)
    }

    /// Lists an open arc, if there is one, with its bounds moved inward to flows that its order rules allow.
    #[inline]
    fn add_arc(&mut self, id: Option<ArcId>, monitor: &Monitor) -> Step<Option<ArcIndex>> {
        let Some(id) = id else { return Ok(None) };
        let mut bounds = self.grid.arc_bounds(id);
        let rules = self.grid.arc_rules(id);
        if rules.bind() {
            let positive = rules.positive(bounds);
            bounds = if bounds.lo > 0 { positive } else { Interval::new(0, positive.hi) };
        }

        let index = ArcIndex::new(self.graph.arcs.len());
        self.graph.arcs.push(OpenArc { id, bounds, range: bounds, on_cycle: false }, monitor)?;
        Ok(Some(index))
    }

    /// Whether an open arc joins two vertices of the upright grid, in either direction.
    fn has_open_arc(&self, [first, second]: [Vertex; 2]) -> bool {
        self.layout.open_arc(self.grid, first, second).is_some()
            || self.layout.open_arc(self.grid, second, first).is_some()
    }
}
