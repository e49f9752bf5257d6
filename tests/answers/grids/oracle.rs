//! The oracle's contract. Every solve of these tests also checks that it is asked within bounds, and never twice.

use crate::reference::assert_close;
use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Cost, Instance, PLAIN_ORACLE, Pricing, Solved};
use crate::reference::random_grids::{Variety, random_grid};
use gridflow::{ArcId, ArcKind, CancelToken, ErrorKind, Grid, Solver, Status};

/// Solves with the oracle and with built-in costs, and returns what the oracle gave.
pub fn compare_with_built_in_costs(instance: &Instance) -> Solved {
    let [asked, built_in] = [PLAIN_ORACLE, Pricing::BuiltIn].map(|pricing| instance.priced_by(pricing).solve());
    // The slope of x^0.9 is still far from its limit at 2^53, where an oracle is judged.
    let flattens_late = instance.arcs.iter().any(|arc| matches!(arc.cost, Cost::Power { power: 0.9, .. }));
    if !(flattens_late && built_in.outcome.status == Status::Unbounded) {
        assert_eq!(asked.outcome.status, built_in.outcome.status);
        assert_ne!(asked.outcome.status, Status::TimeLimit);
        let [found, expected] = [&asked, &built_in].map(|solved| solved.outcome.objective.unwrap_or(0.0));
        assert_close(found + asked.rounding_offset, expected + asked.rounding_offset);
    }
    asked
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

/// One stage of 200 periods, whose arcs the oracle is asked about in several batches.
fn long_stage() -> Grid {
    let mut grid = Grid::new(2, 200).unwrap();
    let mut supplies = [[0; 200], [-7; 200]];
    supplies[0][0] = 1400;
    grid.set_supplies(supplies.as_flattened()).unwrap();
    grid
}

#[test]
fn one_faulty_arc_among_many_is_named_wherever_its_fault_shows() {
    let fair = |flow: i64| if flow > 0 { 50.0 + flow as f64 } else { 0.0 };
    let faults: [(&dyn Fn(i64) -> f64, _); 5] = [
        (&|flow| fair(flow) + 1e-3 * (flow * flow) as f64, ErrorKind::NotConcave),
        (&|flow| fair(flow) - 100.0 * f64::from(flow > 0), ErrorKind::NotConcave),
        (&|flow| if flow == 1400 { f64::NAN } else { fair(flow) }, ErrorKind::Oracle),
        // These show only at the flow of the answer.
        (&|flow| fair(flow) - f64::from((2..100).contains(&flow)), ErrorKind::NotConcave),
        (&|flow| if (2..100).contains(&flow) { f64::INFINITY } else { fair(flow) }, ErrorKind::Oracle),
    ];
    for (cost, kind) in faults {
        let oracle = |arc: ArcId, flow| match (arc.kind, arc.row, arc.column) {
            (ArcKind::Down, _, 130) => cost(flow),
            (ArcKind::Down, ..) => fair(flow),
            // Stock is so dear that every period orders.
            (_, row, _) => 100.0 * (row as i64 * flow) as f64,
        };
        let refusal = Solver::new().solve_with(&long_stage(), oracle, &mut [0; 800]).unwrap_err();
        assert_eq!(refusal.kind(), kind);
        assert!(refusal.to_string().starts_with("down arc (0, 130): "), "{refusal}");
    }
}

#[test]
fn no_call_follows_one_that_cancels() {
    for last_call in [1, 2, 195, 1500, 2500] {
        let token = CancelToken::new();
        let mut solver = Solver::new();
        solver.set_cancel_token(Some(token.clone()));
        let mut calls = 0;
        let oracle = |arc: ArcId, flow: i64| {
            calls += 1;
            if calls == last_call {
                token.cancel();
            }
            if arc.kind == ArcKind::Down { 50.0 * f64::from(flow > 0) } else { (arc.row as i64 * flow) as f64 }
        };
        let outcome = solver.solve_with(&long_stage(), oracle, &mut [0; 800]).unwrap();
        assert_eq!((outcome.status, outcome.statistics.oracle_calls), (Status::Cancelled, last_call));
    }
}

#[test]
fn no_call_follows_a_cost_that_is_refused() {
    for (last_call, cost) in [(1, f64::NAN), (100, f64::NEG_INFINITY), (1500, -1e121)] {
        let mut calls = 0;
        let oracle = |_, _| {
            calls += 1;
            if calls == last_call { cost } else { 0.0 }
        };
        assert!(Solver::new().solve_with(&long_stage(), oracle, &mut [0; 800]).is_err());
        assert_eq!(calls, last_call);
    }
}

#[test]
fn a_few_curves_among_many_setups_and_prices_agree_with_built_in_costs() {
    let generate = |dice: &mut Dice| {
        let mut stage = chain(dice, 1, 110, 20);
        let share = dice.pick(&[0, 1, 5]);
        for order in stage.orders().filter(|_| dice.chance(share)) {
            order.cost = Cost::Tiered { setup: 30.0, starts: vec![0, 15], prices: vec![2.0, 0.5] };
        }
        stage
    };
    for_all(30, generate, |instance| _ = compare_with_built_in_costs(instance));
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

/// Nothing has to flow, and nothing does. A cycle could earn a million on one arc, but would pay more on the other.
#[test]
fn the_bound_on_an_optimum_with_no_cost_allows_for_the_revenue_that_it_forgoes() {
    let mut grid = Instance::new(2, 3);
    for (tail, head) in [((0, 0), (0, 1)), ((0, 1), (0, 2)), ((1, 2), (0, 2)), ((0, 0), (1, 1)), ((0, 1), (1, 2))] {
        grid.open(tail, head).costing(0.0, -1.0);
    }
    grid.open((0, 0), (1, 0)).costing(0.0, -0.4);
    grid.open((1, 0), (0, 0)).costing(0.0, 0.4);
    let starts = vec![0, 1, 319_093, 997_783];
    let fixed = vec![0.0, -1.2, -3.0, -3.0];
    grid.open((0, 1), (1, 1)).cost = Cost::Piecewise { starts, fixed, prices: vec![-1.0; 4] };
    grid.open((1, 1), (0, 1)).cost = Cost::Power { setup: 0.0, unit: 1.0, scale: 1.3, power: 0.5 };

    let outcome = compare_with_built_in_costs(&grid).outcome;
    assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(0.0)));
    let least_first_unit = 0.4;
    assert!((-1e-6 * least_first_unit..=0.0).contains(&outcome.bound), "{outcome:?}");
}

/// One way round the square is free. On the other, two curves cancel but for a thousandth, which pays at one flow only.
/// Their chords promise far more, and no arc's first unit is cheap enough to show that this gap is no rounding.
#[test]
fn a_flow_with_no_cost_is_not_optimal_while_chords_may_hide_a_better_one() {
    for (column, prohibitive_setup) in [(0, 0.0), (1, 0.0), (0, 1e18), (1, 1e18)] {
        let paying = ArcId::new(ArcKind::Down, 0, column);
        let earning = ArcId::new(ArcKind::Forward, 1 - column, 0);
        let unused = ArcId::new(ArcKind::DownForward, 0, 0);
        let mut grid = Grid::new(2, 2).unwrap();
        grid.set_supplies(&[1000, 0, 0, -1000]).unwrap();
        grid.set_oracle_cost(paying, &[2]).unwrap();
        grid.set_shapeless_oracle_cost(earning).unwrap();
        if prohibitive_setup > 0.0 {
            grid.set_bounds(unused, 0, 1000).unwrap();
            grid.set_linear_cost(unused, prohibitive_setup, 0.0).unwrap();
        }

        let curve = |flow: i64| 100.0 * (flow as f64).sqrt();
        let oracle = |arc: ArcId, flow: i64| match flow {
            2.. if arc == paying => curve(flow),
            777 if arc == earning => -curve(flow) - 0.001,
            2.. if arc == earning => -curve(flow) + 0.001,
            _ => 0.0,
        };
        let outcome = Solver::new().solve_with(&grid, oracle, &mut [0; 20]).unwrap();
        assert_eq!(outcome.status, Status::Optimal);
        assert_close(outcome.objective.unwrap(), -0.001);
    }
}
