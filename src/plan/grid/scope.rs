//! A plan as its grid is to see it: in a unit, and perhaps with parts left out.

use super::model::Plan;
use super::play::Cell;
use super::units::Unit;
use crate::model::UNLIMITED;

/// How much of a plan a grid is to express. Parts are left out to find the cause of a conflict.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// The last (period, stage) whose floor and ceiling count.
    pub last: (usize, usize),
    /// By how much that cell's floor is lowered.
    pub floor_relief: i64,
    /// By how much its ceiling is raised.
    pub ceiling_relief: i64,
    pub costs: bool,
    pub sizes: Sizes,
    pub capacities: bool,
    pub ceilings: bool,
    /// Whether the safety stocks before the last cell count.
    pub earlier_safety: bool,
    /// Where holding costs more than this, it is not charged on the slack.
    pub dearest_slack: f64,
}

/// How far minimum orders and multiples count, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sizes {
    Any,
    /// They close the periods in which they leave no size under the capacity.
    AnyIfSomeIsLegal,
    /// They lower each capacity to the largest size that they leave.
    UpToLargestLegal,
    Legal,
}

impl Scope {
    pub const WHOLE: Self = Self {
        last: (usize::MAX, 0),
        floor_relief: 0,
        ceiling_relief: 0,
        costs: true,
        sizes: Sizes::Legal,
        capacities: true,
        ceilings: true,
        earlier_safety: true,
        dearest_slack: f64::INFINITY,
    };

    /// The cell at a (period, stage), without the limits that are left out. Only a scope with a last cell leaves any.
    fn heeded(&self, mut cell: Cell, place: (usize, usize)) -> Cell {
        if !self.ceilings {
            cell.ceiling = UNLIMITED;
        }
        if place == self.last {
            cell.floor -= self.floor_relief;
            cell.ceiling = cell.ceiling.saturating_add(self.ceiling_relief);
        } else if !self.earlier_safety {
            cell.floor = 0;
        }
        cell
    }
}

#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub plan: &'a Plan,
    pub unit: Unit,
    pub cells: &'a [Cell],
    pub scope: Scope,
}

impl Source<'_> {
    /// A stage's cells up to the scope's last, as far as it heeds them.
    #[inline(always)]
    pub fn cells_of(&self, stage: usize) -> impl ExactSizeIterator<Item = Cell> {
        let Self { plan, unit, scope, .. } = *self;
        let (last_period, last_stage) = scope.last;
        let count = plan.periods().min(last_period.saturating_add(usize::from(stage <= last_stage)));
        let is_partial = last_period < usize::MAX;
        self.cells[stage * plan.periods()..][..count].iter().enumerate().map(move |(period, &cell)| {
            let mut cell = if is_partial { scope.heeded(cell, (period, stage)) } else { cell };
            // Stock may miss either limit by the slack. Counted from below the floor, that is a little extra stock.
            if cell.has_slack {
                cell.unordered += unit.slack;
                cell.ceiling = cell.ceiling.saturating_add(2 * unit.slack);
            }
            cell
        })
    }

    /// The capacity of an order, as far as the scope heeds it.
    #[inline]
    pub fn capacity(&self, stage: usize, period: usize) -> i64 {
        let rules = self.plan.stages[stage].order_rules(self.unit, period);
        match self.scope.sizes {
            _ if !self.scope.capacities => UNLIMITED,
            Sizes::AnyIfSomeIsLegal if rules.largest() == 0 => 0,
            Sizes::UpToLargestLegal if rules.capacity < UNLIMITED => rules.largest(),
            _ => rules.capacity,
        }
    }
}
