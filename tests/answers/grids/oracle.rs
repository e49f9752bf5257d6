//! The oracle's contract. Every solve of these tests also checks that it is asked within bounds, and never twice.

use crate::reference::assert_close;
use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE, Pricing};
use crate::reference::random_grids::{Variety, random_grid};
use gridflow::{ArcId, ArcKind, ErrorKind, Grid, Solver, Status};

/// Solves with the oracle and with built-in costs, and returns the most calls that an arc took.
fn compare_with_built_in_costs(instance: &Instance) -> usize {
    let [asked, built_in] = [PLAIN_ORACLE, Pricing::BuiltIn].map(|pricing| instance.priced_by(pricing).solve());
    // The slope of x^0.9 is still far from its limit at 2^53, where an oracle is judged.
    let flattens_late = instance.arcs.iter().any(|arc| matches!(arc.cost, Cost::Power { power: 0.9, .. }));
    if !(flattens_late && built_in.outcome.status == Status::Unbounded) {
        assert_eq!(asked.outcome.status, built_in.outcome.status);
        assert_ne!(asked.outcome.status, Status::TimeLimit);
        let [found, expected] = [&asked, &built_in].map(|solved| solved.outcome.objective.unwrap_or(0.0));
        assert_close(found + asked.rounding_offset, expected + asked.rounding_offset);
    }
    asked.most_calls_for_an_arc
}

fn takes_few_calls(instance: &Instance) {
    let calls = compare_with_built_in_costs(instance);
    assert!(calls <= 8, "an arc took {calls} calls");
}

#[test]
fn a_setup_and_a_unit_price_take_at_most_eight_calls_in_a_chain() {
    let generate = |dice: &mut Dice| {
        let stages = dice.size(1, 3);
        let most = dice.pick(&[5, 1000, 1_000_000_000]);
        let mut chain = chain(dice, stages, 2 + 6 / stages, most);
        chain.complicate(dice, most, Variety::Linear);
        chain
    };
    for_all(150, generate, takes_few_calls);
}

#[test]
fn a_setup_and_a_unit_price_take_at_most_eight_calls_on_cycles_too() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(1, 4), (2, 2), (2, 5), (3, 3)]);
        let amount = dice.pick(&[5, 1000, 1_000_000_000]);
        random_grid(dice, shape, amount, Variety::Linear)
    };
    for_all(1000, generate, takes_few_calls);
}

#[test]
fn smooth_and_tiered_costs_of_large_flows_agree_with_built_in_costs() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 5), (3, 3)]);
        let amount = dice.pick(&[1000, 1_000_000]);
        random_grid(dice, shape, amount, Variety::Piecewise)
    };
    for_all(300, generate, |instance| _ = compare_with_built_in_costs(instance));
}

/// Ten units from one corner of a square to the other, by either side.
fn square() -> Grid {
    let mut grid = Grid::new(2, 2).unwrap();
    grid.set_supplies(&[10, 0, 0, -10]).unwrap();
    grid
}

#[test]
fn a_cost_that_is_not_concave_or_not_finite_is_refused_by_arc() {
    let faulty = ArcId::new(ArcKind::Down, 0, 1);
    let convex: fn(f64) -> f64 = |flow| flow * flow;
    for (cost, kind) in
        [(convex, ErrorKind::NotConcave), (|_| f64::NAN, ErrorKind::Oracle), (f64::ln, ErrorKind::Oracle)]
    {
        let oracle = |arc, flow| if arc == faulty { cost(flow as f64) } else { 0.0 };
        let mut flow = [-1; 8];
        let refusal = Solver::new().solve_with(&square(), oracle, &mut flow).unwrap_err();
        assert_eq!((refusal.kind(), flow), (kind, [-1; 8]));
        assert!(refusal.to_string().starts_with("down arc (0, 1): "), "{refusal}");
    }
}

#[test]
fn a_convex_cost_declared_shapeless_splits_the_flow() {
    let mut grid = square();
    (0..2).for_each(|column| grid.set_shapeless_oracle_cost(ArcId::new(ArcKind::Down, 0, column)).unwrap());
    let oracle = |arc: ArcId, flow: i64| (flow * flow * i64::from(arc.kind == ArcKind::Down)) as f64;
    let mut flow = [0; 8];
    assert_eq!(Solver::new().solve_with(&grid, oracle, &mut flow).unwrap().objective, Some(50.0));
    assert_eq!(flow, [5, 0, 5, 0, 5, 5, 0, 0]);
}

#[test]
fn without_an_oracle_its_arcs_are_free() {
    assert_eq!(Solver::new().solve(&square(), &mut [0; 8]).unwrap().objective, Some(0.0));
}

#[test]
fn a_reduced_cost_is_concave_but_for_rounding() {
    for (price, margin) in [(423.18, 1e-5), (423.18, -1e-5), (423.18, 1e-13), (98_765.4, 1e-3), (3.7e7, 0.3)] {
        for amount in [3, 214, 1001, 7_654_321] {
            let mut grid = Grid::new(2, 2).unwrap();
            grid.set_supplies(&[amount, 0, 0, -amount]).unwrap();
            let oracle = |_, flow| price * flow as f64 - (price - margin) * flow as f64;
            let outcome = Solver::new().solve_with(&grid, oracle, &mut [0; 8]).unwrap();
            let both_arcs = 2.0 * oracle(ArcId::new(ArcKind::Down, 0, 0), amount);
            assert!((outcome.objective.unwrap() - both_arcs).abs() <= 1e-15 * price * amount as f64, "{outcome:?}");
        }
    }
}

#[test]
fn a_convex_cost_is_refused_at_any_scale_above_rounding() {
    for (base, scale) in [(0.0, 1e-12), (0.0, 1e-6), (0.0, 1.0), (1e5, 1.0)] {
        let mut grid = Grid::new(2, 2).unwrap();
        grid.set_supplies(&[214, 0, 0, -214]).unwrap();
        let oracle = |_, flow: i64| base + scale * (flow * flow) as f64;
        let refusal = Solver::new().solve_with(&grid, oracle, &mut [0; 8]).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::NotConcave);
    }
}
