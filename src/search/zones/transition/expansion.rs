//! *Expansion* applies the transitions of a pass, each to the zones of one layer, for the candidates of the next.

use super::costs::TransitionCosts;
use super::elimination::Elimination;
use super::successors::{StairPart, SuccessorGenerator};
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::search::ids::Slot;
use crate::search::zones::cost_to_go::{CostToGo, MessageCostToGo, ZoneCostToGo};
use crate::search::zones::layer::LayerCandidates;
use crate::search::zones::request::PassRequest;
use crate::search::zones::zone::{Frontier, OverlapIndex, ScoredZone};
use crate::tuning::zones::{CANDIDATES_PER_ZONE, WORK_PER_TRANSITION};
use std::array::from_fn;

/// The present transition of a pass, and the cost-to-go from the frontier after it.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct Expansion<const N: usize, const WIDE: usize> {
    /// The cost-to-go at the frontiers that no guide has reached.
    messages: MessageCostToGo,
    /// The index of the guide's layer at the next frontier, if the guide has reached that frontier.
    overlaps: OverlapIndex<N>,
    current: CurrentTransition<N, WIDE>,
}

/// The state of the present transition. The cost-to-go is kept apart, so that both can be borrowed at once.
#[derive(Debug, Default)]
struct CurrentTransition<const N: usize, const WIDE: usize> {
    /// The frontier after the transition.
    frontier: Frontier<N>,
    /// The frontier during the transition, when the entering face has an extra last slot.
    wide: Frontier<WIDE>,
    /// The number of transitions that the pass has begun, this one included.
    begun: usize,
    /// The number of the layer's zones that this transition has already dealt with.
    parents: usize,
    /// The score at which the pass prunes, as a sum of reduced costs.
    pruning_score: f64,
    costs: TransitionCosts,
    /// The memory for the stack of a [`SuccessorGenerator`].
    parts: Buffer<StairPart<WIDE>>,
}

impl<const N: usize, const WIDE: usize> Expansion<N, WIDE> {
    /// Starts a pass that prunes at the score `pruning_score`.
    pub fn begin(&mut self, request: PassRequest<N>, pruning_score: f64) {
        self.messages.begin(request);
        self.current.frontier = Frontier::default();
        self.current.begun = 0;
        self.prune_at(pruning_score);
    }

    /// Makes the transitions from the next one on prune at this score. The present transition must be finished.
    pub fn prune_at(&mut self, pruning_score: f64) {
        self.current.pruning_score = pruning_score;
    }

    /// Begins the next transition, and empties `candidates` for its successors.
    pub fn begin_transition(
        &mut self,
        request: PassRequest<N>,
        candidates: &mut LayerCandidates<N>,
        monitor: &Monitor,
    ) -> Step {
        self.current.begin_transition(request, candidates, monitor)?;
        match request.layer_ahead(self.current.begun) {
            Some(ahead) => ZoneCostToGo::index(ahead, &mut self.overlaps, monitor),
            None => self.messages.advance(request, self.current.begun, &candidates.frontier, monitor),
        }
    }

    /// Applies the present transition to the zones that `layer` has gained since the last call.
    pub fn expand_new_zones(
        &mut self,
        request: PassRequest<N>,
        layer: &[ScoredZone<N>],
        candidates: &mut LayerCandidates<N>,
        monitor: &Monitor,
    ) -> Step {
        match request.layer_ahead(self.current.begun) {
            Some(ahead) => {
                let mut cost_to_go = ZoneCostToGo::new(ahead, &self.overlaps);
                self.current.apply(request, layer, &mut cost_to_go, candidates, monitor)
            }
            None => self.current.apply(request, layer, &mut self.messages, candidates, monitor),
        }
    }
}

impl<const N: usize, const WIDE: usize> CurrentTransition<N, WIDE> {
    /// Moves the frontier on by one transition, loads its costs, and empties `candidates`.
    fn begin_transition(
        &mut self,
        request: PassRequest<N>,
        candidates: &mut LayerCandidates<N>,
        monitor: &Monitor,
    ) -> Step {
        let problem = request.context.problem;
        let transition = request.order.transition(request.direction, self.begun);
        self.begun += 1;
        self.parents = 0;

        let mut faces = self.frontier.faces;
        self.wide = Frontier::new(problem, from_fn(|slot| faces.get(slot).copied().unwrap_or(transition.entering)));
        if let Some(slot) = transition.slot {
            faces[slot] = transition.entering;
        }
        self.frontier = Frontier::new(problem, faces);
        self.costs.load(request.context, request.node, transition, &self.wide, monitor)?;

        let capacity = request.width.most_zones().saturating_mul(CANDIDATES_PER_ZONE);
        candidates.shortlist.begin(capacity, self.pruning_score);
        candidates.frontier = self.frontier;
        candidates.gross = self.costs.gross;
        candidates.has_relaxed = false;
        candidates.work = WORK_PER_TRANSITION;
        monitor.spend(WORK_PER_TRANSITION)
    }

    /// Adds the successors of the zones that `layer` has gained since the last call to `candidates`.
    fn apply(
        &mut self,
        request: PassRequest<N>,
        layer: &[ScoredZone<N>],
        cost_to_go: &mut impl CostToGo<N>,
        candidates: &mut LayerCandidates<N>,
        monitor: &Monitor,
    ) -> Step {
        let transition = request.order.transition(request.direction, self.begun - 1);
        let entering_slot = Slot::new(N);
        let mut generator = SuccessorGenerator {
            costs: &self.costs,
            elimination: Elimination::new(&self.wide, transition.slot.unwrap_or(entering_slot)),
            next: &self.frontier,
            staying: Slot::array(|slot| if transition.slot == Some(slot) { entering_slot } else { slot }),
            detail: request.detail,
            cost_to_go,
            shortlist: &mut candidates.shortlist,
            parts: &mut self.parts,
            parent: self.parents as u32,
            parent_score: 0.0,
            has_relaxed: false,
            work: 0,
            monitor,
        };
        let width = request.node.window(request.context.problem, transition.entering).width();
        for parent in &layer[self.parents..] {
            // The layer has its best scores first, and no successor scores better than its parent.
            if parent.score >= generator.shortlist.score_limit {
                break;
            }
            if candidates.work + generator.work > request.width.most_work() {
                generator.shortlist.give_up(parent.score);
                break;
            }
            generator.parent_score = parent.score;
            generator.add_terms(parent.zone.widened(width as f64), 0)?;
            generator.parent += 1;
        }

        self.parents = layer.len();
        candidates.has_relaxed |= generator.has_relaxed;
        candidates.work += generator.work;
        Ok(())
    }
}
