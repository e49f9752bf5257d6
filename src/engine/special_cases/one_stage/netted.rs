//! The steps for a stage that is not plain: one with backlog, receipts, lower bounds or other limits.

use super::arcs::StageArcs;
use super::backlog::BacklogRecursion;
use super::capacitated::CapacitatedProgram;
use super::horizon::Horizon;
use super::limits::StageLimits;
use super::netting;
use super::recursion::WagnerWhitin;
use crate::engine::special_cases::answer::{Answer, Suitability};
use crate::mechanism::Mechanism;
use crate::model::Grid;
use crate::runtime::{Buffer, Monitor, Step};

/// The memory of the steps, which is kept for the next solve.
#[derive(Debug, Default)]
pub(super) struct NettedStage {
    limits: StageLimits,
    plain: WagnerWhitin,
    backlog: BacklogRecursion,
    capacitated: CapacitatedProgram,
    /// The order of each period, above its lower bound.
    orders: Buffer<i64>,
}

impl NettedStage {
    /// Writes the stage's optimum to `flow`, or returns `None` to hand over.
    #[inline(never)]
    pub fn solve(
        &mut self,
        horizon: &mut Horizon,
        grid: &Grid,
        arcs: &StageArcs,
        flow: &mut [i64],
        monitor: &Monitor,
    ) -> Step<Option<Answer>> {
        let Some(netted) = netting::net(horizon, grid, arcs, monitor)? else { return Ok(None) };
        self.limits.read(grid, arcs, horizon, monitor)?;
        let Some(mut least) = self.solve_unlimited(horizon, monitor)? else { return Ok(None) };
        if horizon.has_backlog() && !least.plus(netted).proves_optimum() {
            horizon.close_dear_backlog();
            self.limits.read(grid, arcs, horizon, monitor)?;
            let Some(closed) = self.solve_unlimited(horizon, monitor)? else { return Ok(None) };
            least = closed;
        }

        let Some(least) = self.keep_to_limits(horizon, least, netted, monitor)? else { return Ok(None) };
        let cost = netting::write_flow(horizon, &self.orders, grid, arcs, flow);
        Ok(Some(least.plus(netted).with_cost(cost)))
    }

    /// Makes the orders keep to the limits, which the `unlimited` optimum often does already. `netted` is the cost that
    /// netting has taken out.
    fn keep_to_limits(
        &mut self,
        horizon: &mut Horizon,
        unlimited: Answer,
        netted: Answer,
        monitor: &Monitor,
    ) -> Step<Option<Answer>> {
        // The memory is reserved even if it is not used now, so that a later solve whose costs make the limits bind
        // allocates nothing.
        let has_memory = self.limits.may_bind(horizon)
            && self.capacitated.reserve(horizon.periods.len(), horizon.last_total(), monitor)? == Suitability::Suitable;

        if self.limits.allow(&self.orders) {
            if unlimited.plus(netted).proves_optimum() {
                return Ok(Some(unlimited));
            }
            horizon.close_dear_periods();
            return Ok(self.solve_unlimited(horizon, monitor)?.filter(|_| self.limits.allow(&self.orders)));
        }

        if !has_memory || !monitor.may_use(Mechanism::CapacitatedStage) {
            return Ok(None);
        }
        let within = self.capacitated.least_cost(horizon, &self.limits, monitor)?;
        if within.is_some() {
            self.capacitated.write_orders(&self.limits, &mut self.orders);
            self.limits.move_to_extreme_point(&mut self.orders, monitor)?;
        } else if monitor.memory_budget().is_tight() {
            // The general method will need the memory.
            self.capacitated = CapacitatedProgram::default();
        }
        Ok(within)
    }

    /// Finds the orders that would be optimal with no limits. If they keep to the limits, they are an extreme point.
    fn solve_unlimited(&mut self, horizon: &mut Horizon, monitor: &Monitor) -> Step<Option<Answer>> {
        let Self { limits, plain, backlog, orders, .. } = self;
        orders.reset(horizon.periods.len(), 0, monitor)?;
        if horizon.has_backlog() {
            horizon.look_ahead(monitor)?;
            let Some(least) = backlog.least_cost(horizon, monitor)? else { return Ok(None) };
            backlog.add_orders(orders);
            if limits.allow(orders) {
                limits.move_to_extreme_point(orders, monitor)?;
            }
            return Ok(Some(least));
        }
        let least = plain.least_cost(horizon, monitor)?;
        Ok(least.inspect(|_| plain.for_each_order(&horizon.periods, |period, quantity| orders[period] = quantity)))
    }
}
