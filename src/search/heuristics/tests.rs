//! Tests that row improvement finds a first flow for a grid whose orders can have only a few sizes.

use super::rows::RowImprovement;
use crate::faces::{ByFace, Problem};
use crate::runtime::Monitor;
use crate::{ArcId, ArcKind, Grid, UNLIMITED};

const PERIODS: usize = 30;

/// A grid of three stages, of which the second orders nearly fixed lots. The last column takes what is left over.
fn tight_chain(receipt: i64) -> Grid {
    let columns = PERIODS + 1;
    let mut supplies = vec![0; 4 * columns];
    supplies[0] = 6330;
    supplies[columns + 2] = receipt;
    for period in 3..PERIODS {
        supplies[3 * columns + period] = -(100 + period as i64 * 37 % 150);
    }
    supplies[4 * columns - 1] = -supplies.iter().sum::<i64>();

    let mut grid = Grid::new(4, columns).unwrap();
    grid.set_supplies(&supplies).unwrap();
    for (row, (minimum, capacity)) in [(369, UNLIMITED), (401, 411), (1133, UNLIMITED)].into_iter().enumerate() {
        for period in 0..PERIODS {
            let order = ArcId::new(ArcKind::Down, row, period);
            grid.set_linear_cost(order, 300.0, 0.0).unwrap();
            grid.set_bounds(order, 0, capacity).unwrap();
            grid.set_order_rules(order, minimum, 1).unwrap();
            grid.set_linear_cost(ArcId::new(ArcKind::Forward, row + 1, period), 0.0, 1.0 + row as f64).unwrap();
        }
    }
    grid
}

/// A receipt puts sources in two rows, while the sinks lie in one row. The rows must still be solved from the demand
/// up.
#[test]
fn rows_are_laid_from_the_demand_whatever_the_sources() {
    for receipt in [0, 266] {
        Monitor::untimed(&Default::default(), |monitor| {
            let (problem, _) = Problem::of_grid(&tight_chain(receipt), monitor).unwrap();
            let mut values = ByFace::default();
            values.extend(problem.face_ids().map(|face| problem.ranges[problem.own_term(face)].lo), monitor).unwrap();
            assert_eq!(problem.cost(&values), f64::INFINITY);

            RowImprovement::default().improve(&problem, &problem.ranges, &mut values, monitor).unwrap();
            assert!(problem.cost(&values) < f64::INFINITY, "with a receipt of {receipt}");
        });
    }
}
