//! A true lower bound on a network's cost, by Lagrangian relaxation. `docs/method/networks.md` has the argument.
//!
//! Everything that ties the items together is priced by *multipliers*, and not enforced: a component's stock, a
//! resource's load, and the setup of a shared order. Each item must still receive its *need*, and keeps its own rules,
//! so what is left is one small lot-sizing problem for each item. Any multipliers give a true bound, and a subgradient
//! ascent looks for good ones.
//!
//! | part | its job |
//! |---|---|
//! | `availability` | finds the most that can arrive of each item, and so the misses that no orders avoid |
//! | `needs` | finds the least that must arrive of each item |
//! | `conflicts` | proves from those two that a network cannot be met |
//! | `arrears` | passes a part of the price of lateness down to the components |
//! | `pegs` | divides the stock of a component that has many parents among them |
//! | `multipliers` | holds the multipliers, with the size of each one's steps |
//! | `linear_prices` | takes multipliers from the prices of the linear program |
//! | `values` | turns multipliers into the prices of orders, and keeps those from being negative |
//! | `shortages` | prices the stock that a cell lacks |
//! | `solutions`, `items`, `resources` | hold and find the solutions of the subproblems |
//! | `ascent` | moves the multipliers by what the subproblems' solutions violate |

mod arrears;
mod ascent;
mod availability;
mod conflicts;
mod items;
mod linear_prices;
mod multipliers;
mod needs;
mod pegs;
mod resources;
mod shortages;
mod solutions;
#[cfg(test)]
mod tests;
mod values;

pub(super) use availability::Availability;
pub(super) use needs::MissLimits;

use super::conflict::NetworkConflict;
use super::problem::{ItemId, Problem, SlotId};
use crate::model::MAX_QUANTITY;
use crate::runtime::{Buffer, Jagged, Monitor, Step, try_share_work};
use crate::tolerance::network_bound_rounding;
use crate::tuning::network::FEWEST_CELLS_PER_THREAD;
use arrears::ArrearsPrices;
use ascent::Stride;
use items::ItemWorkspace;
use multipliers::Multipliers;
use needs::Needs;
use pegs::Pegs;
use resources::ResourceSolutions;
use solutions::{ItemSolutions, Term};
use values::Values;

/// The parts of the relaxation that stay the same from one set of multipliers to the next.
#[derive(Clone, Copy)]
struct Relaxation<'a> {
    problem: &'a Problem,
    needs: &'a Needs,
    pegs: &'a Pegs,
}

/// The relaxation of one problem, and the state of its ascent.
#[derive(Debug, Default)]
pub(super) struct Bound {
    needs: Needs,
    pegs: Pegs,
    multipliers: Multipliers,
    values: Values,
    arrears: ArrearsPrices,
    items: ItemSolutions,
    resources: ResourceSolutions,
    /// How often the subproblems have lately placed each order, by row and period.
    frequencies: Jagged<f64>,
    /// The memory of each thread.
    workspaces: Buffer<ItemWorkspace>,
    /// The best bound so far. It starts at 0, since no cost is negative.
    value: f64,
    /// The price of each resource's load in each period, at the multipliers of the best bound.
    best_prices: Buffer<f64>,
}

impl Bound {
    /// Sets up the relaxation, for orders that miss no more than the `limits`. All multipliers start at 0.
    pub fn new(problem: &Problem, availability: &Availability, limits: MissLimits, monitor: &Monitor) -> Step<Self> {
        let mut bound = Self { pegs: Pegs::of(problem, monitor)?, ..Self::default() };
        bound.needs.find(problem, availability, limits, monitor)?;
        bound.multipliers = Multipliers::new(problem, &bound.pegs, monitor)?;
        bound.values = Values::new(problem, &bound.pegs, monitor)?;
        bound.items = ItemSolutions::new(problem, &bound.pegs, monitor)?;
        bound.best_prices.reset(problem.resource_rules.len(), 0.0, monitor)?;
        for item in problem.items.iter() {
            bound.frequencies.push_filled(item.rows.len() * problem.periods, 0.0, monitor)?;
        }
        Ok(bound)
    }

    /// A component that has to receive more than a stock can hold, with that need.
    pub fn oversized_need(&self, problem: &Problem) -> Option<(ItemId, f64)> {
        let needs =
            problem.items.ids().map(|item| (item, self.needs.cells[problem.cell(item, problem.periods - 1)].arrivals));
        needs.filter(|&(item, _)| problem.is_component(item)).find(|&(_, need)| need > MAX_QUANTITY as f64)
    }

    /// Narrows the relaxation to the orders that miss no more than new `limits`. The bound so far holds for those too.
    pub fn limit_misses(
        &mut self,
        problem: &Problem,
        availability: &Availability,
        limits: MissLimits,
        monitor: &Monitor,
    ) -> Step {
        if limits == self.needs.limits {
            return Ok(());
        }
        let is_far = limits.is_far_from(&self.needs.limits);
        self.needs.find(problem, availability, limits, monitor)?;
        if is_far {
            self.multipliers.guess_lateness(Relaxation { problem, needs: &self.needs, pegs: &self.pegs }, monitor)?;
        }
        Ok(())
    }

    /// The best bound so far. It is infinite if some item's subproblem has no solution.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Gives the multipliers values from which the ascent converges sooner than from 0.
    pub fn guess_multipliers(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.multipliers.guess(Relaxation { problem, needs: &self.needs, pegs: &self.pegs }, monitor)
    }

    /// Solves the subproblems at the present multipliers, and raises the bound to their value if that is higher.
    /// Returns the work of that and of the step that follows, in units of about a nanosecond.
    pub fn evaluate(&mut self, problem: &Problem, threads: usize, monitor: &Monitor) -> Step<u64> {
        let relaxation = Relaxation { problem, needs: &self.needs, pegs: &self.pegs };
        self.values.find(relaxation, &mut self.multipliers, monitor)?;
        self.arrears.find(relaxation, &mut self.multipliers.stock, self.multipliers.miss_price, monitor)?;

        let threads = useful_threads(problem, threads);
        self.workspaces.grow_to(threads, monitor)?;
        let prices =
            items::Prices { relaxation, multipliers: &self.multipliers, values: &self.values, arrears: &self.arrears };
        let tasks = problem.items.ids().zip(self.items.each_mut());
        try_share_work(&mut self.workspaces[..threads], tasks, monitor, |workspace, (item, solution), monitor| {
            workspace.solve(prices, item, solution, monitor)
        })?;

        // The terms are added in one order, so the sum does not depend on the threads.
        let mut total = self.resources.solve(relaxation, &self.multipliers, monitor)?;
        self.items.terms().for_each(|term| total += term);
        if let Some((_, limit)) = self.needs.limits.priced {
            total += Term::of(-self.multipliers.miss_price * limit);
        }

        let value = total.lowered_by(network_bound_rounding(problem.periods));
        if value > self.value {
            self.value = value;
            for (price, multiplier) in self.best_prices.iter_mut().zip(self.multipliers.loads.iter()) {
                *price = multiplier.value;
            }
        }
        let of_programs: u64 = self.workspaces.iter_mut().map(ItemWorkspace::take_work).sum();
        let of_links = problem.draws.items.len() + problem.loads.items.len();
        let by_period = 60 * problem.rows.len() + 40 * self.pegs.count() + 5 * of_links;
        Ok(of_programs + self.resources.lot_sizing.take_work() + (by_period * problem.periods) as u64)
    }

    /// Moves the multipliers on from the last evaluation. The steps shrink as `progress` goes from 0 to 1.
    pub fn step(&mut self, problem: &Problem, progress: f64, threads: usize, monitor: &Monitor) -> Step {
        let relaxation = Relaxation { problem, needs: &self.needs, pegs: &self.pegs };
        let miss_price = self.multipliers.miss_price;
        let ascent = ascent::Ascent {
            relaxation,
            items: &self.items,
            values: &self.values,
            stride: Stride::at(progress),
            miss_price,
        };
        ascent.move_resources(&mut self.multipliers, &mut self.resources, monitor)?;
        ascent.move_miss_price(&mut self.multipliers, monitor)?;

        let threads = useful_threads(problem, threads);
        let tasks = problem.items.ids().zip(self.multipliers.of_each_item(problem)).zip(self.frequencies.lists_mut());
        try_share_work(&mut self.workspaces[..threads], tasks, monitor, |workspace, task, monitor| {
            let ((item, multipliers), frequencies) = task;
            ascent.count_orders(item, frequencies);
            ascent.move_item(item, multipliers, &mut workspace.by_period, monitor)
        })
    }

    /// The share of the last steps in which the subproblems placed an order in a slot.
    pub fn frequency(&self, problem: &Problem, slot: SlotId) -> f64 {
        let slot = problem.slots[slot];
        self.frequencies.items[problem.cell(slot.row, slot.release())]
    }

    /// About what one more unit of a resource's capacity would save in a cell.
    pub fn capacity_price(&self, problem: &Problem, cell: usize) -> f64 {
        // A solve that was stopped before its bound was set up has no prices.
        let Some(price) = self.best_prices.get(cell) else { return 0.0 };
        let rules = &problem.resource_rules[cell];
        if rules.capacity < f64::INFINITY { (price - rules.freight_per_unit()).max(0.0) } else { 0.0 }
    }

    /// A conflict that the needs show by themselves, with no multipliers.
    pub fn find_conflict(
        &self,
        problem: &Problem,
        availability: &Availability,
        monitor: &Monitor,
    ) -> Step<Option<NetworkConflict>> {
        conflicts::find(problem, &self.needs, availability, monitor)
    }

    /// The conflict of a problem with no costs, whose bound has just become positive.
    pub fn conflict_by_multipliers(&self, problem: &Problem) -> NetworkConflict {
        conflicts::by_multipliers(problem, &self.multipliers, &self.items, &self.resources)
    }

    /// Whether the bound of a problem with no costs is clearly above 0, which proves that no orders are legal. The
    /// bound has to be more than the allowances of the check could account for.
    pub fn proves_infeasibility(&self, problem: &Problem) -> bool {
        self.value > conflicts::value_of_allowances(problem, &self.multipliers)
    }
}

/// The threads, of those allowed, for which a problem's subproblems are enough work.
fn useful_threads(problem: &Problem, allowed: usize) -> usize {
    (problem.cells.len() / FEWEST_CELLS_PER_THREAD).clamp(1, allowed)
}
