//! One thread's workspace for nodes, and the rounds that raise a node's bound.
//!
//! `refine`, `flows` and `split` add the rest of the work on a node.

use crate::faces::Problem;
use crate::math::{Interval, Piece};
use crate::runtime::{Buffer, Jagged, Step, Stop, Watch};
use crate::search::chain::Rows;
use crate::search::heuristics::decode::Decoder;
use crate::search::heuristics::fusion::Fusion;
use crate::search::incumbent::Incumbent;
use crate::search::labels::Labeller;
use crate::search::messages::Messages;
use crate::search::messages::kernel::Kernel;
use crate::search::node::Node;
use crate::search::propagation::propagate;
use crate::search::relaxation::Relaxation;
use crate::search::sweep::{Course, Sweep, Swept};

/// Messages have stalled when a round gains less than this share of the gap.
const STALLED: f64 = 0.012;
const STALLED_AT_ROOT: f64 = 0.004;
const STALLED_ON_BUCKETS: f64 = 0.04;
/// From this many labels for each face, a round takes longer than a look for a flow.
const LONG_LISTS: usize = 100;
/// Dropping deleted labels takes as long as several rounds, so it waits until only this share is alive.
const WORTH_COMPACTING: f64 = 0.45;

/// What every node of a search shares.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub problem: &'a Problem,
    /// The reduced costs. A flow costs `base` plus their sum.
    pub costs: &'a Jagged<Piece>,
    pub base: f64,
    /// Propagated ranges that hold every flow worth finding.
    pub ranges: &'a [Interval],
    /// The incumbent's cost when the search began, which bounds every cost in it.
    pub scale: f64,
    pub kernel: Kernel,
    /// Whether the costs are the true ones, so that the incumbent's is worth reporting.
    pub is_true: bool,
}

impl Setting<'_> {
    /// Whether rounding at the scale of this search could now hide a better flow.
    pub fn is_stale(&self, best: &Incumbent) -> bool {
        best.has_outgrown(self.scale)
    }

    pub fn report(&self, best: &Incumbent, bound: f64, watch: &Watch) {
        let rounding = if self.scale < f64::INFINITY { 1e-13 * self.scale } else { 0.0 };
        watch.note_bound(self.problem.bound_from((bound - rounding).min(best.cutoff())));
        if self.is_true {
            watch.note_cost(self.problem.constant + best.cost + self.problem.rounding);
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Desk {
    pub best: Incumbent,
    /// Labels visited and the like. Unlike time, it is the same in every run, so the search may steer by it.
    pub effort: u64,
    pub most_labels: usize,
    /// Whether some method was given up for lack of memory.
    pub is_cramped: bool,
    /// The child that is being worked on.
    pub node: Node,
    pub messages: Messages,
    pub relaxation: Relaxation,
    pub rows: Rows,
    /// By label of a tightened node: how far its belief lies above its face's level.
    pub excesses: Buffer<f64>,
    pub decoder: Decoder,
    pub fusion: Fusion,
    pub labeller: Labeller,
    sweep: Sweep,
    pub labels: Jagged<Interval>,
    notes: Jagged<f64>,
    parents: Buffer<u32>,
    pub values: Buffer<i64>,
    pub scores: Buffer<f64>,
}

impl Desk {
    /// How far the node is from being closed. Without an incumbent, the bound itself gives the scale.
    pub fn gap(&self, node: &Node) -> f64 {
        if self.best.cost < f64::INFINITY { self.best.cutoff() - node.bound } else { node.bound.abs() }
    }

    /// Passes messages on the present labels, dropping those that are deleted, until the bound stalls.
    /// Returns false if the node holds nothing better than the incumbent.
    pub fn converge(&mut self, setting: &Setting, node: &mut Node, is_root: bool, watch: &Watch) -> Step<bool> {
        let patience = match (node.is_exact, is_root) {
            (true, true) => STALLED_AT_ROOT,
            (true, false) => STALLED,
            (false, _) => STALLED_ON_BUCKETS,
        };
        // Every node looks for a flow when it stalls. The root also does at widening intervals, and from the
        // start where its rounds are long, since every better flow shortens them.
        let is_large = node.label_count() > LONG_LISTS * setting.problem.faces();
        let (mut recent, mut next_look) =
            ([f64::NEG_INFINITY; 2], if is_root { usize::from(!is_large) * 2 } else { usize::MAX });
        self.prepare(setting, node, watch)?;
        for round in 0.. {
            let cutoff = self.best.cutoff() - setting.base;
            let bound = setting.base + self.messages.round(setting.problem, node, setting.kernel, cutoff, watch)?;
            self.effort += (node.label_count() + 20 * setting.problem.faces()) as u64;
            node.bound = node.bound.max(bound);
            let gain = (bound - recent[0]) / 2.0;
            recent = [recent[1], bound.max(recent[1])];
            if node.bound < self.best.cutoff() && (round >= next_look || gain <= patience * self.gap(node)) {
                self.look_for_flow(setting, node, watch)?;
                next_look = next_look.max(round + 1 + round / 4);
            }
            if node.bound >= self.best.cutoff() {
                return Ok(false);
            } else if is_root {
                setting.report(&self.best, node.bound, watch);
            }
            let is_done = gain <= patience * self.gap(node) || setting.is_stale(&self.best);
            if is_done || (self.messages.alive as f64) < WORTH_COMPACTING * node.label_count() as f64 {
                if !self.compact(setting, node, true, watch)? {
                    return Ok(false);
                } else if is_done {
                    break;
                }
                self.prepare(setting, node, watch)?;
            }
        }
        Ok(true)
    }

    fn prepare(&mut self, setting: &Setting, node: &Node, watch: &Watch) -> Step {
        self.most_labels = self.most_labels.max(node.label_count());
        self.effort += 4 * node.label_count() as u64;
        let scale = if setting.scale < f64::INFINITY { setting.scale } else { setting.base };
        self.messages.prepare(setting.problem, setting.costs, node, scale, watch)
    }

    /// Drops the labels outside the node's ranges, and the deleted ones. Returns false if a face is left with none.
    pub fn compact(&mut self, setting: &Setting, node: &mut Node, after_round: bool, watch: &Watch) -> Step<bool> {
        let problem = setting.problem;
        if !after_round && !propagate(problem, setting.costs, &mut node.ranges, watch)? {
            return Ok(false);
        }
        self.excesses.clear();
        self.excesses.reserve(node.label_count(), watch)?;
        let note_excess = |face: usize, label: usize| {
            if after_round {
                self.excesses.put(self.messages.beliefs[label] - node.levels[face]);
            }
        };
        node.living_labels(
            problem,
            after_round.then_some(&self.messages.wiring.costs),
            &mut self.labels,
            note_excess,
            watch,
        )?;
        self.relabel(problem, node, watch)
    }

    /// Gives the node the desk's spare labels.
    pub fn relabel(&mut self, problem: &Problem, node: &mut Node, watch: &Watch) -> Step<bool> {
        node.relabel(&mut self.labels, &mut self.notes, &mut self.parents, watch)?;
        Ok(node.fit_windows(problem))
    }

    /// Tries to settle a tightened node by exact labels and the sweep alone, within `budget`.
    pub fn settle(&mut self, setting: &Setting, node: &mut Node, budget: usize, watch: &Watch) -> Step<bool> {
        if !node.is_exact {
            match self.make_exact(setting.problem, node, budget / 8, watch)? {
                Some(true) if self.tighten(setting, node, true, watch)? => {}
                labels => return Ok(labels.is_some()),
            }
        }
        self.sweep(setting, node, budget, watch)
    }

    /// Sweeps a node whose labels are exact. Returns true if that settled it within `budget`.
    pub fn sweep(&mut self, setting: &Setting, node: &Node, budget: usize, watch: &Watch) -> Step<bool> {
        let gap = self.best.cutoff() - setting.base - node.levels.iter().sum::<f64>();
        match self.sweep_within(setting.problem, setting.costs, node, gap, budget, watch) {
            Err(Stop::Memory) => {
                self.sweep = Sweep::default();
                self.is_cramped = true;
                Ok(false)
            }
            outcome => outcome,
        }
    }

    pub fn sweep_within(
        &mut self,
        problem: &Problem,
        costs: &Jagged<Piece>,
        node: &Node,
        gap: f64,
        budget: usize,
        watch: &Watch,
    ) -> Step<bool> {
        self.most_labels = self.most_labels.max(node.label_count());
        let swept = self.sweep.run(Course { problem, costs, node, gap }, budget, watch)?;
        if swept == Swept::Found {
            self.best.offer(problem, &self.sweep.values);
        }
        Ok(swept != Swept::OutOfBudget)
    }
}
