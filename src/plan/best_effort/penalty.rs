//! A first penalty for missing a limit, on the scale of a plan's costs.

use crate::math::greater;
use crate::plan::grid::ScopedPlan;
use crate::plan::model::Field;
use crate::tuning::plan::FIRST_PENALTY_SHARE;

/// About what one unit of miss could usually save. A much higher penalty would swamp the costs' digits.
/// It is a power of two, so that penalties add up with no rounding.
pub(super) fn first_penalty(scoped: &ScopedPlan) -> f64 {
    let plan = scoped.plan;
    let periods = plan.periods() as f64;
    let need = |stage| scoped.cells_of(stage).map(|cell| (cell.floor - cell.projected) as f64).fold(0.0, greater);
    let usual_need = ((0..plan.stages()).map(need).sum::<f64>() / periods).max(1.0);

    let mut saving = 0.0;
    for (index, row) in plan.rows.iter().enumerate() {
        let most =
            |field| row.series(field).stored().iter().copied().filter(|cost| cost.is_finite()).fold(0.0, greater);
        let listed = row.price_lists().iter().flatten().map(|tier| tier.price).fold(0.0, greater);
        let in_stock = if index < plan.stages() { most(Field::HoldingCost) + most(Field::BacklogCost) } else { 0.0 };
        saving += scoped.counting_of(index).unit.rate(most(Field::UnitCost) + listed + periods * in_stock);
        saving += (most(Field::SetupCost) + most(Field::VehicleCost)) / usual_need;
    }

    if saving < f64::MIN_POSITIVE { 1.0 } else { FIRST_PENALTY_SHARE * saving.log2().ceil().exp2() }
}
