//! The round that solves the linear program, and takes orders and multipliers from it.

use super::Coupled;
use super::annealings::Annealings;
use super::budget::{Budget, Phase};
use super::incumbent::Kind;
use super::round::RoundRun;
use crate::network::bound::MissLimits;
use crate::network::linear::{LinearProgram, least_miss_price};
use crate::network::problem::Problem;
use crate::runtime::{Halt, Monitor, Step};
use crate::tuning::network::linear::*;

/// Whether a problem gets a linear round, where its first orders set these limits on misses.
pub(super) fn is_worthwhile(problem: &Problem, limits: MissLimits) -> bool {
    let could_miss_less = limits.open_goal().is_some();
    do_goods_dominate(problem) || could_miss_less && problem.cells.len() >= FEWEST_CELLS_FOR_MISSES
}

/// Whether a problem's goods cost so much more than its setups that the linear program decides most of the cost.
fn do_goods_dominate(problem: &Problem) -> bool {
    let goods = problem.scales.enumerated().map(|(item, scale)| {
        let outflow: f64 = problem.cells[problem.cells_of(item)].iter().map(|cell| cell.outflow).sum();
        scale.unit_value * outflow.max(0.0)
    });
    goods.sum::<f64>() > LEAST_GOODS_PER_SETUP * problem.usual_setup_costs()
}

/// The work of a problem's linear round.
pub(super) fn work_of(problem: &Problem) -> u64 {
    ROUND_RUNS * LinearProgram::work_of_run(problem)
}

impl RoundRun<'_, '_> {
    /// Runs the linear round, with so much work.
    pub fn run_linear(&mut self, work: u64) -> Result<(), Halt> {
        let mut budget = Budget::new(work, self.round.finish_by);
        let mut program = LinearProgram::of(&self.part.problem, self.monitor)?;
        solve(&self.part.problem, &mut program, budget.phase(ORDERS_SHARE), self.monitor)?;
        if !self.part.firm_orders.is_empty() {
            Annealings::of(Kind::Completion, self)?.follow(&program)?;
        }
        Annealings::of(Kind::Free, self)?.follow(&program)?;
        // Where setups matter more than goods, the ascent gets further from its own guesses than from these prices.
        self.part.program = do_goods_dominate(&self.part.problem).then_some(program);
        self.price_by_program()
    }

    /// Offers the bound the prices of the linear program, if the part has one. The program is solved again each time
    /// that the limits on misses have changed much.
    pub fn price_by_program(&mut self) -> Result<(), Halt> {
        let limits = self.part.miss_limits();
        let is_priced = self.part.priced_limits.is_some_and(|priced| !limits.is_far_from(&priced));
        if self.part.program.is_none() || is_priced || self.is_decided() {
            return Ok(());
        }
        self.evaluate_bound()?;
        let Coupled { problem, bound, program: Some(program), priced_limits, .. } = self.part else { return Ok(()) };
        *priced_limits = Some(limits);
        let mut budget = Budget::new(work_of(problem), self.round.finish_by);
        let mut miss_price = least_miss_price(problem);
        for _ in 0..MOST_MISS_PRICES {
            bound.restate(problem, program, miss_price, self.monitor)?;
            solve(problem, program, budget.phase(PRICES_SHARE), self.monitor)?;
            bound.try_prices(problem, program, miss_price, self.round.threads, self.monitor)?;
            // The bound loses the price of all the misses that are allowed and not used.
            if miss_price * bound.unused_misses(problem, program) <= NEGLIGIBLE_LOSS * bound.value() {
                break;
            }
            miss_price *= MISS_PRICE_FALL;
        }
        self.monitor.note_bound(self.part.bound());
        Ok(())
    }
}

/// Solves a program, for no longer than a phase.
fn solve(problem: &Problem, program: &mut LinearProgram, mut phase: Phase, monitor: &Monitor) -> Step {
    while !program.has_ended() && phase.progress().is_some() {
        program.run(problem, monitor)?;
        phase.spend(LinearProgram::work_of_run(problem));
    }
    Ok(())
}
