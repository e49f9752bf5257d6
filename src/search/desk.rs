//! One thread's work on one node: raise its bound, look for flows, and shrink its labels.

use super::decode::Decoder;
use super::incumbent::Incumbent;
use super::kernel::Kernel;
use super::labels::Labeller;
use super::messages::Messages;
use super::node::Node;
use super::ranges::propagate;
use super::relaxation::Relaxation;
use super::rows::Rows;
use super::sweep::{Course, Sweep, Swept};
use super::tune;
use crate::faces::Problem;
use crate::math::{Interval, Piece};
use crate::runtime::{Buffer, Jagged, Step, Stop, Watch};

/// A generous figure for all that one label takes while it is worked on.
const BYTES_PER_LABEL: usize = 256;
/// A search starts again once the incumbent is this many times cheaper than the costs that it began with.
const STALE: f64 = 1e3;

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
        best.cost * STALE < self.scale
    }

    pub fn report(&self, best: &Incumbent, bound: f64, watch: &Watch) {
        let rounding = if self.scale < f64::INFINITY { 1e-13 * self.scale } else { 0.0 };
        watch.note_bound(self.problem.constant + (bound - rounding).min(best.cutoff()));
        if self.is_true {
            watch.note_cost(self.problem.constant + best.cost);
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Desk {
    pub best: Incumbent,
    /// Labels visited and the like. Unlike time, it is the same in every run, so the search may steer by it.
    pub effort: u64,
    pub most_labels: usize,
    pub messages: Messages,
    pub relaxation: Relaxation,
    pub rows: Rows,
    /// By label of a tightened node: how far its belief lies above its face's level.
    pub excesses: Buffer<f64>,
    decoder: Decoder,
    labeller: Labeller,
    sweep: Sweep,
    labels: Jagged<Interval>,
    notes: Jagged<f64>,
    parents: Buffer<u32>,
    values: Buffer<i64>,
}

impl Desk {
    /// Passes messages until they stop paying. Returns false if the node holds nothing better than the incumbent.
    pub fn tighten(&mut self, setting: &Setting, node: &mut Node, is_root: bool, watch: &Watch) -> Step<bool> {
        let problem = setting.problem;
        let is_new = node.labels.len() == 0;
        if is_new {
            node.begin(problem, watch)?;
        }
        if !self.compact(setting, node, false, watch)? {
            return Ok(false);
        }
        if is_new {
            node.quota = tune("Q0", 24.0) as usize * problem.faces();
            if !self.refine(setting, node, tune("X0", 100.0) as usize * problem.faces(), watch)? {
                return Ok(false);
            }
        }
        self.prepare(setting, node, watch)?;
        let (mut last, mut at_refinement) = (f64::NEG_INFINITY, f64::NEG_INFINITY);
        let mut next_look = if is_root { 0 } else { usize::MAX };
        let mut looks = 0;
        for round in 0.. {
            let cutoff = self.best.cutoff() - setting.base;
            let bound = self.messages.round(problem, node, setting.kernel, cutoff, watch)?;
            self.effort += (node.label_count() + 20 * problem.faces()) as u64;
            if bound == f64::INFINITY {
                return Ok(false);
            }
            node.bound = node.bound.max(setting.base + bound);
            // Without an incumbent, gains are weighed against the bound itself.
            let gap = if cutoff < f64::INFINITY { cutoff - bound } else { (setting.base + bound).abs() };
            let patience = match (node.is_exact(), is_root) {
                (true, true) => tune("SR", 0.005),
                (true, false) => tune("SN", 0.02),
                (false, true) => tune("SCR", 0.02),
                (false, false) => tune("SCN", 0.02),
            };
            let has_stalled = bound - std::mem::replace(&mut last, bound) <= patience * gap;
            if round >= next_look || has_stalled {
                self.look_for_flow(setting, node, is_root, watch)?;
                looks += 1;
                next_look = if is_root { round + 1 + (looks as f64 * tune("LK", 0.5)) as usize } else { usize::MAX };
            }
            if tune("V", 0.0) > if is_root { 0.0 } else { 1.0 } {
                eprintln!(
                    "{round:3} w{} labels {} alive {} bound {:.2} gap {:.3} t {:?}",
                    node.width,
                    node.label_count(),
                    self.messages.alive,
                    setting.base + bound,
                    self.best.cost - setting.base - bound,
                    super::clock()
                );
            }
            if is_root {
                setting.report(&self.best, node.bound, watch);
            }
            if node.bound >= self.best.cutoff() || setting.is_stale(&self.best) {
                return Ok(node.bound < self.best.cutoff());
            }
            let has_stalled = has_stalled && self.best.cutoff() - setting.base > cutoff - 0.1 * gap
                || cutoff == f64::INFINITY && has_stalled;
            let has_shrunk = (self.messages.alive as f64) < tune("CP", 0.6) * node.label_count() as f64;
            if !has_stalled && !has_shrunk {
                continue;
            }
            if !self.compact(setting, node, true, watch)? {
                return Ok(false);
            }
            if has_stalled && node.is_exact() {
                break;
            }
            if !node.is_exact() && (has_stalled || 2 * node.label_count() <= node.quota && tune("EAGER", 0.0) > 0.0) {
                let pays = bound - at_refinement > tune(if is_root { "PR" } else { "PN" }, 0.3) * gap
                    && (is_root || at_refinement > f64::NEG_INFINITY);
                if has_stalled && pays {
                    node.quota = node.quota.max(affordable(tune("GR", 2.2), node.label_count(), watch));
                }
                let width = node.width;
                if !self.refine(setting, node, (tune("XQ", 2.0) * node.quota as f64) as usize, watch)? {
                    return Ok(false);
                } else if node.width == width && has_stalled {
                    break;
                }
                at_refinement = bound;
            }
            self.prepare(setting, node, watch)?;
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
    fn compact(&mut self, setting: &Setting, node: &mut Node, after_round: bool, watch: &Watch) -> Step<bool> {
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

    fn relabel(&mut self, problem: &Problem, node: &mut Node, watch: &Watch) -> Step<bool> {
        node.relabel(&mut self.labels, &mut self.notes, &mut self.parents, watch)?;
        Ok(node.fit_windows(problem))
    }

    /// Replaces the buckets with exact labels if there are at most `budget`, and otherwise splits them.
    fn refine(&mut self, setting: &Setting, node: &mut Node, budget: usize, watch: &Watch) -> Step<bool> {
        if let Some(has_labels) = self.make_exact(setting.problem, node, budget, watch)? {
            return Ok(has_labels);
        }
        let width = node.split(setting.problem, affordable(1.0, node.quota, watch), &mut self.labels, watch)?;
        if std::mem::replace(&mut node.width, width) == width {
            return Ok(true);
        }
        self.relabel(setting.problem, node, watch)
    }

    /// Returns `None` if there are too many exact labels, and otherwise whether every face has one.
    pub fn make_exact(
        &mut self,
        problem: &Problem,
        node: &mut Node,
        budget: usize,
        watch: &Watch,
    ) -> Step<Option<bool>> {
        let budget = affordable(1.0, budget, watch);
        match self.labeller.find(problem, &node.ranges, &node.labels, budget, &mut self.labels, watch) {
            Ok(true) => self.relabel(problem, node, watch).map(Some),
            Ok(false) => Ok(None),
            Err(Stop::Memory) => {
                self.labeller = Labeller::default();
                Ok(None)
            }
            Err(stop) => Err(stop),
        }
    }

    /// Decodes the messages, and repairs and improves the result as far as it looks worth it.
    fn look_for_flow(&mut self, setting: &Setting, node: &Node, is_root: bool, watch: &Watch) -> Step {
        let (problem, before) = (setting.problem, self.best.cost);
        self.decoder.decode(problem, setting.costs, node, &self.messages.wiring.costs, watch)?;
        let mut cost = self.best.offer(problem, &self.decoder.values);
        self.values.assign(&self.decoder.values, watch)?;
        if !node.is_exact() || cost == f64::INFINITY {
            self.decoder.choose_lines(problem, setting.costs, watch)?;
            self.relaxation.repair(problem, setting.ranges, &self.values, &self.decoder.lines, watch)?;
            self.values.assign(self.relaxation.values(), watch)?;
            cost = self.best.offer(problem, &self.values);
        }
        let is_promising =
            cost - node.bound < tune(if is_root { "IR" } else { "IN" }, 1.5) * (before - node.bound) && cost != before;
        if is_promising || cost == f64::INFINITY {
            self.improve(problem, setting.ranges, watch)?;
        }
        if tune("V", 0.0) > 2.0 {
            eprintln!("   decode {cost} best {} t {:?}", self.best.cost, super::clock());
        }
        Ok(())
    }

    /// Offers the relaxation's answer, and what re-solving its rows makes of it.
    pub fn improve_relaxed(&mut self, problem: &Problem, ranges: &[Interval], watch: &Watch) -> Step {
        self.values.assign(self.relaxation.values(), watch)?;
        self.improve(problem, ranges, watch)
    }

    fn improve(&mut self, problem: &Problem, ranges: &[Interval], watch: &Watch) -> Step {
        let outcome = self.rows.improve(problem, ranges, &mut self.values, watch);
        self.best.offer(problem, &self.values);
        outcome
    }

    /// Tries to settle a tightened node by exact labels and the sweep alone, within `budget`.
    pub fn settle(&mut self, setting: &Setting, node: &mut Node, budget: usize, watch: &Watch) -> Step<bool> {
        if !node.is_exact() {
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

/// `factor * labels`, or as many labels as a quarter of the memory limit holds.
fn affordable(factor: f64, labels: usize, watch: &Watch) -> usize {
    let wanted = (factor * labels as f64) as usize;
    match watch.ledger().affords(wanted.saturating_mul(4 * BYTES_PER_LABEL)) {
        true => wanted,
        false => watch.ledger().limit() / (4 * BYTES_PER_LABEL),
    }
}
