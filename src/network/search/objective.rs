//! What the search minimises: costs, misses and broken rules, each with a weight.
//!
//! The weight of a rule rises while the rule is broken, and falls while it is kept. Each rule is then broken for about
//! a given share of the time, whatever it is worth, and that share goes to 0 as the annealing ends.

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
}

/// A rule that the orders break, or a limit that they miss.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    /// The load of a resource in a period is too high or too low.
    Load(ResourceId, usize),
    /// The stock of an item in a period is too high or too low.
    Stock(ItemId, usize),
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
    /// The penalty for each unit by which an item's stock breaks a rule.
    pub stock_weights: IdBuffer<ItemId, f64>,
    /// About the energy that is at stake in one of an item's orders.
    pub stakes: IdBuffer<ItemId, f64>,
    /// The weight at which a unit of each resource's load is worth about as much as the orders that cause it.
    usual_load_weights: IdBuffer<ResourceId, f64>,
    /// The weight at which a unit of a miss is worth about as much as an order.
    usual_miss_weight: f64,
    /// The faults that the orders had when the weights were last adapted.
    pub faults: Buffer<Fault>,
}

impl Objective {
    /// Sets every weight for a new aim.
    pub fn aim_at(&mut self, problem: &Problem, aim: Aim, monitor: &Monitor) -> Step {
        self.set_stakes(problem, aim, monitor)?;
        let total_stake: f64 = self.stakes.iter().sum();
        let mean_stake = total_stake / problem.items.len() as f64;
        let total_cost: f64 = problem.scales.iter().map(|scale| scale.order_cost).sum();
        self.cost_weight = if aim.goal.is_some() { LATER_GOAL_WEIGHT * total_stake / total_cost } else { 1.0 };

        self.limited_goals = aim.goal.unwrap_or(GOALS);
        self.usual_miss_weight = total_stake / problem.scales.iter().map(|scale| scale.rate).sum::<f64>();
        let mut weight = 1.0;
        for goal in 0..GOALS {
            if goal < self.limited_goals {
                self.miss_limits[goal] = aim.miss_limits[goal];
                self.miss_weights[goal] = FIRST_MISS_WEIGHT * self.usual_miss_weight;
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
        self.set_load_weights(problem, monitor)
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
        let rate = lesser(ADAPTATION * advance, MOST_ADAPTATION);
        let broken_share = FIRST_BROKEN_SHARE * greater(1.0 - progress / BREACHES_END, 0.0);
        let factor =
            |is_broken: bool| if is_broken { 1.0 + rate * (1.0 - broken_share) } else { 1.0 - rate * broken_share };
        let within = |weight: f64, usual: f64| lesser(greater(weight, LEAST_WEIGHT * usual), MOST_WEIGHT * usual);
        self.faults.clear();

        for resource in problem.is_shared_order.ids() {
            monitor.spend(5 * problem.periods)?;
            for (period, cell) in problem.cells_of(resource).enumerate() {
                let is_broken = self.excess(problem, state, cell) != 0.0;
                let mut weight = within(self.load_weights[cell] * factor(is_broken), self.usual_load_weights[resource]);
                if !problem.is_shared_order[resource] && self.is_for_cost() {
                    weight = lesser(weight, problem.resource_rules[cell].overtime_cost);
                }
                self.load_weights[cell] = weight;
                if is_broken {
                    self.faults.push(Fault::Load(resource, period), monitor)?;
                }
            }
        }

        for item in problem.items.ids().filter(|_| state.totals.stock_breaches > 0) {
            monitor.spend(3 * problem.periods)?;
            let is_broken = |&period: &usize| state.stock_breach(problem, item, period) != 0.0;
            if let Some(period) = (0..problem.periods).find(is_broken) {
                self.faults.push(Fault::Stock(item, period), monitor)?;
                let usual = FIRST_STOCK_WEIGHT * self.stakes[item] / problem.scales[item].rate;
                self.stock_weights[item] = within(self.stock_weights[item] * (1.0 + rate), usual);
            }
        }

        for goal in 0..self.limited_goals {
            let is_broken = Misses::is_clearly_less(self.miss_limits[goal], state.totals.misses[goal]);
            self.miss_weights[goal] = within(self.miss_weights[goal] * factor(is_broken), self.usual_miss_weight);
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
        self.usual_load_weights.clear();
        self.load_weights.clear();
        for resource in problem.is_shared_order.ids() {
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
            self.usual_load_weights.push(usual, monitor)?;
            self.load_weights.resize((resource.index() + 1) * problem.periods, FIRST_LOAD_WEIGHT * usual, monitor)?;
        }
        Ok(())
    }
}
