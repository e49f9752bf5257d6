//! The answer of work that gives up where it would grow too large.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Budget {
    /// The work is done.
    Kept,
    /// It was given up, and what it wrote means nothing.
    Exceeded,
}

impl Budget {
    pub fn for_size(size: usize, allowed: usize) -> Self {
        if size <= allowed { Self::Kept } else { Self::Exceeded }
    }

    pub fn is_exceeded(self) -> bool {
        self == Self::Exceeded
    }
}
