//! What a pass is asked to do: which transitions it applies, with which cost-to-go, how exactly and how widely.

use super::elimination_order::{EliminationOrder, Traversal};
use super::record::PassRecord;
use crate::search::context::Context;
use crate::search::node::Node;
use crate::tuning::zones::LEAST_WORK_PER_ZONE;

/// The inputs of one pass, whose frontier has up to `N` slots.
#[derive(Clone, Copy)]
pub(super) struct PassRequest<'a, const N: usize> {
    pub context: &'a Context<'a>,
    /// The root, with messages that come from the faces ahead in `order`.
    pub node: &'a Node,
    pub order: &'a EliminationOrder,
    pub traversal: Traversal,
    /// The *guide*, if there is one: the record of a pass that applied the transitions the other way round. Its layers
    /// give the cost-to-go in place of the messages. A pass in reverse must have a guide.
    pub guide: Option<&'a PassRecord<N>>,
    pub detail: StairDetail,
    pub width: Width,
}

/// Whether a pass counts the *stairs*, which the curves leave out: the dead freight of vehicles, and the multiples of
/// packs. Either kind of pass keeps the faces of its frontier on their lattices, as far as their bounds can show that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum StairDetail {
    /// Dead freight is free, and a face may leave between two multiples. No flow then costs more than it should.
    Relaxed,
    /// Dead freight is paid, and every order is a whole number of packs.
    Strict,
}

/// How many zones a layer may have, which makes a pass a beam search or a proof.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Width {
    /// Each layer keeps at most `zones` zones, those with the best scores.
    Beam { zones: usize },
    /// Each layer keeps all zones that may lead to a flow under both `threshold` and the cutoff. The pass gives up once
    /// the transitions ahead look like more than `work`, or a layer outgrows [`Width::most_zones`].
    Proof { work: usize, threshold: f64 },
}

impl Width {
    /// A proof that aims straight at the cutoff.
    pub fn proof(work: usize) -> Self {
        Self::Proof { work, threshold: f64::INFINITY }
    }

    /// The cost at which the pass prunes, if the cutoff is not lower.
    pub fn threshold(self) -> f64 {
        match self {
            Self::Beam { .. } => f64::INFINITY,
            Self::Proof { threshold, .. } => threshold,
        }
    }

    /// The most work that one transition may take.
    pub fn most_work(self) -> usize {
        match self {
            Self::Beam { .. } => usize::MAX,
            Self::Proof { work, .. } => work,
        }
    }

    /// The most zones that one layer may keep.
    pub fn most_zones(self) -> usize {
        match self {
            Self::Beam { zones } => zones,
            Self::Proof { work, .. } => work / LEAST_WORK_PER_ZONE,
        }
    }
}
