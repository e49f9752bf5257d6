//! The subproblem of each resource: in which periods to use it, and with what load.
//!
//! A machine sells its whole capacity at the price of its load. A shared order has a lot-sizing problem of its own, in
//! which it must have carried, by each period, the least load of its users' needs. That counts whole vehicles and
//! minimum orders over the horizon, which prices for single periods cannot.

use super::Relaxation;
use super::multipliers::Multipliers;
use super::solutions::Term;
use crate::math::greater;
use crate::network::lot_sizing::{LotSizing, Pieces};
use crate::network::problem::{Problem, ResourceId, ResourceRules, RowLoad};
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
    /// A shared order that cannot carry its least load, if there is one.
    pub unmet: Option<ResourceId>,
    pub lot_sizing: LotSizing,
}

impl ResourceSolutions {
    /// Solves every subproblem, and returns their part of the bound.
    pub fn solve(&mut self, relaxation: Relaxation, multipliers: &Multipliers, monitor: &Monitor) -> Step<Term> {
        let problem = relaxation.problem;
        self.offers.reset(problem.resource_rules.len(), Offer::default(), monitor)?;
        for (index, load) in problem.loads.items.iter().enumerate() {
            let shares = &multipliers.order_shares[index];
            let offers = &mut self.offers[problem.cells_of(load.resource)];
            offers.iter_mut().zip(shares).for_each(|(offer, share)| offer.shares += share.value);
            monitor.spend(3 + shares.len())?;
        }

        let mut term = Term::default();
        for (resource, &is_shared_order) in problem.is_shared_order.enumerated() {
            monitor.spend(10 * problem.periods)?;
            term += match is_shared_order {
                true => self.solve_shared_order(relaxation, multipliers, resource, monitor)?,
                false => self.sell_capacity(problem, multipliers, resource),
            };
        }
        Ok(term)
    }

    fn sell_capacity(&mut self, problem: &Problem, multipliers: &Multipliers, machine: ResourceId) -> Term {
        let mut term = Term::default();
        for cell in problem.cells_of(machine).filter(|&cell| problem.resource_rules[cell].capacity < f64::INFINITY) {
            self.offers[cell].load = problem.resource_rules[cell].capacity;
            term += Term::of(-multipliers.loads[cell].value * self.offers[cell].load);
        }
        term
    }

    fn solve_shared_order(
        &mut self,
        relaxation: Relaxation,
        multipliers: &Multipliers,
        resource: ResourceId,
        monitor: &Monitor,
    ) -> Step<Term> {
        let Relaxation { problem, needs, .. } = relaxation;
        let cells = problem.cells_of(resource);
        let offers = &mut self.offers[cells.clone()];
        let tolerance = needs.load_tolerances[resource];
        let mut term = Term::default();

        self.lot_sizing.begin(0.0, tolerance);
        for (cell, offer) in cells.clone().zip(offers.iter_mut()) {
            // With no minimum, shares above the fixed cost are earned even with no load.
            let rules = &problem.resource_rules[cell];
            let earned = if rules.minimum == 0.0 { greater(offer.shares - rules.fixed_cost(0.0), 0.0) } else { 0.0 };
            offer.is_used = earned > 0.0;
            offer.shares -= earned;
            term += Term::of(-earned);
            self.lot_sizing.add_order(0.0, 0.0, monitor)?;
            self.lot_sizing.require(needs.loads[cell]);
        }

        let most_useful = self.lot_sizing.most_useful();
        let true_cost = |period: usize, pieces: &mut Pieces| {
            let rules = &problem.resource_rules[cells.start + period];
            let order_rules = rules.as_order(tolerance);
            pieces.set(&order_rules, &[], most_useful, monitor)?;
            pieces.add_line(-offers[period].shares, -multipliers.loads[cells.start + period].value);
            if rules.capacity < order_rules.most {
                pieces.add_price_above(rules.capacity, rules.overtime_cost, &order_rules, monitor)?;
            }
            Ok(())
        };
        let cost = self.lot_sizing.solve_by_labels(true_cost, monitor)?;
        term += Term::of(cost);
        self.unmet = self.unmet.or((cost == f64::INFINITY).then_some(resource));

        for ((cell, offer), &load) in cells.zip(offers).zip(self.lot_sizing.quantities()) {
            offer.load = load;
            offer.is_used |= load > 0.0;
            term.add_magnitude(offer.shares + load * multipliers.loads[cell].value.abs());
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

/// The most that the price of a load can be, for the resource's subproblem to have an optimum.
pub(super) fn most_price(rules: &ResourceRules) -> f64 {
    rules.freight_per_unit() + if rules.capacity < f64::INFINITY { rules.overtime_cost } else { 0.0 }
}
