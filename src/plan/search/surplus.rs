//! What a plan needs to buy, and the *surplus*: how much more its cheapest orders may buy. The grid's source has to
//! hold both.
//!
//! An order's *critical size* is the larger of its minimum and its last all-units break. Above that size, the order can
//! shrink by its multiple at no extra cost. `docs/method/plans.md` has the arguments. All amounts are in units.

use crate::math::gcd;
use crate::plan::counting::CountedRules;
use crate::plan::grid::ScopedPlan;
use crate::plan::model::{Field, Stage};
use crate::runtime::{Monitor, Step};
use crate::tolerance::SURPLUS_COST_ROUNDING;
use crate::tuning::plan::LOOSE_SURPLUS_RATIO;

/// What a plan may have to buy, before any surplus.
pub(super) fn net_need(scoped: &ScopedPlan, monitor: &Monitor) -> Step<i64> {
    let mut total = 0_i64;
    for stage in 0..scoped.plan.stages() {
        let is_last = stage + 1 == scoped.plan.stages();
        let mut need = 0;
        for cell in scoped.cells_to_fill(stage) {
            let before = need;
            // An earlier stage may pass on what it receives, and then have to buy again.
            need = (cell.floor - cell.projected).max(if is_last { before } else { i64::MIN });
            total = total.saturating_add((need - before).max(0));
        }
        monitor.spend(4 * scoped.plan.periods())?;
    }
    Ok(total)
}

/// Bounds on the surplus, from the rules alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surplus {
    /// A surplus that is enough for the cheapest orders, unless it helps to pass stock on just to be rid of it.
    pub usual: i64,
    /// A surplus that is always enough for the cheapest orders.
    pub most: i64,
    /// Whether `usual` is enough to find orders, if there are any.
    pub is_usual_decisive: bool,
}

impl Surplus {
    /// Bounds the surplus of a scoped plan.
    #[inline]
    pub fn of(scoped: &ScopedPlan, monitor: &Monitor) -> Step<Self> {
        let plan = scoped.plan;
        let mut sizes = OrderSizes::NONE;
        for row in plan.rows.iter().filter(|row| row.may_force_surplus()) {
            sizes.add_row(scoped, row, monitor)?;
        }
        if sizes.last_orders == 0 || plan.stages() == 1 {
            return Ok(Self { usual: sizes.last_orders, most: sizes.last_orders, is_usual_decisive: true });
        }

        // The surplus crosses a cut of arcs, of orders and of stock, that cannot shrink by a step.
        let step = sizes.common_multiple.min(sizes.product_of_multiples);
        let across_cut = sizes
            .critical_sizes
            .saturating_add((step - 1).saturating_mul((plan.buffer_length() + plan.cells()) as i64));
        let usual = sizes.last_orders.min(across_cut);

        let may_need_room = (1..plan.stages()).any(|stage| may_make_room(scoped, stage));
        let may_help = (1..plan.stages()).any(|stage| may_help_to_pass_on(scoped, stage));
        Ok(Self { usual, most: if may_help { across_cut } else { usual }, is_usual_decisive: !may_need_room })
    }

    /// Whether a surplus of `most` would dwarf a plan that needs to buy `need`, or pass the grid's largest supply.
    pub fn is_loose(&self, need: i64, largest_supply: i64) -> bool {
        let is_too_large = self.most > self.usual && self.most.saturating_add(need) > largest_supply;
        is_too_large || self.most / LOOSE_SURPLUS_RATIO > self.usual.saturating_add(need)
    }
}

/// Totals over all the orders that can be placed, from which the bounds on the surplus follow. Each total saturates.
struct OrderSizes {
    /// The sum over the rows of the most that a row's last order can leave over: a critical size and a multiple.
    last_orders: i64,
    /// The sum of all critical sizes.
    critical_sizes: i64,
    /// The least common multiple of all multiples.
    common_multiple: i64,
    /// The product of each stage's largest multiple. The orders that one unit passes through, one at each stage,
    /// have a common multiple of at most this.
    product_of_multiples: i64,
}

impl OrderSizes {
    const NONE: Self = Self { last_orders: 0, critical_sizes: 0, common_multiple: 1, product_of_multiples: 1 };

    /// Adds the orders of one stage or further supplier to the totals.
    #[inline]
    fn add_row(&mut self, scoped: &ScopedPlan, stage: &Stage, monitor: &Monitor) -> Step {
        let ScopedPlan { plan, counting, scope, .. } = *scoped;
        let counting = stage.counting(counting);
        let last_break = counting.count_up(stage.last_all_units_break());
        // An order in packs counts the break in a unit of its own.
        let last_break = last_break.saturating_add((counting.pack_error * last_break as f64).ceil() as i64);
        let mut largest_order = 0;
        let mut largest_multiple = 1;
        for period in 0..plan.periods() {
            let rules = CountedRules::of(stage, period, counting);
            let capacity = if scope.has_capacities { rules.capacity } else { i64::MAX };
            if rules.minimum.max(rules.multiple) <= capacity {
                let critical_size = last_break.min(capacity).max(rules.minimum);
                self.critical_sizes = self.critical_sizes.saturating_add(critical_size);
                self.common_multiple = least_common_multiple(self.common_multiple, rules.multiple);
                largest_order = largest_order.max(critical_size.saturating_add(rules.multiple));
                largest_multiple = largest_multiple.max(rules.multiple);
            }
            monitor.spend(20)?;
        }

        self.last_orders = self.last_orders.saturating_add(largest_order);
        self.product_of_multiples = self.product_of_multiples.saturating_mul(largest_multiple);
        Ok(())
    }
}

/// A lower bound on the cost of any orders, as a linear function of their surplus.
#[derive(Clone, Copy, Debug)]
pub(super) struct SurplusCost {
    /// The cost of buying what is needed.
    base: f64,
    /// The surplus that may be left over at stages that gain nothing by it, and that the bound does not charge for.
    usual: i64,
    /// The least cost of each unit beyond the usual surplus: its way to a stage that gains by holding it, and its
    /// holding there in the last period.
    rate: f64,
}

impl SurplusCost {
    pub fn of(scoped: &ScopedPlan, need: i64, usual: i64) -> Self {
        let plan = scoped.plan;
        if !scoped.scope.has_costs {
            return Self { base: 0.0, usual, rate: 0.0 };
        }

        let least_share = 1.0 - scoped.counting.pack_error;
        let least_rate =
            |row: usize| scoped.counting_of(row).unit.rate(least_share * least_price_with_freight(&plan.rows[row]));
        let purchase = plan.feeders(0).map(least_rate).fold(f64::INFINITY, f64::min);
        let mut price_so_far = purchase;
        let mut rate = f64::INFINITY;
        for (index, stage) in plan.stage_rows().iter().enumerate().skip(1) {
            price_so_far += least_rate(index);
            if may_help_to_pass_on(scoped, index) {
                let holding = scoped.counting_of(index).unit.rate(stage.at(Field::HoldingCost, plan.periods() - 1));
                rate = rate.min(price_so_far + holding);
            }
        }
        Self { base: purchase * need as f64, usual, rate }
    }

    /// The least that the cheapest orders cost, if they need more than this surplus.
    pub fn least_cost_beyond(self, surplus: i64) -> f64 {
        (self.base + self.rate * (surplus - self.usual) as f64) * (1.0 - SURPLUS_COST_ROUNDING)
    }

    /// A surplus that is enough for the cheapest orders, given that some orders cost `cost`.
    pub fn affordable_surplus(self, cost: f64) -> i64 {
        let further = if cost == 0.0 { 0.0 } else { (cost * (1.0 + SURPLUS_COST_ROUNDING) - self.base) / self.rate };
        self.usual.saturating_add(further as i64).saturating_add(1)
    }
}

/// The least that any unit of an order costs, with its share of a full vehicle.
fn least_price_with_freight(stage: &Stage) -> f64 {
    let freight = stage.series(Field::VehicleCost).least() / stage.series(Field::VehicleSize).most();
    stage.least_price() + freight
}

/// Whether an order at this stage might be needed to keep the one before under its maximum stock.
fn may_make_room(scoped: &ScopedPlan, stage: usize) -> bool {
    scoped.scope.has_ceilings && scoped.plan.rows[stage - 1].has_maximum_stock()
}

/// Whether a unit that is never needed might be better off at this stage than at the one before.
fn may_help_to_pass_on(scoped: &ScopedPlan, index: usize) -> bool {
    let plan = scoped.plan;
    let stage = &plan.rows[index];
    let holding_before = plan.rows[index - 1].series(Field::HoldingCost);
    let holding_here = stage.series(Field::HoldingCost);

    // Savings and prices are those of one unit of this stage.
    let saving = |period| (stage.usage() * holding_before.at(period) - holding_here.at(period)).max(0.0);
    let saved_in_stock: f64 = (0..plan.periods()).map(saving).sum();
    let saved_in_transit = stage.usage() * holding_before.most() * stage.series(Field::LeadTime).most();
    let may_save = saved_in_stock + saved_in_transit > stage.series(Field::UnitCost).least();
    may_make_room(scoped, index) || (scoped.scope.has_costs && may_save)
}

/// The least common multiple of two positive numbers, or `i64::MAX` if that is less.
fn least_common_multiple(a: i64, b: i64) -> i64 {
    if a == i64::MAX || a % b == 0 { a } else { (a / gcd(a, b)).saturating_mul(b) }
}
