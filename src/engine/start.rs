//! A flow that the caller already has. A special case proves its optimum without it, and any other ending weighs it.

use crate::Error;
use crate::faces::{ArcCosts, Priced, Unsampled};
use crate::model::Grid;
use crate::runtime::{Halt, Monitor};

#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    /// In the grid's order.
    pub flow: &'a [i64],
    pub priced: Option<Priced>,
}

impl<'a> Start<'a> {
    /// `None` if the flow is too short, or breaks the grid's rules.
    pub fn checked(flow: &'a [i64], grid: &Grid) -> Option<Self> {
        let flow = flow.get(..grid.flow_length())?;
        grid.check_flow(flow).is_ok().then_some(Self { flow, priced: None })
    }

    pub fn price(&mut self, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Priced, Halt> {
        Ok(*self.priced.insert(costs.price_flow(self.flow, Unsampled::Ask, monitor)?))
    }

    /// The answer must be no dearer whatever has stopped the solve, so this heeds no limit, and takes no memory.
    pub fn price_after_stop(&mut self, costs: &mut ArcCosts, monitor: &Monitor) -> Result<(), Error> {
        if self.priced.is_none() {
            let price = |monitor: &Monitor| costs.price_flow(self.flow, Unsampled::AskAndForget, monitor);
            self.priced = Some(Monitor::untimed(monitor.memory_budget(), price).map_err(Halt::into_error)?);
        }
        Ok(())
    }
}
