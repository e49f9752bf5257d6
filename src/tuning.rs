//! The numbers that steer the solver. Each was chosen by measuring.
//!
//! They change how long a solve takes, and which of several equally cheap flows it finds. None can make an answer
//! wrong: the numbers that could are in [`tolerance`](crate::tolerance).

/// The engine, its special cases, and the sampling of costs.
pub(crate) mod engine {
    // (engine and faces)
}

/// The search.
pub(crate) mod search {
    // (search)
}

/// Plans and catalogues.
pub(crate) mod plan {
    // (plans and solver)
}

/// Memory, threads and the clock.
pub(crate) mod runtime {
    // (runtime, model and math)
}
