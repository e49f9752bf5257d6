//! The result type of every step that narrows the possible values of faces or terms.

/// What narrowing the possible values has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum Feasibility {
    /// Some values are left, so a flow may exist.
    Feasible,
    /// No values are left, so no flow exists.
    Infeasible,
}

impl Feasibility {
    pub fn is_infeasible(self) -> bool {
        self == Self::Infeasible
    }
}
