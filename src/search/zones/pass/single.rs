//! One pass along an elimination order: a layer of zones after each transition, and the traceback through the layers.
//!
//! Each layer is made by an [`Expansion`] and then a [`Selection`]. A zone can be expanded as soon as it is selected,
//! so another thread can start on the next transition meanwhile. That thread sees the same zones in the same order.

use crate::faces::{ByFace, FaceId};
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::search::messages::Direction;
use crate::search::zones::layer::{LayerCandidates, Selection};
use crate::search::zones::record::{Cut, PassOutcome, PassRecord};
use crate::search::zones::request::{PassRequest, StairDetail};
use crate::search::zones::transition::Expansion;
use crate::tolerance::ZONE_CUTOFF_MARGIN;
use crate::tuning::zones::ZONES_PAST_THRESHOLD;

/// The workspace of a pass, which one pass after another reuses.
#[derive(Debug, Default)]
pub(super) struct ZonePass<const N: usize, const WIDE: usize> {
    expansion: Expansion<N, WIDE>,
    selection: Selection<N>,
    /// The candidates for the layer that is being selected.
    candidates: LayerCandidates<N>,
    /// The successors of the zones that have been selected for that layer so far.
    next_candidates: LayerCandidates<N>,
    /// The value of each face on the cheapest path that a pass has found.
    values: ByFace<i64>,
}

impl<const N: usize, const WIDE: usize> ZonePass<N, WIDE> {
    /// Runs a pass, and offers the values that it finds to `best`. `record` receives the outcome, and also the layers
    /// if the pass may guide another.
    pub fn run(
        &mut self,
        request: PassRequest<N>,
        record: &mut PassRecord<N>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<PassOutcome> {
        let context = request.context;
        let transitions = request.transitions();
        let is_partial = transitions < request.order.len();
        let has_stairs = context.problem.has_freight_or_multiples();
        let may_guide = request.detail == StairDetail::Relaxed && (has_stairs || is_partial);
        let limits = ScoreLimits::of(request, best);
        let gap = best.gap_above(request.node.bound);
        self.expansion.begin(request, limits.pruning_score);
        self.selection.begin(request, limits.pruning_score, gap, monitor)?;
        record.layers.clear();
        record.cuts.clear();

        self.expansion.begin_transition(request, &mut self.next_candidates, monitor)?;
        for applied in 1..=transitions {
            if may_guide {
                self.record_layer(record, monitor)?;
            }
            self.make_layer(request, applied, limits, monitor)?;

            // Every flow that has not been dropped goes through this layer, so its best score gives a bound.
            let bound = self.outcome_so_far().bound();
            context.report(best, context.base + bound, monitor);
            if request.layer_ahead(applied).is_none() && record.cuts.last().is_none_or(|last| bound > last.score) {
                record
                    .cuts
                    .push(Cut { applied: self.transitions_in_score(request, applied), score: bound }, monitor)?;
            }
            if self.selection.layer().is_empty() {
                break;
            }
        }

        record.outcome = PassOutcome { has_arrived: !self.selection.layer().is_empty(), ..self.outcome_so_far() };
        if is_partial {
            self.record_layer(record, monitor)?;
            return Ok(record.outcome);
        }
        // All faces have left the last frontier, so each zone's cost is a constant. The cheapest zone need not have the
        // best score, because a score may include dead freight that a relaxed pass does not pay.
        let costs = self.selection.layer().iter().map(|last| last.zone.cost.base).enumerate();
        if let Some((place, cost)) = costs.min_by(|a, b| a.1.total_cmp(&b.1)) {
            record.outcome.cost = cost;
            self.trace_back(request, place, monitor)?;
            best.offer(context.problem, &self.values);
        }
        Ok(record.outcome)
    }

    /// Makes the layer after `applied` transitions from the one before it, and begins the next transition.
    fn make_layer(&mut self, request: PassRequest<N>, applied: usize, limits: ScoreLimits, monitor: &Monitor) -> Step {
        self.expansion.expand_new_zones(request, self.selection.layer(), &mut self.next_candidates, monitor)?;
        std::mem::swap(&mut self.candidates, &mut self.next_candidates);
        if request.meets_guide_at(applied) {
            let score_limit = self.candidates.shortlist.keep_under_or_best(limits.pruning_score, ZONES_PAST_THRESHOLD);
            self.expansion.prune_at(score_limit);
        } else if request.meets_guide_at(applied + 1) {
            self.expansion.prune_at(limits.above_cutoff);
        }
        if applied == request.transitions() {
            return self.selection.select(request, &mut self.candidates, |_, _| Ok(()), monitor);
        }

        self.expansion.begin_transition(request, &mut self.next_candidates, monitor)?;
        let expand = |layer: &[_], monitor: &Monitor| {
            self.expansion.expand_new_zones(request, layer, &mut self.next_candidates, monitor)
        };
        self.selection.select(request, &mut self.candidates, expand, monitor)
    }

    /// The number of transitions whose terms the scores of the present layer cover. In a backward pass, a score also
    /// holds the remainders of the frontier's faces, and so reaches up to where the last of those faces has left.
    fn transitions_in_score(&self, request: PassRequest<N>, applied: usize) -> usize {
        let faces = self.candidates.frontier.faces.into_iter();
        match faces.filter(|&face| face != FaceId::OUTER).min() {
            Some(first) if request.direction == Direction::Backward => (applied..request.length)
                .find(|&later| request.order.first_face_after(Direction::Backward, later) <= first)
                .unwrap_or(request.length),
            _ => applied,
        }
    }

    fn record_layer(&self, record: &mut PassRecord<N>, monitor: &Monitor) -> Step {
        record.layers.items.extend(self.selection.layer().iter().map(|candidate| candidate.zone), monitor)?;
        record.layers.close(monitor)
    }

    /// The outcome of the transitions so far, with the present layer's best score as its cost.
    fn outcome_so_far(&self) -> PassOutcome {
        let cost = self.selection.layer().first().map_or(f64::INFINITY, |first| first.score);
        PassOutcome { cost, ..self.selection.outcome }
    }

    /// Follows the back pointers from the zone at `place` in the last layer, and sets `values`.
    fn trace_back(&mut self, request: PassRequest<N>, mut place: usize, monitor: &Monitor) -> Step {
        let problem = request.context.problem;
        self.values.reset(problem.faces(), 0, monitor)?;
        for applied in (0..request.order.len()).rev() {
            let back_pointer = self.selection.back_pointers[applied][place];
            let leaving = request.order.transition(request.direction, applied).leaving;
            self.values[leaving] = self.values[back_pointer.anchor] + back_pointer.offset;
            place = back_pointer.parent as usize;
        }
        for (face, value) in self.values.enumerated_mut() {
            *value += request.node.window(problem, face).lo;
        }
        Ok(())
    }
}

/// The scores from which a pass drops a state, as sums of reduced costs.
#[derive(Clone, Copy)]
struct ScoreLimits {
    /// A complete pass's bound is this score less its rounding, and has to reach the search's cutoff. So the score lies
    /// a little above the cutoff, though never above the cost to beat. Unless the caller allows a gap, it is just the
    /// cost to beat.
    above_cutoff: f64,
    /// That score, or the lower threshold of a step of iterative deepening.
    pruning_score: f64,
}

impl ScoreLimits {
    fn of<const N: usize>(request: PassRequest<N>, best: &Incumbent) -> Self {
        let base = request.context.base;
        let above_cutoff = lesser(best.cost_to_beat(), best.cutoff() + ZONE_CUTOFF_MARGIN * best.cost_to_beat()) - base;
        Self { above_cutoff, pruning_score: lesser(above_cutoff, request.width.threshold() - base) }
    }
}
