//! The least that must arrive of each item by each period, whatever the lots: its echelon need.

use super::arrears::due_level;
use super::availability::Availability;
use crate::math::{ceiling, greater, lesser};
use crate::network::check::Misses;
use crate::network::problem::{
    GOALS, Goal, ItemId, Problem, ResourceId, ResourceRules, RowLoad, StockRules, multiple_above,
};
use crate::plan::quantity::tolerance::TOLERANCES_IN_PROOF;
use crate::runtime::{Buffer, IdBuffer, IdJagged, Monitor, Step};

/// How much the orders that the bound covers may miss. They are those that rank no worse, by their misses, than the
/// best orders so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MissLimits {
    /// For each goal, by how much the sum of misses may exceed what is unavoidable.
    avoidable: [f64; GOALS],
    /// The first goal whose misses are not known to be least, and the limit on their sum.
    pub(super) priced: Option<(Goal, f64)>,
}

impl MissLimits {
    /// The limits before there are any orders to compare with.
    pub const NONE: Self = Self { avoidable: [f64::INFINITY; GOALS], priced: None };

    /// The limits for orders that rank no worse than those with these `misses`. Orders that miss less in one goal may
    /// miss any amount in the later ones, so the limits end with the first goal that might still be improved.
    pub fn of(misses: [f64; GOALS], availability: &Availability) -> Self {
        let mut limits = Self::NONE;
        for (goal, (miss, unavoidable)) in misses.into_iter().zip(availability.unavoidable_misses).enumerate() {
            limits.avoidable[goal] = greater(miss - unavoidable, 0.0);
            if Misses::is_clearly_less(unavoidable, miss) {
                limits.priced = Some((goal, miss));
                break;
            }
        }
        limits
    }

    /// The first goal whose misses are not known to be least.
    pub fn open_goal(&self) -> Option<Goal> {
        self.priced.map(|(goal, _)| goal)
    }

    /// Whether multipliers that suit some `earlier` limits are of little use for these. The price of misses depends much
    /// on their limit, so that is so once the limit has halved.
    pub fn is_far_from(&self, earlier: &Self) -> bool {
        match (self.priced, earlier.priced) {
            (Some((goal, limit)), Some((earlier_goal, earlier))) => goal != earlier_goal || 2.0 * limit < earlier,
            (priced, earlier) => priced != earlier,
        }
    }

    /// The kind of a cell's misses that adds to the priced goal, as its rank among the cell's own goals.
    #[inline]
    pub(super) fn priced_kind(&self, rules: &StockRules) -> Option<usize> {
        self.open_goal()?.checked_sub(rules.first_goal?)
    }

    /// The level under which a cell's stock adds to the priced goal, which is minus infinity if none does.
    #[inline]
    pub(super) fn priced_level(&self, rules: &StockRules) -> f64 {
        let kind = self.priced_kind(rules);
        kind.and_then(|kind| rules.missed_levels().get(kind).copied()).unwrap_or(f64::NEG_INFINITY)
    }

    /// The least and the most stock that the limits allow in a cell, whose stock can be at most `most_stock`.
    fn stock_range(&self, rules: &StockRules, most_stock: f64) -> (f64, f64) {
        let Some(first_goal) = rules.first_goal else { return (rules.hard_floor, rules.ceiling) };
        let by_goal = (first_goal..).zip(rules.missed_levels());
        let lowest = by_goal.map(|(goal, level)| lesser(level, most_stock) - self.avoidable[goal]);
        (lowest.fold(f64::NEG_INFINITY, greater), rules.ceiling + self.avoidable[first_goal + 2])
    }
}

/// What holds in one cell for all the orders that the bound covers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Need {
    /// The least cumulative arrivals.
    pub arrivals: f64,
    /// The least cumulative releases, on all the item's rows together.
    pub releases: f64,
    /// The least stock, which is finite.
    pub lowest_stock: f64,
    pub highest_stock: f64,
    /// The cumulative arrivals with which neither the item nor any parent has to be in arrears.
    pub due: f64,
    /// The last period before any later release can arrive. What has arrived by its end was released by this period.
    pub last_covered: Option<u32>,
}

impl Need {
    #[inline]
    pub fn may_be_in_arrears(&self) -> bool {
        self.due > self.arrivals
    }
}

/// What an item's parents have taken of it up to one period.
#[derive(Clone, Copy, Debug, Default)]
struct Taken {
    /// The least that they have taken.
    least: f64,
    /// The least that they have taken if they are not in arrears.
    due: f64,
}

/// The needs of all cells.
#[derive(Debug, Default)]
pub(super) struct Needs {
    pub limits: MissLimits,
    /// The needs, by item and period.
    pub cells: Buffer<Need>,
    /// Whether any component may be in arrears.
    pub has_arrears: bool,
    /// The components that each item takes on every row, each with the least usage.
    pub certain_components: IdJagged<ItemId, (ItemId, f64)>,
    /// The least cumulative load, by resource and period.
    pub loads: Buffer<f64>,
    /// The rounding error of each resource's least loads.
    pub load_tolerances: IdBuffer<ResourceId, f64>,
}

impl Needs {
    /// Finds the needs, parents first.
    pub fn find(
        &mut self,
        problem: &Problem,
        availability: &Availability,
        limits: MissLimits,
        monitor: &Monitor,
    ) -> Step {
        self.limits = limits;
        self.cells.reset(problem.cells.len(), Need::default(), monitor)?;
        self.has_arrears = false;
        let mut taken = Buffer::default();
        let mut links = Buffer::default();
        for item in problem.items.ids() {
            taken.reset(problem.periods, Taken::default(), monitor)?;
            for (parent, quantity, _) in problem.certain_parents(item) {
                monitor.spend(2 * problem.periods)?;
                links.push((parent, (item, quantity)), monitor)?;
                let of_parent = &self.cells[problem.cells_of(parent)];
                for (taken, need) in taken.iter_mut().zip(of_parent) {
                    taken.least += quantity * need.releases;
                    taken.due += quantity * need.last_covered.map_or(0.0, |period| of_parent[period as usize].due);
                }
            }
            monitor.spend(30 * problem.periods * problem.items[item].rows.len())?;
            self.find_arrivals(problem, availability, item, &taken);
            self.find_releases(problem, item);
        }
        self.certain_components.group(problem.items.len(), links.iter().copied(), monitor)?;
        self.find_loads(problem, monitor)
    }

    /// The least load that a row puts on a resource up to each period, with the fewest setups that it needs. It is 0
    /// unless the row is the only one of its item that can order.
    pub fn loads_of<'a>(&'a self, problem: &Problem, user: &'a RowLoad) -> impl Iterator<Item = f64> + use<'a> {
        let item = problem.rows[user.row].item;
        let is_only_row = problem.rows_of(item).all(|row| row == user.row || !problem.rows[row].can_order);
        let margin = TOLERANCES_IN_PROOF * problem.items[item].tolerance;
        let largest_order = problem.slots_of(item).map(|slot| problem.order_rules(slot).most).reduce(greater);
        self.cells[problem.cells_of(item)].iter().map(move |need| match largest_order {
            Some(largest) if is_only_row && need.releases > 0.0 => {
                user.setup * greater(1.0, ceiling((need.releases - margin) / largest)) + user.unit * need.releases
            }
            _ => 0.0,
        })
    }

    fn find_loads(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let mut loads = std::mem::take(&mut self.loads);
        loads.reset(problem.resource_rules.len(), 0.0, monitor)?;
        self.load_tolerances.clear();
        for resource in problem.resources() {
            let sums = &mut loads[problem.cells_of(resource)];
            let mut of_items = 0.0;
            for user in &problem.users[resource] {
                monitor.spend(15 * problem.periods)?;
                sums.iter_mut().zip(self.loads_of(problem, user)).for_each(|(sum, load)| *sum += load);
                of_items += user.unit * problem.items[problem.rows[user.row].item].tolerance;
            }
            let of_periods = problem.periods as f64 * ResourceRules::tolerance(sums[problem.periods - 1]);
            self.load_tolerances.push(of_items + of_periods, monitor)?;
        }
        self.loads = loads;
        Ok(())
    }

    /// Finds an item's least arrivals, where its parents have `taken` so much up to each period.
    fn find_arrivals(&mut self, problem: &Problem, availability: &Availability, item: ItemId, taken: &[Taken]) {
        let multiple = problem.items[item].common_multiple;
        let tolerance = problem.items[item].tolerance;
        let rounding = problem.items[item].further_rounding;
        let smallest_order = problem.slots_of(item).map(|slot| problem.order_rules(slot).least).reduce(lesser);
        let mut lowest_stock = problem.items[item].opening_stock;
        let mut most_unordered = f64::NEG_INFINITY;
        let mut arrivals = 0.0;

        for ((cell, unordered), &taken) in problem.cells_of(item).zip(problem.unordered_stock(item)).zip(taken) {
            let most_stock = unordered + availability.arrivals[cell];
            let (allowed, highest_stock) = self.limits.stock_range(problem.stock_rules(cell), most_stock);
            // Parents can take a stock down to 0, but only the item's own demand takes it lower.
            lowest_stock -= problem.cells[cell].outflow;
            if problem.is_component(item) {
                lowest_stock = lesser(lowest_stock, 0.0);
            }
            lowest_stock = greater(lowest_stock, allowed);

            // In the last period in which parents took any, the stock ended at 0 or more.
            most_unordered = greater(most_unordered, unordered);
            let for_parents = if taken.least > 0.0 { taken.least - most_unordered } else { 0.0 };
            let need = greater(lowest_stock + taken.least - unordered, for_parents) - rounding;
            if need > arrivals + tolerance {
                let whole = multiple_above(need, multiple, tolerance);
                arrivals = greater(whole, smallest_order.unwrap_or(0.0));
            }

            let due_stock =
                if problem.is_component(item) { lowest_stock } else { due_level(problem.stock_rules(cell)) };
            let due = due_stock + taken.due - unordered - rounding;
            let due = if due > arrivals + tolerance { due } else { arrivals };
            self.has_arrears |= due > arrivals && problem.is_component(item);
            self.cells[cell] = Need { arrivals, lowest_stock, highest_stock, due, ..Need::default() };
        }
    }

    /// Finds an item's least releases. What must arrive before any later release can has been released by now.
    fn find_releases(&mut self, problem: &Problem, item: ItemId) {
        let mut next_arrival = problem.periods;
        for period in (0..problem.periods).rev() {
            let last_covered = next_arrival.checked_sub(1);
            let releases = last_covered.map_or(0.0, |last| self.cells[problem.cell(item, last)].arrivals);
            let need = &mut self.cells[problem.cell(item, period)];
            *need = Need { releases, last_covered: last_covered.map(|last| last as u32), ..*need };
            let slots = problem.rows_of(item).filter_map(|row| problem.slot_at(row, period));
            next_arrival = slots.map(|slot| problem.slots[slot].arrival()).fold(next_arrival, usize::min);
        }
    }
}
