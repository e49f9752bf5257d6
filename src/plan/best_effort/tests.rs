//! Checks best effort's goals, bounds on stock and penalties, against enumeration and values worked out by hand.

use super::goal::Goal;
use super::loosening::Loosening;
use super::penalty::first_penalty;
use super::stock_bounds::StockBounds;
use crate::math::Interval;
use crate::plan::fixtures::{all_orders, plan_of, quantities, simulate, with_counted};
use crate::plan::grid::LooseCell;
use crate::plan::model::{Field, Plan, Span};
use crate::plan::simulation::ExceptionKind::{LateDemand, OverMaximum, UnderSafetyStock};

/// The plan that `docs/method/best-effort.md` takes as its example. The shop can get 10 at once, or all 17 later.
fn late_shop() -> Plan {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::Capacity, &[10.0, 0.0, 7.0, 0.0]),
        (1, Field::Demand, &[17.0, 0.0, 0.0, 0.0]),
        (1, Field::MinimumOrder, &[10.0]),
        (1, Field::UnitCost, &[8.0, 8.0, 1.0, 1.0]),
    ];
    let mut plan = plan_of(2, 4, values);
    plan.set_best_effort(true);
    plan
}

/// The propagated bounds on each cell's stock, where all stock must lie in `allowed`. `None` is a contradiction.
fn propagated(plan: &Plan, allowed: Interval) -> Option<Vec<Interval>> {
    with_counted(plan, |scoped, monitor| {
        let mut bounds = StockBounds::default();
        bounds.begin(scoped, monitor).unwrap();
        bounds.propagate(&vec![LooseCell { allowed, ..LooseCell::FREE }; plan.cells()], monitor).unwrap();
        let of_cell = |cell| bounds.stock(cell / plan.periods(), cell % plan.periods());
        (!bounds.is_empty()).then(|| (0..plan.cells()).map(of_cell).collect())
    })
}

#[test]
fn demand_goes_down_the_stages_and_the_other_goals_go_up() {
    let values: &[(_, _, &[f64])] =
        &[(0, Field::SafetyStock, &[1.0]), (1, Field::SafetyStock, &[1.0]), (0, Field::MaximumStock, &[9.0])];
    let mut plan = plan_of(2, 1, values);
    plan.set_best_effort(true);
    let goals: Vec<_> = Goal::all_of(&plan).map(|goal| (goal.kind, goal.stage)).collect();
    assert_eq!(
        goals,
        [(LateDemand, 0), (LateDemand, 1), (UnderSafetyStock, 1), (UnderSafetyStock, 0), (OverMaximum, 0)]
    );
}

#[test]
fn packs_and_capacities_bound_the_stock() {
    let values: &[(_, _, &[f64])] =
        &[(0, Field::Demand, &[3.0]), (0, Field::OrderMultiple, &[4.0]), (0, Field::Capacity, &[9.0])];
    let plan = plan_of(1, 3, values);
    // The orders so far add up to at least 4, 8 and 12, and to at most 8, 16 and 24.
    let expected = vec![Interval::new(1, 5), Interval::new(2, 10), Interval::new(3, 15)];
    assert_eq!(propagated(&plan, Interval::new(0, 100)), Some(expected));
    assert_eq!(propagated(&plan, Interval::new(0, 2)), None);
}

#[test]
fn the_bounds_hold_the_stock_of_all_orders_within_the_limits() {
    let values: &[(_, _, &[f64])] = &[
        (0, Field::OrderMultiple, &[2.0]),
        (0, Field::Capacity, &[4.0, 0.0, 4.0]),
        (1, Field::MinimumOrder, &[2.0]),
        (1, Field::Capacity, &[4.0]),
        (1, Field::LeadTime, &[1.0, 0.0, 0.0]),
        (1, Field::OpeningStock, &[1.0]),
        (1, Field::Demand, &[1.0, 3.0, 2.0]),
        (2, Field::OrderMultiple, &[3.0]),
        (2, Field::Capacity, &[3.0]),
        (2, Field::LeadTime, &[1.0]),
    ];
    let mut plan = plan_of(2, 3, values);
    plan.set_best_effort(true);
    let stock_of = |orders: Vec<i64>| {
        let (simulation, _) = simulate(&plan, &quantities(&orders)).ok()?;
        let levels = (0..2).flat_map(|stage| simulation.stage_levels(&plan, stage));
        Some(levels.map(|level| level.stock as i64).collect::<Vec<_>>())
    };
    let stocks: Vec<_> = all_orders(&plan, 4).into_iter().filter_map(stock_of).collect();

    for allowed in [Interval::new(-20, 20), Interval::new(0, 20), Interval::new(0, 1), Interval::new(-2, 0)] {
        let bounds = propagated(&plan, allowed).unwrap();
        let within: Vec<_> = stocks.iter().filter(|stock| stock.iter().all(|&held| allowed.contains(held))).collect();
        assert!(!within.is_empty(), "{allowed:?}");
        for stock in within {
            assert!(stock.iter().zip(&bounds).all(|(&held, bound)| bound.contains(held)), "{stock:?} in {allowed:?}");
        }
    }
}

#[test]
fn a_traded_goal_counts_its_miss_from_what_each_period_could_have_alone() {
    with_counted(&late_shop(), |scoped, monitor| {
        let [warehouse, shop] = [0, 1].map(|stage| Goal { stage, kind: LateDemand, span: Span::Own });
        let mut loosening = Loosening::default();
        loosening.begin(scoped, monitor).unwrap();
        loosening.set_targets(scoped, warehouse, monitor).unwrap();
        loosening.hold_to_least_miss(scoped, warehouse, 0, monitor).unwrap();
        loosening.set_targets(scoped, shop, monitor).unwrap();
        let targets: Vec<_> = loosening.limits().cells[4..].iter().map(|cell| cell.targets[0]).collect();
        assert_eq!(targets, [-7, -7, 0, 0]);

        let at_once = [0, 0, 0, 0, -7, -7, -7, -7];
        let waiting = [10, 10, 0, 0, -17, -17, 0, 0];
        assert_eq!([at_once, waiting].map(|stock| loosening.miss(scoped, shop, &stock)), [14, 20]);

        loosening.make_objective(shop);
        loosening.hold_to_least_miss(scoped, shop, 14, monitor).unwrap();
        assert_eq!([at_once, waiting].map(|stock| loosening.first_broken_trade(scoped, &stock)), [None, Some(shop)]);

        // Holding for four periods at two stages, and the least price, make 9. A quarter of the next power of two is 4.
        loosening.set_penalties(first_penalty(scoped));
        assert_eq!(loosening.limits_with_credit().credit, 4.0 * 14.0);
        assert!(loosening.raise_penalty(shop));
        assert_eq!(loosening.limits_with_credit().credit, 32.0 * 14.0);
    });
}
