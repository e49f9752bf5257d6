//! A plan as its grid is to see it: whole, or with parts left out.

use super::loose_limits::LooseLimits;
use crate::model::UNLIMITED;
use crate::plan::counting::{CountedPlan, CountedRules, StockCell};
use crate::plan::model::{Field, Plan};
use crate::plan::quantity::Counting;

/// A cell's place in a plan. A scope takes cells period by period, and stage by stage within each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CellId {
    pub period: usize,
    pub stage: usize,
}

impl CellId {
    /// The last cell of a scope that takes in the whole horizon.
    const PAST_HORIZON: Self = Self { period: usize::MAX, stage: 0 };
}

/// How much of a plan a grid is to express. Parts are left out to find the cause of a conflict.
///
/// Floors and ceilings can be changed or left out only in a scope that ends within the horizon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    /// The last cell whose floor and ceiling count.
    pub last: CellId,
    /// The number of units by which the last cell's floor is lowered.
    pub floor_relief: i64,
    /// The number of units by which the last cell's ceiling is raised.
    pub ceiling_relief: i64,
    pub sizes: Sizes,
    pub has_costs: bool,
    pub has_capacities: bool,
    pub has_ceilings: bool,
    /// Whether the safety stocks before the last cell count.
    pub has_earlier_safety_stock: bool,
    /// A cell whose holding cost is above this, for the finest unit of any stage, holds its slack for nothing.
    pub dearest_slack_holding: f64,
}

/// How far minimum orders and multiples count, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sizes {
    /// Minimums and multiples are left out.
    Any,
    /// Minimums and multiples only close the periods in which they leave no size under the capacity.
    AnyIfSomeIsLegal,
    /// Minimums and multiples only lower each capacity to the largest size that they leave.
    UpToLargestLegal,
    /// Minimums and multiples hold in full.
    Legal,
}

impl Scope {
    /// The plan as it is, with nothing left out.
    pub const WHOLE: Self = Self {
        last: CellId::PAST_HORIZON,
        floor_relief: 0,
        ceiling_relief: 0,
        sizes: Sizes::Legal,
        has_costs: true,
        has_capacities: true,
        has_ceilings: true,
        has_earlier_safety_stock: true,
        dearest_slack_holding: f64::INFINITY,
    };

    /// A cell without the limits that are left out.
    fn relieved(&self, mut cell: StockCell, id: CellId) -> StockCell {
        if !self.has_ceilings {
            cell.ceiling = UNLIMITED;
        }
        if id == self.last {
            cell.floor -= self.floor_relief;
            cell.ceiling = cell.ceiling.saturating_add(self.ceiling_relief);
        } else if !self.has_earlier_safety_stock {
            cell.floor = 0;
        }
        cell
    }
}

/// A counted plan within a scope.
#[derive(Clone, Copy)]
pub(crate) struct ScopedPlan<'a> {
    pub plan: &'a Plan,
    /// How quantities are counted, once they are scaled to the finest unit of any stage.
    pub counting: Counting,
    pub scope: Scope,
    /// Best effort's limits, which replace the cells' own. They go only with a scope that reaches to the horizon.
    pub loose_limits: Option<LooseLimits<'a>>,
    cells: &'a [StockCell],
}

impl<'a> ScopedPlan<'a> {
    #[inline]
    pub fn new(CountedPlan { plan, counting, cells }: CountedPlan<'a>, scope: Scope) -> Self {
        Self { plan, counting, scope, loose_limits: None, cells }
    }

    #[inline]
    pub fn with_limits(self, loose_limits: Option<LooseLimits<'a>>) -> Self {
        Self { loose_limits, ..self }
    }

    /// The counting for the quantities of one of the plan's rows.
    #[inline]
    pub fn counting_of(&self, row: usize) -> Counting {
        self.plan.rows[row].counting(self.counting)
    }

    /// The counting for one row's order in one period.
    #[inline]
    pub fn order_counting(&self, row: usize, period: usize) -> Counting {
        self.plan.rows[row].order_counting(self.counting, period)
    }

    /// The number of a stage's periods that are within the scope.
    #[inline]
    pub fn periods_of(&self, stage: usize) -> usize {
        let last = self.scope.last;
        self.plan.periods().min(last.period.saturating_add(usize::from(stage <= last.stage)))
    }

    /// A stage's cells within the scope, with the limits that the grid is to have.
    #[inline(always)]
    pub fn cells_of(&self, stage: usize) -> impl ExactSizeIterator<Item = StockCell> {
        let Self { plan, counting, scope, .. } = *self;
        let is_partial = scope.last.period != CellId::PAST_HORIZON.period;
        let cells = &self.cells[stage * plan.periods()..][..self.periods_of(stage)];
        cells.iter().enumerate().map(move |(period, &cell)| {
            let mut cell = if is_partial { scope.relieved(cell, CellId { period, stage }) } else { cell };
            // Stock may miss either limit by the slack. Counted from below the floor, that is a little extra stock.
            if cell.has_slack {
                cell.projected += counting.slack;
                cell.ceiling = cell.ceiling.saturating_add(counting.slack_band());
            }
            cell
        })
    }

    /// A stage's cells, each with its floor raised to the most stock that is worth having for its own sake. A safety
    /// stock that has a price is worth having where that price is above the holding cost.
    #[inline(always)]
    pub fn cells_to_fill(&self, stage: usize) -> impl ExactSizeIterator<Item = StockCell> {
        let row = &self.plan.rows[stage];
        self.cells_of(stage).enumerate().map(move |(period, mut cell)| {
            if cell.priced_safety_stock > 0 && row.at(Field::SafetyCost, period) > row.at(Field::HoldingCost, period) {
                cell.floor = cell.priced_safety_stock.min(cell.ceiling);
            }
            cell
        })
    }

    /// Whether a stage's floors are all hard, and every unit of its stock pays the holding cost and nothing else.
    #[inline]
    pub fn pays_only_holding(&self, stage: usize) -> bool {
        let row = &self.plan.rows[stage];
        let has_plain_limits = self.loose_limits.is_none() && !row.allows_backlog() && !row.has_safety_cost();
        has_plain_limits && self.scope.dearest_slack_holding == f64::INFINITY
    }

    /// A stage's stock with its slack, as the grid counts it. `stock` is in units and by cell, without the slack.
    pub fn stock_on_grid(&self, stage: usize, stock: &[i64]) -> impl Iterator<Item = i64> {
        let first = stage * self.plan.periods();
        let cells = self.cells[first..][..self.plan.periods()].iter().zip(&stock[first..]);
        cells.map(|(cell, stock)| stock + if cell.has_slack { self.counting.slack } else { 0 })
    }

    /// The capacity that the grid is to give an order.
    #[inline]
    pub fn capacity(&self, row: usize, period: usize) -> i64 {
        let rules = CountedRules::of(&self.plan.rows[row], period, self.counting_of(row));
        match self.scope.sizes {
            _ if !self.scope.has_capacities => UNLIMITED,
            Sizes::AnyIfSomeIsLegal if !rules.has_legal_size() => 0,
            Sizes::UpToLargestLegal if rules.capacity < UNLIMITED => rules.largest(),
            _ => rules.capacity,
        }
    }
}
