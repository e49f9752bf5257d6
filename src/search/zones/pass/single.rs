//! One pass along a route: a layer of zones after each turn, and the way back through them.
//!
//! A turn is [growth](super::growth) and then [selection](super::selection). A zone can have children as soon as it is
//! selected, so another thread can grow the next turn meanwhile. It sees the same zones in the same order.

use crate::faces::ByFace;
use crate::math::lesser;
use crate::runtime::{Monitor, Step};
use crate::search::incumbent::Incumbent;
use crate::search::zones::layer::{Brood, Selection};
use crate::search::zones::record::{Outcome, Trail};
use crate::search::zones::request::{Detail, Task};
use crate::search::zones::transition::Growth;
use crate::tolerance::ZONE_CUTOFF_MARGIN;

#[derive(Debug, Default)]
pub(super) struct Pass<const N: usize, const WIDE: usize> {
    growth: Growth<N, WIDE>,
    selection: Selection<N>,
    /// The candidates that await their selection.
    brood: Brood<N>,
    /// The children of those that have been selected.
    next_brood: Brood<N>,
    /// By face.
    values: ByFace<i64>,
}

impl<const N: usize, const WIDE: usize> Pass<N, WIDE> {
    /// Offers the values that it finds to `best`.
    pub fn run(
        &mut self,
        task: Task<N>,
        trail: &mut Trail<N>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<Outcome> {
        let context = task.context;
        let may_guide = task.detail == Detail::Relaxed && context.problem.has_stairs();
        let cutoff = lesser(best.cost_to_beat(), best.cutoff() + ZONE_CUTOFF_MARGIN * best.cost_to_beat());
        let cutoff = lesser(cutoff, task.width.ceiling()) - context.base;
        let gap = best.gap_above(task.node.bound);
        self.growth.begin(task, cutoff);
        self.selection.begin(task, cutoff, gap, monitor)?;
        trail.layers.clear();

        self.growth.begin_turn(task, &mut self.next_brood, monitor)?;
        for turns_ahead in (0..task.route.len()).rev() {
            let layer = self.selection.layer();
            if may_guide {
                trail.layers.items.extend(layer.iter().map(|candidate| candidate.zone), monitor)?;
                trail.layers.close(monitor)?;
            }
            self.growth.catch_up(task, layer, &mut self.next_brood, monitor)?;
            std::mem::swap(&mut self.brood, &mut self.next_brood);

            if turns_ahead > 0 {
                self.growth.begin_turn(task, &mut self.next_brood, monitor)?;
                let grow =
                    |layer: &[_], monitor: &Monitor| self.growth.catch_up(task, layer, &mut self.next_brood, monitor);
                self.selection.select(task, &mut self.brood, grow, monitor)?;
            } else {
                self.selection.select(task, &mut self.brood, |_, _| Ok(()), monitor)?;
            }

            let Some(first) = self.selection.layer().first() else { break };
            let so_far = Outcome { cost: first.score, ..self.selection.outcome };
            context.report(best, context.base + so_far.bound(), monitor);
        }

        trail.outcome = self.selection.outcome;
        if let Some(last) = self.selection.layer().first() {
            trail.outcome.cost = last.zone.cost.base;
            self.trace_back(task, monitor)?;
            best.offer(context.problem, &self.values);
        }
        Ok(trail.outcome)
    }

    fn trace_back(&mut self, task: Task<N>, monitor: &Monitor) -> Step {
        let problem = task.context.problem;
        self.values.reset(problem.faces(), 0, monitor)?;
        let mut place = 0;
        for played in (0..task.route.len()).rev() {
            let link = self.selection.links[played][place];
            let leaving = task.route.turn(task.play, played).leaving;
            self.values[leaving] = self.values[link.anchor] + link.offset;
            place = link.parent as usize;
        }
        for (face, value) in self.values.enumerated_mut() {
            *value += task.node.window(problem, face).lo;
        }
        Ok(())
    }
}
