//! What the search minimises: costs, misses and broken rules, each with a weight.
//!
//! The weight of a rule rises while the rule is broken, and falls while it is kept. Each rule is then broken for about
//! a given share of the time, whatever it is worth, and that share goes to 0 as the annealing ends. The penalty on a
//! load also sets in softly, within a *margin* under the capacity that shrinks to nothing. Without it, a move that
//! unloads one full machine and loads another could only lose.

use super::state::{State, Totals};
use crate::math::{greater, lesser};
use crate::network::check::Misses;
use crate::network::problem::{GOALS, Goal, ItemId, Problem, ResourceId, Shortage, StockRules};
use crate::runtime::{Buffer, Id, IdBuffer, Monitor, Step};
use crate::tuning::network::penalties::*;

/// What one run of the annealing is to improve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Aim {
    /// The goal whose misses are to fall, or `None` for the cost.
    pub goal: Option<Goal>,
    /// The misses that the goals before that one may have.
    pub miss_limits: [f64; GOALS],
    /// Whether those limits have been hard to reach. Orders that leave them seldom come back, so the annealing then
    /// breaks no rule on the way.
    pub is_confined: bool,
}

/// A rule that the orders break, or a limit that they miss.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    /// The load of a resource in a period is too high or too low.
    Load(ResourceId, usize),
    /// The stock of an item in a period is too high or too low.
    Stock(ItemId, usize),
}

/// How one epoch changes the weights.
#[derive(Clone, Copy)]
struct Adaptation {
    rate: f64,
    /// The share of the time for which a rule may be broken.
    broken_share: f64,
    /// The factor by which all weights of loads change together.
    common: f64,
    /// The margin under a capacity, as a share of the usual load.
    margin: f64,
}

impl Adaptation {
    /// The next value of a weight. The `severity` is 0 if its rule is kept, and otherwise 1 or more.
    fn next(self, weight: f64, usual: f64, severity: f64) -> f64 {
        let changed = weight * (1.0 + self.rate * (severity - self.broken_share));
        lesser(greater(changed, LEAST_WEIGHT * usual), MOST_WEIGHT * usual)
    }
}

/// What is usual for one resource.
#[derive(Clone, Copy, Debug)]
struct Usual {
    /// The weight at which a unit of load is worth about as much as the orders that cause it.
    weight: f64,
    /// The load of one order.
    load: f64,
}

/// The weights of one run of the annealing.
#[derive(Debug, Default)]
pub(super) struct Objective {
    pub cost_weight: f64,
    /// The weight of each goal's misses beyond its limit.
    pub miss_weights: [f64; GOALS],
    miss_limits: [f64; GOALS],
    /// The number of goals, from the first, whose misses have a limit to keep.
    limited_goals: usize,
    /// The penalty for each unit by which a load breaks a rule, by resource and period.
    pub load_weights: Buffer<f64>,
    /// The load under the capacity from which the penalty sets in, by resource and period.
    pub margins: Buffer<f64>,
    /// The penalty for each unit by which an item's stock breaks a rule.
    pub stock_weights: IdBuffer<ItemId, f64>,
    /// About the energy that is at stake in one of an item's orders.
    pub stakes: IdBuffer<ItemId, f64>,
    usual: IdBuffer<ResourceId, Usual>,
    /// Whether the annealing is to stay among legal orders, because of the limit on an earlier goal.
    is_confined: bool,
    /// The weight at which a unit of a miss is worth about as much as an order.
    usual_miss_weight: f64,
    /// The least weight of a miss beyond its limit. Demand that is never met saves its goods, and that must not pay.
    least_miss_weight: f64,
    /// The faults that the orders had when the weights were last adapted.
    pub faults: Buffer<Fault>,
    /// Whether those were more faults than the annealing should have had by then.
    has_many_faults: bool,
}

impl Objective {
    /// Sets every weight for a new aim.
    pub fn aim_at(&mut self, problem: &Problem, aim: Aim, monitor: &Monitor) -> Step {
        self.set_stakes(problem, aim, monitor)?;
        let total_stake: f64 = self.stakes.iter().sum();
        let mean_stake = total_stake / problem.items.len() as f64;
        let total_cost: f64 = problem.scales.iter().map(|scale| scale.order_cost).sum();
        self.cost_weight = if aim.goal.is_some() { LATER_GOAL_WEIGHT * total_stake / total_cost } else { 1.0 };

        self.is_confined = aim.is_confined;
        self.limited_goals = aim.goal.unwrap_or(GOALS);
        self.usual_miss_weight = total_stake / problem.scales.iter().map(|scale| scale.rate).sum::<f64>();
        let dearest = problem.scales.iter().map(|scale| scale.unit_value).fold(0.0, greater);
        self.least_miss_weight = GOODS_WEIGHT * self.cost_weight * dearest;
        let mut weight = 1.0;
        for goal in 0..GOALS {
            if goal < self.limited_goals {
                self.miss_limits[goal] = aim.miss_limits[goal];
                let first = if aim.is_confined { CONFINED_WEIGHT } else { FIRST_MISS_WEIGHT };
                self.miss_weights[goal] = greater(first * self.usual_miss_weight, self.least_miss_weight);
            } else {
                self.miss_limits[goal] = 0.0;
                self.miss_weights[goal] = weight;
                weight *= LATER_GOAL_WEIGHT;
            }
        }

        let by_item = self.stakes.iter().zip(problem.scales.iter());
        self.stock_weights.clear();
        let weights = by_item.map(|(&stake, scale)| FIRST_STOCK_WEIGHT * greater(stake, mean_stake) / scale.rate);
        self.stock_weights.extend(weights, monitor)?;
        self.faults.clear();
        self.has_many_faults = false;
        self.set_load_weights(problem, monitor)
    }

    /// Whether the aim is the first goal: any legal orders, with the least late demand.
    #[inline]
    pub fn is_for_late_demand(&self) -> bool {
        self.limited_goals == 0
    }

    /// The change in the objective from one set of totals to another.
    #[inline]
    pub fn energy(&self, before: &Totals, after: &Totals) -> f64 {
        let mut energy = self.cost_weight * (after.cost - before.cost) + (after.penalty - before.penalty);
        if after.misses != before.misses {
            for (goal, (weight, &limit)) in self.miss_weights.iter().zip(&self.miss_limits).enumerate() {
                energy += weight * (greater(after.misses[goal], limit) - greater(before.misses[goal], limit));
            }
        }
        energy
    }

    /// Adds to each load's weight what the bound has found a unit of capacity to be worth, by resource and period.
    pub fn add_prices(&mut self, prices: impl Iterator<Item = f64>) {
        self.load_weights.iter_mut().zip(prices).for_each(|(weight, price)| *weight += PRICE_WEIGHT * price);
    }

    /// The chance that a move begins by mending one of the faults.
    #[inline]
    pub fn mending_chance(&self) -> f64 {
        match self.faults.len() {
            0 => 0.0,
            _ if self.has_many_faults => URGENT_MENDING_CHANCE,
            _ => MENDING_CHANCE,
        }
    }

    /// Whether the cost is what is being improved.
    pub fn is_for_cost(&self) -> bool {
        self.limited_goals == GOALS
    }

    /// The energy of a cell's shortages: their costs, and the weights of their misses.
    #[inline]
    pub fn shortages(&self, rules: &StockRules) -> [Shortage; 5] {
        let weighted = |shortage: Shortage| Shortage { price: self.cost_weight * shortage.price, ..shortage };
        let [holding, backlog, safety] = rules.shortages().map(weighted);
        let [late, short] = [0, 1].map(|kind| match rules.first_goal.filter(|_| !rules.allows_backlog) {
            Some(first_goal) => {
                Shortage { level: rules.missed_levels()[kind], price: self.miss_weights[first_goal + kind] }
            }
            None => Shortage::default(),
        });
        [holding, backlog, safety, late, short]
    }

    /// By how much a resource's load in a cell is too high, or as a negative number too low. A load that has only just
    /// started another vehicle counts as too high, for as long as its penalty is less than that vehicle's cost.
    #[inline]
    pub fn excess(&self, problem: &Problem, state: &State, cell: usize) -> f64 {
        let rules = &problem.resource_rules[cell];
        let load = state.uses[cell].load;
        let off_limits = rules.overtime(load) - rules.lack(load);
        if state.uses[cell].orders == 0 {
            0.0
        } else if off_limits != 0.0 || rules.vehicle_cost == 0.0 {
            off_limits
        } else {
            let in_last = rules.in_further_vehicle(load);
            if self.load_weights[cell] * in_last < self.cost_weight * rules.vehicle_cost { in_last } else { 0.0 }
        }
    }

    /// Adapts the weights to the rules that a state breaks, and lists those. The annealing has made this much
    /// `progress`, from 0 to 1, of which `advance` is since the last call.
    pub fn adapt(&mut self, problem: &Problem, state: &State, progress: f64, advance: f64, monitor: &Monitor) -> Step {
        let adaptation = self.adaptation(progress, advance);
        self.faults.clear();

        for resource in problem.resources() {
            monitor.spend(10 * problem.periods)?;
            self.adapt_load_weights(problem, state, resource, adaptation, monitor)?;
        }

        for item in problem.items.ids().filter(|_| state.totals.stock_breaches > 0) {
            monitor.spend(3 * problem.periods)?;
            let is_broken = |&period: &usize| state.stock_breach(problem, item, period) != 0.0;
            if let Some(period) = (0..problem.periods).find(is_broken) {
                self.faults.push(Fault::Stock(item, period), monitor)?;
                let usual = self.stakes[item] / problem.scales[item].rate;
                self.stock_weights[item] =
                    adaptation.next(adaptation.common * self.stock_weights[item], usual, STOCK_SEVERITY);
            }
        }

        for goal in 0..self.limited_goals {
            let severity = f64::from(Misses::is_clearly_less(self.miss_limits[goal], state.totals.misses[goal]));
            let weight = adaptation.next(self.miss_weights[goal], self.usual_miss_weight, severity);
            self.miss_weights[goal] = greater(weight, self.least_miss_weight);
        }
        self.has_many_faults = self.faults.len() as f64 > adaptation.broken_share * self.load_weights.len() as f64;
        Ok(())
    }

    /// How an epoch changes the weights, by the faults of the epoch before.
    fn adaptation(&self, progress: f64, advance: f64) -> Adaptation {
        let left_until = |end: f64| if self.is_confined { 0.0 } else { greater(1.0 - progress / end, 0.0) };
        let broken_share = FIRST_BROKEN_SHARE * left_until(BREACHES_END);
        Adaptation {
            rate: lesser(ADAPTATION * advance, MOST_ADAPTATION),
            broken_share,
            common: 1.0 + if self.has_many_faults { lesser(COMMON_ADAPTATION * advance, MOST_ADAPTATION) } else { 0.0 },
            margin: FIRST_MARGIN * left_until(MARGIN_END) * left_until(MARGIN_END),
        }
    }

    /// Adapts the weights of one resource. A period whose weight were far below the others' would draw the overload of
    /// all of them, so no weight falls under a share of the resource's mean.
    fn adapt_load_weights(
        &mut self,
        problem: &Problem,
        state: &State,
        resource: ResourceId,
        adaptation: Adaptation,
        monitor: &Monitor,
    ) -> Step {
        let Usual { weight: usual_weight, load: usual_load } = self.usual[resource];
        let mean = self.load_weights[problem.cells_of(resource)].iter().sum::<f64>() / problem.periods as f64;
        for (period, cell) in problem.cells_of(resource).enumerate() {
            let excess = self.excess(problem, state, cell).abs();
            let mut severity = 0.0;
            if excess > 0.0 {
                severity = lesser(1.0 + excess / (SEVERE_EXCESS * usual_load), MOST_SEVERITY);
                self.faults.push(Fault::Load(resource, period), monitor)?;
            }

            let weight = adaptation.next(adaptation.common * self.load_weights[cell], usual_weight, severity);
            let mut weight = greater(weight, LEAST_SHARE_OF_MEAN * mean);
            if !problem.is_shared_order[resource] && self.is_for_cost() {
                weight = lesser(weight, problem.resource_rules[cell].overtime_cost);
            }
            self.load_weights[cell] = weight;
            self.margins[cell] = adaptation.margin * usual_load;
        }
        Ok(())
    }

    /// Sets each item's stake. For the cost it is the cost of an order. For a goal it is a period's demand, of the
    /// item itself or of the largest item that is made from it.
    fn set_stakes(&mut self, problem: &Problem, aim: Aim, monitor: &Monitor) -> Step {
        self.stakes.clear();
        for (item, scale) in problem.scales.enumerated() {
            monitor.spend(10 + 5 * problem.parents[item].len())?;
            let of_parents = problem.parents[item].iter().map(|draw| self.stakes[problem.rows[draw.row].item]);
            let stake = match aim.goal {
                Some(_) => GOAL_STAKE * of_parents.reduce(greater).map_or(scale.rate, |stake| stake / GOAL_STAKE),
                None => scale.order_cost,
            };
            self.stakes.push(stake, monitor)?;
        }
        Ok(())
    }

    fn set_load_weights(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.usual.clear();
        self.margins.reset(problem.resource_rules.len(), 0.0, monitor)?;
        self.load_weights.clear();
        for resource in problem.resources() {
            monitor.spend(10 * problem.users[resource].len())?;
            let mut stake = 0.0;
            let mut load = 0.0;
            for user in &problem.users[resource] {
                let item = problem.rows[user.row].item;
                stake += self.stakes[item] + self.cost_weight * problem.scales[item].shared_cost;
                load += user.of(problem.scales[item].rate);
            }

            // Orders that put no load on a resource can still break its minimum.
            let minimum = problem.resource_rules[problem.cell(resource, 0)].minimum;
            let usual = stake / if load > 0.0 { load } else { greater(minimum, 1.0) };
            let users = problem.users[resource].len().max(1) as f64;
            self.usual.push(Usual { weight: usual, load: load / users }, monitor)?;
            let first =
                if problem.is_shared_order[resource] { FIRST_SHARED_ORDER_WEIGHT } else { FIRST_MACHINE_WEIGHT };
            let weight = usual * if self.is_confined { CONFINED_WEIGHT } else { first };
            self.load_weights.resize((resource.index() + 1) * problem.periods, weight, monitor)?;
        }
        Ok(())
    }
}
