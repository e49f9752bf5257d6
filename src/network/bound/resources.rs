//! The subproblem of each resource in each period: whether to use it, and with what load.

use super::items::Term;
use super::multipliers::Multipliers;
use crate::math::{floor, greater};
use crate::network::problem::{Problem, ResourceRules, RowLoad};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::network::OWN_OVERTIME_LOTS;

/// What one resource's subproblem offers in one period.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offer {
    pub is_used: bool,
    pub load: f64,
    /// What the rows pay together for their shares of a shared order.
    shares: f64,
}

/// The solutions of all resources' subproblems.
#[derive(Debug, Default)]
pub(super) struct ResourceSolutions {
    /// The offers, by resource and period.
    pub offers: Buffer<Offer>,
    /// Room for the loads of the items' solutions, by resource and period.
    pub item_loads: Buffer<f64>,
}

impl ResourceSolutions {
    /// Solves every subproblem, and returns their part of the bound.
    pub fn solve(&mut self, problem: &Problem, multipliers: &Multipliers, monitor: &Monitor) -> Step<Term> {
        self.offers.reset(problem.resource_rules.len(), Offer::default(), monitor)?;
        for (index, load) in problem.loads.items.iter().enumerate() {
            let shares = &multipliers.order_shares[index];
            let offers = &mut self.offers[problem.cells_of(load.resource)];
            offers.iter_mut().zip(shares).for_each(|(offer, share)| offer.shares += share.value);
            monitor.spend(3 + shares.len())?;
        }

        let mut term = Term::default();
        for (resource, &is_shared_order) in problem.is_shared_order.enumerated() {
            monitor.spend(20 * problem.periods)?;
            for cell in problem.cells_of(resource) {
                let rules = &problem.resource_rules[cell];
                let price = multipliers.loads[cell].value;
                let offer = &mut self.offers[cell];
                let (load, cost) = if is_shared_order { cheapest_load(rules, price) } else { full_load(rules, price) };
                offer.is_used = !is_shared_order || cost < offer.shares;
                if offer.is_used {
                    offer.load = load;
                    term += Term::of(cost);
                    term += Term::of(-offer.shares);
                }
            }
        }
        Ok(term)
    }
}

/// The size from which an order pays for the overtime that it causes by itself, if it does. The cell is that of the
/// load's resource. Such overtime is due whatever the other orders are, but it is worth its time in the subproblem only
/// on a machine that a few usual lots would fill.
#[inline]
pub(super) fn own_overtime_from(problem: &Problem, load: &RowLoad, cell: usize) -> Option<f64> {
    let rules = &problem.resource_rules[cell];
    let scale = &problem.scales[problem.rows[load.row].item];
    let is_tight = rules.capacity < load.of(OWN_OVERTIME_LOTS * scale.rate * scale.cycle);
    let has_overtime = rules.overtime_cost < f64::INFINITY && !problem.is_shared_order[load.resource];
    (is_tight && has_overtime && load.unit > 0.0).then(|| (rules.capacity - load.setup) / load.unit)
}

/// The least and the most that the price of a load can be, for the resource's subproblem to have an optimum.
pub(super) fn price_range(rules: &ResourceRules) -> (f64, f64) {
    let least = if rules.minimum > 0.0 { f64::NEG_INFINITY } else { 0.0 };
    let of_overtime = if rules.capacity < f64::INFINITY { rules.overtime_cost } else { 0.0 };
    (least, rules.freight_per_unit() + of_overtime)
}

/// The load and the cost of a machine, which sells its whole capacity at the price.
fn full_load(rules: &ResourceRules, price: f64) -> (f64, f64) {
    if rules.capacity < f64::INFINITY { (rules.capacity, -price * rules.capacity) } else { (0.0, 0.0) }
}

/// The legal load of a shared order whose cost, less what it sells for at the price, is least. Returns the load and
/// that net cost, which is infinite if no load is legal.
///
/// The net cost is linear between full vehicles, and from one full vehicle to the next on either side of the capacity.
/// So it is least at the minimum, at the capacity, or at a full vehicle next to one of them.
fn cheapest_load(rules: &ResourceRules, price: f64) -> (f64, f64) {
    let has_vehicles = rules.vehicle_cost > 0.0;
    let full_above = |load: f64| if has_vehicles { rules.vehicles(load) * rules.vehicle_size } else { load };
    let full_below =
        |load: f64| if has_vehicles { floor(load / rules.vehicle_size) * rules.vehicle_size } else { load };
    let ResourceRules { minimum, capacity, .. } = *rules;
    let candidates = [minimum, full_above(minimum), full_below(capacity), capacity, full_above(capacity)];

    let mut best = (0.0, f64::INFINITY);
    for load in candidates.map(|load| greater(load, minimum)).into_iter().filter(|load| load.is_finite()) {
        let overtime = rules.overtime(load);
        let overtime_cost = if overtime > 0.0 { rules.overtime_cost * overtime } else { 0.0 };
        let cost = rules.fixed_cost(load) + overtime_cost - price * load;
        if cost < best.1 {
            best = (load, cost);
        }
    }
    best
}
