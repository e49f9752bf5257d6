//! How often the oracle is asked where every cost is a setup and a unit price. docs/method/costs.md counts the calls.

use super::cutoff_and_start::set_start;
use super::oracle::compare_with_built_in_costs;
use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE, Solved};
use crate::reference::random_grids::{Variety, random_grid};
use gridflow::{Solver, UNLIMITED};
use std::cell::Cell;

const MOST_CALLS: usize = 8;
const MOST_CALLS_WITH_A_START: usize = 10;

/// At least the most that all negative costs could come to, at the flows that the solver considers.
fn revenue(instance: &Instance) -> f64 {
    let supply: i64 = instance.supplies.concat().iter().filter(|&&supply| supply > 0).sum();
    let forced: i64 = instance.arcs.iter().map(|arc| arc.lower).sum();
    let capacities: i64 = instance.arcs.iter().map(|arc| arc.capacity).filter(|&most| most != UNLIMITED).sum();
    // The solver allows for each capacity up to twice as flow on cycles, and once more on the arc opposite.
    let most_flow = supply + forced + 3 * capacities + 1;
    instance.arcs.iter().map(|arc| (-arc.cost.far_price()).max(0.0) * arc.capacity.min(most_flow) as f64).sum()
}

/// Whether the manual limits the calls. It does unless the revenue could dwarf the objective.
fn has_limit_on_calls(instance: &Instance, solved: &Solved) -> bool {
    solved.outcome.objective.is_none_or(|objective| revenue(instance) <= 100.0 * objective.abs())
}

fn assert_few_calls(cases: u32, generate: impl Fn(&mut Dice) -> Instance) {
    let all_cases = Cell::new(0);
    let limited_cases = Cell::new(0);
    for_all(cases, generate, |instance| {
        let solved = compare_with_built_in_costs(instance);
        all_cases.update(|count| count + 1);
        if has_limit_on_calls(instance, &solved) {
            limited_cases.update(|count| count + 1);
            let calls = solved.most_calls_for_an_arc;
            assert!(calls <= MOST_CALLS, "an arc took {calls} calls");
        }
    });
    assert!(4 * limited_cases.get() > 3 * all_cases.get(), "over a quarter of the cases had no limit");
}

fn grid_with_cycles(dice: &mut Dice) -> Instance {
    let shape = dice.pick(&[(1, 4), (2, 2), (2, 5), (3, 3)]);
    let amount = dice.pick(&[5, 1000, 1_000_000_000]);
    random_grid(dice, shape, amount, Variety::Linear)
}

#[test]
fn an_arc_of_a_chain_takes_at_most_eight_calls() {
    assert_few_calls(150, |dice| {
        let stages = dice.size(1, 3);
        let most = dice.pick(&[5, 1000, 1_000_000_000]);
        let mut chain = chain(dice, stages, 2 + 6 / stages, most);
        chain.complicate(dice, most, Variety::Linear);
        chain
    });
}

#[test]
fn an_arc_on_a_cycle_takes_at_most_eight_calls() {
    assert_few_calls(1000, grid_with_cycles);
}

#[test]
fn a_start_adds_at_most_two_calls() {
    let with_other_prices = |dice: &mut Dice| {
        let instance = grid_with_cycles(dice).priced_by(PLAIN_ORACLE);
        let mut other = instance.clone();
        other.arcs.iter_mut().for_each(|arc| _ = arc.costing(dice.tenths(0, 9), dice.tenths(-1, 4)));
        (instance, other)
    };
    for_all(300, with_other_prices, |(instance, other)| {
        let mut solver = Solver::new();
        let start = other.solve().flows;
        if !start.is_empty() {
            set_start(&mut solver, instance, &start);
        }
        let solved = instance.solve_on(&mut solver);
        let calls = solved.most_calls_for_an_arc;
        assert!(!has_limit_on_calls(instance, &solved) || calls <= MOST_CALLS_WITH_A_START, "{calls} calls");
    });
}

/// The exact proof asks for more than the limit, and the limit holds again once a setup makes the objective large.
fn assert_only_a_small_objective_takes_more_calls(mut instance: Instance) {
    let solved = compare_with_built_in_costs(&instance);
    assert!(solved.most_calls_for_an_arc > MOST_CALLS, "this case no longer shows the exception");
    assert!(!has_limit_on_calls(&instance, &solved));

    let large_setup = revenue(&instance) / 10.0;
    for arc in &mut instance.arcs {
        let Cost::Linear { setup, unit } = arc.cost else { unreachable!() };
        arc.costing(setup + large_setup, unit);
    }
    let solved = compare_with_built_in_costs(&instance);
    assert!(has_limit_on_calls(&instance, &solved));
    assert!(solved.most_calls_for_an_arc <= MOST_CALLS, "{solved:?}");
}

/// The optimum pays one setup of 0.1, while the empty arcs of its cycles could earn over 100,000.
#[test]
fn revenue_that_the_optimum_forgoes_can_take_more_calls() {
    let mut grid = Instance::new(2, 5);
    grid.send((0, 3), (1, 3), 15_259);
    let forward_prices = [[-1.0, -1.0, 0.2, -0.4], [-1.0, -1.0, 2.8, -1.0]];
    let backward_prices = [[1.0, 3.0, 0.0, 0.4], [1.0, 1.0, 0.8, 1.0]];
    let down_prices = [-1.0, -0.8, 1.0, 0.0];
    let up_prices = [1.0, 1.0, -0.9, 0.0];
    for column in 0..4 {
        for row in 0..2 {
            grid.open((row, column), (row, column + 1)).costing(0.0, forward_prices[row][column]);
            grid.open((row, column + 1), (row, column)).costing(0.0, backward_prices[row][column]);
        }
        grid.open((0, column), (1, column)).costing(if column == 3 { 0.1 } else { 0.0 }, down_prices[column]);
        grid.open((1, column), (0, column)).costing(0.0, up_prices[column]);
    }
    grid.open((0, 1), (1, 0));
    grid.open((0, 3), (1, 2)).costing(0.0, 0.7);

    grid.priced_by(PLAIN_ORACLE).solve().assert_optimum(Some(0.1));
    assert_only_a_small_objective_takes_more_calls(grid);
}

/// Costs of billions cancel to an objective of about -169,000.
#[test]
fn costs_that_cancel_in_a_chain_can_take_more_calls() {
    let demands =
        [28_015_137, 880_929_037, 694_495_984, 178_192_293, 873_150_857, 843_399_831, 317_357_822, 889_600_697];
    let setups = [4.3, 0.0, 0.5, 0.0, 1.5, 0.0, 5.4, 0.0];
    let prices = [-1.0, -0.5, -0.7, -0.3, -0.5, 2.1, 0.7, 0.9];
    let holding_costs = [0.5, 0.7, 0.6, 0.1, 1.0, 0.8, 0.7];
    let mut stage = Instance::new(2, demands.len());
    for (period, demand) in demands.into_iter().enumerate() {
        stage.send((0, 0), (1, period), demand);
        stage.open((0, period), (1, period)).costing(setups[period], prices[period]);
    }
    for (period, holding_cost) in holding_costs.into_iter().enumerate() {
        stage.open((0, period), (0, period + 1));
        stage.open((1, period), (1, period + 1)).costing(0.0, holding_cost).capacity = 1_000_000_000;
    }
    assert_only_a_small_objective_takes_more_calls(stage);
}
