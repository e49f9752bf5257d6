//! The six kinds of arc, and the name of one arc.

use std::fmt;

/// A row and a column.
pub(crate) type Vertex = (usize, usize);

/// Which way the arc at (r, c) runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ArcKind {
    /// (r, c) → (r, c+1). Open at first.
    #[default]
    Forward = 0,
    /// (r, c) → (r+1, c). Open at first.
    Down = 1,
    /// (r, c+1) → (r, c). Closed at first.
    Backward = 2,
    /// (r+1, c) → (r, c). Closed at first.
    Up = 3,
    /// (r, c) → (r+1, c+1). Closed at first.
    DownForward = 4,
    /// (r, c+1) → (r+1, c). Closed at first.
    DownBackward = 5,
}

impl ArcKind {
    /// Every kind, in the order of a flow's blocks.
    pub const ALL: [Self; 6] =
        [Self::Forward, Self::Down, Self::Backward, Self::Up, Self::DownForward, Self::DownBackward];

    /// The tail and the head, as offsets from the arc's own row and column.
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

    /// The rows and columns that an arc reaches beyond its own.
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
    /// Which way it runs.
    pub kind: ArcKind,
    /// The upper of the rows that it touches.
    pub row: usize,
    /// The earlier of the columns that it touches.
    pub column: usize,
}

impl ArcId {
    /// The arc of this kind at (row, column).
    pub const fn new(kind: ArcKind, row: usize, column: usize) -> Self {
        Self { kind, row, column }
    }

    /// The (row, column) of the tail, and of the head.
    #[inline]
    pub fn ends(self) -> [(usize, usize); 2] {
        self.kind.ends().map(|(down, right)| (self.row + down, self.column + right))
    }

    /// The arc from `tail` to its neighbour `head`, if a kind runs that way.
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
