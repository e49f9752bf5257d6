//! The [`Grid`] type, and the methods that read it. The methods that change a grid are in `setters.rs`.

use super::arc::Vertex;
use super::plane::Property;
use super::{ArcId, ArcKind, Cost, DeadFreight, Layout, MAX_VERTICES, OrderRules, Plane, Shape, UNLIMITED};
use crate::Error;
use crate::error::{error, require};
use crate::math::Interval;
use crate::runtime::TryClone;
use std::collections::TryReserveError;
use std::sync::OnceLock;

/// A flow problem: a supply at each vertex, and bounds and a cost on each arc.
///
/// A new grid has no supplies. Its forward and down arcs are open and unlimited, and the others are closed. The
/// *oracle*, a cost function that the caller passes to a solve, prices every arc that has no built-in cost. Without an
/// oracle, those arcs are free. A setter that fails changes nothing.
#[derive(Clone, Debug)]
pub struct Grid {
    rows: usize,
    columns: usize,
    pub(super) supplies: Property<i64>,
    /// The arcs of each kind, indexed by [`ArcKind`].
    pub(super) planes: [Plane; 6],
    /// The number of arcs whose setups are fixed open or closed.
    pub(super) fixed_count: usize,
    /// The cached layout. The layout depends only on the supplies, bounds, rules and fixings, so it outlasts a change
    /// of costs.
    pub(super) layout: OnceLock<Layout>,
}

impl Grid {
    /// Makes a grid of 1 × 1 up to [`MAX_VERTICES`] vertices.
    pub fn new(rows: usize, columns: usize) -> Result<Self, Error> {
        let first_capacity = |kind| if matches!(kind, ArcKind::Forward | ArcKind::Down) { UNLIMITED } else { 0 };
        let planes = ArcKind::ALL.map(|kind| Plane::new(first_capacity(kind)));
        let supplies = Property::default();
        let mut grid = Self { rows, columns, supplies, planes, fixed_count: 0, layout: OnceLock::new() };
        grid.restart(rows, columns)?;
        Ok(grid)
    }

    /// Resets the grid to the state of a new one of the given size, and keeps its memory for reuse.
    pub(crate) fn restart(&mut self, rows: usize, columns: usize) -> Result<(), Error> {
        require!(rows > 0 && columns > 0, Value, "a grid of {rows} x {columns} has no vertex");
        require!(
            rows.checked_mul(columns).is_some_and(|vertices| vertices <= MAX_VERTICES),
            TooLarge,
            "a grid of {rows} x {columns} is past the limit of {MAX_VERTICES} vertices"
        );

        self.rows = rows;
        self.columns = columns;
        self.supplies.clear();
        self.fixed_count = 0;
        self.layout.take();
        for kind in ArcKind::ALL {
            let (high, wide) = self.extent(kind);
            let plane = &mut self.planes[kind as usize];
            plane.clear();
            plane.open = if *plane.capacity.get(0) == 0 { 0 } else { high * wide };
        }
        Ok(())
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of values in a flow. A flow has a block of `rows * columns` values for every [`ArcKind`] up to the
    /// last that has an open arc, and for at least the first two kinds. Fixing a setup does not change the length.
    pub fn flow_length(&self) -> usize {
        let kinds = self.planes.iter().rposition(|plane| plane.open + plane.shut > 0).map_or(0, |last| last + 1);
        kinds.max(2) * self.vertices()
    }

    /// The index of an arc's value in a flow.
    #[inline]
    pub fn flow_index(&self, arc: ArcId) -> usize {
        (arc.kind as usize * self.rows + arc.row) * self.columns + arc.column
    }

    /// The supplies, row by row.
    pub fn supplies(&self) -> impl ExactSizeIterator<Item = i64> {
        (0..self.vertices()).map(|vertex| *self.supplies.get(vertex))
    }

    /// An arc's lower bound and capacity.
    pub fn bounds(&self, arc: ArcId) -> Result<(i64, i64), Error> {
        let bounds = self.plane(arc.kind).stated_bounds(self.locate(arc)?);
        Ok((bounds.lo, bounds.hi))
    }

    /// An arc's minimum order and multiple.
    pub fn order_rules(&self, arc: ArcId) -> Result<(i64, i64), Error> {
        let rules = self.plane(arc.kind).stated_rules(self.locate(arc)?);
        Ok((rules.minimum, rules.multiple))
    }

    /// The built-in cost of `flow` units on an arc, or `None` where the oracle prices it. The cost is as it was set,
    /// whatever the arc's fixing.
    pub fn cost(&self, arc: ArcId, flow: i64) -> Result<Option<f64>, Error> {
        let index = self.locate(arc)?;
        require!(flow >= 0, Value, "{arc}: the flow is {flow}, but must not be negative");
        Ok(self.plane(arc.kind).stated_cost(index).at(flow))
    }

    /// The number of vertices.
    #[inline]
    pub(crate) fn vertices(&self) -> usize {
        self.rows * self.columns
    }

    #[inline]
    pub(crate) fn vertex_index(&self, (row, column): Vertex) -> usize {
        row * self.columns + column
    }

    /// The vertex indices of an arc's tail and head.
    #[inline]
    pub(crate) fn end_indices(&self, arc: ArcId) -> [usize; 2] {
        arc.ends().map(|vertex| self.vertex_index(vertex))
    }

    #[inline]
    pub(crate) fn supply(&self, vertex: Vertex) -> i64 {
        *self.supplies.get(self.vertex_index(vertex))
    }

    /// The supplies row by row, or an empty slice if they were never set.
    #[inline]
    pub(crate) fn stored_supplies(&self) -> &[i64] {
        self.supplies.stored()
    }

    #[inline]
    pub(crate) fn plane(&self, kind: ArcKind) -> &Plane {
        &self.planes[kind as usize]
    }

    /// The number of rows and the number of columns that have an arc of this kind.
    #[inline]
    pub(crate) fn extent(&self, kind: ArcKind) -> (usize, usize) {
        let (down, right) = kind.reach();
        (self.rows - down, self.columns - right)
    }

    /// An arc's index in its plane, or an error if the arc lies outside the grid.
    #[inline]
    pub(super) fn locate(&self, arc: ArcId) -> Result<usize, Error> {
        let (high, wide) = self.extent(arc.kind);
        if arc.row < high && arc.column < wide {
            return Ok(self.vertex_index((arc.row, arc.column)));
        }
        Err(error!(Outside, "{arc} would leave the grid of {} rows and {} columns", self.rows, self.columns))
    }

    #[inline]
    pub(crate) fn arc_bounds(&self, arc: ArcId) -> Interval {
        self.plane(arc.kind).bounds(self.vertex_index((arc.row, arc.column)))
    }

    #[inline]
    pub(crate) fn arc_rules(&self, arc: ArcId) -> OrderRules {
        *self.plane(arc.kind).rules.get(self.vertex_index((arc.row, arc.column)))
    }

    #[inline]
    pub(crate) fn arc_cost(&self, arc: ArcId) -> Cost<'_> {
        self.plane(arc.kind).cost(self.vertex_index((arc.row, arc.column)))
    }

    /// The dead freight that an arc costs on top of [`arc_cost`](Self::arc_cost), if it has any.
    #[inline]
    pub(crate) fn dead_freight(&self, arc: ArcId) -> Option<DeadFreight> {
        match *self.plane(arc.kind).shape.get(self.vertex_index((arc.row, arc.column))) {
            Shape::Freight(_, freight) => Some(freight),
            _ => None,
        }
    }

    /// Whether an arc is *open*, which means that its capacity is positive.
    #[inline]
    pub(crate) fn is_open(&self, arc: ArcId) -> bool {
        *self.plane(arc.kind).capacity.get(self.vertex_index((arc.row, arc.column))) > 0
    }

    /// The kinds that have at least one open arc.
    pub(crate) fn open_kinds(&self) -> impl Iterator<Item = ArcKind> + Clone {
        ArcKind::ALL.into_iter().filter(|&kind| self.plane(kind).open > 0)
    }

    /// Whether the open arcs might form a directed cycle. Every such cycle needs a backward arc or an up arc.
    pub(crate) fn may_circle(&self) -> bool {
        self.open_kinds().any(|kind| matches!(kind, ArcKind::Backward | ArcKind::Up))
    }

    pub(crate) fn open_arc_count(&self) -> usize {
        self.planes.iter().map(|plane| plane.open).sum()
    }

    pub(crate) fn open_arcs(&self) -> impl Iterator<Item = ArcId> + Clone {
        let arcs = self.open_kinds().flat_map(|kind| {
            let (high, wide) = self.extent(kind);
            (0..high).flat_map(move |row| (0..wide).map(move |column| ArcId::new(kind, row, column)))
        });
        arcs.filter(|&arc| self.is_open(arc))
    }

    /// The open arcs that have this vertex as their head.
    pub(crate) fn open_arcs_into(&self, (row, column): Vertex) -> impl Iterator<Item = ArcId> {
        self.open_kinds().filter_map(move |kind| {
            let [_, (down, right)] = kind.ends();
            let (high, wide) = self.extent(kind);
            let arc = ArcId::new(kind, row.checked_sub(down)?, column.checked_sub(right)?);
            (arc.row < high && arc.column < wide && self.is_open(arc)).then_some(arc)
        })
    }
}

impl TryClone for Grid {
    fn try_clone(&self) -> Result<Self, TryReserveError> {
        let mut planes = ArcKind::ALL.map(|_| Plane::new(0));
        for (copy, plane) in planes.iter_mut().zip(&self.planes) {
            *copy = plane.try_clone()?;
        }
        Ok(Self { supplies: self.supplies.try_copy()?, planes, layout: self.layout.clone(), ..*self })
    }
}
