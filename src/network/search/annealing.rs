//! Runs moves at falling temperatures, in *epochs* between which the weights are adapted.
//!
//! On a large network, an epoch first tries all its moves on the same orders, which any number of threads can share.
//! It then makes the few that passed again, one after another. So the result does not depend on the threads.

use super::draft::{Draft, Worker};
use super::objective::{Aim, Objective};
use super::state::Record;
use super::{following, loading, minimums};
use crate::math::{geometric_between, greater, lesser};
use crate::network::linear::LinearProgram;
use crate::network::problem::{Draw, ItemId, Problem, SlotId};
use crate::runtime::{Buffer, IdBuffer, Monitor, Step, Stop, try_share_work};
use crate::tuning::network::annealing::*;

/// One turn of an item in the list of moves.
#[derive(Clone, Copy, Debug)]
struct Turn {
    item: ItemId,
    /// Whether the turn's move passed when it was last tried on the orders that an epoch began with.
    has_passed: bool,
}

/// The search for one problem's orders.
#[derive(Debug, Default)]
pub(crate) struct Search {
    objective: Objective,
    /// The first worker has the orders that the search is at. The others try moves on copies.
    workers: Buffer<Worker>,
    /// The items in the order in which they get moves. An item with more at stake has more turns.
    turns: Buffer<Turn>,
    /// The factor by which each item's temperature is above that of the annealing.
    temperature_factors: IdBuffer<ItemId, f64>,
    /// The hubs, each with the sum of the order costs of the hubs up to it.
    hubs: Buffer<(ItemId, f64)>,
    /// The share of the work that goes to moves at hubs.
    hub_work_share: f64,
    followers: Buffer<ItemId>,
    /// The number of moves so far, from which each move has its random numbers.
    moves: u64,
    /// The progress of the annealing at its last epoch.
    progress: f64,
    first_temperature: f64,
    /// The quantity of each slot that no move may change. The list is empty if there is none.
    firm_orders: Buffer<Option<f64>>,
    /// Room for a copy of the orders, by slot.
    copy: Buffer<f64>,
    pub record: Record,
}

impl Search {
    pub fn new(problem: &Problem, monitor: &Monitor) -> Step<Self> {
        let mut search = Self::default();
        search.add_workers(problem, 1, monitor)?;

        let weight = |item: ItemId| problem.scales[item].order_cost.sqrt().sqrt();
        let turns = problem.items.len() as f64 * greater(TURNS_PER_PERIOD * problem.periods as f64, 2.0);
        let turns_per_weight = turns / problem.items.ids().map(weight).sum::<f64>();
        let mut hub_costs = 0.0;
        for item in problem.items.ids() {
            let count = ((turns_per_weight * weight(item)).round() as usize).max(1);
            search.turns.resize(search.turns.len() + count, Turn { item, has_passed: false }, monitor)?;
            // Parents that compete for a machine cannot be planned again one at a time.
            let uses_machine =
                |draw: &&Draw| problem.loads[draw.row].iter().any(|load| !problem.is_shared_order[load.resource]);
            if problem.parents[item].iter().filter(|draw| !uses_machine(draw)).count() >= FEWEST_HUB_PARENTS {
                hub_costs += problem.scales[item].order_cost;
                search.hubs.push((item, hub_costs), monitor)?;
            }
        }

        let hub_share = hub_costs / problem.scales.iter().map(|scale| scale.order_cost).sum::<f64>();
        search.hub_work_share = if hub_share >= LEAST_HUB_SHARE { HUB_WORK_SHARE } else { 0.0 };
        Ok(search)
    }

    /// Keeps every move from changing the slots that have a quantity in a list by slot, which may be empty.
    pub fn set_firm_orders(&mut self, problem: &Problem, firm_orders: &[Option<f64>], monitor: &Monitor) -> Step {
        if *self.firm_orders == *firm_orders {
            return Ok(());
        }
        self.firm_orders.assign(firm_orders, monitor)?;
        self.workers.iter_mut().try_for_each(|worker| worker.prepare(problem, firm_orders, monitor))
    }

    /// Sets the weights for a new aim. The orders are set next, by one of the starts.
    pub fn aim_at(&mut self, problem: &Problem, aim: Aim, monitor: &Monitor) -> Step {
        self.objective.aim_at(problem, aim, monitor)?;
        let stakes = &self.objective.stakes;
        let mean_stake = stakes.iter().sum::<f64>() / stakes.len() as f64;
        // An item with little at stake has to yield to the others, so it is kept warmer than its own stake would be.
        self.temperature_factors.clear();
        self.temperature_factors.extend(stakes.iter().map(|stake| stake.sqrt() * mean_stake.sqrt()), monitor)
    }

    /// Records the orders of planning each item alone. Then goes to lot for lot, cut to what fits.
    pub fn find_first_orders(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.draft(problem, monitor).start_item_by_item()?;
        self.refresh(problem, monitor)?;
        self.start_lot_for_lot(problem, monitor)?;
        self.cut_to_fit(problem, monitor)
    }

    /// Goes to the recorded orders, if there are any.
    pub fn start_from_record(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        if self.record.score.is_none() {
            return self.refresh(problem, monitor);
        }
        self.workers[0].draft(problem, &self.objective, monitor).assign(&self.record.orders)
    }

    /// Goes to the best of a few roundings of the frequencies with which the bound places each order. Tries roundings
    /// until they have taken `work`.
    pub fn start_from_frequencies(
        &mut self,
        problem: &Problem,
        frequencies: impl Fn(SlotId) -> f64,
        work: u64,
        monitor: &Monitor,
    ) -> Step {
        let mut best_orders = Buffer::default();
        let mut least_energy = f64::INFINITY;
        for offset in ROUNDING_OFFSETS {
            self.draft(problem, monitor).start_by_rounding(&frequencies, offset)?;
            self.refresh(problem, monitor)?;
            // Only one thread could compare roundings, and a large network's items average out their differences.
            if problem.cells.len() >= FEWEST_SHARED_CELLS && self.hub_work_share == 0.0 {
                return Ok(());
            }
            self.descend(problem, monitor)?;

            let state = &self.workers[0].state;
            let energy = self.objective.energy(&Default::default(), &state.totals);
            if energy < least_energy || best_orders.is_empty() {
                least_energy = energy;
                best_orders.assign(&state.orders, monitor)?;
            }
            if self.workers[0].work >= work {
                break;
            }
        }
        self.draft(problem, monitor).assign(&best_orders)
    }

    /// Goes to orders that follow the solution of a linear program, cut to what fits.
    pub fn start_from_program(&mut self, problem: &Problem, program: &LinearProgram, monitor: &Monitor) -> Step {
        following::follow(problem, program, &self.firm_orders, &mut self.copy, monitor)?;
        self.workers[0].draft(problem, &self.objective, monitor).assign(&self.copy)?;
        self.record.consider(&self.workers[0].state, monitor)?;
        self.cut_to_fit(problem, monitor)
    }

    /// Raises the weights of loads by the bound's prices of capacity, which are by resource and period.
    pub fn add_prices(&mut self, prices: impl Iterator<Item = f64>) {
        self.objective.add_prices(prices);
    }

    /// Goes to the orders that bring just what each period needs.
    pub fn start_lot_for_lot(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.draft(problem, monitor).start_by_rounding(|_| 1.0, 0.0)?;
        self.refresh(problem, monitor)
    }

    /// Begins an annealing from the present orders, at this temperature.
    pub fn heat(&mut self, temperature: f64) {
        self.first_temperature = temperature;
        self.progress = 0.0;
    }

    /// Runs one epoch of an annealing that has made this much `progress`, from 0 to 1, and is to take `total_work`.
    pub fn run_epoch(
        &mut self,
        problem: &Problem,
        progress: f64,
        total_work: u64,
        threads: usize,
        monitor: &Monitor,
    ) -> Step {
        let earlier = std::mem::replace(&mut self.progress, progress);
        let temperature = self.temperature_at(progress);
        self.objective.adapt(problem, &self.workers[0].state, progress, progress - earlier, monitor)?;

        if (earlier * STAGES) as usize != (progress * STAGES) as usize {
            self.refresh(problem, monitor)?;
            if self.hub_work_share > 0.0 && self.objective.is_for_cost() && HUB_PROGRESS.contains(&progress) {
                self.move_hubs(
                    problem,
                    temperature,
                    (self.hub_work_share * total_work as f64 / STAGES) as u64,
                    monitor,
                )?;
            }
        }

        if problem.cells.len() >= FEWEST_SHARED_CELLS {
            self.try_turns_together(problem, temperature, threads, monitor)?;
            self.make_passed_moves(problem, temperature, monitor)
        } else {
            let work = (total_work / EPOCHS).max(LEAST_EPOCH_WORK_PER_CELL * problem.cells.len() as u64);
            self.make_moves(problem, temperature, work, monitor)
        }
    }

    /// If the present orders are not legal, fills their minimums and, unless any is firm, cuts them to what fits.
    /// Records them if they are then the best.
    pub fn cut_to_fit(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let worker = &mut self.workers[0];
        if worker.state.score().is_some() {
            return Ok(());
        }
        self.copy.assign(&worker.state.orders, monitor)?;
        minimums::fill_minimums(problem, &self.firm_orders, &mut self.copy, monitor)?;
        if self.firm_orders.is_empty() {
            loading::cut_to_fit(problem, &mut self.copy, monitor)?;
        }
        worker.draft(problem, &self.objective, monitor).assign(&self.copy)?;
        self.record.consider(&worker.state, monitor)
    }

    /// Plans each item again with all else fixed, and records the orders if they are the best.
    pub fn descend(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let mut draft = self.draft(problem, monitor);
        draft.replan_each_item(*draft.work + MOST_PASS_WORK_PER_CELL * problem.cells.len() as u64)?;
        self.record.consider(&self.workers[0].state, monitor)
    }

    /// The work since the last call, in units of about a nanosecond. It does not depend on the number of threads.
    pub fn take_work(&mut self) -> u64 {
        self.workers.iter_mut().map(|worker| std::mem::take(&mut worker.work)).sum()
    }

    /// The temperature falls slowly until the setups have settled, and then fast, while only quantities still move.
    fn temperature_at(&self, progress: f64) -> f64 {
        let settled = lesser(SETTLED_TEMPERATURE, self.first_temperature);
        if progress < SETTLED_PROGRESS {
            geometric_between(self.first_temperature, settled, progress / SETTLED_PROGRESS)
        } else {
            geometric_between(settled, LAST_TEMPERATURE, (progress - SETTLED_PROGRESS) / (1.0 - SETTLED_PROGRESS))
        }
    }

    fn draft<'a, 'm>(&'a mut self, problem: &'a Problem, monitor: &'a Monitor<'m>) -> Draft<'a, 'm> {
        self.workers[0].draft(problem, &self.objective, monitor)
    }

    fn add_workers(&mut self, problem: &Problem, count: usize, monitor: &Monitor) -> Step {
        while self.workers.len() < count {
            let mut worker = Worker::default();
            worker.prepare(problem, &self.firm_orders, monitor)?;
            self.workers.push(worker, monitor)?;
        }
        Ok(())
    }

    /// Gives each of so many workers the present orders.
    fn copy_to_workers(&mut self, problem: &Problem, count: usize, monitor: &Monitor) -> Step {
        self.add_workers(problem, count, monitor)?;
        let (own, others) = self.workers[..count].split_at_mut(1);
        others.iter_mut().try_for_each(|worker| worker.state.copy_from(&own[0].state, monitor))
    }

    /// Works out the stock, the loads and the totals afresh, without the rounding that the moves have added up.
    fn refresh(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let worker = &mut self.workers[0];
        self.copy.assign(&worker.state.orders, monitor)?;
        worker.draft(problem, &self.objective, monitor).assign(&self.copy)?;
        self.record.consider(&worker.state, monitor)
    }

    /// Makes moves one after another, until they have taken `work`.
    fn make_moves(&mut self, problem: &Problem, temperature: f64, work: u64, monitor: &Monitor) -> Step {
        let mut draft = self.workers[0].draft(problem, &self.objective, monitor);
        let end = *draft.work + work;
        for turn in self.turns.iter().cycle().skip((self.moves % self.turns.len() as u64) as usize) {
            self.moves += 1;
            let is_kept = draft.try_move(self.moves, turn.item, temperature * self.temperature_factors[turn.item])?;
            draft.state.keep_if(is_kept);
            if is_kept {
                self.record.consider(draft.state, monitor)?;
            }
            if *draft.work >= end {
                break;
            }
        }
        Ok(())
    }

    /// Tries the move of every turn on the present orders, and notes which of them pass.
    fn try_turns_together(&mut self, problem: &Problem, temperature: f64, threads: usize, monitor: &Monitor) -> Step {
        let threads = threads.min(self.turns.len().div_ceil(FEWEST_TURNS_PER_THREAD));
        let threads = match self.copy_to_workers(problem, threads, monitor) {
            Err(Stop::Memory) => {
                self.workers.truncate(1);
                1
            }
            copied => copied.map(|()| threads)?,
        };

        let tasks = (self.moves..).step_by(TURNS_PER_TASK).zip(self.turns.chunks_mut(TURNS_PER_TASK));
        try_share_work(&mut self.workers[..threads], tasks, monitor, |worker, (first_move, turns), monitor| {
            let mut draft = worker.draft(problem, &self.objective, monitor);
            for (number, turn) in (first_move..).zip(turns) {
                turn.has_passed =
                    draft.try_move(number, turn.item, temperature * self.temperature_factors[turn.item])?;
                draft.state.undo();
            }
            Ok(())
        })
    }

    /// Makes the moves that have passed again, each on the orders that those before it have left.
    fn make_passed_moves(&mut self, problem: &Problem, temperature: f64, monitor: &Monitor) -> Step {
        let mut draft = self.workers[0].draft(problem, &self.objective, monitor);
        for (number, turn) in (self.moves..).zip(self.turns.iter()).filter(|(_, turn)| turn.has_passed) {
            let is_kept = draft.try_move(number, turn.item, temperature * self.temperature_factors[turn.item])?;
            draft.state.keep_if(is_kept);
        }
        self.moves += self.turns.len() as u64;
        self.record.consider(draft.state, monitor)
    }

    /// Makes moves at hubs until they have taken `work`. Every item first gets its best orders, or else planning the
    /// parents again would save something whatever the move.
    fn move_hubs(&mut self, problem: &Problem, temperature: f64, work: u64, monitor: &Monitor) -> Step {
        let end = self.workers[0].work + work;
        self.descend(problem, monitor)?;
        let total_cost = self.hubs.last().map_or(0.0, |&(_, sum)| sum);
        let mut draft = self.workers[0].draft(problem, &self.objective, monitor);

        while *draft.work < end {
            self.moves += 1;
            let ticket = total_cost * super::random::Random::of_move(!self.moves).share();
            let (hub, _) = self.hubs[self.hubs.partition_point(|&(_, sum)| sum < ticket).min(self.hubs.len() - 1)];
            let temperature = HUB_TEMPERATURE * temperature * self.objective.stakes[hub];
            let is_kept = draft.try_hub_move(self.moves, hub, temperature, &mut self.followers)?;
            draft.state.keep_if(is_kept);
            if is_kept {
                self.record.consider(draft.state, monitor)?;
            }
        }
        Ok(())
    }
}
