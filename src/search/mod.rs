//! Finds the best values for a problem's faces, and proves it.
//!
//! A chain is solved outright. Anything else goes through the linear relaxation, message passing with
//! label deletion, and then branching, with the sweep taking a share of the work.

mod bound;
mod chain;
mod context;
mod heuristics;
mod incumbent;
mod labels;
mod messages;
mod node;
mod options;
mod propagation;
mod relaxation;
mod sweep;
mod tree;

pub(crate) use incumbent::Incumbent;
pub use messages::kernel::Instructions;
pub use options::Method;
pub(crate) use options::Options;

use crate::faces::{Feasibility, Problem};
use crate::math::{Interval, Piece, Sum};
use crate::runtime::{Buffer, Jagged, Step, Stop, Watch};
use context::{Desk, Setting};
use messages::kernel::Kernel;
use node::Node;
use propagation::{keep_affordable, propagate};
use tree::Branching;

/// A chain's curves may take one part in so many of the memory limit, before labels take over.
const CHAIN_SHARE: usize = 3;

/// The work of the last solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The most labels in use at once. With two rows, the linear pieces of the dynamic program.
    pub labels: u64,
    /// The nodes that branching solved, not counting the root.
    pub nodes: u64,
    /// The calls of the oracle.
    pub oracle_calls: u64,
    /// The most memory that the solver held at once.
    pub peak_bytes: u64,
}

#[derive(Clone, Copy, Debug)]
struct Tactics {
    pub method: Method,
    pub threads: usize,
    pub instructions: Instructions,
    /// Whether the problem's costs are the true ones, rather than bounds on them.
    pub is_true: bool,
}

/// What a problem's costs stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CostKind {
    /// The caller's own, so the cost of each better flow is reported.
    True,
    /// Chords under the caller's, or another stand-in.
    Surrogate,
}

impl Instructions {
    /// The widest set that this processor has.
    pub fn available() -> Self {
        Kernel::detect(Self::Avx512).instructions()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Search {
    desks: Buffer<Desk>,
    root: Node,
    ranges: Buffer<Interval>,
    costs: [Jagged<Piece>; 2],
    /// The incumbent that a run began with, or the one that its threads had found when it had to begin again.
    spare: Incumbent,
}

impl Search {
    /// Lowers `best` until nothing beats it. After a stop, `best` holds what was found, and the watch a bound.
    pub fn run(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        options: Options,
        kind: CostKind,
        statistics: &mut Statistics,
        watch: &Watch,
    ) -> Step {
        let Options { method, threads, instructions, .. } = options;
        let tactics = Tactics { method, threads, instructions, is_true: kind == CostKind::True };
        watch.note_bound(problem.bound_from(0.0));
        if tactics.method == Method::Automatic && best.cutoff() <= 0.0 {
            return Ok(());
        }
        self.spare.assign(best, watch)?;
        let outcome = self.run_on_threads(problem, best, tactics, statistics, watch);
        if outcome != Err(Stop::Memory) || self.desks.len() <= 1 {
            return outcome;
        }
        // Each thread has its own workspace. Where those do not fit, start again just as one thread would have.
        let first = std::mem::take(&mut self.spare);
        *self = Self { spare: std::mem::replace(best, first), ..Self::default() };
        let outcome = self.run_on_threads(problem, best, Tactics { threads: 1, ..tactics }, statistics, watch);
        if outcome.is_err() {
            best.offer(problem, &self.spare.values);
        }
        outcome
    }

    fn run_on_threads(
        &mut self,
        problem: &Problem,
        best: &mut Incumbent,
        tactics: Tactics,
        statistics: &mut Statistics,
        watch: &Watch,
    ) -> Step {
        self.desks.truncate(tactics.threads);
        self.desks.grow_to(1, watch)?;
        for desk in self.desks.iter_mut() {
            desk.most_labels = 0;
            desk.rows.solver.pieces = 0;
            desk.is_cramped = false;
        }
        std::mem::swap(best, &mut self.desks[0].best);
        let outcome = match tactics.method {
            Method::Automatic => self.run_automatic(problem, tactics, statistics, watch),
            Method::Paper => self.run_paper(problem, watch),
        };
        std::mem::swap(best, &mut self.desks[0].best);
        let labels = self.desks.iter().map(|desk| desk.most_labels as u64).max().filter(|&labels| labels > 0);
        statistics.labels = statistics.labels.max(labels.unwrap_or(self.desks[0].rows.solver.pieces));
        outcome
    }

    /// Narrows the problem's ranges to the values that cost at most `ceiling`, and adds to each edge's tilt what
    /// takes the linear relaxation's slope out of its cost. Returns false if no flow is left.
    pub fn relax(
        &mut self,
        problem: &mut Problem,
        ceiling: f64,
        tilts: &mut [Sum],
        watch: &Watch,
    ) -> Step<Feasibility> {
        self.desks.grow_to(1, watch)?;
        let Self { desks, ranges, costs: [costs, reduced], .. } = self;
        ranges.assign(&problem.ranges, watch)?;
        keep_affordable(&problem.costs, ranges, ceiling, costs, watch)?;
        let relaxation = &mut desks[0].relaxation;
        if !propagate(problem, costs, ranges, watch)?
            || relaxation.reduce(problem, costs, ranges, reduced, watch)? == f64::INFINITY
        {
            return Ok(Feasibility::Infeasible);
        }
        tilts.iter_mut().zip(relaxation.tilts.iter()).for_each(|(tilt, &more)| tilt.add(more));
        problem.ranges.copy_from_slice(ranges);
        Ok(Feasibility::Feasible)
    }

    fn run_paper(&mut self, problem: &Problem, watch: &Watch) -> Step {
        let (desk, root) = (&mut self.desks[0], &mut self.root);
        desk.best.gap = 0.0;
        root.ranges.assign(&problem.ranges, watch)?;
        root.begin(problem, watch)?;
        if desk.make_exact(problem, root, usize::MAX, watch)?.ok_or(Stop::Memory)? {
            desk.sweep_within(problem, &problem.costs, root, f64::INFINITY, usize::MAX, watch)?;
        }
        Ok(())
    }

    fn run_automatic(
        &mut self,
        problem: &Problem,
        tactics: Tactics,
        statistics: &mut Statistics,
        watch: &Watch,
    ) -> Step {
        if problem.is_chains_alone() {
            let Desk { rows, best, .. } = &mut self.desks[0];
            let most_pieces = || watch.ledger().limit() / CHAIN_SHARE / size_of::<Piece>();
            match rows.solve_apart(problem, best, most_pieces, watch) {
                Ok(true) => {
                    best.gap = 0.0;
                    return Ok(());
                }
                Ok(false) | Err(Stop::Memory) => *rows = Default::default(),
                Err(stop) => return Err(stop),
            }
        }
        loop {
            let scale = self.desks[0].best.cost;
            self.attempt(problem, tactics, statistics, watch)?;
            if !self.desks[0].best.has_outgrown(scale) {
                return Ok(());
            }
        }
    }

    /// Searches on the costs that a better flow could afford. It ends early if it finds a flow so much
    /// cheaper that the search should start again without the costs that it now rules out.
    fn attempt(&mut self, problem: &Problem, tactics: Tactics, statistics: &mut Statistics, watch: &Watch) -> Step {
        let Self { desks, root, ranges, costs: [costs, reduced], .. } = self;
        let desk = &mut desks[0];
        let scale = desk.best.cost;
        ranges.assign(&problem.ranges, watch)?;
        keep_affordable(&problem.costs, ranges, desk.best.cutoff(), costs, watch)?;
        if !propagate(problem, costs, ranges, watch)? {
            return Ok(());
        }
        let base = desk.relaxation.reduce(problem, costs, ranges, reduced, watch)?;
        if base == f64::INFINITY {
            return Ok(());
        }
        desk.best.offer(problem, desk.relaxation.values());
        let kernel = Kernel::detect(tactics.instructions);
        let setting = Setting { problem, costs: reduced, base, ranges, scale, kernel, is_true: tactics.is_true };
        setting.report(&desk.best, base, watch);
        if desk.best.cost == f64::INFINITY {
            desk.improve_relaxed(problem, ranges, watch)?;
        }
        if setting.is_stale(&desk.best) || base >= desk.best.cutoff() {
            return Ok(());
        }

        keep_affordable(reduced, ranges, desk.best.cutoff() - base, costs, watch)?;
        let setting = Setting { costs, ..setting };
        root.labels.clear();
        root.ranges.assign(ranges, watch)?;
        root.bound = base;
        let is_open = desk.tighten(&setting, root, true, watch)?;
        if setting.is_stale(&desk.best) || !is_open {
            return Ok(());
        }
        if let Some(split) = desk.choose_split(&setting, root, f64::NEG_INFINITY, watch)? {
            // Where there is no room for more workspaces, the first one does all the work.
            match desks.grow_to(tactics.threads, watch) {
                Ok(()) | Err(Stop::Memory) => {}
                Err(stop) => return Err(stop),
            }
            Branching { setting: &setting, desks, statistics, watch }.run(root, split)?;
        }
        Ok(())
    }
}
