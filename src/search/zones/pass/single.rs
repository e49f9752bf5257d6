//! One pass along a route: a layer of zones after each turn, and the way back through them.
//!
//! A turn is [growth](super::growth) and then [selection](super::selection). A zone can have children as soon as it is
//! selected, so another thread can grow the next turn meanwhile. It sees the same zones in the same order.

use crate::faces::ByFace;
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::search::zones::layer::{LayerCandidates, Selection};
use crate::search::zones::record::{PassOutcome, PassRecord};
use crate::search::zones::request::{PassRequest, StairDetail};
use crate::search::zones::transition::Expansion;
use crate::tolerance::ZONE_CUTOFF_MARGIN;

#[derive(Debug, Default)]
pub(super) struct ZonePass<const N: usize, const WIDE: usize> {
    expansion: Expansion<N, WIDE>,
    selection: Selection<N>,
    /// The candidates that await their selection.
    candidates: LayerCandidates<N>,
    /// The children of those that have been selected.
    next_candidates: LayerCandidates<N>,
    /// By face.
    values: ByFace<i64>,
}

impl<const N: usize, const WIDE: usize> ZonePass<N, WIDE> {
    /// Offers the values that it finds to `best`.
    pub fn run(
        &mut self,
        request: PassRequest<N>,
        record: &mut PassRecord<N>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<PassOutcome> {
        let context = request.context;
        let may_guide = request.detail == StairDetail::Relaxed && context.problem.has_stairs();
        let cutoff = lesser(best.cost_to_beat(), best.cutoff() + ZONE_CUTOFF_MARGIN * best.cost_to_beat());
        let cutoff = lesser(cutoff, request.width.threshold()) - context.base;
        let gap = best.gap_above(request.node.bound);
        self.expansion.begin(request, cutoff);
        self.selection.begin(request, cutoff, gap, monitor)?;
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
            let so_far = PassOutcome { cost: first.score, ..self.selection.outcome };
            context.report(best, context.base + so_far.bound(), monitor);
        }

        record.outcome = self.selection.outcome;
        if let Some(last) = self.selection.layer().first() {
            record.outcome.cost = last.zone.cost.base;
            self.trace_back(request, monitor)?;
            best.offer(context.problem, &self.values);
        }
        Ok(record.outcome)
    }

    fn trace_back(&mut self, request: PassRequest<N>, monitor: &Monitor) -> Step {
        let problem = request.context.problem;
        self.values.reset(problem.faces(), 0, monitor)?;
        let mut place = 0;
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
