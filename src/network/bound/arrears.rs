//! Arrears: what an item has not yet received of what it would need for its parents to be on time.
//!
//! Where demand may be late, an item needs nothing before the end, and so its components would get no setups in the
//! bound. But a component can be in arrears only by as much as its parents are, times their usage. A multiplier on that
//! inequality passes a part of each parent's price for lateness down to the component.

use super::Relaxation;
use super::multipliers::StockPrices;
use super::needs::Needs;
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, StockRules};
use crate::runtime::{Buffer, Monitor, Step};

/// The level under which an item that is no component is in arrears: its floor if a backlog has a price, and else 0.
#[inline]
pub(super) fn due_level(rules: &StockRules) -> f64 {
    if rules.backlog.price > 0.0 { rules.backlog.level } else { 0.0 }
}

/// What each item pays for its arrears, after it has passed a part on to its components.
#[derive(Debug, Default)]
pub(super) struct ArrearsPrices {
    /// The prices by item and period. The list is empty where no item can be in arrears.
    prices: Buffer<f64>,
    /// What the components claim of one item's price in each period, and then the share of that which they get.
    claims: Buffer<f64>,
}

impl ArrearsPrices {
    /// The price of a unit of arrears in a cell.
    #[inline]
    pub fn of(&self, cell: usize) -> f64 {
        self.prices.get(cell).copied().unwrap_or(0.0)
    }

    /// Finds the prices, parents first. Where components claim more than a parent's price, their multipliers are scaled
    /// down, so that no item is paid for being late.
    pub fn find(
        &mut self,
        relaxation: Relaxation,
        stock: &mut [StockPrices],
        miss_price: f64,
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, needs, .. } = relaxation;
        self.prices.clear();
        for item in problem.items.ids().filter(|_| needs.has_arrears) {
            self.claims.reset(problem.periods, 0.0, monitor)?;
            for_each_link(problem, needs, item, |period, cell, usage| {
                self.claims[period] += usage * stock[cell].arrears.value
            });

            for (cell, claim) in problem.cells_of(item).zip(self.claims.iter_mut()) {
                let whole = match problem.is_component(item) {
                    true => stock[cell].arrears.value,
                    false => own_price(relaxation, cell, miss_price),
                };
                self.prices.push(greater(whole - *claim, 0.0), monitor)?;
                let is_too_much = *claim > whole && needs.cells[cell].may_be_in_arrears();
                *claim = if is_too_much { whole / *claim } else { 1.0 };
            }
            for_each_link(problem, needs, item, |period, cell, _| stock[cell].arrears.value *= self.claims[period]);
            monitor.spend(problem.periods * (10 + 4 * needs.certain_components[item].len()))?;
        }
        Ok(())
    }
}

/// Gives each component the same price of arrears, for each unit of its holding cost, as the parent that has the least.
pub(super) fn guess_prices(
    relaxation: Relaxation,
    stock: &mut [StockPrices],
    miss_price: f64,
    monitor: &Monitor,
) -> Step {
    let Relaxation { problem, needs, .. } = relaxation;
    let holding_cost = |cell| problem.stock_rules(cell).holding_cost;
    for item in problem.items.ids().filter(|&item| needs.has_arrears && problem.is_component(item)) {
        monitor.spend(10 * problem.periods * problem.parents[item].len())?;
        for (period, cell) in problem.cells_of(item).enumerate() {
            let parents = problem.certain_parents(item).map(|(parent, ..)| (parent, problem.cell(parent, period)));
            let ratios = parents.filter(|&(_, cell)| holding_cost(cell) > 0.0).map(|(parent, cell)| {
                let is_end = !problem.is_component(parent);
                (if is_end { own_price(relaxation, cell, miss_price) } else { stock[cell].arrears.value })
                    / holding_cost(cell)
            });
            stock[cell].arrears.value = holding_cost(cell) * ratios.reduce(lesser).unwrap_or(0.0);
        }
    }
    Ok(())
}

/// The sum of a cell's prices for stock under its [due level](due_level).
fn own_price(relaxation: Relaxation, cell: usize, miss_price: f64) -> f64 {
    let level = due_level(relaxation.problem.stock_rules(cell));
    let shortages = relaxation.shortages(cell, miss_price);
    shortages.iter().filter(|shortage| shortage.level == level).map(|shortage| shortage.price).sum()
}

/// Calls `visit` for each cell of each component that a parent is certain to take. It gets the period of the parent's
/// arrears that limit the component's, the component's cell, and the usage.
#[inline]
fn for_each_link(problem: &Problem, needs: &Needs, parent: ItemId, mut visit: impl FnMut(usize, usize, f64)) {
    for &(component, usage) in &needs.certain_components[parent] {
        for (need, cell) in needs.cells[problem.cells_of(parent)].iter().zip(problem.cells_of(component)) {
            if let Some(period) = need.last_covered {
                visit(period as usize, cell, usage);
            }
        }
    }
}
