//! The two arcs that leave each vertex, down and forward, and their costs.

use crate::engine::special_cases::answer::Suitability;
use crate::engine::special_cases::probe::Probe;
use crate::faces::ArcCosts;
use crate::model::{ArcId, Cost, Grid, Layout, Vertex};
use crate::runtime::{Buffer, Halt, Monitor};

/// The concave formula of each arc's cost, as far as the grid does not hold it.
#[derive(Debug, Default)]
pub(super) struct Formulas {
    /// For each vertex, row by row, the costs of its arcs down and forward, where those are a setup and a unit price.
    /// Any other cost is built in, and is read from the grid.
    linear: Buffer<[Option<Cost<'static>>; 2]>,
    revenue: f64,
}

impl Formulas {
    /// Finds a formula for the cost of every open arc, which may call the oracle. The grid suits if each cost has a
    /// concave formula.
    pub fn read(
        &mut self,
        layout: &Layout,
        costs: &mut ArcCosts,
        probe: &mut Probe,
        monitor: &Monitor,
    ) -> Result<Suitability, Halt> {
        self.linear.reset(layout.rows * layout.columns, [None; 2], monitor)?;
        self.revenue = 0.0;
        for (index, linear) in self.linear.iter_mut().enumerate() {
            let vertex = (index / layout.columns, index % layout.columns);
            for (linear, head) in linear.iter_mut().zip(heads(vertex)) {
                let Some(arc) = open_arc(costs.grid, layout, vertex, head) else { continue };
                let Some(cost) = probe.concave_formula(costs, arc, layout.total_supply, monitor)? else {
                    return Ok(Suitability::Unsuitable);
                };

                if let Cost::Linear { setup, unit } = cost {
                    *linear = Some(Cost::Linear { setup, unit });
                }
                self.revenue += cost.revenue(layout.total_supply);
            }
        }
        Ok(Suitability::Suitable)
    }

    /// The most that the negative parts of all costs can come to.
    pub fn revenue(&self) -> f64 {
        self.revenue
    }
}

/// An open arc, seen from its tail.
#[derive(Clone, Copy)]
pub(super) struct Outgoing<'a> {
    pub id: ArcId,
    pub head: Vertex,
    pub cost: Cost<'a>,
}

/// The arcs of a grid whose formulas have been read.
pub(super) struct SerialArcs<'a, 'o> {
    pub layout: &'a Layout,
    pub costs: &'a ArcCosts<'a, 'o>,
    pub formulas: &'a Formulas,
}

impl<'a> SerialArcs<'a, '_> {
    /// The arcs down and forward from a vertex, where they are open.
    #[inline]
    pub fn leaving(&self, vertex: Vertex) -> [Option<Outgoing<'a>>; 2] {
        let outgoing = |head: Vertex, linear: Option<Cost<'a>>| {
            let id = open_arc(self.costs.grid, self.layout, vertex, head)?;
            Some(Outgoing { id, head, cost: linear.unwrap_or_else(|| self.costs.of(id)) })
        };
        let [below, ahead] = heads(vertex);
        let [down, forward] = self.formulas.linear[self.index(vertex)];
        [outgoing(below, down), outgoing(ahead, forward)]
    }

    /// The index of a vertex of the upright grid, counted row by row.
    #[inline]
    pub fn index(&self, (row, column): Vertex) -> usize {
        row * self.layout.columns + column
    }
}

/// The heads of the arcs down and forward from a vertex.
#[inline]
fn heads((row, column): Vertex) -> [Vertex; 2] {
    [(row + 1, column), (row, column + 1)]
}

/// The open arc from `tail` to `head`, if there is one. The head may lie past the last row or column.
#[inline]
fn open_arc(grid: &Grid, layout: &Layout, tail: Vertex, head: Vertex) -> Option<ArcId> {
    let (row, column) = head;
    if row >= layout.rows || column >= layout.columns {
        return None;
    }
    layout.open_arc(grid, tail, head)
}
