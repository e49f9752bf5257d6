//! Runs a plan of one stage as an item of a network, where other items supply it and draw on it.

use super::levels::{Neighbours, fill_levels_between};
use super::precision::StagePrecision;
use super::run::Simulation;
use super::simulated::Simulated;
use crate::Error;
use crate::error::error;
use crate::plan::model::{Plan, PlanCosts, RowName};
use crate::plan::quantity::decimal::shortened;

/// What the rest of a network means for one item.
#[derive(Clone, Copy)]
pub(crate) struct ItemContext<'a> {
    /// The item's number in the network.
    pub item: usize,
    /// What the orders of other items take from the item's stock, by period.
    pub drawn: &'a [f64],
    /// The first period in which a purchase can reach the item, through its components.
    pub first_reached: usize,
}

impl Simulation {
    /// Simulates `self.orders` for an item, and returns their costs. The first rule that they break is an error.
    pub fn run_as_item(&mut self, plan: &Plan, context: ItemContext) -> Result<PlanCosts, Error> {
        let ItemContext { item, drawn, first_reached } = context;
        let precision = StagePrecision::of_item(plan, &self.orders, drawn);
        self.precisions[0] = precision;
        let neighbours = Neighbours { next: Some((1.0, drawn)), first_reached };
        fill_levels_between(neighbours, plan, &self.orders, 0, precision, &mut self.levels);

        let mut simulated = Simulated::default();
        let checked = self.check_and_price(plan, 0, |row| RowName::OfItem { item, row }, &mut simulated);
        let costs = simulated.legal_costs()?;
        checked?;

        let is_overdrawn = |&period: &usize| drawn[period] > 0.0 && self.levels[period].stock < 0.0;
        let Some(period) = (0..plan.periods()).find(is_overdrawn) else { return Ok(costs) };
        let taken = shortened(drawn[period]);
        let stock = shortened(self.levels[period].stock);
        Err(error!(Violation, "item {item}, period {period}: orders take {taken} of it, and leave a stock of {stock}"))
    }
}
