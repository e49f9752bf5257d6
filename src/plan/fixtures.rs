//! Small plans for the unit tests of this layer's parts, and all of their orders.

use super::counting::{StockCells, in_best_unit};
use super::grid::{Scope, ScopedPlan};
use super::model::{Field, Plan};
use super::simulation::{Reading, Simulated, Simulation};
use crate::Error;
use crate::runtime::{MemoryBudget, Monitor};

/// A plan with these values, each for one row and field. A row beyond the stages is a further supplier.
pub(super) fn plan_of(stages: usize, periods: usize, values: &[(usize, Field, &[f64])]) -> Plan {
    let mut plan = Plan::new(stages, periods).unwrap();
    for &(row, field, values) in values {
        while plan.rows() <= row {
            plan.add_supplier().unwrap();
        }
        plan.set(row, field, values).unwrap();
    }
    plan
}

/// The warehouse and the shop that `docs/method/plans.md` takes as its example.
pub(super) fn warehouse_and_shop() -> Plan {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::OrderMultiple, &[20.0]),
        (0, Field::SetupCost, &[50.0]),
        (1, Field::Demand, &[10.0, 20.0, 30.0]),
        (1, Field::OpeningStock, &[15.0]),
        (1, Field::SafetyStock, &[5.0]),
        (1, Field::LeadTime, &[1.0]),
        (1, Field::SetupCost, &[20.0]),
        (1, Field::UnitCost, &[1.0]),
        (1, Field::HoldingCost, &[2.0]),
    ];
    plan_of(2, 3, values)
}

/// Runs `job` with a monitor that has no time limit.
pub(super) fn with_monitor<R>(job: impl FnOnce(&Monitor) -> R) -> R {
    Monitor::untimed(&MemoryBudget::try_shared().unwrap(), job)
}

/// Runs `job` on the whole of a plan, counted in its best unit.
pub(super) fn with_counted<R>(plan: &Plan, job: impl FnOnce(&ScopedPlan, &Monitor) -> R) -> R {
    with_monitor(|monitor| {
        let mut cells = StockCells::default();
        cells.make_room(plan, monitor).unwrap();
        cells.count(plan, in_best_unit(plan, Ok).unwrap()).unwrap();
        job(&ScopedPlan::new(cells.of(plan), Scope::WHOLE), monitor)
    })
}

/// Simulates orders as if the caller had given them to be priced.
pub(super) fn simulate(plan: &Plan, orders: &[f64]) -> Result<(Simulation, Simulated), Error> {
    let mut simulation = Simulation::default();
    with_monitor(|monitor| simulation.make_room(plan, monitor)).unwrap();
    simulation.set_given_orders(plan, orders)?;
    let simulated = simulation.run(plan, Reading::of_given(plan, orders))?;
    Ok((simulation, simulated))
}

/// What orders cost in the simulation, or `None` if the plan does not allow them.
pub(super) fn legal_cost(plan: &Plan, orders: &[i64]) -> Option<f64> {
    let (_, simulated) = simulate(plan, &quantities(orders)).ok()?;
    Some(simulated.legal_costs().ok()?.total())
}

/// Orders in whole numbers, as doubles.
pub(super) fn quantities(orders: &[i64]) -> Vec<f64> {
    orders.iter().map(|&order| order as f64).collect()
}

/// All orders of a plan in whole numbers that are multiples of their packs, up to `largest`, and arrive in time.
pub(super) fn all_orders(plan: &Plan, largest: i64) -> Vec<Vec<i64>> {
    let mut all = vec![Vec::new()];
    for row in &plan.rows {
        for period in 0..plan.periods() {
            let largest = if row.arrival(period) < plan.periods() { largest } else { 0 };
            let sizes = (0..=largest).step_by(row.at(Field::OrderMultiple, period).max(1.0) as usize);
            all = sizes.flat_map(|size| all.iter().map(move |orders| [&orders[..], &[size]].concat())).collect();
        }
    }
    all
}
