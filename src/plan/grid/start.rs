//! Turns orders into a flow on a plan's grid.

use super::layout::PlanLayout;
use crate::model::{ArcId, ArcKind, Grid};
use crate::plan::model::Plan;
use crate::runtime::{Buffer, Monitor, Step};

/// Writes the flow of these orders. The orders fix every other arc: what a row does not send down moves along the row,
/// and leaves by the last column.
pub(super) fn write_flow(
    grid: &Grid,
    layout: &PlanLayout,
    plan: &Plan,
    orders: &[i64],
    flow: &mut Buffer<i64>,
    monitor: &Monitor,
) -> Step {
    // The flow has room for backward arcs even if none is open. If it uses one, the grid finds it out of balance.
    flow.reset((ArcKind::Backward as usize + 1) * grid.vertices(), 0, monitor)?;
    for (row, orders) in orders.chunks(plan.periods()).enumerate() {
        let arcs = layout.order_arcs(plan, row);
        (0..arcs.releases).for_each(|release| flow[grid.flow_index(arcs.arc(release))] = orders[release]);
    }

    let index = |kind, row, column| grid.flow_index(ArcId::new(kind, row, column));
    for row in 0..grid.rows() {
        let mut carried = 0_i64;
        for column in 0..grid.columns() {
            let received = row.checked_sub(1).map_or(0, |above| flow[index(ArcKind::Down, above, column)]);
            let sent_down = flow[index(ArcKind::Down, row, column)];
            carried = carried.saturating_add(grid.supply((row, column)) - sent_down).saturating_add(received);
            if column + 1 == grid.columns() {
                flow[index(ArcKind::Down, row, column)] = carried;
            } else if carried >= 0 {
                flow[index(ArcKind::Forward, row, column)] = carried;
            } else {
                flow[index(ArcKind::Backward, row, column)] = carried.saturating_neg();
            }
        }
        monitor.spend(10 * grid.columns())?;
    }
    Ok(())
}
