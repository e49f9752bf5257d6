//! A flow that the caller already has. The answer is no dearer, so no limit may keep it from being priced.

use crate::Error;
use crate::faces::{ArcCosts, Priced, Unsampled};
use crate::runtime::{Halt, Stop, Watch};

#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    /// In the grid's order.
    pub flow: &'a [i64],
    pub priced: Priced,
    /// Whether the oracle's answers did not fit in memory. The solve must then stop, or it would ask for them again.
    pub is_unsampled: bool,
}

impl<'a> Start<'a> {
    /// `None` if the flow is too short, or breaks the grid's rules.
    pub fn of(flow: &'a [i64], costs: &mut ArcCosts, watch: &Watch) -> Result<Option<Self>, Error> {
        let grid = costs.grid;
        let Some(flow) = flow.get(..grid.flow_length()).filter(|flow| grid.check_flow(flow).is_ok()) else {
            return Ok(None);
        };

        let mut price = |unsampled| {
            let priced = Watch::untimed(watch.ledger(), |watch| costs.price_flow(flow, unsampled, watch))?;
            Ok(Some(Self { flow, priced, is_unsampled: unsampled == Unsampled::AskAndForget }))
        };
        match price(Unsampled::Ask) {
            Err(Halt::Stopped(Stop::Memory)) => price(Unsampled::AskAndForget),
            priced => priced,
        }
        .map_err(Halt::into_error)
    }
}
