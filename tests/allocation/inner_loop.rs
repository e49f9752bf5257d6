//! The inner loop of a decomposition: new costs, and a new solve, on the same grid and solver.

use crate::allocator::{counted, in_own_process};
use gridflow::{ArcId, ArcKind, EndedBy, Grid, SetupFixing, Solver, Status, UNLIMITED};

#[test]
fn new_costs_and_a_new_solve_allocate_nothing() {
    in_own_process("inner_loop::new_costs_and_a_new_solve_allocate_nothing", || {
        for add_features in [|_: &mut Grid| {}, allow_backlog, bound_an_order, bound_an_order_with_backlog] {
            only_the_first_round_allocates::<52>(|_| UNLIMITED, add_features);
            only_the_first_round_allocates::<200>(|_| UNLIMITED, add_features);
            only_the_first_round_allocates::<30>(|_| 110, add_features);
            only_the_first_round_allocates::<200>(|_| 110, add_features);
            only_the_first_round_allocates::<30>(|period| 70 + period as i64 * 53 % 90, add_features);
            // This one binds in some rounds only.
            only_the_first_round_allocates::<30>(|_| 500, add_features);
        }
    });
}

#[test]
fn new_fixings_and_a_new_solve_allocate_nothing() {
    in_own_process("inner_loop::new_fixings_and_a_new_solve_allocate_nothing", || {
        only_the_first_fixings_allocate::<52>(|_| UNLIMITED);
        only_the_first_fixings_allocate::<30>(|_| 170);
    });
}

fn allow_backlog(grid: &mut Grid) {
    for column in 0..grid.columns() - 1 {
        let arc = ArcId::new(ArcKind::Backward, 1, column);
        grid.set_bounds(arc, 0, UNLIMITED).unwrap();
        grid.set_linear_cost(arc, 0.0, 2.0).unwrap();
    }
}

fn bound_an_order(grid: &mut Grid) {
    let arc = ArcId::new(ArcKind::Down, 0, 5);
    grid.set_bounds(arc, 70, grid.bounds(arc).unwrap().1).unwrap();
}

fn bound_an_order_with_backlog(grid: &mut Grid) {
    allow_backlog(grid);
    bound_an_order(grid);
}

fn one_stage<const PERIODS: usize>(capacity: fn(usize) -> i64) -> Grid {
    let demands: [i64; PERIODS] = std::array::from_fn(|period| (period as i64 * 37 + 11) % 90);
    let mut supplies = [[0; PERIODS], demands.map(|demand| -demand)];
    supplies[0][0] = demands.iter().sum();
    let mut grid = Grid::new(2, PERIODS).unwrap();
    grid.set_supplies(supplies.as_flattened()).unwrap();
    grid.set_row_bounds(ArcKind::Down, 0..1, &[0; PERIODS], &std::array::from_fn::<_, PERIODS, _>(capacity)).unwrap();
    grid
}

fn only_the_first_fixings_allocate<const PERIODS: usize>(capacity: fn(usize) -> i64) {
    let mut grid = one_stage::<PERIODS>(capacity);
    grid.set_row_linear_costs(ArcKind::Forward, 1..2, &[0.0; PERIODS][1..], &[1.0; PERIODS][1..]).unwrap();
    let mut solver = Solver::new();
    let mut flow = vec![0; grid.flow_length()];

    let mut allocations_in = |round: usize| {
        let (outcome, allocations) = counted(|| {
            for period in 1..PERIODS {
                let fixing = [SetupFixing::Free, SetupFixing::Open, SetupFixing::Closed][(period + round) % 3];
                grid.set_setup_fixing(ArcId::new(ArcKind::Down, 0, period), fixing)?;
            }
            grid.set_row_linear_costs(ArcKind::Down, 0..1, &[100.0 + round as f64; PERIODS], &[1.0; PERIODS])?;
            solver.solve(&grid, &mut flow)
        });
        assert_eq!(outcome.unwrap().statistics.ended_by, EndedBy::OneStage);
        allocations
    };
    assert!(allocations_in(0) > 0);
    assert_eq!((1..200).map(allocations_in).sum::<usize>(), 0);
}

fn only_the_first_round_allocates<const PERIODS: usize>(capacity: fn(usize) -> i64, add_features: fn(&mut Grid)) {
    let mut grid = one_stage::<PERIODS>(capacity);
    add_features(&mut grid);
    let mut solver = Solver::new();
    let mut flow = vec![0; grid.flow_length()];

    let mut allocations_in = |round: usize| {
        let costs = |scale: f64| -> [f64; PERIODS] {
            std::array::from_fn(|period| scale * (1 + (period + 3) * (round + 5) % 17) as f64)
        };
        let (outcome, allocations) = counted(|| {
            grid.set_row_linear_costs(ArcKind::Down, 0..1, &costs(40.0), &costs(0.2))?;
            grid.set_row_linear_costs(ArcKind::Forward, 1..2, &[0.0; PERIODS][1..], &costs(0.1)[1..])?;
            solver.set_cutoff(1e9)?;
            solver.set_start(&flow)?;
            solver.solve(&grid, &mut flow)
        });
        assert_eq!(outcome.unwrap().status, Status::Optimal);
        allocations
    };
    assert!(allocations_in(0) > 0);
    assert_eq!((1..200).map(allocations_in).sum::<usize>(), 0);
}
