//! The faces of an upright grid, and the edges between them.

mod cut;
mod cycles;
mod windows;

pub use cut::Cut;
pub(crate) use cycles::{Circulation, mark_cycles};
pub(crate) use windows::Windows;

use super::{NONE, OUTER};
use crate::math::{Interval, Piece};
use crate::model::{ArcId, Grid, Layout};
use crate::runtime::{Buffer, Jagged, Step, Watch};

/// An open arc.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OpenArc {
    pub id: ArcId,
    /// Its bounds, moved inward to flows that its order rules allow. Empty if they allow none.
    pub bounds: Interval,
    /// The flows that an optimum may need.
    pub range: Interval,
    pub on_cycle: bool,
}

/// The line between two neighbouring vertices. Its net flow is `X[to] - X[from] + offset`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub from: u32,
    pub to: u32,
    pub offset: i64,
    /// The arc that runs with the net flow, and the one that runs against it. Either may be `NONE`.
    pub arcs: [u32; 2],
    /// The grid's own indices of its two vertices.
    pub ends: [u32; 2],
    /// Its height in the upright grid: 2r along row r of vertices, and 2r + 1 between rows r and r + 1.
    pub level: u32,
    /// The net flows that are possible.
    pub range: Interval,
}

#[derive(Debug, Default)]
pub(crate) struct Network {
    pub arcs: Buffer<OpenArc>,
    /// Column by column, and so are the faces.
    pub edges: Buffer<Edge>,
    /// The row of each face.
    pub face_rows: Buffer<u32>,
    /// No arc needs this much flow.
    pub ceiling: i64,
    /// Whether an optimum might reach the ceiling after all, because that is the limit on quantities.
    pub ceiling_binds: bool,
    /// For each arc, a curve that nowhere exceeds its cost.
    pub curves: Jagged<Piece>,
    /// Each row's supply up to the current column.
    supplied: Buffer<i64>,
    /// The faces that the verticals of the next column have on their left.
    left: Buffer<u32>,
}

impl Network {
    pub fn faces(&self) -> usize {
        self.face_rows.len()
    }

    pub fn build(&mut self, grid: &Grid, layout: &Layout, watch: &Watch) -> Step {
        let (rows, columns) = (layout.rows, layout.columns);
        self.arcs.clear();
        self.edges.clear();
        self.arcs.reserve(2 * rows * columns, watch)?;
        self.edges.reserve(2 * rows * columns, watch)?;
        self.face_rows.reset(1, NONE, watch)?;
        self.supplied.reset(rows, 0, watch)?;
        self.left.reset(rows, OUTER, watch)?;
        for column in 0..columns {
            let is_last = column + 1 == columns;
            let (mut above, mut supplied_above) = (OUTER, 0);
            for row in 0..rows {
                self.supplied[row] += layout.supply(grid, (row, column));
                supplied_above += self.supplied[row];
                let (here, right, below, across) =
                    ((row, column), (row, column + 1), (row + 1, column), (row + 1, column + 1));
                let add =
                    |this: &mut Self, ends, faces, offset| this.add_edge(grid, layout, ends, faces, offset, watch);
                let (mut top, mut bottom) = (OUTER, OUTER);
                if row + 1 < rows && is_last {
                    add(self, [here, below], [self.left[row], OUTER], supplied_above)?;
                } else if row + 1 < rows {
                    let before = self.add_face(row, watch)?;
                    add(self, [here, below], [self.left[row], before], 0)?;
                    (top, bottom, self.left[row]) = (before, before, before);
                    // A diagonal splits the face in two, and carries their difference.
                    for diagonal in [[here, across], [right, below]] {
                        if layout.has_diagonal && open_arcs(grid, layout, diagonal) != [None; 2] {
                            let after = self.add_face(row, watch)?;
                            add(self, diagonal, [before, after], 0)?;
                            *(if diagonal[0] == here { &mut top } else { &mut bottom }) = after;
                            self.left[row] = after;
                        }
                    }
                }
                if !is_last {
                    add(self, [here, right], [top, above], self.supplied[row])?;
                }
                above = bottom;
            }
        }
        if rows * columns < grid.vertices() {
            self.add_trimmed_arcs(grid, layout, watch)?;
        }
        Ok(())
    }

    /// A trimmed arc has no net flow, but the oracle may charge for 0, and flow may circle on a pair.
    fn add_trimmed_arcs(&mut self, grid: &Grid, layout: &Layout, watch: &Watch) -> Step {
        for arc in grid.open_arcs() {
            watch.spend(10)?;
            if layout.keeps_arc(arc) {
                continue;
            }
            let [tail, head] = arc.ends();
            let opposite = ArcId::between(head, tail).filter(|&opposite| grid.is_open(opposite));
            if opposite.map_or(grid.arc_cost(arc).is_oracle(), |opposite| arc < opposite) {
                let arcs = [self.add_arc(grid, Some(arc), watch)?, self.add_arc(grid, opposite, watch)?];
                let (ends, range) = ([NONE; 2], Interval::point(0));
                self.edges.push(Edge { from: OUTER, to: OUTER, offset: 0, arcs, ends, level: 0, range }, watch)?;
            }
        }
        Ok(())
    }

    fn add_face(&mut self, row: usize, watch: &Watch) -> Step<u32> {
        self.face_rows.push(row as u32, watch)?;
        Ok(self.faces() as u32 - 1)
    }

    #[inline]
    fn add_edge(
        &mut self,
        grid: &Grid,
        layout: &Layout,
        vertices: [(usize, usize); 2],
        [from, to]: [u32; 2],
        offset: i64,
        watch: &Watch,
    ) -> Step {
        let [along, against] = open_arcs(grid, layout, vertices);
        let arcs = [self.add_arc(grid, along, watch)?, self.add_arc(grid, against, watch)?];
        let ends = vertices.map(|vertex| grid.vertex_index(layout.vertex(vertex)) as u32);
        let level = (vertices[0].0 + vertices[1].0) as u32;
        self.edges.push(Edge { from, to, offset, arcs, ends, level, range: Interval::point(0) }, watch)?;
        watch.spend(40)
    }

    #[inline]
    fn add_arc(&mut self, grid: &Grid, arc: Option<ArcId>, watch: &Watch) -> Step<u32> {
        let Some(id) = arc else { return Ok(NONE) };
        let (mut bounds, rules) = (grid.arc_bounds(id), grid.arc_rules(id));
        if rules.bind() {
            let positive = rules.positive(bounds);
            bounds = if bounds.lo > 0 { positive } else { Interval::new(0, positive.hi) };
        }
        self.arcs.push(OpenArc { id, bounds, range: bounds, on_cycle: false }, watch)?;
        Ok(self.arcs.len() as u32 - 1)
    }

    /// The bounds of an arc, which may be `NONE`, under the ceiling.
    #[inline]
    pub fn bounds(&self, arc: u32) -> Interval {
        let bounds = self.arcs.get(arc as usize).map_or(Interval::point(0), |arc| arc.bounds);
        Interval::new(bounds.lo, bounds.hi.min(self.ceiling))
    }
}

/// The open arcs from the first vertex to the second, and back.
#[inline]
fn open_arcs(grid: &Grid, layout: &Layout, [a, b]: [(usize, usize); 2]) -> [Option<ArcId>; 2] {
    [layout.arc(a, b), layout.arc(b, a)].map(|arc| arc.filter(|&arc| grid.is_open(arc)))
}
