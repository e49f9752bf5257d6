//! One pass along an elimination order: a layer of zones after each transition, and the traceback through the layers.
//!
//! Each layer is made by an [`Expansion`] and then a [`Selection`]. A zone can be expanded as soon as it is selected,
//! so another thread can start on the next transition meanwhile. That thread sees the same zones in the same order.

use crate::faces::ByFace;
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::search::zones::layer::{LayerCandidates, Selection};
use crate::search::zones::record::{PassOutcome, PassRecord};
use crate::search::zones::request::{PassRequest, StairDetail};
use crate::search::zones::transition::Expansion;
use crate::tolerance::ZONE_CUTOFF_MARGIN;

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
        let may_guide = request.detail == StairDetail::Relaxed && context.problem.has_freight_or_multiples();
        let pruning_score = pruning_score(request, best);
        let gap = best.gap_above(request.node.bound);
        self.expansion.begin(request, pruning_score);
        self.selection.begin(request, pruning_score, gap, monitor)?;
        record.layers.clear();

        self.expansion.begin_transition(request, &mut self.next_candidates, monitor)?;
        for transitions_ahead in (0..request.order.len()).rev() {
            let layer = self.selection.layer();
            if may_guide {
                record.layers.items.extend(layer.iter().map(|candidate| candidate.zone), monitor)?;
                record.layers.close(monitor)?;
            }
            self.expansion.expand_new_zones(request, layer, &mut self.next_candidates, monitor)?;
            std::mem::swap(&mut self.candidates, &mut self.next_candidates);

            if transitions_ahead > 0 {
                self.expansion.begin_transition(request, &mut self.next_candidates, monitor)?;
                let expand = |layer: &[_], monitor: &Monitor| {
                    self.expansion.expand_new_zones(request, layer, &mut self.next_candidates, monitor)
                };
                self.selection.select(request, &mut self.candidates, expand, monitor)?;
            } else {
                self.selection.select(request, &mut self.candidates, |_, _| Ok(()), monitor)?;
            }

            let Some(first) = self.selection.layer().first() else { break };
            // Every flow that has not been dropped goes through this layer, so its best score gives a bound.
            let so_far = PassOutcome { cost: first.score, ..self.selection.outcome };
            context.report(best, context.base + so_far.bound(), monitor);
        }

        record.outcome = self.selection.outcome;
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

    /// Follows the back pointers from the zone at `place` in the last layer, and sets `values`.
    fn trace_back(&mut self, request: PassRequest<N>, mut place: usize, monitor: &Monitor) -> Step {
        let problem = request.context.problem;
        self.values.reset(problem.faces(), 0, monitor)?;
        for applied in (0..request.order.len()).rev() {
            let back_pointer = self.selection.back_pointers[applied][place];
            let leaving = request.order.transition(request.traversal, applied).leaving;
            self.values[leaving] = self.values[back_pointer.anchor] + back_pointer.offset;
            place = back_pointer.parent as usize;
        }
        for (face, value) in self.values.enumerated_mut() {
            *value += request.node.window(problem, face).lo;
        }
        Ok(())
    }
}

/// The score from which a pass drops a state, as a sum of reduced costs.
///
/// The pass's bound is this score less its rounding, and has to reach the search's cutoff. So the score lies a little
/// above the cutoff, though never above the cost to beat. Unless the caller allows a gap, it is just the cost to beat.
/// A step of iterative deepening prunes at its lower threshold instead.
fn pruning_score<const N: usize>(request: PassRequest<N>, best: &Incumbent) -> f64 {
    let above_cutoff = lesser(best.cost_to_beat(), best.cutoff() + ZONE_CUTOFF_MARGIN * best.cost_to_beat());
    lesser(above_cutoff, request.width.threshold()) - request.context.base
}
