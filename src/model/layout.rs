//! How the upright grid, which the solver works on, lies in the caller's.

use super::ArcId;
use super::arc::Vertex;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

// The two axes of the caller's grid, as indices into a pair.
pub(super) const ROWS: usize = 0;
pub(super) const COLUMNS: usize = 1;

/// The most rows that count as a constant.
pub(super) const CONSTANT_ROWS: usize = 8;

/// What the solver knows of a grid before it looks at a cost. Flags describe the upright grid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub rows: usize,
    pub columns: usize,
    /// The grid's own rows and columns that are kept.
    pub(super) kept: [Range<usize>; 2],
    /// Whether the upright rows are the grid's own columns.
    pub transposed: bool,
    /// Whether the grid's own rows, and its own columns, are counted from the far end.
    pub(super) flipped: [bool; 2],
    /// Whether every arc runs the other way, and sources trade places with sinks.
    pub reversed: bool,
    pub total_supply: i64,
    pub total_demand: i64,
    /// The sum of the lower bounds. It saturates.
    pub total_lower: i64,
    pub has_backward: bool,
    pub has_up: bool,
    pub has_diagonal: bool,
    /// Whether an open arc has a lower bound, or a capacity that a flow could meet.
    pub has_limits: bool,
    pub has_rules: bool,
    pub has_one_source: bool,
    pub sources_in_top_row: bool,
    pub terminals_on_boundary: bool,
    pub(super) serial_number: OnceLock<u64>,
}

impl Layout {
    /// Two grids that give the same number have the same supplies, bounds and rules. A copy of a grid may.
    pub fn serial_number(&self) -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        *self.serial_number.get_or_init(|| NEXT.fetch_add(1, Relaxed))
    }

    /// The grid's own name for a vertex of the upright grid.
    #[inline]
    pub fn vertex(&self, (row, column): Vertex) -> Vertex {
        let at = if self.transposed { [column, row] } else { [row, column] };
        let own = |axis: usize| {
            if self.flipped[axis] { self.kept[axis].end - 1 - at[axis] } else { self.kept[axis].start + at[axis] }
        };
        (own(ROWS), own(COLUMNS))
    }

    /// The grid's arc, open or not, that runs between two vertices of the upright grid.
    #[inline]
    pub fn arc(&self, tail: Vertex, head: Vertex) -> Option<ArcId> {
        let (tail, head) = if self.reversed { (head, tail) } else { (tail, head) };
        ArcId::between(self.vertex(tail), self.vertex(head))
    }

    /// Whether one of the grid's own vertices survived the trimming.
    pub fn keeps(&self, (row, column): Vertex) -> bool {
        self.kept[ROWS].contains(&row) && self.kept[COLUMNS].contains(&column)
    }

    pub fn keeps_arc(&self, arc: ArcId) -> bool {
        arc.ends().into_iter().all(|vertex| self.keeps(vertex))
    }
}
