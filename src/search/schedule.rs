//! Decides which method of the search runs when, and how much work it gets. No other file of the search does. Each
//! method decides only how to spend its own share, and `docs/method/schedule.md` lists all the budgets.
//!
//! Each step below ends the search if it shows that no flow beats the incumbent:
//!
//! 1. On a grid of two rows, whose faces are one [chain](super::chain), the dynamic programs for a chain run.
//! 2. The root's linear [relaxation](super::relaxation) gives the reduced costs that all later steps work on.
//! 3. Under the caller's cutoff, a coarse bound gets a quick try.
//! 4. Messages raise the root's [bound](super::bound), on ever finer labels. After each set of buckets, the
//!    [zones](super::zones) get a *try*: beam searches for a better flow, and then a proof that may give up. Where
//!    only packs and vehicles keep a short problem open, the [integer search](super::integer) takes turns with them.
//! 5. Further tries of the zones, the [tree](super::tree) and the root's [sweep] share the work.
//!
//! The shares are counts of work and never times, so a search takes the same course on every machine.

use super::bound::Refinement;
use super::chain::{ChainProgram, SeparateChains};
use super::context::{Context, Request};
use super::incumbent::Incumbent;
use super::integer::IntegerSearch;
use super::messages::Direction;
use super::node::{Node, NodeState, Origin};
use super::options::Method;
use super::propagation::remove_values_above;
use super::relaxation::RootRelaxation;
use super::statistics::{EndedBy, Statistics};
use super::sweep;
use super::tree::{Split, Tree, Worker};
use super::zones::{Width, ZoneSearch};
use crate::faces::{ListsByTerm, Problem};
use crate::math::Piece;
use crate::mechanism::Mechanism;
use crate::runtime::{Buffer, Monitor, Step, Stop};
use crate::tuning::chain::PACK_MERGES_BEFORE_INTEGER_SEARCH;
use crate::tuning::schedule::{
    CHEAP_TRIES, DEEPENING_WORK_GROWTH, EFFORT_PER_SWEEP_STEP, FIRST_BEAM_WIDTH, FIRST_SWEEP_EFFORT_PER_LABEL,
    INTEGER_WORK_RATIO, LEADING_ZONES_HEAD_START, LEADING_ZONES_WORK_RATIO, MOST_BEAM_DOUBLINGS, PROOF_WORK_RATIO,
    SHARED_STAIRS_WORK_RATIO, STAIRS_WORK_RATIO, SWEEP_EFFORT_GROWTH, TRIES_BEFORE_DEEPENING, ZONES_WORK_RATIO,
};
use crate::tuning::zones::WORK_PER_EFFORT;

/// The methods of the search, each with the memory that it keeps from one search to the next.
#[derive(Debug, Default)]
pub(super) struct Methods {
    chains: SeparateChains,
    pub relaxation: RootRelaxation,
    /// The root's reduced costs, without the values whose reduced cost alone reaches the cutoff.
    kept_costs: ListsByTerm<Piece>,
    root: Node,
    zones: ZoneSearch,
    integer: IntegerSearch,
    /// The workspace of each thread. The first is the calling thread's, and solves the root.
    workers: Buffer<Worker>,
}

impl Methods {
    /// Lowers `best` until no flow beats it.
    pub fn run(
        &mut self,
        request: Request,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        let problem = request.problem;
        self.workers.truncate(request.options.threads);
        if request.options.method == Method::Paper {
            statistics.ended_by = EndedBy::Sweep;
            return sweep::solve_unpruned(problem, best, statistics, monitor);
        }

        if let Some(program) = chain_program_for(problem, monitor) {
            statistics.ended_by = EndedBy::TwoRows;
            if self.chains.solve(program, problem, best, statistics, monitor)?.is_closed() {
                return Ok(());
            }
        }

        self.workers.grow_to(1, monitor)?;
        self.workers.iter_mut().for_each(|worker| worker.solver.forget_last_search());
        let outcome = loop {
            let scale = best.cost_to_beat();
            let outcome = self.search_from_relaxation(request, best, statistics, monitor);
            if outcome.is_err() || !best.has_outgrown(scale) {
                break outcome;
            }
        };
        statistics.note_labels(self.take_label_count());
        outcome
    }

    /// Runs steps 2 to 5. They end early at a flow so much cheaper than the last that rounding at the old scale
    /// could hide a better one, and the search then has to start again.
    fn search_from_relaxation(
        &mut self,
        request: Request,
        best: &mut Incumbent,
        statistics: &mut Statistics,
        monitor: &Monitor,
    ) -> Step {
        let Self { relaxation, kept_costs, root, zones, integer, workers, .. } = self;
        statistics.ended_by = EndedBy::Relaxation;
        let base = relaxation.solve(request.problem, best.cutoff(), monitor)?;
        if base == f64::INFINITY {
            return Ok(());
        }

        let context = Context::new(request, relaxation, base, best.cost_to_beat());
        best.offer(request.problem, relaxation.values());
        context.report(best, base, monitor);
        if !best.is_feasible() {
            workers[0].solver.improve(&context, relaxation.values(), best, monitor)?;
        }
        if context.is_stale(best) || base >= best.cutoff() {
            return Ok(());
        }

        remove_values_above(context.costs, context.ranges, best.cutoff() - base, kept_costs, monitor)?;
        let context = &Context { costs: kept_costs, ..context };
        root.reset(context.ranges, base, monitor)?;
        zones.begin();
        integer.begin();
        let outcome =
            Schedule { context, root, zones, integer, workers, best, statistics, monitor, zone_tries: 0 }.run();
        statistics.nodes += integer.solved_count();
        outcome
    }

    /// The most labels in use at once. A search that needed none counts the pieces of its rows' dynamic programs.
    fn take_label_count(&mut self) -> usize {
        let most_labels = self.workers.iter().map(|worker| worker.solver.most_labels()).max().unwrap_or(0);
        if most_labels > 0 { most_labels } else { self.workers[0].solver.take_piece_count() }
    }
}

/// The dynamic program for step 1, if the problem consists of chains alone.
fn chain_program_for(problem: &Problem, monitor: &Monitor) -> Option<ChainProgram> {
    if !problem.is_chains_alone() {
        return None;
    }
    if problem.has_multiples_on_edges() && monitor.may_use(Mechanism::PackProgram) {
        let most_merges = if IntegerSearch::suits(problem) { PACK_MERGES_BEFORE_INTEGER_SEARCH } else { usize::MAX };
        return Some(ChainProgram::Packs { most_merges });
    }
    monitor.may_use(Mechanism::ChainProgram).then_some(ChainProgram::Plain)
}

/// Steps 3 to 5, on one root whose relaxation is solved.
struct Schedule<'a, 'm> {
    context: &'a Context<'a>,
    root: &'a mut Node,
    zones: &'a mut ZoneSearch,
    integer: &'a mut IntegerSearch,
    workers: &'a mut Buffer<Worker>,
    best: &'a mut Incumbent,
    statistics: &'a mut Statistics,
    monitor: &'a Monitor<'m>,
    /// The number of tries that the zones have begun on this root.
    zone_tries: usize,
}

impl Schedule<'_, '_> {
    fn run(mut self) -> Step {
        if self.try_coarse_bound()?.is_closed() || self.bound_root()?.is_closed() || self.is_stale() {
            return Ok(());
        }

        let Self { context, monitor, .. } = self;
        let solver = &mut self.workers[0].solver;
        self.statistics.ended_by = EndedBy::Relaxation;
        let Some(split) = solver.choose_split(context, self.root, Origin::Root, self.best, monitor)? else {
            return Ok(());
        };
        if self.can_use_zones()? {
            self.zones.take_cost_to_go(context, self.root, &mut self.workers[0].solver.bounder, monitor)?;
        }
        self.search_below_root(split)
    }

    /// Step 3. The caller's cutoff may lie far under the optimum, and a coarse bound then proves that quickly. It is
    /// not tried if a stronger bound than the relaxation's has already fallen short of the cutoff.
    fn try_coarse_bound(&mut self) -> Step<NodeState> {
        let Self { context, monitor, .. } = *self;
        let is_promising =
            self.best.is_over_callers_cutoff() && monitor.bound() <= context.problem.bound_from(context.base);
        if !(is_promising && monitor.may_use(Mechanism::CoarseBound)) {
            return Ok(NodeState::Open);
        }
        self.statistics.ended_by = EndedBy::MessagePassing;
        self.workers[0].solver.bounder.coarse_bound(context, self.best, monitor)
    }

    /// Step 4: labels the root, and raises its bound until finer labels no longer pay.
    fn bound_root(&mut self) -> Step<NodeState> {
        let Self { context, monitor, .. } = *self;
        self.statistics.ended_by = EndedBy::MessagePassing;
        if self.workers[0].solver.bounder.begin(context, self.root, monitor)?.is_closed() {
            return Ok(NodeState::Closed);
        }

        // A problem has moves if its grid has no capacities, and paths in a few directions reach every exact label.
        // Those labels are few, and nearly always close the root without the zones. On any other problem the zones
        // serve in place of exact labels, so the loop only ever splits the buckets.
        while !self.root.is_exact
            && context.problem.moves.is_empty()
            && self.can_use_zones()?
            && monitor.may_use(Mechanism::EarlyZones)
        {
            let bounder = &mut self.workers[0].solver.bounder;
            let state = bounder.pass_messages(context, self.root, Origin::Root, self.best, monitor)?;
            if state.is_closed() || self.is_stale() {
                return Ok(state);
            }
            let state = self.try_zones_on_buckets()?;
            if state.is_closed() || self.is_stale() {
                return Ok(state);
            }
            match self.split_buckets_for_zones()? {
                Refinement::Finer => {}
                Refinement::Declined => return Ok(NodeState::Open),
                Refinement::Closed => return Ok(NodeState::Closed),
            }
        }
        self.workers[0].solver.bounder.raise_bound(context, self.root, Origin::Root, self.best, monitor)
    }

    /// Gives the zones a try with the cost-to-go from the root's present buckets. The first buckets are too coarse for
    /// a proof, so the first try only looks for a flow, and only if none is known.
    fn try_zones_on_buckets(&mut self) -> Step<NodeState> {
        if self.zone_tries == 0 && self.best.is_feasible() {
            self.zone_tries += 1;
            return Ok(NodeState::Open);
        }
        self.zones.take_cost_to_go(self.context, self.root, &mut self.workers[0].solver.bounder, self.monitor)?;
        self.statistics.ended_by = EndedBy::Zones;
        let state = self.run_zone_beams()?;
        if state.is_closed() || self.zone_tries == 1 || !self.best.is_feasible() {
            return Ok(state);
        }
        self.run_zone_proofs()
    }

    /// Splits the root's best buckets. The work of a proof by zones grows as a power of the gap, so their first tries
    /// get finer buckets even where the present ones seem to hide little.
    fn split_buckets_for_zones(&mut self) -> Step<Refinement> {
        self.statistics.ended_by = EndedBy::MessagePassing;
        let is_forced = self.zones.is_ready() && self.zone_tries < TRIES_BEFORE_DEEPENING;
        let bounder = &mut self.workers[0].solver.bounder;
        bounder.rounds.proof_work = self.zones.proof_work();
        let error = bounder.assess_buckets(self.root, self.best);
        let error = if is_forced { error.intolerable() } else { error };
        bounder.split_buckets(self.context.problem, self.root, error, self.monitor)
    }

    /// Step 5, for a root that is still open and is to be split at `split`.
    fn search_below_root(&mut self, split: Split) -> Step {
        // Where there is no memory for more workspaces, the first one does all the work.
        match self.workers.grow_to(self.context.threads, self.monitor) {
            Ok(()) | Err(Stop::Memory) => {}
            Err(stop) => return Err(stop),
        }
        let mut tree = Tree::new(self.root, split, self.monitor)?;
        let outcome = self.share_work(&mut tree);
        self.statistics.nodes += tree.solved_count();
        outcome
    }

    /// Runs the zones, the tree and the root's sweep in turn, until one of them closes the root.
    ///
    /// The zones get most of the work, because on a few rows they nearly always end first. The sweep carries the
    /// polynomial guarantee: on a polynomial grid it succeeds within a polynomial budget, and its budget grows with
    /// the tree's effort, so it limits the whole search.
    fn share_work(&mut self, tree: &mut Tree) -> Step {
        let Self { context, monitor, .. } = *self;
        let mut effort_at_next_sweep = FIRST_SWEEP_EFFORT_PER_LABEL * self.root.label_count() as u64;
        let mut zone_work = 0;
        while !tree.is_done() && !self.is_stale() {
            self.check_memory_of_workers()?;
            if self.best.is_proved_by(tree.bound()) {
                self.best.settle_for(tree.bound());
                break;
            }

            if self.zones.is_ready() && zone_work <= self.zone_allowance(tree.effort()) {
                if self.try_zones_on_solved_root()?.is_closed() {
                    break;
                }
                zone_work = self.zones.work();
                continue;
            }

            self.statistics.ended_by = EndedBy::Branching;
            tree.grow(context, self.workers, self.best, monitor)?;
            context.report(self.best, tree.bound(), monitor);

            if tree.effort() >= effort_at_next_sweep && !tree.is_done() && monitor.may_use(Mechanism::RootSweep) {
                effort_at_next_sweep = SWEEP_EFFORT_GROWTH * tree.effort();
                if self.sweep_root(tree.effort())?.is_closed() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The work that the zones may have done in all, once the tree has spent this effort.
    fn zone_allowance(&self, tree_effort: u64) -> usize {
        let tree_work = WORK_PER_EFFORT.saturating_mul(tree_effort as usize);
        if self.best.is_feasible() {
            tree_work.saturating_mul(LEADING_ZONES_WORK_RATIO).saturating_add(LEADING_ZONES_HEAD_START)
        } else {
            tree_work.saturating_mul(ZONES_WORK_RATIO)
        }
    }

    /// Gives the zones a try with the cost-to-go from the root's last messages.
    fn try_zones_on_solved_root(&mut self) -> Step<NodeState> {
        self.statistics.ended_by = EndedBy::Zones;
        if self.run_zone_beams()?.is_closed() {
            return Ok(NodeState::Closed);
        }
        self.run_zone_proofs()
    }

    /// Begins a try with beam searches that are twice as wide as the last try's.
    ///
    /// A backward beam knows the demand that is to come, and seldom meets a dead end. So the first tries go only
    /// backward if that finds a flow, and they skip the beams altogether beside a good start from the caller. Once
    /// the two halves of the deepening have met, its steps find better flows sooner than wider beams would.
    fn run_zone_beams(&mut self) -> Step<NodeState> {
        let beam = Width::Beam { zones: FIRST_BEAM_WIDTH << self.zone_tries.min(MOST_BEAM_DOUBLINGS) };
        self.zone_tries += 1;
        let is_cheap_try = self.zone_tries <= CHEAP_TRIES;
        let is_needless =
            (is_cheap_try && self.best.is_trusted()) || (self.zones.have_halves_met() && self.best.is_feasible());
        if is_needless || !self.monitor.may_use(Mechanism::ZoneBeams) {
            return Ok(NodeState::Open);
        }
        let state = self.run_zones(Direction::Backward, beam)?;
        if state.is_closed() || (is_cheap_try && self.best.is_feasible()) {
            return Ok(state);
        }
        self.run_zones(Direction::Forward, beam)
    }

    /// Ends a try with proofs. The first tries aim straight at the cutoff, which nearly always succeeds. Later ones
    /// use iterative deepening, until the work has grown enough for the next beams to be cheap beside it.
    fn run_zone_proofs(&mut self) -> Step<NodeState> {
        let work_so_far = self.zones.work_with_messages();
        if self.zone_tries > TRIES_BEFORE_DEEPENING && self.monitor.may_use(Mechanism::Deepening) {
            let most_work = work_so_far.saturating_mul(DEEPENING_WORK_GROWTH);
            self.zones.allow_for_stairs(self.stairs_work_ratio());
            let state = self.zones.deepen(self.context, most_work, self.best, self.monitor)?;
            return self.continue_integer_search(state);
        }
        self.run_zones(Direction::Backward, Width::proof(work_so_far.saturating_mul(PROOF_WORK_RATIO)))
    }

    fn run_zones(&mut self, direction: Direction, width: Width) -> Step<NodeState> {
        self.zones.allow_for_stairs(self.stairs_work_ratio());
        let state = self.zones.run(self.context, direction, width, self.best, self.monitor)?;
        self.continue_integer_search(state)
    }

    /// The multiple of all work so far that the zones' strict passes may take. They get little if the integer search
    /// can take turns with them.
    fn stairs_work_ratio(&self) -> usize {
        if self.can_use_integer_search() { SHARED_STAIRS_WORK_RATIO } else { STAIRS_WORK_RATIO }
    }

    /// Gives the integer search its share of the work, if the zones have just left the root in this `state` and only
    /// the stairs keep it open.
    fn continue_integer_search(&mut self, state: NodeState) -> Step<NodeState> {
        if state.is_closed() || !self.zones.has_solved_without_stairs() || !self.can_use_integer_search() {
            return Ok(state);
        }
        let most_work = self.zones.work_with_messages().saturating_mul(INTEGER_WORK_RATIO);
        self.statistics.ended_by = EndedBy::Branching;
        let state = self.integer.run(self.context, &self.root.ranges, most_work, self.best, self.monitor)?;
        if !state.is_closed() {
            self.statistics.ended_by = EndedBy::Zones;
        }
        Ok(state)
    }

    fn can_use_integer_search(&self) -> bool {
        self.integer.is_usable()
            && IntegerSearch::suits(self.context.problem)
            && self.monitor.may_use(Mechanism::IntegerSearch)
    }

    /// Sweeps the root with a budget that is a fixed share of the tree's effort so far.
    fn sweep_root(&mut self, tree_effort: u64) -> Step<NodeState> {
        self.statistics.ended_by = EndedBy::Sweep;
        let budget = (tree_effort / EFFORT_PER_SWEEP_STEP) as usize;
        self.workers[0].solver.sweep_root(self.context, self.root, budget, self.best, self.monitor)
    }

    /// Whether the zones can run on this problem. The first call plans their elimination orders.
    fn can_use_zones(&mut self) -> Step<bool> {
        Ok(self.monitor.may_use(Mechanism::Zones) && self.zones.prepare(self.context, self.monitor)?)
    }

    /// Whether the incumbent has become so much cheaper that the search has to start again from step 2.
    fn is_stale(&self) -> bool {
        self.context.is_stale(self.best)
    }

    /// Stops the search if one of several workers has given up a method for lack of memory. One thread alone might
    /// have had room for it, and the flow must not depend on the number of threads, so the search starts again on one.
    fn check_memory_of_workers(&self) -> Step {
        let is_crowded = self.workers.len() > 1 && self.workers.iter().any(|worker| worker.solver.ran_out_of_memory());
        if is_crowded { Err(Stop::Memory) } else { Ok(()) }
    }
}
