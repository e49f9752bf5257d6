//! An exact dynamic program for a few rows, on whole regions of values rather than on labels.
//!
//! The *frontier* is the faces so far that still have a neighbour to come. The least cost of reaching its values is
//! piecewise linear, and each piece is a [`zone`]. A [`pass`] carries a *layer* of zones from face to face:
//!
//! | part | what it does |
//! |---|---|
//! | [`route`] | orders the faces, and says which enters and which leaves in each turn |
//! | [`growth`] | plays a turn on each zone, for its [`children`]: they pay the [`dues`], climb their [`stairs`], and lose the [`leaving`] face |
//! | [`outlook`] | bounds what lies ahead of a child, and trims it to what could beat the incumbent |
//! | [`beam`] | keeps the best children, where there are too many |
//! | [`selection`] | makes the next layer of those, without what the [`envelope`] of the others reaches more cheaply |
//! | [`screening`] | shares the work on a wide layer among threads |
//! | [`passes`] | follows a pass that leaves out the stairs with exact ones, which its [`trail`] guides |
//! | [`ladder`] | chooses lower ceilings to prove, where the cutoff is too hard |
//!
//! A narrow pass finds good flows, and one that never drops a zone proves the best. This file chooses between them.

mod beam;
mod by_slots;
mod children;
mod dues;
mod envelope;
mod frontier;
mod growth;
mod ladder;
mod leaving;
mod linear;
mod outlook;
mod overlaps;
mod pass;
mod passes;
mod region;
mod route;
mod screening;
mod selection;
mod stairs;
#[cfg(test)]
mod tests;
mod trail;
mod zone;

use super::bound::Bounder;
use super::context::Context;
use super::incumbent::Incumbent;
use super::messages::Direction;
use super::node::{Node, NodeState};
use crate::runtime::{Monitor, Step, Stop};
use crate::tuning::zones::{
    CHEAP_TRIES, CLIMB_WORK_RATIO, FIRST_BEAM_WIDTH, FIRST_PROOF_WORK_RATIOS, HEAD_START, LEADING_WORK_RATIO,
    MOST_BEAM_DOUBLINGS, MOST_SLOTS_TO_LEAD, SHORT_PROOF_WORK_PER_FACE, STAIRS_WORK_RATIO, TRIES_ON_FINER_BUCKETS,
    WORK_PER_EFFORT, WORK_RATIO,
};
use by_slots::PassesBySlots;
use ladder::Ladder;
use passes::Allowance;
use route::Route;
use trail::Width;

/// The values of a zone are doubles, in which the sum of two must be exact.
const WIDEST_WINDOW: i64 = 1 << 52;

/// A route, and the root with messages that look along it.
#[derive(Debug, Default)]
struct Way {
    route: Route,
    node: Node,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Readiness {
    #[default]
    Unplanned,
    Ready,
    /// The frontier is too wide, the memory too small, or the rounding too coarse.
    Unusable,
}

/// What a search has done on one root.
#[derive(Clone, Copy, Debug, Default)]
struct Record {
    readiness: Readiness,
    tries: usize,
    work: usize,
    /// The work when the tree last got its turn.
    work_to_share: usize,
    /// The root's effort when the outlook was taken from it.
    root_effort: u64,
    ladder: Ladder,
    /// What the last run needed, which is more than it took if it gave up.
    work_needed: usize,
}

#[derive(Debug, Default)]
pub(super) struct ZoneSearch {
    /// By direction.
    ways: [Way; 2],
    passes: PassesBySlots,
    record: Record,
}

impl ZoneSearch {
    /// Starts on a new root.
    pub fn begin(&mut self) {
        self.record = Record::default();
    }

    pub fn is_usable(&mut self, context: &Context, monitor: &Monitor) -> Step<bool> {
        if self.record.readiness == Readiness::Unplanned {
            let problem = context.problem;
            let mut fits =
                problem.face_ids().all(|face| context.ranges[problem.own_term(face)].width() <= WIDEST_WINDOW);
            for (way, direction) in self.ways.iter_mut().zip([Direction::Forward, Direction::Backward]) {
                fits = fits && !way.route.plan(problem, direction, monitor)?.is_exceeded();
            }
            self.record.readiness = if fits { Readiness::Ready } else { Readiness::Unusable };
        }
        Ok(self.record.readiness == Readiness::Ready)
    }

    /// Takes the outlook from a root on which the rounds have stalled, unless it has done so since.
    pub fn look_from(&mut self, context: &Context, root: &Node, bounder: &mut Bounder, monitor: &Monitor) -> Step {
        if std::mem::replace(&mut self.record.root_effort, bounder.rounds.effort) == bounder.rounds.effort {
            return Ok(());
        }
        let [forward, backward] = &mut self.ways;
        forward.node.assign(root, monitor)?;
        // If that finds the root empty, so will the next round.
        if bounder.turn_around(context, &mut backward.node, monitor)?.is_infeasible() {
            self.record.readiness = Readiness::Unusable;
        }
        Ok(())
    }

    /// A try while the outlook is still getting better. The first only looks for a flow.
    pub fn try_early(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let state = self.run_beams(context, best, monitor)?;
        if state == NodeState::Closed || self.record.tries == 1 || !best.is_feasible() {
            return Ok(state);
        }
        self.run_proofs(context, best, monitor)
    }

    /// A proof's work grows as a power of the gap, so even a slightly better outlook pays for itself.
    pub fn wants_finer_outlook(&self) -> bool {
        self.is_leading() && self.record.tries < TRIES_ON_FINER_BUCKETS
    }

    /// Whether the zones nearly always end before the tree would.
    fn is_leading(&self) -> bool {
        self.record.readiness == Readiness::Ready && self.ways[0].route.slots <= MOST_SLOTS_TO_LEAD
    }

    /// Whether the tree has had its share of the work.
    pub fn is_due(&self, tree_effort: u64, best: &Incumbent) -> bool {
        let tree_work = WORK_PER_EFFORT.saturating_mul(tree_effort as usize);
        let allowed = if self.is_leading() && best.is_feasible() {
            tree_work.saturating_mul(LEADING_WORK_RATIO).saturating_add(HEAD_START)
        } else {
            tree_work.saturating_mul(WORK_RATIO)
        };
        self.record.readiness == Readiness::Ready && self.record.work_to_share <= allowed
    }

    /// A try on the last outlook.
    pub fn try_again(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        // A root that had exact labels from the start has little gap left, and a good flow.
        let short_proof = Width::proof(SHORT_PROOF_WORK_PER_FACE.saturating_mul(context.problem.faces()));
        let is_closed = (self.record.tries == 0
            && self.run(context, Direction::Backward, short_proof, best, monitor)? == NodeState::Closed)
            || self.run_beams(context, best, monitor)? == NodeState::Closed
            || self.run_proofs(context, best, monitor)? == NodeState::Closed;
        self.record.work_to_share = self.record.work;
        Ok(if is_closed { NodeState::Closed } else { NodeState::Open })
    }

    /// Each try's beams are twice as wide as the last. Going backward, a beam knows the demand that is to come, and
    /// seldom meets a dead end. So the first tries go only that way, if it finds a flow.
    fn run_beams(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let beam = Width::Beam { zones: FIRST_BEAM_WIDTH << self.record.tries.min(MOST_BEAM_DOUBLINGS) };
        self.record.tries += 1;
        if self.record.tries <= CHEAP_TRIES && best.is_trusted() {
            return Ok(NodeState::Open);
        }
        let state = self.run(context, Direction::Backward, beam, best, monitor)?;
        if state == NodeState::Closed || (self.record.tries <= CHEAP_TRIES && best.is_feasible()) {
            return Ok(state);
        }
        self.run(context, Direction::Forward, beam, best, monitor)
    }

    /// The first tries aim straight at the cutoff, which nearly always succeeds. One that gives up does so early.
    fn run_proofs(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let Some(&times) = FIRST_PROOF_WORK_RATIOS.get(self.record.tries - 1) else {
            return self.climb(context, best, monitor);
        };
        let proof = Width::proof(self.work_so_far().saturating_mul(times));
        self.run(context, Direction::Backward, proof, best, monitor)
    }

    /// Proves ever higher ceilings, until the work has grown enough for the next beams to be cheap beside it.
    fn climb(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<NodeState> {
        let most_work = self.work_so_far().saturating_mul(CLIMB_WORK_RATIO);
        let floor = self.ways[Direction::Forward as usize].node.bound;
        while self.work_so_far() < most_work && self.can_run(context, best) {
            let gap = best.gap_above(floor);
            let rung = self.record.ladder.next(gap, self.work_so_far());
            let proof = Width::Proof { work: rung.most_work, ceiling: floor + rung.height };
            if self.run(context, rung.direction, proof, best, monitor)? == NodeState::Closed {
                return Ok(NodeState::Closed);
            }
            self.record.ladder.note(rung, gap, self.record.work_needed);
        }
        Ok(NodeState::Open)
    }

    fn can_run(&self, context: &Context, best: &Incumbent) -> bool {
        self.record.readiness == Readiness::Ready && !context.is_stale(best)
    }

    /// That on the root's messages included.
    fn work_so_far(&self) -> usize {
        self.record.work.saturating_add(WORK_PER_EFFORT.saturating_mul(self.record.root_effort as usize))
    }

    fn run(
        &mut self,
        context: &Context,
        direction: Direction,
        width: Width,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if !self.can_run(context, best) {
            return Ok(NodeState::Open);
        }
        let allowance = Allowance { width, work_on_stairs: self.work_so_far().saturating_mul(STAIRS_WORK_RATIO) };
        let way = &mut self.ways[direction as usize];
        let findings = match self.passes.run(context, way, allowance, best, monitor) {
            // With more threads, the search starts again on one, for which the memory may do.
            Err(Stop::Memory) if context.threads == 1 => {
                *self = Self { record: Record { readiness: Readiness::Unusable, ..self.record }, ..Self::default() };
                return Ok(NodeState::Open);
            }
            findings => findings?,
        };
        self.record.work_needed = findings.work_needed;
        self.record.work = self.record.work.saturating_add(findings.work);
        context.report(best, findings.bound, monitor);

        if findings.bound >= best.cutoff() {
            return Ok(NodeState::Closed);
        }
        if best.is_proved_by(findings.bound) {
            best.settle_for(findings.bound);
            return Ok(NodeState::Closed);
        }
        if findings.is_final {
            self.record.readiness = Readiness::Unusable;
        }
        Ok(NodeState::Open)
    }
}
