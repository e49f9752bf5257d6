//! A switch for each optional mechanism of the solver, so that a benchmark can show what each one saves.
//!
//! With any of them off, a solve still ends with the optimum. Only this project's tests and benchmarks use the
//! switches: they are hidden from the documentation, are no part of the released API, and may change at any time.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

/// Declares [`Mechanism`] together with the list of its variants, so that the list cannot miss one.
macro_rules! mechanisms {
    ($($(#[$comment:meta])* $name:ident,)*) => {
        /// A part of the solver that only saves time.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Mechanism {
            $($(#[$comment])* $name,)*
        }

        impl Mechanism {
            /// Every mechanism, in about the order in which a solve comes to them.
            pub const ALL: &[Self] = &[$(Self::$name,)*];
        }
    };
}

mechanisms! {
    /// The dual ascent, which bounds stages with no limits under a cutoff.
    DualAscent,
    /// The special case for one stage with setups and unit prices.
    OneStage,
    /// The special case for one stage whose capacities or limits on stock bind.
    CapacitatedStage,
    /// The special case for serial stages with no limits.
    SerialRecursion,
    /// The limit on the sinks that the serial recursion lets each column serve.
    SerialSinkLimits,
    /// The special case for a few serial stages with no limits, of which several have demand.
    StageDemands,
    /// The reuse of the dual graph and its windows when a grid is solved again with new costs.
    GraphReuse,
    /// The dynamic program for two rows.
    ChainProgram,
    /// The pruning of the two-row program by the caller's cutoff or start, in place of a beam search.
    ChainGuidance,
    /// The tails that stand in for a curve's unpromising pieces on a long chain.
    ChainTails,
    /// The two-row program's removal of the stocks from which no order is worth placing, under a long price list.
    UsefulSources,
    /// The dynamic program for two rows whose orders have different multiples.
    PackProgram,
    /// The second beam search of the program for different multiples.
    SecondPackBeam,
    /// The coarse bound that tries to end a solve under a cutoff before the root is labelled.
    CoarseBound,
    /// Exact labels from the start where those are few, in place of buckets.
    EarlyExactLabels,
    /// The removal from the first buckets of values that minimum orders cannot add up to.
    ReachableValues,
    /// The momentum of the messages.
    Momentum,
    /// The heuristic that decodes the messages into a flow.
    Decoding,
    /// The heuristic that repairs decoded buckets into a flow, by the simplex method.
    Repair,
    /// The heuristic that re-solves one row at a time.
    RowImprovement,
    /// The heuristic that combines the cheaper parts of two flows.
    Fusion,
    /// The dynamic program on zones.
    Zones,
    /// The zones' tries on each set of the root's buckets, before the root is solved.
    EarlyZones,
    /// The zones' beam searches for a good flow.
    ZoneBeams,
    /// The zones' iterative deepening, where a proof of the cutoff itself is too hard.
    Deepening,
    /// The cuts, by which each step of iterative deepening builds on the last step from the other end.
    Cuts,
    /// The integer search, for short problems with packs or vehicles.
    IntegerSearch,
    /// The sweep of the root, which keeps the search polynomial.
    RootSweep,
    /// The linear relaxation of each node, as a bound and as a guide to branching.
    NodeRelaxation,
    /// Branching on undecided setups, in place of faces' values.
    SetupBranching,
}

// Each mechanism needs a bit of its own in `Switches`.
const _: () = assert!(Mechanism::ALL.len() <= u32::BITS as usize);

impl Mechanism {
    fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// The mechanisms that one solver has switched off, and those that its solves have used.
#[derive(Debug, Default)]
pub(crate) struct Switches {
    /// One bit for each mechanism that is off.
    off: u32,
    /// One bit for each mechanism that has been used. Worker threads set them too.
    used: AtomicU32,
}

impl Switches {
    pub fn switch_off(&mut self, mechanism: Mechanism) {
        self.off |= mechanism.bit();
    }

    /// Whether a mechanism is on. The caller is about to run it, so it then counts as used.
    #[inline]
    pub fn may_use(&self, mechanism: Mechanism) -> bool {
        let is_on = self.off & mechanism.bit() == 0;
        if is_on && !self.has_used(mechanism) {
            self.used.fetch_or(mechanism.bit(), Relaxed);
        }
        is_on
    }

    #[inline]
    pub fn has_used(&self, mechanism: Mechanism) -> bool {
        self.used.load(Relaxed) & mechanism.bit() != 0
    }
}
