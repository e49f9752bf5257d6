//! The *integer search*: branch and bound for a short problem with packs or vehicles (`docs/method/integer.md`).
//!
//! Where stock is nearly free, millions of choices of packs and vehicles cost almost the same, and differ only in what
//! is left over. This search states the problem as an integer program, and branches on combinations of the counts that
//! have few values, as Lenstra's algorithm does. Its work then hardly depends on the size of the quantities.
//!
//! Each part imports only from those listed before it:
//!
//! | part | what it does |
//! |---|---|
//! | [`vectors`] | adds and multiplies dense vectors |
//! | [`coordinates`] | gives each *row* of the program as an exact linear function of whole-number *coordinates* |
//! | [`rows`] | states the problem's terms and vehicles as rows with costs |
//! | [`reduction`] | changes the coordinates, so that the last ones have few values |
//! | [`simplex`] | solves a linear relaxation, and gives a bound that allows for rounding |
//! | [`node`] | bounds one node, and narrows its ranges |
//! | [`split`] | lists the ways to divide a node |

mod coordinates;
mod node;
mod reduction;
mod rows;
mod simplex;
mod split;
#[cfg(test)]
mod tests;
mod vectors;

use super::context::Context;
use super::incumbent::Incumbent;
use super::node::NodeState;
use crate::faces::{ByFace, ByTerm, Problem};
use crate::math::{Interval, curve};
use crate::runtime::{Buffer, Id, Monitor, Step, Stop};
use crate::tuning::integer::{LEAST_GAIN_SHARE, MOST_COORDINATES, TIED_GAIN_SHARE};
use coordinates::Obstacle;
use node::{IntegerNode, NodeRelaxation};
use rows::RowCosts;
use simplex::{Precision, RowStart};
use split::Split;

/// Whether the search can go on with the present root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Readiness {
    #[default]
    Unstarted,
    Running,
    /// The numbers are too large for the search's arithmetic, or its nodes do not fit in memory.
    Unusable,
}

/// A split whose halves have been bounded.
#[derive(Clone, Copy)]
struct TriedSplit {
    split: Split,
    /// The bound of each of [`Split::halves`].
    bounds: [f64; 2],
    /// The product of the shares of the gap by which the halves raise the bound.
    score: f64,
}

/// The integer search, with the memory that it keeps from one search to the next.
#[derive(Debug, Default)]
pub(super) struct IntegerSearch {
    readiness: Readiness,
    costs: RowCosts,
    /// A cost that the rows' sum stays under. It serves as the ceiling until there is a flow.
    most_cost: f64,
    /// The first `open_count` nodes are open, and the last of those is taken next. The others are spare memory.
    stack: Buffer<IntegerNode>,
    open_count: usize,
    /// The node that is being solved.
    node: IntegerNode,
    /// A half of that node, while a split is on trial.
    half: IntegerNode,
    relaxation: NodeRelaxation,
    splits: Buffer<Split>,
    values: ByFace<i64>,
    solved_count: u64,
}

impl IntegerSearch {
    /// Whether a problem has stairs, and is short enough for this search.
    pub fn suits(problem: &Problem) -> bool {
        rows::coordinate_count(problem) <= MOST_COORDINATES
            && problem.has_freight_or_multiples()
            && RowCosts::can_state(problem)
    }

    /// Forgets the last root, so that the search can start on a new one.
    pub fn begin(&mut self) {
        self.readiness = Readiness::Unstarted;
        self.relaxation.simplex.work = 0;
        self.solved_count = 0;
    }

    /// Whether the search has not given up on the present root.
    pub fn is_usable(&self) -> bool {
        self.readiness != Readiness::Unusable
    }

    /// The number of nodes that have been solved on the present root.
    pub fn solved_count(&self) -> u64 {
        self.solved_count
    }

    /// Searches on, depth first, until no node is open, or until the work on this root has reached `most_work`. The
    /// first call takes the root's `ranges`, and the problem must suit the search.
    pub fn run(
        &mut self,
        context: &Context,
        ranges: &ByTerm<Interval>,
        most_work: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        match self.search(context, ranges, most_work, best, monitor) {
            // With several threads, the search starts again on one, for which the memory may be enough.
            Err(Stop::Memory) if context.threads == 1 => {
                *self = Self { readiness: Readiness::Unusable, ..Self::default() };
                Ok(NodeState::Open)
            }
            outcome => outcome,
        }
    }

    fn search(
        &mut self,
        context: &Context,
        ranges: &ByTerm<Interval>,
        most_work: usize,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<NodeState> {
        if self.readiness == Readiness::Unstarted {
            self.open_root(context, ranges, monitor)?;
        }
        while self.is_usable() && self.relaxation.simplex.work < most_work && !context.is_stale(best) {
            let Some(lowest) = self.stack[..self.open_count].iter().map(|open| open.bound).reduce(f64::min) else {
                return Ok(NodeState::Closed);
            };
            context.report(best, context.base + lowest, monitor);

            self.open_count -= 1;
            std::mem::swap(&mut self.node, &mut self.stack[self.open_count]);
            if self.node.bound < self.ceiling(context, best) {
                self.solved_count += 1;
                if self.solve_node(context, best, monitor)? == Precision::Lost {
                    self.readiness = Readiness::Unusable;
                }
            }
        }
        Ok(NodeState::Open)
    }

    /// States the problem within `ranges`, and makes it the only open node.
    fn open_root(&mut self, context: &Context, ranges: &ByTerm<Interval>, monitor: &Monitor) -> Step {
        self.costs.load(context, ranges, monitor)?;
        self.most_cost = 2.0 * self.costs.most() + 1.0;
        self.stack.grow_to(1, monitor)?;
        let root = &mut self.stack[0];
        root.bound = f64::NEG_INFINITY;
        root.ranges.clear();
        root.ranges.extend((0..self.costs.len()).map(|row| curve::hull(self.costs.of(row))), monitor)?;
        root.starts.reset(self.costs.len(), RowStart::default(), monitor)?;

        let stated = rows::state_rows(context.problem, &mut root.coordinates, monitor)?;
        self.open_count = usize::from(stated.is_ok());
        self.readiness = if stated == Err(Obstacle::TooLarge) { Readiness::Unusable } else { Readiness::Running };
        Ok(())
    }

    /// The sum of the rows' costs from which a node is closed.
    fn ceiling(&self, context: &Context, best: &Incumbent) -> f64 {
        (best.cutoff() - context.base).min(self.most_cost)
    }

    /// Bounds the present node, offers a flow near its relaxation's point, and stacks the halves that stay open.
    fn solve_node(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step<Precision> {
        let ceiling = self.ceiling(context, best);
        let precision = self.relaxation.bound_and_narrow(&mut self.node, &self.costs, ceiling, monitor)?;
        if precision == Precision::Lost || self.node.bound >= ceiling {
            return Ok(precision);
        }

        self.offer_nearest_point(context, best, monitor)?;
        if best.is_proved_by(context.base + self.node.bound) {
            best.settle_for(context.base + self.node.bound);
        }
        let ceiling = self.ceiling(context, best);
        if self.node.bound >= ceiling || best.is_proved_by(context.base + self.node.bound) {
            return Ok(Precision::Kept);
        }

        split::list_candidates(&self.node, &self.relaxation, &self.costs, &mut self.splits, monitor)?;
        if let Some(tried) = self.best_split(ceiling, monitor)? {
            self.stack_halves(tried, ceiling, monitor)?;
        }
        Ok(Precision::Kept)
    }

    /// Rounds each coordinate of the relaxation's point, and offers the faces' values there to the incumbent.
    fn offer_nearest_point(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step {
        let problem = context.problem;
        self.half.assign(&self.node, monitor)?;
        self.relaxation.move_origin_to_point(&mut self.half, monitor)?;
        let offsets = self.half.coordinates.offsets();
        self.values.clear();
        self.values.extend(problem.face_ids().map(|face| offsets[problem.own_term(face).index()]), monitor)?;
        best.offer(problem, &self.values);
        Ok(())
    }

    /// Bounds both halves of each candidate split, and returns the split that raises the bounds most.
    fn best_split(&mut self, ceiling: f64, monitor: &Monitor) -> Step<Option<TriedSplit>> {
        let gap = ceiling - self.node.bound;
        let mut best: Option<TriedSplit> = None;
        for &split in self.splits.iter() {
            let mut bounds = [self.node.bound; 2];
            for (bound, half) in bounds.iter_mut().zip(split.halves()) {
                self.half.assign(&self.node, monitor)?;
                split.narrow(&mut self.half, half, monitor)?;
                // A relaxation that has lost its precision leaves the half with its parent's bound.
                let _ = self.relaxation.solve(&mut self.half, &self.costs, ceiling, monitor)?;
                *bound = self.half.bound;
            }

            let gain = |bound: f64| ((bound - self.node.bound) / gap).clamp(TIED_GAIN_SHARE, 1.0) + LEAST_GAIN_SHARE;
            let score = gain(bounds[0]) * gain(bounds[1]);
            if best.is_none_or(|best| score > best.score) {
                best = Some(TriedSplit { split, bounds, score });
            }
            if bounds.iter().all(|&bound| bound >= ceiling) {
                break;
            }
        }
        Ok(best)
    }

    /// Stacks the open halves of the present node, with the lower bound on top. In a tie, the nearer half is on top.
    fn stack_halves(&mut self, tried: TriedSplit, ceiling: f64, monitor: &Monitor) -> Step {
        let TriedSplit { split, bounds, .. } = tried;
        let is_nearer_best = bounds[0] < bounds[1] + TIED_GAIN_SHARE * (ceiling - self.node.bound);
        let order = if is_nearer_best { [1, 0] } else { [0, 1] };
        for half in order.into_iter().filter(|&half| bounds[half] < ceiling) {
            self.stack.grow_to(self.open_count + 1, monitor)?;
            let child = &mut self.stack[self.open_count];
            child.assign(&self.node, monitor)?;
            split.narrow(child, split.halves()[half], monitor)?;
            child.bound = bounds[half];
            self.open_count += 1;
        }
        Ok(())
    }
}
