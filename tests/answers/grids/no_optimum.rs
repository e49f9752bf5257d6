//! Infeasible and unbounded grids, and what the solver says of them.

use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, PLAIN_ORACLE, Pricing};
use crate::reference::random_grids::{Variety, random_grid};
use gridflow::{ArcId, ArcKind, Cut, ErrorKind, Explanation, Solver, Status, UNLIMITED};
use std::collections::BTreeSet;

fn check_cut(instance: &Instance, cut: &Cut) {
    let inside = |vertex| cut.vertices().contains(&vertex);
    let entering = || instance.arcs.iter().filter(|arc| !inside(arc.tail) && inside(arc.head));
    let leaving = instance.arcs.iter().filter(|arc| inside(arc.tail) && !inside(arc.head));
    assert!(entering().all(|arc| arc.capacity < UNLIMITED), "an unlimited arc enters {cut:?}");
    let demand: i64 = cut.vertices().iter().map(|&(row, column)| -instance.supplies[row][column]).sum();
    let need = demand + leaving.map(|arc| arc.lower).sum::<i64>();
    let reach = entering().map(|arc| arc.capacity).sum::<i64>();
    assert!(need > reach, "{cut:?} can be met");
    assert_eq!(cut.shortfall(), need - reach);
    assert_eq!(BTreeSet::from_iter(cut.full_arcs().iter().copied()), entering().map(|arc| arc.id()).collect());
    let sentence = cut.to_string();
    assert!(sentence.contains(&format!(" {need}")) && sentence.contains(&format!("at most {reach} ")), "{sentence}");
}

#[test]
fn a_cut_needs_more_than_can_reach_it() {
    let strained = |dice: &mut Dice| {
        let shape = (dice.size(1, 6), dice.size(1, 6));
        let mut instance = random_grid(dice, shape, 9, Variety::Linear);
        let [source, sink] = [(); 2].map(|()| (dice.size(0, shape.0 - 1), dice.size(0, shape.1 - 1)));
        instance.send(source, sink, dice.between(1, 20));
        // Only feasibility matters here.
        instance.arcs.iter_mut().for_each(|arc| _ = arc.costing(0.0, 0.0));
        instance.priced_by(Pricing::BuiltIn)
    };
    let cuts = std::cell::Cell::new(0);
    for_all(200, strained, |instance| {
        for twin in instance.twins() {
            let mut solver = Solver::new();
            match (twin.solve_on(&mut solver).optimum(), solver.explanation()) {
                (None, Some(Explanation::Cut(cut))) => {
                    check_cut(&twin, cut);
                    cuts.set(cuts.get() + 1);
                }
                (optimum, explanation) => assert!(optimum.is_some() && explanation.is_none(), "{explanation:?}"),
            }
        }
    });
    assert!(cuts.get() > 100);
}

/// One stage, with these demands and one capacity.
fn plant(demands: &[i64], capacity: i64) -> Instance {
    let mut instance = Instance::new(2, demands.len());
    for (tail, head) in instance.places(&[ArcKind::Forward, ArcKind::Down]) {
        instance.open(tail, head);
    }
    instance.orders().for_each(|order| order.capacity = capacity);
    demands.iter().enumerate().for_each(|(period, &demand)| instance.send((0, 0), (1, period), demand));
    instance
}

fn why_infeasible(instance: &Instance) -> String {
    let mut solver = Solver::new();
    let outcome = instance.solve_on(&mut solver).outcome;
    assert_eq!((outcome.status, outcome.bound), (Status::Infeasible, f64::INFINITY));
    solver.explanation().unwrap().to_string()
}

#[test]
fn a_cut_reads_as_a_sentence() {
    let late = why_infeasible(&plant(&[300, 400, 900, 100], 500));
    assert_eq!(late, "columns 0 to 2 of row 1 need 1,600, but at most 1,500 can reach them");
    assert_eq!(why_infeasible(&plant(&[7, 1], 5)), "vertex (1, 0) needs 7, but at most 5 can reach it");
}

#[test]
fn order_rules_are_named_where_no_cut_is_to_blame() {
    let mut instance = plant(&[1, 1, 5], UNLIMITED);
    instance.orders().for_each(|order| order.multiple = 2);
    assert_eq!(why_infeasible(&instance), "the bounds allow a flow, but none meets the minimum orders and multiples");
    instance.orders().take(1).for_each(|order| {
        order.lower = 3;
        order.capacity = 3;
    });
    assert_eq!(why_infeasible(&instance), "the order rules of down arc (0, 0) allow no flow within its bounds");
}

/// A cycle around one cell, with a setup on each arc, and one unit to send along its first.
fn ring(prices: [f64; 4], pricing: Pricing) -> Instance {
    let mut ring = Instance::new(2, 2);
    let corners = [(0, 0), (0, 1), (1, 1), (1, 0), (0, 0)];
    ring.send(corners[0], corners[1], 1);
    for (ends, price) in corners.windows(2).zip(prices) {
        ring.open(ends[0], ends[1]).costing(1000.0, price).pricing = pricing;
    }
    ring
}

#[test]
fn a_cycle_that_pays_is_unbounded_however_little_it_pays() {
    for pricing in [Pricing::BuiltIn, PLAIN_ORACLE] {
        let mut solver = Solver::new();
        let outcome = ring([0.1, 0.2, -0.300_001, 0.0], pricing).solve_on(&mut solver).outcome;
        assert_eq!((outcome.status, outcome.objective, outcome.bound), (Status::Unbounded, None, f64::NEG_INFINITY));
        let sentence = solver.explanation().unwrap().to_string();
        assert_eq!(sentence, "backward arc (1, 0) lies on an unlimited cycle that lowers the cost without end");
    }
}

#[test]
fn prices_that_cancel_but_for_rounding_are_not_unbounded() {
    for pricing in [Pricing::BuiltIn, PLAIN_ORACLE] {
        for prices in [[0.1, 0.2, -0.3, 0.0], [-0.1, -0.2, 0.3, 0.0], [1e6 + 0.1, -1e6, 0.7, -0.8]] {
            ring(prices, pricing).solve().assert_optimum(Some(1000.0 + prices[0]));
        }
    }
}

#[test]
fn a_capacity_bounds_a_cycle_that_pays() {
    for pricing in [Pricing::BuiltIn, PLAIN_ORACLE] {
        let mut ring = ring([0.0, 1.0, -3.0, 0.0], pricing);
        ring.arcs[3].capacity = 1_000_000_000_000;
        ring.solve().assert_optimum(Some(4000.0 - 2e12));
    }
}

#[test]
fn order_rules_on_a_cycle_are_refused() {
    let mut grid = ring([1.0; 4], Pricing::BuiltIn).grid();
    grid.set_order_rules(ArcId::new(ArcKind::Up, 0, 0), 5, 1).unwrap();
    let refusal = Solver::new().solve(&grid, &mut vec![0; grid.flow_length()]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Value);
    assert!(refusal.to_string().starts_with("up arc (0, 0) "), "{refusal}");
}
