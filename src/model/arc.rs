//! The six kinds of arc, and the identifier of one arc.

use std::fmt;

/// A vertex of a grid, as its row and its column.
pub(crate) type Vertex = (usize, usize);

/// The direction of an arc. Each variant gives the tail and the head of the arc at row r and column c.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ArcKind {
    /// The arc runs (r, c) → (r, c+1), and is open in a new grid.
    #[default]
    Forward = 0,
    /// The arc runs (r, c) → (r+1, c), and is open in a new grid.
    Down = 1,
    /// The arc runs (r, c+1) → (r, c), and is closed in a new grid.
    Backward = 2,
    /// The arc runs (r+1, c) → (r, c), and is closed in a new grid.
    Up = 3,
    /// The arc runs (r, c) → (r+1, c+1), and is closed in a new grid.
    DownForward = 4,
    /// The arc runs (r, c+1) → (r+1, c), and is closed in a new grid.
    DownBackward = 5,
}

impl ArcKind {
    /// Every kind, in the order of a flow's blocks.
    pub const ALL: [Self; 6] =
        [Self::Forward, Self::Down, Self::Backward, Self::Up, Self::DownForward, Self::DownBackward];

    /// The tail and the head of an arc of this kind, as offsets from the arc's own row and column.
    #[inline]
    pub(crate) const fn ends(self) -> [Vertex; 2] {
        match self {
            Self::Forward => [(0, 0), (0, 1)],
            Self::Down => [(0, 0), (1, 0)],
            Self::Backward => [(0, 1), (0, 0)],
            Self::Up => [(1, 0), (0, 0)],
            Self::DownForward => [(0, 0), (1, 1)],
            Self::DownBackward => [(0, 1), (1, 0)],
        }
    }

    /// The number of rows and of columns, each 0 or 1, that an arc of this kind reaches beyond its own.
    #[inline]
    pub(crate) const fn reach(self) -> (usize, usize) {
        let [tail, head] = self.ends();
        (tail.0 | head.0, tail.1 | head.1)
    }
}

impl fmt::Display for ArcKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["forward", "down", "backward", "up", "down-forward", "down-backward"][*self as usize])
    }
}

/// One arc of a grid. Rows and columns count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ArcId {
    /// The direction in which the arc runs.
    pub kind: ArcKind,
    /// The upper of the rows that the arc touches.
    pub row: usize,
    /// The earlier of the columns that the arc touches.
    pub column: usize,
}

impl ArcId {
    /// The arc of this kind at (row, column).
    pub const fn new(kind: ArcKind, row: usize, column: usize) -> Self {
        Self { kind, row, column }
    }

    /// The (row, column) of the arc's tail, and of its head.
    #[inline]
    pub fn ends(self) -> [(usize, usize); 2] {
        self.kind.ends().map(|(down, right)| (self.row + down, self.column + right))
    }

    /// The arc from `tail` to `head`, or `None` if no kind of arc runs that way.
    #[inline]
    pub(crate) fn between(tail: Vertex, head: Vertex) -> Option<Self> {
        let down = head.0.wrapping_sub(tail.0) as isize;
        let right = head.1.wrapping_sub(tail.1) as isize;
        let kind = match (down, right) {
            (0, 1) => ArcKind::Forward,
            (1, 0) => ArcKind::Down,
            (0, -1) => ArcKind::Backward,
            (-1, 0) => ArcKind::Up,
            (1, 1) => ArcKind::DownForward,
            (1, -1) => ArcKind::DownBackward,
            _ => return None,
        };
        Some(Self::new(kind, tail.0.min(head.0), tail.1.min(head.1)))
    }
}

impl fmt::Display for ArcId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} arc ({}, {})", self.kind, self.row, self.column)
    }
}
