//! Takes multipliers from the prices of the linear program.
//!
//! The ascent's steps have the size of holding costs. They would take too long to pass the price of a component up to
//! a parent that can also be bought, or to find what a scarce component is worth.

use super::multipliers::Multipliers;
use super::resources::most_price;
use super::{Bound, Relaxation};
use crate::math::{greater, lesser};
use crate::network::linear::{LinearProgram, StockTerm};
use crate::network::problem::{ItemId, Problem};
use crate::runtime::{Monitor, Step};
use crate::tuning::network::ascent::LARGEST_MULTIPLIER;
use crate::tuning::network::linear::NEAR_NEED_LOTS;

impl Bound {
    /// Gives a linear program the relaxation's limits on stock, and a price for the misses whose sum has a limit.
    pub fn restate(&self, problem: &Problem, program: &mut LinearProgram, miss_price: f64, monitor: &Monitor) -> Step {
        let term_of = |cell: usize| {
            let rules = problem.stock_rules(cell);
            let need = &self.needs.cells[cell];
            let kind = self.needs.limits.priced_kind(rules);
            let miss_prices = [0, 1].map(|own| if kind == Some(own) { miss_price } else { 0.0 });
            StockTerm::new(rules, need.lowest_stock, need.highest_stock, miss_prices)
        };
        program.restate(problem, term_of, monitor)
    }

    /// By how much a program's solution stays under the limit on the sum of misses. It is 0 if there is no such limit.
    pub fn unused_misses(&self, problem: &Problem, program: &LinearProgram) -> f64 {
        let Some((_, limit)) = self.needs.limits.priced else { return 0.0 };
        let miss = |cell| greater(self.needs.limits.priced_level(problem.stock_rules(cell)) - program.stock(cell), 0.0);
        limit - (0..problem.cells.len()).map(miss).sum::<f64>()
    }

    /// Evaluates the multipliers that the prices of a [restated](Self::restate) program stand for. The ascent goes on
    /// from them if they raise the bound.
    pub fn try_prices(
        &mut self,
        problem: &Problem,
        program: &LinearProgram,
        miss_price: f64,
        threads: usize,
        monitor: &Monitor,
    ) -> Step {
        let earlier_value = self.value;
        let relaxation = Relaxation { problem, needs: &self.needs, pegs: &self.pegs };
        let mut priced = multipliers_of(relaxation, program, monitor)?;
        priced.miss_price = self.needs.limits.priced.map_or(0.0, |_| miss_price);
        let earlier = std::mem::replace(&mut self.multipliers, priced);
        self.evaluate(problem, threads, monitor)?;
        if self.value <= earlier_value {
            self.multipliers = earlier;
        }
        Ok(())
    }
}

/// The multipliers that a program's prices stand for. Pegs and arrears have no price in the program.
fn multipliers_of(relaxation: Relaxation, program: &LinearProgram, monitor: &Monitor) -> Step<Multipliers> {
    let Relaxation { problem, pegs, .. } = relaxation;
    let mut multipliers = Multipliers::new(problem, pegs, monitor)?;
    multipliers.guess_resources(problem, monitor)?;
    for (cell, rules) in problem.resource_rules.iter().enumerate() {
        let price = &mut multipliers.loads[cell].value;
        *price = lesser(*price + as_multiplier(program.capacity_price(cell)), most_price(rules));
    }
    for item in problem.items.ids() {
        monitor.spend(10 * (problem.periods + problem.slots_of(item).len()))?;
        price_stock(relaxation, program, item, &mut multipliers);
    }
    Ok(multipliers)
}

/// Sets the prices of an item's floor and ceiling.
///
/// At the program's own prices, a component passes all its costs up, and would order once. Where its need tells what
/// it orders, it keeps its holding cost instead, so that its subproblem counts its setups.
fn price_stock(relaxation: Relaxation, program: &LinearProgram, item: ItemId, multipliers: &mut Multipliers) {
    let Relaxation { problem, needs, .. } = relaxation;
    let mut arrived = 0.0;
    for (period, cell) in problem.cells_of(item).enumerate() {
        arrived += problem.slots_arriving(item, period).map(|slot| program.order(problem, slot)).sum::<f64>();
        let holding_cost = problem.stock_rules(cell).holding_cost;
        let later_price = if period + 1 < problem.periods { program.unit_price(cell + 1) } else { 0.0 };
        // A unit that is carried into the next period loses this much, which only a limit on the stock can explain.
        let loss = program.unit_price(cell) + holding_cost - later_price;

        let prices = &mut multipliers.stock[cell];
        if problem.is_component(item) {
            let is_near_need = arrived < needs.cells[cell].arrivals + NEAR_NEED_LOTS * problem.scales[item].lot();
            prices.floor.value = as_multiplier(if is_near_need { loss - holding_cost } else { loss });
        }
        if needs.cells[cell].highest_stock < f64::INFINITY {
            prices.ceiling.value = as_multiplier(-loss);
        }
    }
}

/// The nearest value to a price that a multiplier may have.
fn as_multiplier(price: f64) -> f64 {
    lesser(greater(price, 0.0), LARGEST_MULTIPLIER)
}
