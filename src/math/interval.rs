//! Intervals of whole numbers, and arithmetic on them.

/// The whole numbers `lo..=hi`. An interval is empty when `lo > hi`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interval {
    pub lo: i64,
    pub hi: i64,
}

impl Interval {
    pub const EMPTY: Self = Self::new(1, 0);

    pub const fn new(lo: i64, hi: i64) -> Self {
        Self { lo, hi }
    }

    pub const fn point(x: i64) -> Self {
        Self::new(x, x)
    }

    pub fn is_empty(self) -> bool {
        self.lo > self.hi
    }

    pub fn is_point(self) -> bool {
        self.lo == self.hi
    }

    pub fn contains(self, x: i64) -> bool {
        self.lo <= x && x <= self.hi
    }

    /// The distance `hi - lo`, which is one less than the number of values.
    pub fn width(self) -> i64 {
        self.hi - self.lo
    }

    /// The intersection of two intervals.
    pub fn meet(self, other: Self) -> Self {
        Self::new(self.lo.max(other.lo), self.hi.min(other.hi))
    }

    pub fn shifted(self, by: i64) -> Self {
        Self::new(self.lo + by, self.hi + by)
    }

    pub fn negated(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }

    /// The interval of all sums of a value of `self` and a value of `other`.
    pub fn plus(self, other: Self) -> Self {
        Self::new(self.lo + other.lo, self.hi + other.hi)
    }

    /// The interval of all differences between a value of `self` and a value of `other`.
    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }
}
