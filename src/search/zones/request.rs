//! What a pass is asked to do, and what it leaves behind.

use super::elimination_order::{EliminationOrder, Traversal};
use super::record::PassRecord;
use crate::search::context::Context;
use crate::search::node::Node;
use crate::tuning::zones::LEAST_WORK_PER_ZONE;

#[derive(Clone, Copy)]
pub(super) struct PassRequest<'a, const N: usize> {
    pub context: &'a Context<'a>,
    /// Its messages look along the route.
    pub node: &'a Node,
    pub order: &'a EliminationOrder,
    pub traversal: Traversal,
    /// The trail of a pass that played the route the other way. It gives the outlook in place of the messages.
    pub guide: Option<&'a PassRecord<N>>,
    pub detail: StairDetail,
    pub width: Width,
}

/// Whether stairs count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StairDetail {
    /// Dead freight is free, and a face may leave between two multiples. No flow then costs more than it should.
    Relaxed,
    Exact,
}

/// How many zones a layer may have.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Width {
    /// So many of the best go on.
    Beam { zones: usize },
    /// All go on that may cost less than `ceiling`. The pass gives up once the turns ahead look like more than `work`.
    Proof { work: usize, threshold: f64 },
}

impl Width {
    /// With no ceiling but the cutoff.
    pub fn proof(work: usize) -> Self {
        Self::Proof { work, threshold: f64::INFINITY }
    }

    pub fn threshold(self) -> f64 {
        match self {
            Self::Beam { .. } => f64::INFINITY,
            Self::Proof { threshold, .. } => threshold,
        }
    }

    pub fn most_zones(self) -> usize {
        match self {
            Self::Beam { zones } => zones,
            Self::Proof { work, .. } => work / LEAST_WORK_PER_ZONE,
        }
    }
}
