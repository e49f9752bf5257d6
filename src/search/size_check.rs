//! The result of work that gives up once it would exceed a limit on its size or on its number of steps.

/// Whether a piece of work stayed within its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum SizeCheck {
    /// The work stayed within its limit, and is complete.
    Within,
    /// The work was given up at its limit, so whatever it wrote must not be used.
    Exceeded,
}

impl SizeCheck {
    /// Returns `Within` if `size` is at most `allowed`, and otherwise `Exceeded`.
    pub fn for_size(size: usize, allowed: usize) -> Self {
        if size <= allowed { Self::Within } else { Self::Exceeded }
    }

    pub fn is_exceeded(self) -> bool {
        self == Self::Exceeded
    }
}
