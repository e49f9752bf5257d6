//! Turns the multipliers into the price of each order, and keeps every such price from being negative.
//!
//! The *value* of an item or a peg in a period is what a unit that arrives then pays for its stock, up to the end of
//! the horizon. An order pays the value of its item, and is paid the values of the components and pegs that it takes.
//! At a negative price, an item's subproblem would order without end. No cap on that surplus is true of every network,
//! so the multipliers are changed instead, until no price is negative. Any multipliers give a true bound.

use super::Relaxation;
use super::multipliers::{Multiplier, Multipliers};
use super::pegs::{self, Pegs};
use crate::math::{greater, lesser};
use crate::network::problem::{ItemId, Problem, RowId};
use crate::runtime::{Buffer, Monitor, Step};

/// The stock of an item or a peg in one period.
#[derive(Clone, Copy, Debug, Default)]
struct Holding {
    /// What a unit pays for this period and all later ones.
    value: f64,
    /// What a unit would pay for this period if the floor had no price, which is the most that it can pay.
    most_cost: f64,
}

/// The values of all items and pegs.
#[derive(Debug, Default)]
pub(super) struct Values {
    /// The holdings by item and period.
    items: Buffer<Holding>,
    /// The holdings by peg and period.
    pegs: Buffer<Holding>,
    /// Whether an order of a component that arrives in a cell has no price left, by item and period.
    is_free: Buffer<bool>,
    /// The prices of one row's links, by release.
    link_prices: Buffer<f64>,
    /// The values that one item must have, by period.
    required: Buffer<f64>,
}

impl Values {
    pub fn new(problem: &Problem, pegs: &Pegs, monitor: &Monitor) -> Step<Self> {
        let mut values = Self::default();
        values.items.reset(problem.cells.len(), Holding::default(), monitor)?;
        values.pegs.reset(pegs.count() * problem.periods, Holding::default(), monitor)?;
        values.is_free.reset(problem.cells.len(), false, monitor)?;
        Ok(values)
    }

    #[inline]
    pub fn of_item(&self, cell: usize) -> f64 {
        self.items[cell].value
    }

    /// Whether further units of a component can arrive in a cell at a price of 0.
    #[inline]
    pub fn is_free(&self, cell: usize) -> bool {
        self.is_free[cell]
    }

    /// The value at an index by peg and period. It is not negative.
    #[inline]
    pub fn of_peg(&self, index: usize) -> f64 {
        greater(self.pegs[index].value, 0.0)
    }

    /// Writes what each unit on a row pays for its components, pegs and loads, by release.
    pub fn link_prices(&self, relaxation: Relaxation, loads: &[Multiplier], row: RowId, prices: &mut [f64]) {
        let Relaxation { problem, pegs, .. } = relaxation;
        let mut take = |holdings: &[Holding], quantity: f64| {
            prices.iter_mut().zip(holdings).for_each(|(price, holding)| *price -= quantity * holding.value);
        };
        for draw in &problem.draws[row] {
            take(&self.items[problem.cells_of(draw.component)], draw.quantity);
        }
        for draw in &pegs.draws_of_row[row] {
            take(&self.pegs[pegs::periods_of(problem, draw.peg)], draw.quantity);
        }
        for load in &problem.loads[row] {
            let of_resource = &loads[problem.cells_of(load.resource)];
            prices.iter_mut().zip(of_resource).for_each(|(price, multiplier)| *price += load.unit * multiplier.value);
        }
    }

    /// Finds the values, and changes the multipliers of floors and loads as far as is needed for no negative price.
    ///
    /// The first pass raises each component's own value, as far as its holding costs allow. A price that is still
    /// negative then has a value that is not. The second pass lowers what such an order is paid, which takes no
    /// value below 0, and so always succeeds.
    pub fn find(&mut self, relaxation: Relaxation, multipliers: &mut Multipliers, monitor: &Monitor) -> Step {
        let problem = relaxation.problem;
        for item in problem.items.ids().rev() {
            self.accumulate(relaxation, multipliers, item, monitor)?;
            if problem.is_component(item) {
                self.raise_own_values(relaxation, multipliers, item, monitor)?;
            }
        }
        for item in problem.items.ids() {
            if problem.is_component(item) {
                self.store_floor_prices(relaxation, multipliers, item);
            }
            for row in problem.rows_of(item) {
                self.lower_payments(relaxation, multipliers, row, monitor)?;
            }
        }
        Ok(())
    }

    /// Adds up the values of an item and its pegs from their multipliers, and raises those of the pegs to 0.
    fn accumulate(
        &mut self,
        relaxation: Relaxation,
        multipliers: &Multipliers,
        item: ItemId,
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, pegs, .. } = relaxation;
        let stock = &multipliers.stock[problem.cells_of(item)];
        let costs = problem.cells_of(item).zip(stock).map(|(cell, prices)| {
            let most_cost = problem.stock_rules(cell).holding_cost - prices.pegged_holding.value + prices.ceiling.value;
            (most_cost, prices.floor.value)
        });
        add_up(&mut self.items[problem.cells_of(item)], costs);

        for (index, _) in pegs.enumerated(item) {
            let periods = pegs::periods_of(problem, index);
            let prices = stock.iter().zip(&multipliers.pegs.items[periods.clone()]);
            let holdings = &mut self.pegs[periods];
            add_up(holdings, prices.map(|(stock, peg)| (stock.pegged_holding.value, peg.floor.value)));
            raise(holdings, std::iter::repeat(0.0));
        }
        monitor.spend(6 * problem.periods * (1 + pegs.of_component[item].len()))
    }

    /// Raises a component's values toward those at which none of its orders has a negative price.
    fn raise_own_values(
        &mut self,
        relaxation: Relaxation,
        multipliers: &Multipliers,
        item: ItemId,
        monitor: &Monitor,
    ) -> Step {
        let problem = relaxation.problem;
        self.required.reset(problem.periods, f64::NEG_INFINITY, monitor)?;
        for row in problem.rows_of(item) {
            self.find_link_prices(relaxation, multipliers, row, monitor)?;
            for (release, link_price) in self.link_prices.iter().enumerate() {
                if let Some(slot) = problem.slot_at(row, release) {
                    let required = &mut self.required[problem.slots[slot].arrival()];
                    *required = greater(*required, -link_price - problem.least_unit_cost(slot));
                }
            }
        }
        for (cell, &required) in problem.cells_of(item).zip(self.required.iter()) {
            self.is_free[cell] = self.items[cell].value <= required;
        }
        raise(&mut self.items[problem.cells_of(item)], self.required.iter().copied());
        Ok(())
    }

    /// Sets the floor prices of a component and its pegs to those that its present values stand for.
    fn store_floor_prices(&mut self, relaxation: Relaxation, multipliers: &mut Multipliers, item: ItemId) {
        let Relaxation { problem, pegs, .. } = relaxation;
        let cells = problem.cells_of(item);
        store(&mut self.items[cells.clone()], multipliers.stock[cells].iter_mut().map(|prices| &mut prices.floor));
        for (index, _) in pegs.enumerated(item) {
            let periods = pegs::periods_of(problem, index);
            let floors = multipliers.pegs.items[periods.clone()].iter_mut().map(|prices| &mut prices.floor);
            store(&mut self.pegs[periods], floors);
        }
    }

    /// Scales down what each order on a row is paid for its components, pegs and loads, where its price is negative.
    fn lower_payments(
        &mut self,
        relaxation: Relaxation,
        multipliers: &mut Multipliers,
        row: RowId,
        monitor: &Monitor,
    ) -> Step {
        let Relaxation { problem, pegs, .. } = relaxation;
        self.find_link_prices(relaxation, multipliers, row, monitor)?;
        for release in 0..problem.periods {
            let Some(slot) = problem.slot_at(row, release) else { continue };
            let value = self.of_item(problem.cell(problem.rows[row].item, problem.slots[slot].arrival()));
            let price = value + problem.least_unit_cost(slot) + self.link_prices[release];
            if price >= 0.0 {
                continue;
            }

            let mut for_each_payment = |change: &mut dyn FnMut(&mut f64, f64)| {
                for draw in &problem.draws[row] {
                    change(&mut self.items[problem.cell(draw.component, release)].value, draw.quantity);
                }
                for draw in &pegs.draws_of_row[row] {
                    change(&mut self.pegs[draw.peg * problem.periods + release].value, draw.quantity);
                }
                for load in &problem.loads[row] {
                    change(&mut multipliers.loads[problem.cell(load.resource, release)].value, -load.unit);
                }
            };
            let mut paid = 0.0;
            for_each_payment(&mut |value, quantity| paid += greater(*value * quantity, 0.0));
            let kept_share = if paid > -price { (paid + price) / paid } else { 0.0 };
            for_each_payment(&mut |value, quantity| *value *= if *value * quantity > 0.0 { kept_share } else { 1.0 });
        }
        Ok(())
    }

    fn find_link_prices(
        &mut self,
        relaxation: Relaxation,
        multipliers: &Multipliers,
        row: RowId,
        monitor: &Monitor,
    ) -> Step {
        let problem = relaxation.problem;
        let mut prices = std::mem::take(&mut self.link_prices);
        prices.reset(problem.periods, 0.0, monitor)?;
        self.link_prices(relaxation, &multipliers.loads, row, &mut prices);
        self.link_prices = prices;
        monitor.spend(problem.periods * (4 + 2 * problem.draws[row].len() + problem.loads[row].len()))
    }
}

/// Sets the holdings of one item or peg from each period's most cost and floor price.
#[inline]
fn add_up(holdings: &mut [Holding], costs: impl DoubleEndedIterator<Item = (f64, f64)>) {
    let mut value = 0.0;
    for (holding, (most_cost, floor_price)) in holdings.iter_mut().rev().zip(costs.rev()) {
        value += most_cost - floor_price;
        *holding = Holding { value, most_cost };
    }
}

/// Raises values to those `required`, or to the most that they can be, with no period paying over its most cost.
#[inline]
fn raise(holdings: &mut [Holding], required: impl Iterator<Item = f64>) {
    let mut most_value: f64 = holdings.iter().map(|holding| holding.most_cost).sum();
    let mut least_value = f64::NEG_INFINITY;
    for (holding, required) in holdings.iter_mut().zip(required) {
        least_value = lesser(greater(least_value, required), most_value);
        holding.value = greater(holding.value, least_value);
        least_value -= holding.most_cost;
        most_value -= holding.most_cost;
    }
}

/// Lowers the values that a later, lowered value no longer allows, and writes the floor price of each period.
#[inline]
fn store<'a>(holdings: &mut [Holding], floor_prices: impl DoubleEndedIterator<Item = &'a mut Multiplier>) {
    let mut later_value = 0.0;
    for (holding, floor_price) in holdings.iter_mut().rev().zip(floor_prices.rev()) {
        let most_value = later_value + holding.most_cost;
        holding.value = lesser(holding.value, most_value);
        floor_price.value = most_value - holding.value;
        later_value = holding.value;
    }
}
