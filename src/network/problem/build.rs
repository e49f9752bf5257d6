//! Makes the problem of a network.

use super::{Cell, Draw, Item, ItemId, Problem, ResourceId, Row, RowId, RowLoad, Slot};
use super::{OrderRules, PriceTier, ResourceRules, Shortage, StockRules};
use crate::math::{greater, lesser};
use crate::network::model::{ItemOrder, Network, Resource, ResourceField};
use crate::plan::quantity::decimal::cleaned;
use crate::plan::quantity::tolerance::{rounding_past_tolerance, search_tolerance};
use crate::plan::{Field, PriceBreaks, Span, Stage};
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};

/// Whether a problem has the network's costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Costs {
    AsStated,
    /// Every cost is 0, so that a positive bound proves that there are no legal orders.
    None,
}

impl Costs {
    /// The cost that stands for a stated one. An infinite cost is a rule, and so it stays.
    fn of(self, stated: f64) -> f64 {
        if self == Self::AsStated || stated == f64::INFINITY { stated } else { 0.0 }
    }
}

impl Problem {
    /// Makes the problem of a network whose items have this order.
    pub fn of(network: &Network, order: &ItemOrder, costs: Costs, monitor: &Monitor) -> Step<Self> {
        let mut problem = Self { periods: network.periods(), ..Self::default() };
        problem.add_resources(network, costs, monitor)?;
        problem.add_rows(network, order, costs, monitor)?;

        let mut turnovers = IdBuffer::default();
        for (item, &number) in ItemId::range(0..network.items()).zip(order.components_first().iter().rev()) {
            monitor.spend(80 * network.values_of(number).len() + 5 * problem.parents[item].len())?;
            let stages = &network.plan(number).rows;
            let of_parents =
                problem.parents[item].iter().map(|draw| draw.quantity * turnovers[problem.rows[draw.row].item]);
            let turnover: f64 = own_turnover(stages, problem.periods) + of_parents.sum::<f64>();
            turnovers.push(turnover, monitor)?;

            let first_row = problem.items.last().map_or(0, |item| item.rows.end);
            let first_slot = problem.slots.next_id();
            let entry = Item {
                number,
                rows: first_row..first_row + stages.len(),
                first_slot,
                end_slot: first_slot,
                opening_stock: stages[0].opening_stock(),
                first_arrival: stages.iter().map(|stage| stage.arrival(0)).fold(usize::MAX, usize::min),
                first_reached: order.first_reached(number),
                common_multiple: 0.0,
                may_fall_short: false,
                tolerance: search_tolerance(turnover),
                further_rounding: rounding_past_tolerance(turnover),
            };
            problem.items.push(entry, monitor)?;
            problem.add_slots(item, stages, costs, monitor)?;
            problem.add_cells(item, network, costs, monitor)?;
        }
        problem.estimate_scales(monitor)?;
        Ok(problem)
    }

    fn add_resources(&mut self, network: &Network, costs: Costs, monitor: &Monitor) -> Step {
        for number in 0..network.resources() {
            monitor.spend(30 * self.periods)?;
            let rules = (0..self.periods).map(|period| resource_rules(network.resource(number), period, costs));
            self.resource_rules.extend(rules, monitor)?;
            let rules = &self.resource_rules[self.cells_of(ResourceId::new(number))];
            self.is_shared_order.push(rules.iter().any(ResourceRules::is_shared_order), monitor)?;
        }
        Ok(())
    }

    /// Adds the rows of all items, parents first, with their price lists and their links in both directions.
    fn add_rows(&mut self, network: &Network, order: &ItemOrder, costs: Costs, monitor: &Monitor) -> Step {
        let parents_first = || ItemId::range(0..network.items()).zip(order.components_first().iter().rev());
        let mut ids = Buffer::default();
        ids.reset(network.items(), ItemId::default(), monitor)?;
        parents_first().for_each(|(item, &number)| ids[number] = item);

        for (item, &number) in parents_first() {
            for (stage, index_in_network) in network.plan(number).rows.iter().zip(network.rows_of(number)) {
                let row = self.rows.next_id();
                let least_listed_price = costs.of(stage.least_listed_price());
                self.rows.push(Row { item, index_in_network, least_listed_price, can_order: false }, monitor)?;
                if costs == Costs::AsStated {
                    merge_price_lists(stage, &mut self.tiers.items, monitor)?;
                }
                self.tiers.close(monitor)?;

                for usage in network.usages_of(index_in_network) {
                    let draw = Draw { row, component: ids[usage.component], quantity: usage.quantity };
                    self.draws.items.push(draw, monitor)?;
                }
                self.draws.close(monitor)?;

                let loads = network.loads_of(index_in_network);
                for load in loads.iter().filter(|load| !network.resource(load.resource).is_free()) {
                    let resource = ResourceId::new(load.resource);
                    self.loads.items.push(RowLoad { row, resource, setup: load.setup, unit: load.unit }, monitor)?;
                }
                self.loads.close(monitor)?;
                monitor.spend(50 + 20 * (self.draws[row].len() + loads.len()))?;
            }
        }

        self.parents.group(network.items(), self.draws.items.iter().map(|&draw| (draw.component, draw)), monitor)?;
        self.users.group(network.resources(), self.loads.items.iter().map(|&load| (load.resource, load)), monitor)?;
        self.slots_by_release.reset(self.rows.len() * self.periods, None, monitor)
    }

    /// Adds the slots of an item, in the order of their arrival.
    fn add_slots(&mut self, item: ItemId, stages: &[Stage], costs: Costs, monitor: &Monitor) -> Step {
        let first_rules = self.order_rules.len();
        for (row, stage) in self.rows_of(item).zip(stages) {
            for release in (0..self.periods).take_while(|&release| stage.arrival(release) < self.periods) {
                monitor.spend(10 * self.loads[row].len())?;
                let Some(rules) = self.slot_rules(row, stage, release, costs) else { continue };
                let rules = index_of_last(&mut self.order_rules, first_rules, rules, monitor)?;
                let arrival = stage.arrival(release) as u32;
                self.slots.push(Slot { item, row, release: release as u32, arrival, rules }, monitor)?;
                self.rows[row].can_order = true;
            }
        }

        let first_slot = self.items[item].first_slot;
        self.items[item].end_slot = self.slots.next_id();
        let all_slots: &mut [Slot] = &mut self.slots;
        all_slots[first_slot.index()..].sort_unstable_by_key(|slot| (slot.arrival, slot.row, slot.release));
        for slot in self.slots_of(item) {
            let cell = self.cell(self.slots[slot].row, self.slots[slot].release());
            self.slots_by_release[cell] = Some(slot);
        }

        if let [first, others @ ..] = &self.order_rules[first_rules..]
            && others.iter().all(|rules| rules.multiple == first.multiple)
        {
            self.items[item].common_multiple = first.multiple;
        }
        Ok(())
    }

    /// The rules of a row's order in one period, or `None` if no order is legal then. The largest order is one that the
    /// row's resources could take if no other order used them.
    fn slot_rules(&self, row: RowId, stage: &Stage, release: usize, costs: Costs) -> Option<OrderRules> {
        let quantity = |field| cleaned(stage.at(field, release));
        let cost = |field| costs.of(stage.at(field, release));
        let mut most = quantity(Field::Capacity);
        for load in &self.loads[row] {
            let rules = &self.resource_rules[self.cell(load.resource, release)];
            let capacity = rules.hard_capacity();
            if greater(load.setup, rules.minimum) > capacity + ResourceRules::tolerance(capacity) {
                return None;
            }
            if load.unit > 0.0 {
                most = lesser(most, (capacity - load.setup) / load.unit);
            }
        }

        let vehicle_size = quantity(Field::VehicleSize);
        let (setup_cost, vehicle_cost) = fixed_costs(cost(Field::SetupCost), vehicle_size, cost(Field::VehicleCost));
        let multiple = quantity(Field::OrderMultiple);
        let unlimited = OrderRules {
            least: multiple,
            most: f64::INFINITY,
            multiple,
            setup_cost,
            unit_cost: cost(Field::UnitCost),
            vehicle_size,
            vehicle_cost,
            tolerance: self.items[self.rows[row].item].tolerance,
        };
        let (least, most) = unlimited.legal_between(quantity(Field::MinimumOrder), most)?;
        (most > unlimited.tolerance).then_some(OrderRules { least, most, ..unlimited })
    }

    /// Adds the cells of an item that has its slots.
    fn add_cells(&mut self, item: ItemId, network: &Network, costs: Costs, monitor: &Monitor) -> Step {
        let Item { number, first_slot, opening_stock, first_reached, .. } = self.items[item];
        let plan = network.plan(number);
        let stage = &plan.rows[0];
        let first_rules = self.stock_rules.len();
        let mut unordered = opening_stock;
        let mut next_slot = first_slot;

        for period in 0..self.periods {
            let outflow = stage.at(Field::Demand, period) - stage.at(Field::Receipts, period);
            unordered -= outflow;
            while self.arrival_or_end(item, next_slot) <= period {
                next_slot = next_slot.next();
            }

            let first_goal = match plan.span_of(period) {
                Span::Own => network.is_best_effort().then_some(0),
                Span::Further => Some(super::GOALS / 2),
            };
            let place = StockPlace {
                period,
                unordered,
                has_safety_stock: network.is_best_effort() || period >= first_reached,
                is_last: period + 1 == self.periods,
                first_goal,
            };
            let rules = stock_rules(stage, place, costs);
            self.items[item].may_fall_short |= rules.hard_floor < rules.target;
            let rules = index_of_last(&mut self.stock_rules, first_rules, rules, monitor)?;
            self.cells.push(Cell { outflow, next_slot, rules }, monitor)?;
        }
        Ok(())
    }
}

/// What the rules of a cell depend on, beside the item's fields.
#[derive(Clone, Copy)]
struct StockPlace {
    period: usize,
    /// The stock that is there with no orders at all.
    unordered: f64,
    /// Whether a safety stock with no price counts in this period.
    has_safety_stock: bool,
    is_last: bool,
    first_goal: Option<super::Goal>,
}

fn stock_rules(stage: &Stage, place: StockPlace, costs: Costs) -> StockRules {
    let value = |field| stage.at(field, place.period);
    let has_price = |field| value(field) < f64::INFINITY;
    let price = |field| if has_price(field) { costs.of(value(field)) } else { 0.0 };

    let is_safety_stock_priced = has_price(Field::SafetyCost);
    let floor = if place.has_safety_stock && !is_safety_stock_priced { value(Field::SafetyStock) } else { 0.0 };
    let priced_safety_stock = if is_safety_stock_priced { value(Field::SafetyStock) } else { 0.0 };
    let allows_backlog = has_price(Field::BacklogCost) && !place.is_last;
    StockRules {
        holding_cost: price(Field::HoldingCost),
        target: greater(floor, priced_safety_stock),
        ceiling: greater(value(Field::MaximumStock), place.unordered),
        hard_floor: if allows_backlog || place.first_goal.is_some() { f64::NEG_INFINITY } else { floor },
        backlog: Shortage { level: floor, price: price(Field::BacklogCost) },
        safety: Shortage { level: priced_safety_stock, price: price(Field::SafetyCost) },
        allows_backlog,
        first_goal: place.first_goal,
    }
}

fn resource_rules(resource: &Resource, period: usize, costs: Costs) -> ResourceRules {
    let quantity = |field| cleaned(resource.at(field, period));
    let cost = |field| costs.of(resource.at(field, period));
    let vehicle_size = quantity(ResourceField::VehicleSize);
    let (setup_cost, vehicle_cost) =
        fixed_costs(cost(ResourceField::SetupCost), vehicle_size, cost(ResourceField::VehicleCost));
    ResourceRules {
        capacity: quantity(ResourceField::Capacity),
        minimum: quantity(ResourceField::MinimumOrder),
        setup_cost,
        vehicle_size,
        vehicle_cost,
        overtime_cost: cost(ResourceField::OvertimeCost),
    }
}

/// The setup cost and the vehicle cost. One vehicle of no size takes any order, so its cost counts as a setup cost.
fn fixed_costs(setup_cost: f64, vehicle_size: f64, vehicle_cost: f64) -> (f64, f64) {
    if vehicle_size < f64::INFINITY { (setup_cost, vehicle_cost) } else { (setup_cost + vehicle_cost, 0.0) }
}

/// About all that passes through an item's stock, without what its parents take.
fn own_turnover(stages: &[Stage], periods: usize) -> f64 {
    let own = &stages[0];
    let flows: f64 = (0..periods).map(|period| own.at(Field::Demand, period) + own.at(Field::Receipts, period)).sum();
    let lot = |stage: &Stage| stage.series(Field::MinimumOrder).most() + stage.series(Field::OrderMultiple).most();
    flows + own.opening_stock().abs() + own.series(Field::SafetyStock).most() + stages.iter().map(lot).sum::<f64>()
}

/// Adds rules to a table unless they equal its last entry from `first` on, and returns their index.
fn index_of_last<R: PartialEq>(table: &mut Buffer<R>, first: usize, rules: R, monitor: &Monitor) -> Step<u32> {
    if table[first..].last() != Some(&rules) {
        table.push(rules, monitor)?;
    }
    Ok(table.len() as u32 - 1)
}

/// Appends a tier for each start in either of a row's price lists.
fn merge_price_lists(stage: &Stage, merged: &mut Buffer<PriceTier>, monitor: &Monitor) -> Step {
    let mut incremental = stage.price_list(PriceBreaks::Incremental).iter().peekable();
    let mut all_units = stage.price_list(PriceBreaks::AllUnits).iter().peekable();
    let mut fixed = 0.0;
    let mut incremental_price = 0.0;
    let mut all_units_price = 0.0;

    while let Some(start) =
        [incremental.peek(), all_units.peek()].iter().flatten().map(|tier| tier.start).reduce(lesser)
    {
        monitor.spend(20)?;
        if let Some(tier) = incremental.next_if(|tier| tier.start == start) {
            // The units below the start keep the prices of their own tiers.
            fixed += (incremental_price - tier.price) * start;
            incremental_price = tier.price;
        }
        if let Some(tier) = all_units.next_if(|tier| tier.start == start) {
            all_units_price = tier.price;
        }
        merged.push(PriceTier { start: cleaned(start), fixed, price: incremental_price + all_units_price }, monitor)?;
    }
    Ok(())
}
