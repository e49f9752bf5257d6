//! The inner loop of a decomposition: new costs, and a new solve, on the same grid and solver.

use crate::allocator::{counted, in_own_process};
use gridflow::{ArcKind, Grid, Solver, Status};

const PERIODS: usize = 52;

#[test]
fn new_costs_and_a_new_solve_allocate_nothing() {
    in_own_process("inner_loop::new_costs_and_a_new_solve_allocate_nothing", only_the_first_round_allocates);
}

fn only_the_first_round_allocates() {
    let demands: [i64; PERIODS] = std::array::from_fn(|period| (period as i64 * 37 + 11) % 90);
    let mut supplies = [[0; PERIODS], demands.map(|demand| -demand)];
    supplies[0][0] = demands.iter().sum();
    let mut grid = Grid::new(2, PERIODS).unwrap();
    grid.set_supplies(supplies.as_flattened()).unwrap();
    let mut solver = Solver::new();
    let mut flow = vec![0; grid.flow_length()];

    let mut allocations_in = |round: usize| {
        let costs = |scale: f64| -> [f64; PERIODS] {
            std::array::from_fn(|period| scale * (1 + (period + 3) * (round + 5) % 17) as f64)
        };
        let (outcome, allocations) = counted(|| {
            grid.set_row_linear_costs(ArcKind::Down, 0..1, &costs(40.0), &costs(0.2))?;
            grid.set_row_linear_costs(ArcKind::Forward, 1..2, &[0.0; PERIODS - 1], &costs(0.1)[1..])?;
            solver.solve(&grid, &mut flow)
        });
        assert_eq!(outcome.unwrap().status, Status::Optimal);
        allocations
    };
    assert!(allocations_in(0) > 0);
    assert_eq!((1..200).map(allocations_in).sum::<usize>(), 0);
}
