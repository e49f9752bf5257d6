//! Solves a network part by part, within the caller's limits, and verifies the orders of the whole.
//!
//! Each module uses only those above it:
//!
//! | module | its job |
//! |---|---|
//! | `partition` | tells which items and resources belong to the same part |
//! | `parts` | lists the items and resources of each part, and tells the plans from the coupled ones |
//! | `standing` | holds a status, a cost and a bound, and adds those of several parts up |
//! | `progress` | reports the cost and the bound of the whole network while the parts are searched |
//! | `state` | holds what all searches read, and what the solve keeps of each part |
//! | `plan_part`, `plan_tries` | solve one part as a plan, and share the time and the threads among such parts |
//! | `coupled_part`, `rounds` | run the search of one coupled part, and share the time and the threads among those |
//! | `searches` | decides which parts are searched when |
//! | `answer` | puts the parts' orders together, decides where a start stays, and verifies the result |

mod answer;
mod coupled_part;
mod partition;
mod parts;
mod plan_part;
mod plan_tries;
mod progress;
mod rounds;
mod searches;
mod standing;
mod state;
#[cfg(test)]
mod tests;

use super::check::{Check, NetworkReport, Score};
use super::conflict::NetworkConflict;
use super::model::Network;
use crate::Error;
use crate::engine::{Options, Solution, Status};
use crate::plan::Exception;
use crate::runtime::{Buffer, Halt, MemoryBudget, Monitor};
use answer::Answer;
use parts::Parts;
use progress::WholeProgress;
use searches::Searches;
use standing::Standing;
use state::SolveContext;
use triomphe::Arc;

/// Where a solve or a pricing writes what follows from its orders. Nothing is written to `stock` unless all succeeds.
pub(crate) struct NetworkResults<'a> {
    pub stock: &'a mut [f64],
    pub exceptions: &'a mut Vec<Exception>,
    pub report: &'a mut NetworkReport,
}

/// Where the orders that a solve answers with come from.
#[derive(Clone, Copy)]
enum Source {
    /// The orders are those that the searches have led to, in which any part may have kept its start.
    Searches,
    /// The solve was halted with this status, and hands back the caller's start.
    Start(Status),
}

/// Solves and prices networks, and keeps some of the memory of each for the next.
#[derive(Debug, Default)]
pub(crate) struct NetworkWorkspace {
    parts: Parts,
    searches: Searches,
    /// The orders of the whole network, before they are verified.
    orders: Buffer<f64>,
    /// The check of the orders that were last found or priced.
    check: Check,
    /// The check of the caller's starting orders.
    start_check: Check,
    /// The parts of the network for which there are legal starting orders. The solve may be halted before it has
    /// found its own `parts`, and must still report on each part of the start.
    start_parts: Parts,
    /// The memory budget of the start alone. A start is handed back whatever stops the solve, so its memory is counted
    /// apart from the solver's limit.
    start_budget: Option<Arc<MemoryBudget>>,
    /// Why the last network was infeasible, unless a limit cut the diagnosis short.
    conflict: Option<NetworkConflict>,
}

impl NetworkWorkspace {
    /// Finds a network's orders, beginning from any `start`. The `orders` and the `results` are written only if the
    /// solution has an objective. The caller has checked that the buffers are long enough.
    pub fn solve(
        &mut self,
        network: &Network,
        start: Option<&[f64]>,
        options: Options,
        orders: &mut [f64],
        mut results: NetworkResults,
        monitor: &Monitor,
    ) -> Result<Solution, Error> {
        self.conflict = None;
        let legal_start = start.and_then(|start| self.read_start(network, start));
        let may_complete = legal_start.is_none() && options.gap > 0.0;
        let unfinished_start = start.and_then(|start| start.get(..network.buffer_length())).filter(|_| may_complete);
        self.searches.states.clear();
        let (solution, source) = match self.search(network, legal_start, unfinished_start, options, monitor) {
            Ok(solution) => (solution, Source::Searches),
            Err(halt) => {
                let status = halt.into_stop()?.into();
                (Solution::new(status, legal_start.map(|start| start.cost), 0.0), Source::Start(status))
            }
        };

        let mut solution = solution.cut_off_at(options.cutoff.highest());
        if solution.objective.is_some() {
            let write = |monitor: &Monitor| self.write(network, source, orders, &mut results, monitor);
            if let Err(halt) = Monitor::untimed(monitor.memory_budget(), write) {
                solution = Solution::new(halt.into_stop()?.into(), None, 0.0);
            }
        }
        // A start can contradict a proof of infeasibility only within the allowance for rounding.
        let is_completed = solution.objective.is_some() && self.searches.states.iter().any(|part| part.completes_start);
        let is_used = is_completed || legal_start.is_some() && solution.status != Status::Infeasible;
        solution.statistics.start_ignored = start.is_some() && !is_used;
        Ok(solution)
    }

    /// Why the network that `solve` has just found infeasible is so.
    pub fn conflict(&self) -> Option<NetworkConflict> {
        self.conflict
    }

    /// Checks the caller's orders against a network's rules, writes what follows from them, and returns their cost.
    pub fn price(
        &mut self,
        network: &Network,
        orders: &[f64],
        mut results: NetworkResults,
        monitor: &Monitor,
    ) -> Result<f64, Halt> {
        let score = self.check.run(network, orders, monitor)?;
        results.write(network, &mut self.check, &[], monitor)?;
        Ok(score.cost)
    }

    /// Checks starting orders. Returns `None` if they are too few, if they break a rule, or if memory is refused.
    fn read_start(&mut self, network: &Network, start: &[f64]) -> Option<Score> {
        let start = start.get(..network.buffer_length())?;
        let budget = MemoryBudget::unlimited_in(&mut self.start_budget)?;
        Monitor::untimed(budget, |monitor| {
            let score = self.start_check.run_if_legal(network, start, monitor).ok()??;
            self.start_parts.split(network, self.start_check.item_order(), monitor).ok()?;
            Some(score)
        })
    }

    /// Writes the orders of a solve, what follows from them, and the result of each part.
    fn write(
        &mut self,
        network: &Network,
        source: Source,
        orders: &mut [f64],
        results: &mut NetworkResults,
        monitor: &Monitor,
    ) -> Result<(), Halt> {
        let (check, parts, prices) = match source {
            Source::Searches => (&mut self.check, &self.parts, &self.searches.prices[..]),
            Source::Start(_) => (&mut self.start_check, &self.start_parts, &[][..]),
        };
        results.write(network, check, prices, monitor)?;
        orders[..network.buffer_length()].copy_from_slice(check.orders());

        for part in 0..parts.count() {
            let standing = match source {
                Source::Searches => self.searches.states[part].standing,
                Source::Start(status) => Standing { status, ..Standing::NOT_BEGUN },
            };
            let own_cost = check.score_of(network, parts.items(part), parts.resources(part)).cost;
            results.report.set_part_result(parts.items(part), standing.as_result(own_cost));
        }
        Ok(())
    }

    /// Splits the network, searches its parts, and leaves the run of any orders in `check`. A limit is a halt only if
    /// it comes before the searches have begun, or if memory is refused after them.
    fn search(
        &mut self,
        network: &Network,
        start: Option<Score>,
        unfinished_start: Option<&[f64]>,
        options: Options,
        monitor: &Monitor,
    ) -> Result<Solution, Halt> {
        let Self { parts, searches, orders, check, start_check, .. } = self;
        // The last check takes its memory first, so that the searches cannot leave it without.
        check.prepare(network, monitor)?;
        orders.resize(network.buffer_length(), 0.0, monitor)?;
        parts.split(network, check.item_order(), monitor)?;

        let progress = WholeProgress::new(network, parts.count());
        let context = SolveContext { network, parts, options, start, unfinished_start, progress };
        let start_check = start.map(|_| &*start_check);
        searches.prepare(start_check, &context, monitor)?;
        monitor.note_bound(0.0);
        monitor.note_cost(context.comparable_cost(start).unwrap_or(f64::INFINITY));

        let stop = searches.run(&context, monitor).err();
        let statistics = searches.end(stop, &context);
        if let Some(error) = searches.states.iter_mut().find_map(|part| part.error.take()) {
            return Err(error.into());
        }
        self.conflict = searches.states.iter().find_map(|part| part.conflict);

        let answer = Answer { context: &context, states: &mut searches.states, stop, orders, check };
        let conclude = |monitor: &Monitor| answer.conclude(&searches.orders, start_check.map(Check::orders), monitor);
        Ok(Solution { statistics, ..Monitor::untimed(monitor.memory_budget(), conclude)? })
    }
}

impl NetworkResults<'_> {
    /// Writes what the last run of a check has found, with any `prices` by resource and period.
    fn write(&mut self, network: &Network, check: &mut Check, prices: &[f64], monitor: &Monitor) -> Result<(), Halt> {
        let listed = check.list_exceptions(network, self.exceptions, monitor);
        listed.and_then(|()| Ok(self.report.fill(network, check, prices)?)).inspect_err(|_| self.exceptions.clear())?;
        self.stock[..network.buffer_length()].copy_from_slice(check.stock());
        Ok(())
    }
}
