//! What a pass is asked to do, and what it leaves behind.

use super::children::Detail;
use super::route::{Play, Route};
use super::zone::Zone;
use crate::math::lesser;
use crate::runtime::Jagged;
use crate::search::context::Context;
use crate::search::node::Node;
use crate::tuning::zones::LEAST_WORK_PER_ZONE;

#[derive(Clone, Copy)]
pub(super) struct Task<'a, const N: usize> {
    pub context: &'a Context<'a>,
    /// Its messages look along the route.
    pub node: &'a Node,
    pub route: &'a Route,
    pub play: Play,
    /// The trail of a pass that played the route the other way. It gives the outlook in place of the messages.
    pub guide: Option<&'a Trail<N>>,
    pub detail: Detail,
    pub width: Width,
}

/// How many zones a layer may have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Width {
    /// So many of the best go on.
    Beam { zones: usize },
    /// All go on that may cost less than `ceiling`. The pass gives up once the turns ahead look like more than `work`.
    Proof { work: usize, ceiling: f64 },
}

impl Width {
    /// With no ceiling but the cutoff.
    pub fn proof(work: usize) -> Self {
        Self::Proof { work, ceiling: f64::INFINITY }
    }

    pub fn ceiling(self) -> f64 {
        match self {
            Self::Beam { .. } => f64::INFINITY,
            Self::Proof { ceiling, .. } => ceiling,
        }
    }

    pub fn most_zones(self) -> usize {
        match self {
            Self::Beam { zones } => zones,
            Self::Proof { work, .. } => work / LEAST_WORK_PER_ZONE,
        }
    }
}

/// Costs are sums of reduced costs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    /// That of the way through all layers. It is infinite if there is none.
    pub cost: f64,
    /// Whatever the pass or its guide has dropped costs at least this.
    pub dropped: f64,
    /// Whether the pass dropped only what the cutoff rules out.
    pub is_complete: bool,
    /// Whether it left out any stairs.
    pub has_relaxed: bool,
    /// What rounding may have added to these costs.
    pub rounding: f64,
    pub work: usize,
    /// About how much more it would have taken, if it gave up.
    pub work_ahead: usize,
}

impl Outcome {
    /// No flow costs less.
    pub fn bound(&self) -> f64 {
        lesser(self.cost, self.dropped) - self.rounding
    }
}

#[derive(Debug, Default)]
pub(super) struct Trail<const N: usize> {
    /// By the number of turns before each. Only a pass that may guide another keeps them.
    pub layers: Jagged<Zone<N>>,
    pub outcome: Outcome,
}
