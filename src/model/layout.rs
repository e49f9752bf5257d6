//! The layout, which maps the upright grid that the solver works on to the caller's grid. `upright.rs` works it out.

use super::ArcId;
use super::arc::Vertex;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

// `ROWS` and `COLUMNS` name the two axes of the caller's grid, as indices into a pair.
pub(super) const ROWS: usize = 0;
pub(super) const COLUMNS: usize = 1;

/// The paper's polynomial cases need a constant number of rows. Up to this many rows count as constant.
pub(super) const CONSTANT_ROWS: usize = 8;

/// The shape of the upright grid and its place in the caller's grid: all that the solver knows before it looks at a
/// cost. Unless a field says otherwise, it describes the upright grid.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub rows: usize,
    pub columns: usize,
    /// The caller's rows, and the caller's columns, that are left after trimming.
    pub(super) kept: [Range<usize>; 2],
    /// Whether the upright rows are the caller's columns.
    pub transposed: bool,
    /// Whether the caller's rows, and the caller's columns, are counted from the far end.
    pub(super) flipped: [bool; 2],
    /// Whether every arc runs the other way, and sources trade places with sinks.
    pub reversed: bool,
    /// The sum of the caller's positive supplies.
    pub total_supply: i64,
    /// The sum of the caller's negative supplies, as a positive number.
    pub total_demand: i64,
    /// The sum of the arcs' lower bounds, which saturates at `i64::MAX`.
    pub total_lower: i64,
    /// Whether an open arc runs toward an earlier column.
    pub has_backward: bool,
    /// Whether an open arc runs toward an earlier row.
    pub has_up: bool,
    pub has_diagonal: bool,
    /// Whether an open arc has a lower bound, or a capacity that could restrict a flow.
    pub has_limits: bool,
    /// Whether an arc of an open kind has a minimum order or a multiple that forbids some flow.
    pub has_rules: bool,
    /// Whether there is at most one source.
    pub has_one_source: bool,
    pub sources_in_top_row: bool,
    /// Whether every source and sink lies in an outer row or column.
    pub terminals_on_boundary: bool,
    /// The number that [`serial_number`](Self::serial_number) returns, which is drawn at its first call.
    pub(super) serial_number: OnceLock<u64>,
}

impl Layout {
    /// A number that identifies this layout, so that a solver can reuse what it derived from the grid.
    ///
    /// Two grids with the same number have the same supplies, bounds, rules and fixings. A copy of a grid may
    /// share the original's number.
    pub fn serial_number(&self) -> u64 {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        *self.serial_number.get_or_init(|| NEXT.fetch_add(1, Relaxed))
    }

    /// The caller's row and column for a vertex of the upright grid.
    #[inline]
    pub fn vertex(&self, (row, column): Vertex) -> Vertex {
        let at = if self.transposed { [column, row] } else { [row, column] };
        let own = |axis: usize| {
            if self.flipped[axis] { self.kept[axis].end - 1 - at[axis] } else { self.kept[axis].start + at[axis] }
        };
        (own(ROWS), own(COLUMNS))
    }

    /// The caller's arc, open or not, that runs from `tail` to `head` in the upright grid, if some kind runs that way.
    #[inline]
    pub fn arc(&self, tail: Vertex, head: Vertex) -> Option<ArcId> {
        let (tail, head) = if self.reversed { (head, tail) } else { (tail, head) };
        ArcId::between(self.vertex(tail), self.vertex(head))
    }

    /// Whether a vertex of the caller's grid is left after trimming.
    pub fn keeps(&self, (row, column): Vertex) -> bool {
        self.kept[ROWS].contains(&row) && self.kept[COLUMNS].contains(&column)
    }

    /// Whether both ends of an arc of the caller's grid are left after trimming.
    pub fn keeps_arc(&self, arc: ArcId) -> bool {
        arc.ends().into_iter().all(|vertex| self.keeps(vertex))
    }
}
