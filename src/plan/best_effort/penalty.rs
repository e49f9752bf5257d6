//! A first penalty for missing a limit, on the scale of a plan's costs.

use crate::math::greater;
use crate::plan::grid::ScopedPlan;
use crate::plan::model::Field;
use crate::tuning::plan::FIRST_PENALTY_SHARE;

/// Estimates what one unit of miss could usually save, as a first penalty. A much higher penalty would swamp the costs'
/// digits, so the estimate takes the least value of each cost: the others may be prohibitive ones that no orders pay.
/// The result is a power of two, so that penalties add up with no rounding.
pub(super) fn first_penalty(scoped: &ScopedPlan) -> f64 {
    let plan = scoped.plan;
    let periods = plan.periods() as f64;
    let need = |stage| scoped.cells_of(stage).map(|cell| (cell.floor - cell.projected) as f64).fold(0.0, greater);
    let usual_need = ((0..plan.stages()).map(need).sum::<f64>() / periods).max(1.0);

    let of_orders = |index: usize| {
        let row = &plan.rows[index];
        let setup = row.series(Field::SetupCost).least() + row.series(Field::VehicleCost).least();
        scoped.counting_of(index).unit.rate(row.least_price()) + setup / usual_need
    };
    let of_stage = |stage: usize| {
        let holding = scoped.counting_of(stage).unit.rate(plan.rows[stage].series(Field::HoldingCost).least());
        periods * holding + plan.feeders(stage).map(of_orders).fold(f64::INFINITY, f64::min)
    };

    let saving: f64 = (0..plan.stages()).map(of_stage).sum();
    if saving < f64::MIN_POSITIVE { 1.0 } else { FIRST_PENALTY_SHARE * saving.log2().ceil().exp2() }
}
