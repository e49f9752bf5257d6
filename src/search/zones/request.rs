//! What a pass is asked to do: which transitions it applies, with which cost-to-go, how exactly and how widely.

use super::elimination_order::EliminationOrder;
use super::record::PassRecord;
use super::zone::Zone;
use crate::search::context::Context;
use crate::search::messages::Direction;
use crate::search::node::Node;
use crate::tuning::zones::LEAST_WORK_PER_ZONE;

/// The inputs of one pass, whose frontier has up to `N` slots.
#[derive(Clone, Copy)]
pub(super) struct PassRequest<'a, const N: usize> {
    pub context: &'a Context<'a>,
    /// The root, with messages that last passed in the opposite direction.
    pub node: &'a Node,
    pub order: &'a EliminationOrder,
    pub direction: Direction,
    /// The number of transitions after which the pass stops, or comes to the last layer of a guide that has stopped.
    pub length: usize,
    /// The *guide*, if there is one: the record of a pass in the opposite direction. At each frontier that the guide
    /// has reached, its layer gives the cost-to-go in place of the messages.
    pub guide: Option<&'a PassRecord<N>>,
    pub detail: StairDetail,
    pub width: Width,
}

impl<'a, const N: usize> PassRequest<'a, N> {
    /// The guide's layer at the frontier after this many transitions, if the guide has reached that frontier.
    pub fn layer_ahead(&self, applied: usize) -> Option<&'a [Zone<N>]> {
        let applied_by_guide = self.order.len() - applied;
        self.guide.filter(|guide| applied_by_guide < guide.layers.len()).map(|guide| &guide.layers[applied_by_guide])
    }

    /// Whether the frontier after this many transitions is the first that a guide has reached, and earlier frontiers
    /// have had the messages as their cost-to-go.
    pub fn meets_guide_at(&self, applied: usize) -> bool {
        self.guide.is_some() && applied == self.length && (2..self.order.len()).contains(&applied)
    }

    /// The number of transitions that the pass applies, unless it runs out of zones.
    pub fn transitions(&self) -> usize {
        if self.guide.is_some() { self.order.len() } else { self.length }
    }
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
