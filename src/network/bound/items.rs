//! The subproblem of one item, and those of its pegs.

use super::Relaxation;
use super::arrears::{ArrearsPrices, due_level};
use super::multipliers::Multipliers;
use super::pegs::{self, Peg};
use super::resources::own_overtime_from;
use super::solutions::{ItemSolution, Order, Supply, Term, Totals};
use super::values::Values;
use crate::math::greater;
use crate::network::lot_sizing::{LinearOrder, LotSizing, Pieces, WagnerWhitin};
use crate::network::problem::{ItemId, Shortage, SlotId};
use crate::runtime::{Buffer, Id, Monitor, Step};

/// Everything that the subproblems read.
#[derive(Clone, Copy)]
pub(super) struct Prices<'a> {
    pub relaxation: Relaxation<'a>,
    pub multipliers: &'a Multipliers,
    pub values: &'a Values,
    pub arrears: &'a ArrearsPrices,
}

/// What the multipliers add to the cost of one order.
#[derive(Clone, Copy, Debug, Default)]
struct Surcharge {
    fixed: f64,
    unit: f64,
}

/// The memory in which one thread solves subproblems. The alignment keeps two threads out of each other's cache lines.
#[derive(Debug, Default)]
#[repr(align(128))]
pub(super) struct ItemWorkspace {
    /// The surcharges of the item's orders, by row and release.
    surcharges: Buffer<Surcharge>,
    lot_sizing: LotSizing,
    /// The orders from which one peg can receive, and their quantities.
    peg_orders: Buffer<LinearOrder>,
    peg_quantities: Buffer<f64>,
    wagner_whitin: WagnerWhitin,
    /// Room for a few numbers of each period.
    pub by_period: [Buffer<f64>; 4],
}

impl ItemWorkspace {
    /// Solves the subproblems of an item and its pegs.
    pub fn solve(&mut self, prices: Prices, item: ItemId, solution: ItemSolution, monitor: &Monitor) -> Step {
        let ItemSolution { orders, supplies, arrivals, totals } = solution;
        let Relaxation { problem, pegs, .. } = prices.relaxation;
        self.find_surcharges(prices, item, monitor)?;
        let mut term = self.solve_orders(prices, item, orders, monitor)?;
        let (of_stock, miss) = self.price_stock(prices, item, arrivals, monitor)?;
        term += of_stock;

        if !supplies.is_empty() {
            term += self.price_unpegged_stock(prices, item, monitor)?;
        }
        for ((index, peg), supplies) in pegs.enumerated(item).zip(supplies.chunks_mut(problem.periods)) {
            term += Term::of(self.solve_peg(prices, item, index, peg, supplies, monitor)?);
        }
        *totals = Totals { term, miss };
        Ok(())
    }

    /// The work of the dynamic programs since the last call, in units of about a nanosecond.
    pub fn take_work(&mut self) -> u64 {
        self.lot_sizing.take_work() + std::mem::take(&mut self.wagner_whitin.work)
    }

    /// Finds what the links of each of an item's rows add to its orders.
    fn find_surcharges(&mut self, prices: Prices, item: ItemId, monitor: &Monitor) -> Step {
        let Prices { relaxation, multipliers, values, .. } = prices;
        let Relaxation { problem, pegs, .. } = relaxation;
        let [unit, fixed, from_pegs, _] = &mut self.by_period;
        from_pegs.reset(problem.periods, 0.0, monitor)?;
        for of_peg in multipliers.pegs[item.index()].chunks(problem.periods) {
            from_pegs.iter_mut().zip(of_peg).for_each(|(sum, prices)| *sum += prices.setup.value);
        }

        self.surcharges.clear();
        for row in problem.rows_of(item) {
            unit.reset(problem.periods, 0.0, monitor)?;
            fixed.reset(problem.periods, 0.0, monitor)?;
            values.link_prices(relaxation, &multipliers.loads, row, unit);
            for (index, load) in problem.loads.span(row).zip(&problem.loads[row]) {
                let of_resource = &multipliers.loads[problem.cells_of(load.resource)];
                fixed.iter_mut().zip(of_resource).for_each(|(sum, price)| *sum += load.setup * price.value);
                fixed.iter_mut().zip(&multipliers.order_shares[index]).for_each(|(sum, share)| *sum += share.value);
            }

            let surcharges = (0..problem.periods).map(|release| {
                let Some(slot) = problem.slot_at(row, release) else { return Surcharge::default() };
                let arrival = problem.slots[slot].arrival();
                let value = values.of_item(problem.cell(item, arrival));
                Surcharge { fixed: fixed[release] - from_pegs[arrival], unit: unit[release] + value }
            });
            self.surcharges.extend(surcharges, monitor)?;
            let links = problem.draws[row].len() + problem.loads[row].len() + pegs.of_component[item].len();
            monitor.spend(problem.periods * (4 + 2 * links))?;
        }
        Ok(())
    }

    /// Finds the cheapest orders that meet the item's need, and returns their cost.
    fn solve_orders(&mut self, prices: Prices, item: ItemId, orders: &mut [Order], monitor: &Monitor) -> Step<Term> {
        let Relaxation { problem, needs, .. } = prices.relaxation;
        let entry = &problem.items[item];
        let position = |slot: SlotId| {
            let slot = problem.slots[slot];
            (slot.row.index() - entry.rows.start) * problem.periods + slot.release()
        };
        let keeps_own_stock = entry.may_fall_short && !problem.is_component(item);
        let mut term = Term::default();
        let mut slots = problem.slots_of(item).peekable();
        self.lot_sizing.begin(entry.common_multiple, entry.tolerance);

        for (period, (cell, unordered)) in problem.cells_of(item).zip(problem.unordered_stock(item)).enumerate() {
            while let Some(slot) = slots.next_if(|&slot| problem.slots[slot].arrival() == period) {
                // A setup that earns more than it costs is taken in any case, and is then free to the order.
                let surcharge = &mut self.surcharges[position(slot)];
                let own_setup_cost = problem.order_rules(slot).setup_cost;
                let earned = greater(-own_setup_cost - surcharge.fixed, 0.0);
                surcharge.fixed += earned;
                term += Term::of(-earned);
                orders[position(slot)].is_placed = earned > 0.0;
                let price = problem.least_unit_cost(slot) + surcharge.unit;
                self.lot_sizing.add_order(own_setup_cost + surcharge.fixed, price, monitor)?;
            }
            self.lot_sizing.require(needs.cells[cell].arrivals);
            if needs.has_arrears {
                let arrears = Shortage { level: needs.cells[cell].due, price: prices.arrears.of(cell) };
                self.lot_sizing.charge(arrears, monitor)?;
            }
            if keeps_own_stock {
                // The price of arrears already holds what is left of the prices at its own level.
                let priced_as_arrears = needs.has_arrears.then(|| due_level(problem.stock_rules(cell)));
                for shortage in prices.shortages(cell).into_iter().filter(|own| Some(own.level) != priced_as_arrears) {
                    self.lot_sizing.charge(Shortage { level: shortage.level - unordered, ..shortage }, monitor)?;
                }
            }
        }

        let most_useful = self.lot_sizing.most_useful();
        let true_cost = |index: usize, pieces: &mut Pieces| {
            let slot = SlotId::new(entry.first_slot.index() + index);
            prices.state_cost(slot, self.surcharges[position(slot)], most_useful, pieces, monitor)
        };
        term += Term::of(self.lot_sizing.solve(true_cost, monitor)?);

        for (slot, &quantity) in problem.slots_of(item).zip(self.lot_sizing.quantities()) {
            let order = &mut orders[position(slot)];
            *order = Order { quantity, is_placed: order.is_placed || quantity > 0.0 };
            // The prices cancel values that can be far larger than they are, and carry the rounding of those.
            let value = prices.values.of_item(problem.cell(item, problem.slots[slot].arrival()));
            term.add_magnitude(2.0 * quantity * value.abs());
        }
        monitor.spend(15 * orders.len())?;
        Ok(term)
    }

    /// The cost of the stock that the item has with no orders, and of the level that a component chooses for its
    /// stock. Also returns what the item adds to the misses that have a price, and writes its cumulative arrivals.
    fn price_stock(
        &mut self,
        prices: Prices,
        item: ItemId,
        arrivals: &mut [f64],
        monitor: &Monitor,
    ) -> Step<(Term, f64)> {
        let Relaxation { problem, needs, .. } = prices.relaxation;
        let mut orders = problem.slots_of(item).zip(self.lot_sizing.quantities()).peekable();
        let mut arrived = 0.0;
        let mut term = Term::default();
        let mut miss = 0.0;

        for (period, (cell, unordered)) in problem.cells_of(item).zip(problem.unordered_stock(item)).enumerate() {
            let rules = problem.stock_rules(cell);
            let stock = &prices.multipliers.stock[cell];
            let holding_cost =
                rules.holding_cost - stock.pegged_holding.value + stock.ceiling.value - stock.floor.value;
            term += Term::of(holding_cost * unordered);
            if stock.ceiling.value > 0.0 {
                term += Term::of(-stock.ceiling.value * needs.cells[cell].highest_stock);
            }

            while let Some((_, quantity)) = orders.next_if(|&(slot, _)| problem.slots[slot].arrival() == period) {
                arrived += quantity;
            }
            arrivals[period] = arrived;
            let mut level = unordered + arrived;
            if problem.is_component(item) {
                let miss_price = prices.multipliers.miss_price;
                let (cheapest, cost) = prices.relaxation.cheapest_level(cell, stock.floor.value, miss_price);
                level = cheapest;
                term += Term::of(cost);
            }
            miss += greater(needs.limits.priced_level(rules) - level, 0.0);
        }
        monitor.spend(10 * problem.periods)?;
        Ok((term, miss))
    }

    /// The holding cost that pegs pay for the stock that belongs to none of them, less the value of their free supply.
    fn price_unpegged_stock(&mut self, prices: Prices, item: ItemId, monitor: &Monitor) -> Step<Term> {
        let Relaxation { problem, needs, .. } = prices.relaxation;
        let unpegged = &mut self.by_period[0];
        let free_supply = pegs::find_unpegged_stock(problem, needs, item, unpegged, monitor)?;
        let mut term = Term::of(-prices.multipliers.free_supply[item.index()].value * free_supply);
        for (stock, unpegged) in prices.multipliers.stock[problem.cells_of(item)].iter().zip(unpegged.iter()) {
            term += Term::of(stock.pegged_holding.value * unpegged);
        }
        Ok(term)
    }

    /// Finds the cheapest supplies that meet the need of the peg with this index, and returns their cost.
    fn solve_peg(
        &mut self,
        prices: Prices,
        item: ItemId,
        index: usize,
        peg: &Peg,
        supplies: &mut [Supply],
        monitor: &Monitor,
    ) -> Step<f64> {
        let Relaxation { problem, needs, .. } = prices.relaxation;
        let free_price = prices.multipliers.free_supply[item.index()].value;
        let has_free_supply = |period| {
            problem.cells[problem.cell(item, period)].outflow < 0.0
                || period == 0 && problem.items[item].opening_stock > 0.0
        };
        let has_slot = |period| problem.first_slot_from(item, period) < problem.first_slot_from(item, period + 1);

        self.peg_orders.clear();
        self.peg_orders.reserve(2 * problem.periods, monitor)?;
        let mut need_before = 0.0;
        for (period, index) in pegs::periods_of(problem, index).enumerate() {
            let price = prices.values.of_peg(index);
            if has_free_supply(period) {
                self.peg_orders.put(LinearOrder { need_before, setup_cost: 0.0, price: price + free_price });
            }
            if has_slot(period) {
                let setup_cost = prices.multipliers.pegs.items[index].setup.value;
                self.peg_orders.put(LinearOrder { need_before, setup_cost, price });
            }
            need_before = peg.usage * needs.cells[problem.cell(peg.parent, period)].releases;
        }

        self.peg_quantities.reset(self.peg_orders.len(), 0.0, monitor)?;
        let cost = self.wagner_whitin.solve(&self.peg_orders, need_before, &mut self.peg_quantities, monitor)?;
        let mut quantities = self.peg_quantities.iter().copied();
        for (period, supply) in supplies.iter_mut().enumerate() {
            let mut next_if = |exists: bool| if exists { quantities.next().unwrap_or(0.0) } else { 0.0 };
            supply.free = next_if(has_free_supply(period));
            supply.ordered = next_if(has_slot(period));
        }
        monitor.spend(8 * problem.periods)?;
        Ok(cost)
    }
}

impl Prices<'_> {
    #[inline]
    fn shortages(&self, cell: usize) -> [Shortage; 4] {
        self.relaxation.shortages(cell, self.multipliers.miss_price)
    }

    /// States the cost of the order in a slot. On a machine, the part of the order's own load that is over the capacity
    /// is overtime whatever the other orders are, so it pays the full overtime cost in place of the load's price.
    fn state_cost(
        &self,
        slot: SlotId,
        surcharge: Surcharge,
        most_useful: f64,
        pieces: &mut Pieces,
        monitor: &Monitor,
    ) -> Step {
        let problem = self.relaxation.problem;
        let rules = problem.order_rules(slot);
        let slot = problem.slots[slot];
        pieces.set(rules, &problem.tiers[slot.row], most_useful, monitor)?;
        pieces.add_line(surcharge.fixed, surcharge.unit);

        for load in &problem.loads[slot.row] {
            let cell = problem.cell(load.resource, slot.release());
            if let Some(threshold) = own_overtime_from(problem, load, cell) {
                let above_price = problem.resource_rules[cell].overtime_cost - self.multipliers.loads[cell].value;
                pieces.add_price_above(threshold, load.unit * above_price, rules, monitor)?;
            }
        }
        Ok(())
    }
}
