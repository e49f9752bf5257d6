//! The answer of every step that narrows the possible values.

/// What narrowing the possible values has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum Feasibility {
    /// Some values are left.
    Feasible,
    /// No flow is left.
    Infeasible,
}

impl Feasibility {
    pub fn is_infeasible(self) -> bool {
        self == Self::Infeasible
    }
}
