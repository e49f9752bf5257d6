//! The plans that a solve makes for itself, from the caller's.

use super::field::{FIELDS, Field};
use super::plan::Plan;
use crate::Error;
use crate::runtime::{Halt, Monitor, Step, Stop};

/// A changed copy of a plan. Its memory is kept for the next copy.
#[derive(Debug)]
pub(crate) struct DerivedPlan(Plan);

impl Default for DerivedPlan {
    fn default() -> Self {
        Self(Plan::WITHOUT_ROWS)
    }
}

impl DerivedPlan {
    /// The plan that was made last.
    pub fn plan(&self) -> &Plan {
        &self.0
    }

    /// Makes the *longer plan*, which has a further period for each period of a plan's lookahead.
    pub fn make_longer(&mut self, plan: &Plan, monitor: &Monitor) -> Result<&Plan, Halt> {
        self.copy(plan, monitor)?;
        self.0.add_further_periods(monitor)?;
        Ok(&self.0)
    }

    /// Makes the chain whose stages are these plans of one stage. Each of the `later` plans comes with its usage of the
    /// one before, and has no further supplier.
    pub fn make_chain<'a>(
        &mut self,
        first: &Plan,
        later: impl ExactSizeIterator<Item = (&'a Plan, f64)>,
        monitor: &Monitor,
    ) -> Result<&Plan, Halt> {
        first.check_chain_size(later.len())?;
        check_room(first.rows() + later.len(), first.periods(), monitor)?;
        self.0.copy_chain(first, later)?;
        Ok(&self.0)
    }

    /// Makes a plan in which the `orders` of the first `frozen` periods are firm, and no others can be placed in those
    /// periods. A firm order is a receipt where it arrives, and a demand on the stage that it draws on.
    pub fn make_frozen(
        &mut self,
        plan: &Plan,
        orders: &[f64],
        frozen: usize,
        monitor: &Monitor,
    ) -> Result<&Plan, Halt> {
        self.copy(plan, monitor)?;
        let periods = plan.periods();
        let mut change = |row: usize, field, change: &dyn Fn(&mut [f64])| {
            monitor.spend(10 * periods)?;
            self.0.rows[row].change_by_period(field, periods, change).map_err(|fault| Halt::from(Error::from(fault)))
        };

        for (index, row) in plan.rows.iter().enumerate() {
            let firm = || plan.row_of(orders, index)[..frozen].iter().enumerate().filter(|(_, order)| **order > 0.0);
            let stage = plan.receiver(index);
            change(index, Field::Capacity, &|capacities| capacities[..frozen].fill(0.0))?;
            change(stage, Field::Receipts, &|receipts| {
                firm().for_each(|(release, order)| receipts[row.arrival(release)] += order);
            })?;
            if let Some(before) = stage.checked_sub(1) {
                change(before, Field::Demand, &|demand| {
                    firm().for_each(|(release, order)| demand[release] += row.usage() * order);
                })?;
            }
        }
        Ok(&self.0)
    }

    /// Copies a plan, unless the memory limit has no room for every field in every period of it and its lookahead.
    fn copy(&mut self, plan: &Plan, monitor: &Monitor) -> Result<(), Halt> {
        check_room(plan.rows(), plan.periods_with_lookahead(), monitor)?;
        Ok(self.0.copy_from(plan).map_err(Error::from)?)
    }
}

/// Stops unless the memory limit has room for every field in every period of these rows.
fn check_room(rows: usize, periods: usize, monitor: &Monitor) -> Step {
    let most_bytes = rows.saturating_mul(periods).saturating_mul(FIELDS.len() * size_of::<f64>());
    if monitor.memory_budget().affords(most_bytes) { Ok(()) } else { Err(Stop::Memory) }
}
