//! The multipliers of the relaxation, and the size of each one's steps.
//!
//! A multiplier's *weight* is the change in it that would about undo a violation of one unit. Weights make the ascent
//! independent of the items' units and costs.

use super::pegs::{self, Pegs};
use super::{Relaxation, arrears};
use crate::network::problem::{ItemId, Problem, ResourceId, ResourceRules};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tuning::network::ascent::*;

/// The price of violating one relaxed constraint.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Multiplier {
    pub value: f64,
    /// The running mean of the violations.
    pub direction: f64,
    pub weight: f64,
}

impl Multiplier {
    fn with_weight(weight: f64) -> Self {
        Self { weight: if weight.is_finite() { weight } else { 0.0 }, ..Self::default() }
    }

    /// The multiplier's value, on a scale that is common to all multipliers.
    pub fn size(&self) -> f64 {
        if self.weight > 0.0 { self.value.abs() / self.weight.sqrt() } else { 0.0 }
    }
}

/// The multipliers of one item's stock in one period. None of them is negative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StockPrices {
    /// The price of a component's stock under its lowest level. Any other item keeps that level in its subproblem.
    pub floor: Multiplier,
    pub ceiling: Multiplier,
    /// The part of the holding cost that the pegs pay in place of the item.
    pub pegged_holding: Multiplier,
    /// The price of a component's arrears, which its parents are spared.
    pub arrears: Multiplier,
}

/// The multipliers of one peg in one period. Neither is negative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PegPrices {
    /// The price of pegged stock under 0.
    pub floor: Multiplier,
    /// The peg's share in the setup cost of an order that arrives in the period.
    pub setup: Multiplier,
}

/// The multipliers that belong to one item.
pub(super) struct ItemMultipliers<'a> {
    pub stock: &'a mut [StockPrices],
    /// The multipliers of the item's pegs, by peg and period.
    pub pegs: &'a mut [PegPrices],
    pub free_supply: &'a mut Multiplier,
}

/// All multipliers of one problem.
#[derive(Debug, Default)]
pub(super) struct Multipliers {
    /// The multipliers by item and period.
    pub stock: Buffer<StockPrices>,
    /// The multipliers by peg and period, in one list for each item.
    pub pegs: Jagged<PegPrices>,
    /// The price at which pegs take each item's opening stock and receipts.
    pub free_supply: Buffer<Multiplier>,
    /// The price of a unit of load, by resource and period. Only that of a shared order can be negative.
    pub loads: Buffer<Multiplier>,
    /// Each row's share in the fixed cost of a shared order by period, in one list for each load of the problem. The
    /// list is empty for a load on a machine.
    pub order_shares: Jagged<Multiplier>,
    /// The price of a unit of the misses that the bound limits by their sum.
    pub miss_price: f64,
}

impl Multipliers {
    /// Makes the multipliers, each with its weight and the value 0.
    pub fn new(problem: &Problem, pegs: &Pegs, monitor: &Monitor) -> Step<Self> {
        let mut multipliers = Self::default();
        multipliers.stock.reserve(problem.cells.len(), monitor)?;
        multipliers.pegs.items.reserve(pegs.count() * problem.periods, monitor)?;
        for item in problem.items.ids() {
            multipliers.add_item(problem, pegs, item, monitor)?;
        }
        for resource in problem.resources() {
            multipliers.add_resource(problem, resource, monitor)?;
        }
        for load in problem.loads.items.iter() {
            let scale = &problem.scales[problem.rows[load.row].item];
            let periods = if problem.is_shared_order[load.resource] { problem.periods } else { 0 };
            let share = Multiplier::with_weight(ORDER_SHARE_WEIGHT * scale.fixed_cost());
            multipliers.order_shares.push_filled(periods, share, monitor)?;
        }
        Ok(multipliers)
    }

    /// Divides the costs that components, pegs and shared orders share by the items' sizes, and prices load at its
    /// freight.
    pub fn guess(&mut self, relaxation: Relaxation, monitor: &Monitor) -> Step {
        let Relaxation { problem, needs, pegs } = relaxation;
        self.guess_lateness(relaxation, monitor)?;
        // Parents that may be in arrears have hardly any need, so their pegs would not pay what they are given.
        for item in problem.items.ids().filter(|&item| !pegs.of_component[item].is_empty() && !needs.has_arrears) {
            for cell in problem.cells_of(item) {
                self.stock[cell].pegged_holding.value = FIRST_PEGGED_SHARE * problem.stock_rules(cell).holding_cost;
            }
            for (index, peg) in pegs.enumerated(item) {
                monitor.spend(5 * problem.slots_of(item).len())?;
                let prices = &mut self.pegs.items[pegs::periods_of(problem, index)];
                for slot in problem.slots_of(item) {
                    let share = FIRST_PEGGED_SHARE * peg.share * problem.order_rules(slot).setup_cost;
                    prices[problem.slots[slot].arrival()].setup.value = share;
                }
            }
        }
        self.guess_resources(problem, monitor)
    }

    /// Prices load at its freight, and divides the setup cost of each shared order by the sizes of its lines.
    pub fn guess_resources(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        for (price, rules) in self.loads.iter_mut().zip(problem.resource_rules.iter()) {
            price.value = rules.freight_per_unit();
        }
        for (load, shares) in problem.loads.items.iter().zip(self.order_shares.lists_mut()) {
            monitor.spend(10 + 2 * shares.len())?;
            let holding_rate = problem.scales[problem.rows[load.row].item].holding_rate();
            let share = holding_rate / problem.holding_rates[load.resource];
            for (multiplier, rules) in shares.iter_mut().zip(&problem.resource_rules[problem.cells_of(load.resource)]) {
                multiplier.value = share * rules.setup_cost;
            }
        }
        Ok(())
    }

    /// Guesses the price of misses, and divides the price of lateness among the components. Misses that are many must
    /// be cheap, or their limit alone would be worth more than all orders.
    pub fn guess_lateness(&mut self, relaxation: Relaxation, monitor: &Monitor) -> Step {
        let Relaxation { problem, needs, .. } = relaxation;
        let ends = || problem.scales.enumerated().filter(|&(item, _)| !problem.is_component(item));
        let demand: f64 = ends().map(|(_, scale)| scale.rate).sum();
        let by_holding = FIRST_MISS_PRICE * ends().map(|(_, scale)| scale.holding_rate()).sum::<f64>() / demand;
        let by_limit = |(_, limit)| MISS_LIMIT_SHARE * problem.usual_setup_costs() / limit;
        self.miss_price = needs.limits.priced.map_or(0.0, |priced| by_holding.min(by_limit(priced)));
        arrears::guess_prices(relaxation, &mut self.stock, self.miss_price, monitor)
    }

    /// The multipliers of each item in turn, for changing them side by side.
    pub fn of_each_item(&mut self, problem: &Problem) -> impl Iterator<Item = ItemMultipliers<'_>> + use<'_> {
        let parts = self.stock.chunks_mut(problem.periods).zip(self.pegs.lists_mut()).zip(self.free_supply.iter_mut());
        parts.map(|((stock, pegs), free_supply)| ItemMultipliers { stock, pegs, free_supply })
    }

    fn add_item(&mut self, problem: &Problem, pegs: &Pegs, item: ItemId, monitor: &Monitor) -> Step {
        monitor.spend(30 + 20 * problem.parents[item].len())?;
        let own = stock_response(problem, item);
        let of_parent = |parent, usage: f64| usage * usage * stock_response(problem, parent);
        let parents = problem.parents[item].iter();
        let of_parents: f64 = parents.map(|draw| of_parent(problem.rows[draw.row].item, draw.quantity)).sum();

        let mut of_pegs = 0.0;
        for peg in &pegs.of_component[item] {
            of_pegs += peg.share * own;
            let floor =
                Multiplier::with_weight(PEG_FLOOR_WEIGHT / (peg.share * own + of_parent(peg.parent, peg.usage)));
            let setup = Multiplier::with_weight(PEG_SETUP_WEIGHT * peg.share * problem.scales[item].fixed_cost());
            self.pegs.items.resize(self.pegs.items.len() + problem.periods, PegPrices { floor, setup }, monitor)?;
        }
        self.pegs.close(monitor)?;

        let limit = Multiplier::with_weight(STOCK_WEIGHT / (own + of_parents));
        let pegged_holding = Multiplier::with_weight(PEGGED_HOLDING_WEIGHT / (own + of_pegs));
        let arrears = Multiplier::with_weight(ARREARS_WEIGHT / (own + of_parents));
        let prices = StockPrices { floor: limit, ceiling: limit, pegged_holding, arrears };
        self.stock.resize(self.stock.len() + problem.periods, prices, monitor)?;

        // The floor of the last period passes the price of the item's goods up to its parents.
        let scale = &problem.scales[item];
        let of_goods = UNIT_VALUE_WEIGHT * scale.unit_value / scale.lot();
        self.stock[problem.cell(item, problem.periods - 1)].floor = Multiplier::with_weight(limit.weight + of_goods);
        self.free_supply.push(Multiplier::with_weight(FREE_SUPPLY_WEIGHT / of_pegs), monitor)
    }

    fn add_resource(&mut self, problem: &Problem, resource: ResourceId, monitor: &Monitor) -> Step {
        monitor.spend(20 * problem.users[resource].len())?;
        let responses = problem.users[resource].iter().map(|user| {
            let scale = &problem.scales[problem.rows[user.row].item];
            let load = user.of(scale.lot());
            load * load / scale.fixed_cost()
        });
        let rules = &problem.resource_rules[problem.cells_of(resource)];
        let weight = match problem.is_shared_order[resource] {
            false => MACHINE_LOAD_WEIGHT,
            true if rules.iter().any(ResourceRules::depends_on_load) => SHARED_LOAD_WEIGHT,
            true => 0.0,
        };
        let price = Multiplier::with_weight(weight / responses.sum::<f64>());
        self.loads.resize(self.loads.len() + problem.periods, price, monitor)
    }
}

/// About how far an item's stock moves for each unit by which its holding cost changes.
fn stock_response(problem: &Problem, item: ItemId) -> f64 {
    let scale = &problem.scales[item];
    let lot = scale.lot();
    scale.cycle * lot * lot / scale.fixed_cost()
}
