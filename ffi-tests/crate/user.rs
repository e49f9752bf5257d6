//! A user's program, which depends on the crate by its git URL.

use gridflow::{Error, Field, Plan, Solver};

fn main() -> Result<(), Error> {
    let mut plan = Plan::new(1, 3)?;
    plan.set(0, Field::Demand, &[40.0, 10.0, 60.0])?;
    plan.set(0, Field::SetupCost, &[50.0])?;
    let mut orders = [0.0; 3];
    let mut stock = [0.0; 3];
    Solver::new().solve_plan(&plan, &mut orders, &mut stock)?;
    assert_eq!(orders, [50.0, 0.0, 60.0]);
    Ok(())
}
