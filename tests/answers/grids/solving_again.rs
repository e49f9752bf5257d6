//! What a solver keeps of one solve never shows in the next.

use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::Instance;
use crate::reference::random_grids::{Variety, tiny_grid};
use crate::reference::solver;
use gridflow::{ArcId, Grid, Method, Solver};
use std::time::Duration;

fn any_grid(dice: &mut Dice) -> (Instance, u64) {
    let stages = dice.size(1, 3);
    let mut instance = chain(dice, stages, 24 / stages, 20);
    instance.complicate(dice, 20, Variety::OrderRules);
    (if dice.chance(50) { instance } else { tiny_grid(dice, Variety::OrderRules) }, dice.between(0, 1 << 40) as u64)
}

/// Mostly a cost, of any kind. A price may fall below 0, which can make flow circle.
fn change(grid: &mut Grid, arc: ArcId, dice: &mut Dice) {
    let [setup, price] = [dice.tenths(0, 50), dice.tenths(-1, 4)];
    let (lower, capacity) = grid.bounds(arc).unwrap();
    match dice.between(0, 9) {
        0 => grid.set_bounds(arc, lower, capacity.min(lower + dice.between(1, 40))),
        1 => grid.set_piecewise_cost(arc, &[0, 3], &[setup, 0.0], &[price, 4.0]),
        2 | 3 => grid.set_oracle_cost(arc, &[]),
        _ => grid.set_linear_cost(arc, setup, price),
    }
    .unwrap();
}

fn answer(solver: &mut Solver, grid: &Grid, has_oracle: bool) -> String {
    let mut flow = vec![0; grid.flow_length()];
    let oracle = |arc: ArcId, flow: i64| 1.0 + (arc.column as f64 + 1.0) * (flow as f64).sqrt();
    let outcome = if has_oracle { solver.solve_with(grid, oracle, &mut flow) } else { solver.solve(grid, &mut flow) };
    format!("{:?}", outcome.map(|outcome| (outcome.status, outcome.objective, outcome.bound, flow)))
}

#[test]
fn a_used_solver_gives_the_very_answer_of_a_new_one() {
    for_all(150, any_grid, |(instance, seed)| {
        let dice = &mut Dice::seeded(*seed);
        let used = &mut solver(Method::Automatic);
        let mut grids = [instance.grid(), instance.grid()];
        for _ in instance.arcs.iter().take(12) {
            let which = usize::from(dice.chance(20));
            if dice.chance(20) {
                grids[which] = grids[1 - which].clone();
            }
            let arc = instance.arcs[dice.size(0, instance.arcs.len() - 1)].id();
            change(&mut grids[which], arc, dice);

            let has_oracle = dice.chance(40);
            if dice.chance(15) {
                used.set_time_limit(Some(Duration::ZERO));
                answer(used, &grids[which], has_oracle);
                used.set_time_limit(None);
            }
            let expected = answer(&mut solver(Method::Automatic), &grids[which], has_oracle);
            assert_eq!(answer(used, &grids[which], has_oracle), expected);
        }
    });
}
