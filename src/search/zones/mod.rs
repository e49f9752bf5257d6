//! An exact dynamic program for a few rows, on whole regions of values rather than on labels.
//!
//! The *frontier* is the faces so far that still have a neighbour to come. The least cost of reaching its values is
//! piecewise linear, and each piece is a [`zone`]. A [`pass`] carries a *layer* of zones from face to face:
//!
//! | part | what it does |
//! |---|---|
//! | [`route`] | orders the faces, and says which enters and which leaves in each turn |
//! | [`children`] | plays a turn on one zone: it pays the [`dues`], climbs their [`stairs`], and drops the [`leaving`] face |
//! | [`outlook`] | bounds what lies ahead of a child, and trims it to what could beat the incumbent |
//! | [`envelope`] | drops what other zones reach more cheaply |
//! | [`beam`] | keeps the best children, where there are too many |
//! | [`passes`] | follows a pass that leaves out the stairs with exact ones |
//!
//! A narrow pass finds good flows, and one that never drops a zone proves the best. This file chooses between them.

mod beam;
mod children;
mod dues;
mod envelope;
mod frontier;
mod growth;
mod leaving;
mod linear;
mod outlook;
mod overlaps;
mod pass;
mod passes;
mod region;
mod relay;
mod route;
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
use crate::runtime::{Buffer, Step, Stop, Watch};
use crate::tuning::zones::{
    CHEAP_PROOF_WORK_RATIO, CHEAP_TRIES, FIRST_BEAM_WIDTH, FORWARD_HANDICAP, HEAD_START, LEADING_WORK_RATIO,
    MOST_BEAM_DOUBLINGS, MOST_SLOTS_TO_LEAD, PROOF_WORK_RATIO, SHORT_PROOF_WORK_PER_FACE, WORK_PER_EFFORT, WORK_RATIO,
};
use passes::{Allowance, Findings, Passes};
use route::Route;
use trail::Width;

/// The values of a zone are doubles, in which the sum of two must be exact.
const WIDEST_WINDOW: i64 = 1 << 52;

/// The passes for each size of frontier. Their loops have fixed lengths, which makes them several times faster.
#[derive(Debug, Default)]
struct PassesBySlots {
    two: Buffer<Passes<2, 3>>,
    three: Buffer<Passes<3, 4>>,
    four: Buffer<Passes<4, 5>>,
    five: Buffer<Passes<5, 6>>,
    seven: Buffer<Passes<7, 8>>,
}

/// A route, and the root with messages that look along it.
#[derive(Debug, Default)]
struct Way {
    route: Route,
    node: Node,
    /// About how many zones a proof would have, by the last beam.
    zones_needed: f64,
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

    pub fn is_usable(&mut self, context: &Context, watch: &Watch) -> Step<bool> {
        if self.record.readiness == Readiness::Unplanned {
            let problem = context.problem;
            let mut fits =
                (0..problem.faces()).all(|face| context.ranges[problem.own_term(face)].width() <= WIDEST_WINDOW);
            for (way, direction) in self.ways.iter_mut().zip([Direction::Forward, Direction::Backward]) {
                fits = fits && !way.route.plan(problem, direction, watch)?.is_exceeded();
            }
            self.record.readiness = if fits { Readiness::Ready } else { Readiness::Unusable };
        }
        Ok(self.record.readiness == Readiness::Ready)
    }

    /// Takes the outlook from a root on which the rounds have stalled, unless it has done so since.
    pub fn look_from(&mut self, context: &Context, root: &Node, bounder: &mut Bounder, watch: &Watch) -> Step {
        if std::mem::replace(&mut self.record.root_effort, bounder.rounds.effort) == bounder.rounds.effort {
            return Ok(());
        }
        let [forward, backward] = &mut self.ways;
        forward.node.assign(root, watch)?;
        // If that finds the root empty, so will the next round.
        if bounder.turn_around(context, &mut backward.node, watch)?.is_infeasible() {
            self.record.readiness = Readiness::Unusable;
        }
        Ok(())
    }

    /// A try while the outlook is still getting better. The first only looks for a flow.
    pub fn try_early(&mut self, context: &Context, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        let state = self.run_beams(context, best, watch)?;
        if state == NodeState::Closed || self.record.tries == 1 || !best.is_feasible() {
            return Ok(state);
        }
        self.run_proof(context, best, watch)
    }

    /// Whether the tree has had its share of the work.
    pub fn is_due(&self, tree_effort: u64, best: &Incumbent) -> bool {
        let is_leading = self.ways[0].route.slots <= MOST_SLOTS_TO_LEAD && best.is_feasible();
        let tree_work = WORK_PER_EFFORT.saturating_mul(tree_effort as usize);
        let allowed = if is_leading {
            tree_work.saturating_mul(LEADING_WORK_RATIO).saturating_add(HEAD_START)
        } else {
            tree_work.saturating_mul(WORK_RATIO)
        };
        self.record.readiness == Readiness::Ready && self.record.work_to_share <= allowed
    }

    /// A try on the last outlook.
    pub fn try_again(&mut self, context: &Context, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        // A root that had exact labels from the start has little gap left, and a good flow.
        let short_proof = Width::Proof { work: SHORT_PROOF_WORK_PER_FACE.saturating_mul(context.problem.faces()) };
        let is_closed = (self.record.tries == 0
            && self.run(context, Direction::Backward, short_proof, best, watch)? == NodeState::Closed)
            || self.run_beams(context, best, watch)? == NodeState::Closed
            || self.run_proof(context, best, watch)? == NodeState::Closed;
        self.record.work_to_share = self.record.work;
        Ok(if is_closed { NodeState::Closed } else { NodeState::Open })
    }

    /// Each try's beams are twice as wide as the last. Going backward, a beam knows the demand that is to come, and
    /// seldom meets a dead end. So the first tries go only that way, if it finds a flow.
    fn run_beams(&mut self, context: &Context, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        let beam = Width::Beam { zones: FIRST_BEAM_WIDTH << self.record.tries.min(MOST_BEAM_DOUBLINGS) };
        self.record.tries += 1;
        self.ways[Direction::Forward as usize].zones_needed = f64::INFINITY;
        let state = self.run(context, Direction::Backward, beam, best, watch)?;
        if state == NodeState::Closed || (self.record.tries <= CHEAP_TRIES && best.is_feasible()) {
            return Ok(state);
        }
        self.run(context, Direction::Forward, beam, best, watch)
    }

    /// It may take several times all the work so far, since one that gives up does so early.
    fn run_proof(&mut self, context: &Context, best: &mut Incumbent, watch: &Watch) -> Step<NodeState> {
        let [forward, backward] = &self.ways;
        let is_forward_easier = FORWARD_HANDICAP * forward.zones_needed < backward.zones_needed;
        let [easier, other] = if is_forward_easier {
            [Direction::Forward, Direction::Backward]
        } else {
            [Direction::Backward, Direction::Forward]
        };

        let is_cheap = self.record.tries <= CHEAP_TRIES;
        let times = if is_cheap { CHEAP_PROOF_WORK_RATIO } else { PROOF_WORK_RATIO };
        let proof = Width::Proof { work: self.work_so_far().saturating_mul(times) };
        let state = self.run(context, easier, proof, best, watch)?;
        // The beams can be wrong about that by ten times.
        if state == NodeState::Closed || is_cheap { Ok(state) } else { self.run(context, other, proof, best, watch) }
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
        watch: &Watch,
    ) -> Step<NodeState> {
        if self.record.readiness != Readiness::Ready || context.is_stale(best) {
            return Ok(NodeState::Open);
        }
        let allowance = Allowance { width, work_on_stairs: self.work_so_far().saturating_mul(PROOF_WORK_RATIO) };
        let way = &mut self.ways[direction as usize];
        let findings = match self.passes.run(context, way, allowance, best, watch) {
            // With more threads, the search starts again on one, for which the memory may do.
            Err(Stop::Memory) if context.threads == 1 => {
                *self = Self::default();
                self.record.readiness = Readiness::Unusable;
                return Ok(NodeState::Open);
            }
            findings => findings?,
        };
        way.zones_needed = findings.zones_needed;
        self.record.work = self.record.work.saturating_add(findings.work);
        context.report(best, findings.bound, watch);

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

impl PassesBySlots {
    fn run(
        &mut self,
        context: &Context,
        way: &Way,
        allowance: Allowance,
        best: &mut Incumbent,
        watch: &Watch,
    ) -> Step<Findings> {
        // The outer face's own term has one value, and is on no route.
        let base = context.base + context.problem.fixed_freight();
        let context = &Context { base, ..*context };
        let Way { route, node, .. } = way;
        match route.slots {
            ..=2 => on_heap(&mut self.two, watch)?.run(context, node, route, allowance, best, watch),
            3 => on_heap(&mut self.three, watch)?.run(context, node, route, allowance, best, watch),
            4 => on_heap(&mut self.four, watch)?.run(context, node, route, allowance, best, watch),
            5 => on_heap(&mut self.five, watch)?.run(context, node, route, allowance, best, watch),
            _ => on_heap(&mut self.seven, watch)?.run(context, node, route, allowance, best, watch),
        }
    }
}

/// The one item of a buffer, which is made when it is first needed. All of them in place would strain a small stack.
fn on_heap<'a, T: Default>(buffer: &'a mut Buffer<T>, watch: &Watch) -> Step<&'a mut T> {
    buffer.grow_to(1, watch)?;
    Ok(&mut buffer[0])
}
