//! The limits on a plan's stock, as they are loosened goal by goal.
//!
//! A goal first gets its *targets*: each period's limit moves as far as that period alone is shown to need. A *miss* is
//! counted from the target. Where some orders miss nothing, the targets become hard limits. Otherwise the periods have
//! to be *traded* against each other, and a penalty holds the sum of their misses to the least that is possible.

use super::goal::Goal;
use super::stock_bounds::StockBounds;
use crate::plan::grid::{ByKind, BySpan, LooseCell, LooseLimits, ScopedPlan};
use crate::plan::model::Span;
use crate::plan::quantity::tolerance::{LOOSENING_MARGINS, TRADED_MISS_SHARE, TRADED_MISS_SLACKS};
use crate::plan::simulation::ExceptionKind;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::plan::{HIGHEST_PENALTY, PENALTY_GROWTH, PENALTY_RATIO};

/// A traded goal: one whose periods cannot all meet their targets at once.
#[derive(Clone, Copy, Debug)]
struct Trade {
    goal: Goal,
    /// The least possible sum of the goal's misses, in units.
    miss: i128,
}

/// The hard limits, the targets and the penalties that best effort has set so far.
#[derive(Debug, Default)]
pub(crate) struct Loosening {
    /// The hard limits and the targets of each cell.
    cells: Buffer<LooseCell>,
    /// For each stage, the penalty on one unit of miss in one period.
    penalties: Buffer<BySpan<ByKind<f64>>>,
    /// The traded goals, from the most important down.
    trades: Buffer<Trade>,
    stock_bounds: StockBounds,
    /// Whether any target differs from the plan's own limit.
    has_moved: bool,
    /// In a fine unit, a target that moves goes this many units further, so that no order has to use the slack.
    margin: i64,
}

impl Loosening {
    /// Starts on a plan, with no limits on its stock but those that may not be missed.
    pub(super) fn begin(&mut self, scoped: &ScopedPlan, monitor: &Monitor) -> Step {
        let plan = scoped.plan;
        self.cells.reset(plan.cells(), LooseCell::FREE, monitor)?;
        if !plan.may_miss_limits_in(Span::Own) {
            for (stage, cells) in self.cells.chunks_mut(plan.periods()).enumerate() {
                let own_cells = scoped.cells_of(stage).take(plan.own_periods());
                cells.iter_mut().zip(own_cells).for_each(|(loose, cell)| *loose = LooseCell::kept_to(cell));
            }
        }
        self.penalties.reset(plan.stages(), BySpan::default(), monitor)?;
        self.trades.clear();
        self.has_moved = false;
        self.margin = scoped.counting.order_slack(plan.stages());
        self.stock_bounds.begin(scoped, monitor)
    }

    /// The limits for a grid whose objective includes the penalties.
    pub(super) fn limits(&self) -> LooseLimits<'_> {
        LooseLimits { cells: &self.cells, penalties: &self.penalties, credit: 0.0, margin: self.margin }
    }

    /// The limits for a grid in which orders that miss each traded goal by its least cost just what they do in the
    /// plan.
    pub(super) fn limits_with_credit(&self) -> LooseLimits<'_> {
        let penalty = |&Trade { goal: Goal { stage, kind, span }, miss }: &Trade| {
            self.penalties[stage][span as usize][kind as usize] * miss as f64
        };
        LooseLimits { credit: self.trades.iter().map(penalty).sum(), ..self.limits() }
    }

    pub(super) fn has_moved(&self) -> bool {
        self.has_moved
    }

    pub(super) fn has_trades(&self) -> bool {
        !self.trades.is_empty()
    }

    /// Whether propagation shows that no orders keep to the hard limits.
    pub(super) fn is_contradictory(&mut self, monitor: &Monitor) -> Step<bool> {
        self.stock_bounds.propagate(&self.cells, monitor)?;
        Ok(self.stock_bounds.is_empty())
    }

    /// Sets a goal's target in each period: the plan's own limit, or the nearest stock that the hard limits so far
    /// leave possible.
    pub(super) fn set_targets(&mut self, scoped: &ScopedPlan, goal: Goal, monitor: &Monitor) -> Step {
        self.stock_bounds.propagate(&self.cells, monitor)?;
        let Goal { stage, kind, span } = goal;
        let periods = scoped.plan.periods_in(span);
        let cells = &mut self.cells[stage * scoped.plan.periods()..];

        let mut has_moved = false;
        for ((period, cell), loose) in
            scoped.cells_of(stage).enumerate().zip(cells).take(periods.end).skip(periods.start)
        {
            let possible = self.stock_bounds.stock(stage, period).meet(loose.allowed);
            let limit = match kind {
                ExceptionKind::OverMaximum => cell.ceiling,
                _ if cell.allows_backlog => continue,
                ExceptionKind::LateDemand => 0,
                ExceptionKind::UnderSafetyStock => cell.floor,
            };

            let target = if goal.is_floor() && possible.hi < limit {
                loose.allowed.hi = possible.hi;
                possible.hi - self.margin
            } else if !goal.is_floor() && possible.lo > limit {
                possible.lo + self.margin
            } else {
                limit
            };
            loose.targets[kind as usize] = target;
            has_moved |= target != limit;
        }

        if has_moved {
            self.has_moved = true;
            self.widen_margin(scoped);
        }
        Ok(())
    }

    /// Sets hard limits that let no single period miss a goal's target by more than `miss`, which is the sum by which
    /// some known orders miss all of them.
    pub(super) fn limit_misses(&mut self, scoped: &ScopedPlan, goal: Goal, miss: i128) {
        let room = if miss == 0 { 0 } else { miss + self.tolerance(scoped, miss) };
        let Ok(room) = i64::try_from(room) else { return };
        let cells = &mut self.cells[goal.stage * scoped.plan.periods()..];
        for LooseCell { allowed, targets } in &mut cells[scoped.plan.periods_in(goal.span)] {
            let target = targets[goal.kind as usize];
            if goal.is_floor() {
                allowed.lo = allowed.lo.max(target.saturating_sub(room));
            } else {
                allowed.hi = allowed.hi.min(target.saturating_add(room));
            }
        }
    }

    /// Holds a goal to `miss`, the least sum of its misses: by hard limits if that is 0, and else as a traded goal.
    pub(super) fn hold_to_least_miss(
        &mut self,
        scoped: &ScopedPlan,
        goal: Goal,
        miss: i128,
        monitor: &Monitor,
    ) -> Step {
        self.limit_misses(scoped, goal, miss);
        if miss == 0 {
            *self.penalty(goal) = 0.0;
            return Ok(());
        }

        self.widen_margin(scoped);
        self.trades.push(Trade { goal, miss }, monitor)
    }

    /// Gives a goal a penalty and no hard limit, where there is no time to find its least miss.
    pub(super) fn penalise_without_limit(&mut self, goal: Goal, monitor: &Monitor) -> Step {
        self.make_objective(goal);
        self.trades.push(Trade { goal, miss: 0 }, monitor)
    }

    /// Makes a goal's miss the objective, and gives the traded goals, which are more important, higher penalties.
    pub(super) fn make_objective(&mut self, goal: Goal) {
        self.set_penalties(PENALTY_RATIO);
        *self.penalty(goal) = 1.0;
    }

    /// Gives the last traded goal the penalty `of_last`. The other traded goals keep the ratios to it that have proved
    /// high enough so far.
    pub(super) fn set_penalties(&mut self, of_last: f64) {
        let Some(&Trade { goal: last, .. }) = self.trades.last() else { return };
        let factor = of_last / *self.penalty(last);
        for index in 0..self.trades.len() {
            let penalty = self.penalty(self.trades[index].goal);
            *penalty = (*penalty * factor).min(HIGHEST_PENALTY);
        }
    }

    /// The first traded goal that `stock`, which is by cell, misses by more than the least possible.
    pub(super) fn first_broken_trade(&self, scoped: &ScopedPlan, stock: &[i64]) -> Option<Goal> {
        let is_broken =
            |&&Trade { goal, miss }: &&Trade| self.miss(scoped, goal, stock) > miss + self.tolerance(scoped, miss);
        self.trades.iter().find(is_broken).map(|trade| trade.goal)
    }

    /// Raises a traded goal's penalty, unless it is at the highest. Returns whether the penalty has risen.
    pub(super) fn raise_penalty(&mut self, goal: Goal) -> bool {
        let penalty = self.penalty(goal);
        let before = *penalty;
        *penalty = (before * PENALTY_GROWTH).min(HIGHEST_PENALTY);
        *penalty > before
    }

    /// Whether a stock keeps to the hard limits, and misses no traded goal by more than the least possible.
    pub(super) fn is_kept_by(&self, scoped: &ScopedPlan, stock: &[i64]) -> bool {
        let on_grid = (0..scoped.plan.stages()).flat_map(|stage| scoped.stock_on_grid(stage, stock));
        let is_allowed = on_grid.zip(self.cells.iter()).all(|(stock, cell)| cell.allowed.contains(stock));
        is_allowed && self.first_broken_trade(scoped, stock).is_none()
    }

    /// The sum over the periods by which `stock` misses a goal's targets, in units.
    pub(super) fn miss(&self, scoped: &ScopedPlan, goal: Goal, stock: &[i64]) -> i128 {
        self.limits().misses(scoped, goal.stage, goal.span, stock)[goal.kind as usize]
    }

    fn penalty(&mut self, goal: Goal) -> &mut f64 {
        &mut self.penalties[goal.stage][goal.span as usize][goal.kind as usize]
    }

    /// By how much two sums of misses that are equal in exact arithmetic may differ.
    fn tolerance(&self, scoped: &ScopedPlan, miss: i128) -> i128 {
        if scoped.counting.is_exact() {
            return 0;
        }
        let order_slack = scoped.counting.with_margin(self.margin).order_slack(scoped.plan.stages());
        i128::from(TRADED_MISS_SLACKS * order_slack) * scoped.plan.periods() as i128
            + (TRADED_MISS_SHARE * miss as f64) as i128
    }

    /// Doubles the margin, up to a limit. Later goals can draw on the margins of earlier ones, so their own margin must
    /// cover those too.
    fn widen_margin(&mut self, scoped: &ScopedPlan) {
        let widest = LOOSENING_MARGINS * scoped.counting.order_slack(scoped.plan.stages());
        self.margin = (2 * self.margin).min(widest);
    }
}
