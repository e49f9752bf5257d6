//! The *start*: a flow that the caller already has.
//!
//! A special case proves its optimum without the start. A solve that ends in any other way with a flow, or that is
//! stopped, prices the start, and answers with the start if that is cheaper.

use crate::Error;
use crate::faces::{ArcCosts, Priced, Unsampled};
use crate::model::Grid;
use crate::runtime::{Halt, Monitor};

/// A start that has been checked against the grid.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    /// The flow on each arc, in the order of [`Grid::flow_index`].
    pub flow: &'a [i64],
    /// The true cost of the start, once it has been priced.
    pub priced: Option<Priced>,
}

impl<'a> Start<'a> {
    /// The caller's flow as a start, or `None` if it is too short, or breaks the grid's supplies, bounds or rules.
    pub fn checked(flow: &'a [i64], grid: &Grid) -> Option<Self> {
        let flow = flow.get(..grid.flow_length())?;
        grid.check_flow(flow).is_ok().then_some(Self { flow, priced: None })
    }

    /// Works out the start's true cost, and keeps it in `priced`.
    pub fn price(&mut self, costs: &mut ArcCosts, monitor: &Monitor) -> Result<Priced, Halt> {
        let priced = costs.price_flow(self.flow, Unsampled::Ask, monitor)?;
        self.priced = Some(priced);
        Ok(priced)
    }

    /// Prices the start after a stop, unless it has been priced already. The answer must be no dearer than the start
    /// whatever has stopped the solve, so this pricing heeds no limit, and takes no memory.
    pub fn price_after_stop(&mut self, costs: &mut ArcCosts, monitor: &Monitor) -> Result<(), Error> {
        if self.priced.is_none() {
            let price = |monitor: &Monitor| costs.price_flow(self.flow, Unsampled::AskAndForget, monitor);
            self.priced = Some(Monitor::untimed(monitor.memory_budget(), price).map_err(Halt::into_error)?);
        }
        Ok(())
    }
}
