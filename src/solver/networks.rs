//! The calls that solve or price a network.

use super::outcome::{Explanation, Outcome};
use super::{Solver, callback_or_own};
use crate::Error;
use crate::network::{Network, NetworkReport, NetworkResults};
use crate::runtime::{Callback, Halt};

impl Solver {
    /// Finds legal orders for a network, and a true bound on their cost. Where the search ends with no proof, the
    /// status is [`Status::Unproved`](crate::Status::Unproved).
    ///
    /// Both buffers hold the items one after another, each as [`solve_plan`](Self::solve_plan) writes it. They are
    /// written only if the outcome has an objective.
    pub fn solve_network(
        &mut self,
        network: &Network,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        self.solve_network_reporting(network, None, orders, stock)
    }

    /// Checks the caller's own orders against a network's rules, writes the stock that they lead to, and returns their
    /// cost. With best effort, stock that misses a limit is an [exception](Self::priced_exceptions).
    pub fn price_network(&mut self, network: &Network, orders: &[f64], stock: &mut [f64]) -> Result<f64, Error> {
        self.forget_priced_orders();
        network.check_buffers(orders, stock)?;

        let exceptions = &mut self.priced_exceptions;
        let results = NetworkResults { stock, exceptions, report: &mut self.priced_network_report };
        let networks = &mut self.network_workspace;
        let priced = self.limits.run_within_memory_limit(|monitor| networks.price(network, orders, results, monitor));
        priced.map_err(Halt::into_error)
    }

    /// The costs of each item, the use of each resource and the result of each part, if the last solve was of a network
    /// and wrote orders.
    pub fn network_report(&self) -> Option<&NetworkReport> {
        self.network_report.if_filled()
    }

    /// The costs of each item and the use of each resource, if the last orders that were priced were a network's, and
    /// legal.
    pub fn priced_network_report(&self) -> Option<&NetworkReport> {
        self.priced_network_report.if_filled()
    }

    /// Solves a network. A `callback` takes the place of the solver's own.
    pub(crate) fn solve_network_reporting(
        &mut self,
        network: &Network,
        callback: Option<Callback>,
        orders: &mut [f64],
        stock: &mut [f64],
    ) -> Result<Outcome, Error> {
        self.begin_solve();
        network.check_buffers(orders, stock)?;

        let results = NetworkResults { stock, exceptions: &mut self.exceptions, report: &mut self.network_report };
        let networks = &mut self.network_workspace;
        let callback = callback_or_own(callback, &mut self.progress);
        let solution = self.limits.run_within_limits(callback, |monitor| {
            networks.solve(network, self.start_orders.get(), self.options, orders, results, monitor)
        })?;

        self.explanation = networks.conflict().map(Explanation::Network);
        self.start_orders.clear();
        Ok(Outcome::of_solution(solution).with_peak_bytes(&self.limits.memory_budget))
    }
}
