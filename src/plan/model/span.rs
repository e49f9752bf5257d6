//! The two spans of periods in a plan that looks ahead, and whether the limits on stock may be missed in each.

use super::plan::Plan;
use std::ops::Range;

/// A part of a plan's periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    /// The periods that the caller stated.
    Own = 0,
    /// The periods that a lookahead has added. A plan as the caller holds it has none.
    Further = 1,
}

impl Span {
    pub const ALL: [Self; 2] = [Self::Own, Self::Further];
}

impl Plan {
    /// The number of periods that the caller stated.
    #[inline]
    pub(crate) fn own_periods(&self) -> usize {
        self.periods - self.further_periods
    }

    #[inline]
    pub(crate) fn periods_in(&self, span: Span) -> Range<usize> {
        match span {
            Span::Own => 0..self.own_periods(),
            Span::Further => self.own_periods()..self.periods,
        }
    }

    #[inline]
    pub(crate) fn span_of(&self, period: usize) -> Span {
        if period < self.own_periods() { Span::Own } else { Span::Further }
    }

    /// Whether a span has periods in which stock may miss its limits. Further periods always have best effort, so that
    /// they cannot make a plan infeasible.
    #[inline]
    pub(crate) fn may_miss_limits_in(&self, span: Span) -> bool {
        match span {
            Span::Own => self.is_best_effort(),
            Span::Further => self.further_periods > 0,
        }
    }

    /// Whether stock may miss its limits in any period.
    #[inline]
    pub(crate) fn may_miss_limits(&self) -> bool {
        Span::ALL.into_iter().any(|span| self.may_miss_limits_in(span))
    }
}
