//! Small plans with every field, against a search of all their orders.

use crate::reference::dice::{Dice, for_all};
use crate::reference::item::{Item, Parts, StockRules, decimal, millionths};
use crate::reference::{assert_at_most, assert_close, solver};
use gridflow::{ErrorKind, Explanation, Field, Method, PlanCosts, Rule, Solver, Status};

fn tiny_item(dice: &mut Dice) -> Item {
    let (stages, most_periods, most) = dice.pick(&[(1, 3, 3), (1, 7, 5), (2, 3, 3), (2, 5, 2), (3, 3, 2)]);
    let periods = dice.size(1, most_periods);
    Item::random(dice, stages, periods, most)
}

/// More ticks than any stage of a tiny item needs to order.
fn order_limit(item: &Item) -> i64 {
    [70, 44, 30][item.stages.len() - 1]
}

fn assert_same_parts(costs: PlanCosts, expected: Parts) {
    let parts = [costs.setups, costs.purchases, costs.vehicles, costs.holding, costs.backlog];
    parts.into_iter().zip(expected).for_each(|(part, expected)| assert_close(part, expected));
}

/// Solves, and checks the orders, the stock and each part of the cost by playing the orders out.
fn checked_optimum(item: &Item, solver: &mut Solver) -> Option<f64> {
    let [mut orders, mut stock] = [(); 2].map(|()| vec![-1.0; item.stages.len() * item.periods]);
    let outcome = solver.solve_plan(&item.plan(), &mut orders, &mut stock).unwrap();
    let Some(objective) = outcome.objective else {
        assert_eq!(outcome.status, Status::Infeasible);
        assert!(orders.iter().chain(&stock).all(|&value| value == -1.0));
        return None;
    };
    assert_eq!(outcome.status, Status::Optimal);
    assert!(orders.iter().all(|&order| order == decimal(millionths(order))), "{orders:?} carry rounding noise");
    let (parts, played_stock) = item.play(&orders).expect("the orders keep the rules");
    assert_eq!(stock, played_stock);
    assert_same_parts(outcome.plan_costs.unwrap(), parts);
    assert_close(objective, parts.iter().sum());
    assert_close(outcome.bound, objective);
    Some(objective)
}

/// The solver's orders are played out, so they can only be wrong by costing too much.
/// They may cost less, by stopping a fraction of a tick short of a dearer price.
fn is_no_dearer_than_any_orders(item: &Item, limit: i64) {
    match (checked_optimum(item, &mut solver(Method::Automatic)), item.optimum(limit)) {
        (Some(found), Some(cheapest)) => assert_at_most(found, cheapest),
        (found, cheapest) => assert_eq!(found, cheapest),
    }
}

#[test]
fn no_orders_of_a_tiny_plan_are_cheaper() {
    for_all(1500, tiny_item, |item| is_no_dearer_than_any_orders(item, order_limit(item)));
}

#[test]
fn no_orders_of_a_year_at_one_stage_are_cheaper() {
    for_all(100, |dice| Item::random(dice, 1, 52, 6), |item| is_no_dearer_than_any_orders(item, 350));
}

#[test]
fn no_orders_of_ten_periods_at_two_stages_are_cheaper() {
    for_all(100, |dice| Item::random(dice, 2, 10, 3), |item| is_no_dearer_than_any_orders(item, 80));
}

/// A millionth more of each limit changes no decision, but makes the plan's smallest unit tiny.
#[test]
fn fine_decimals_keep_the_optimum() {
    let generate = |dice: &mut Dice| {
        let mut item = tiny_item(dice);
        let is_coarse = item.tick > 1;
        for (field, values) in item.stages.iter_mut().flat_map(|stage| &mut stage.fields) {
            if is_coarse && matches!(field, Field::Capacity | Field::MaximumStock) {
                values.iter_mut().for_each(|value| *value += 1e-6);
            }
        }
        item
    };
    for_all(1000, generate, |item| is_no_dearer_than_any_orders(item, order_limit(item)));
}

/// The least `miss` at one (period, stage), over all orders that keep the limits of every earlier one.
fn least_miss(item: &Item, place: (usize, usize), miss: impl Fn(&StockRules, i64) -> f64) -> Option<f64> {
    item.least(order_limit(item), 0.0, |here, rules, stock| match here.cmp(&place) {
        std::cmp::Ordering::Less if rules.cost(stock).is_infinite() => f64::INFINITY,
        std::cmp::Ordering::Equal => miss(rules, stock),
        _ => 0.0,
    })
}

#[test]
fn a_conflict_names_the_first_place_the_rule_and_the_least_shortfall() {
    for_all(500, tiny_item, |item| {
        let mut solver = solver(Method::Automatic);
        if checked_optimum(item, &mut solver).is_some() {
            return assert!(solver.explanation().is_none());
        }
        let Some(Explanation::Plan(conflict)) = solver.explanation() else { panic!("no conflict is given") };
        let place = (conflict.period, conflict.stage);
        let is_met = |item: &Item| least_miss(item, place, StockRules::cost).is_some();
        assert!(least_miss(item, place, |_, _| 0.0).is_some(), "an earlier place fails than {conflict}");
        assert!(!is_met(item), "it can be met: {conflict}");

        let loose = item.without(&[Field::MinimumOrder, Field::OrderMultiple]);
        let rule = if is_met(&loose) {
            Rule::OrderRules
        } else if is_met(&loose.without(&[Field::MaximumStock])) {
            Rule::MaximumStock
        } else if is_met(&loose.without(&[Field::MaximumStock, Field::Capacity])) {
            Rule::Capacity
        } else {
            Rule::LeadTime
        };
        assert_eq!(conflict.rule, rule, "{conflict}");

        let short = |rules: &StockRules, stock| {
            if stock > rules.ceiling { f64::INFINITY } else { decimal(rules.floor - stock) }
        };
        let over = |rules: &StockRules, stock| {
            let mut roomy = *rules;
            roomy.ceiling = i64::MAX;
            if roomy.cost(stock).is_finite() { decimal(stock - rules.ceiling) } else { f64::INFINITY }
        };
        let out_of_reach = |rules: &StockRules, stock| decimal(rules.floor - stock);
        let least = least_miss(&loose, place, short)
            .or_else(|| least_miss(&loose, place, over))
            .or_else(|| least_miss(&loose, place, out_of_reach));
        assert_eq!(Some(conflict.shortfall), if rule == Rule::OrderRules { Some(0.0) } else { least }, "{conflict}");
    });
}

#[test]
fn own_orders_are_priced_or_refused_as_the_rules_say() {
    let with_orders = |dice: &mut Dice| {
        let item = tiny_item(dice);
        let mut orders = vec![0.0; item.stages.len() * item.periods];
        let mut stock = orders.clone();
        solver(Method::Automatic).solve_plan(&item.plan(), &mut orders, &mut stock).unwrap();
        let changed = dice.size(0, orders.len() - 1);
        orders[changed] = decimal((millionths(orders[changed]) + dice.between(-2, 6) * item.tick / 2).max(0));
        (item, orders)
    };
    for_all(1000, with_orders, |(item, orders)| {
        let mut stock = vec![0.0; orders.len()];
        let priced = solver(Method::Automatic).price_plan(&item.plan(), orders, &mut stock);
        match item.play(orders) {
            Some((parts, played_stock)) => {
                assert_same_parts(priced.unwrap(), parts);
                assert_eq!(stock, played_stock);
            }
            None => assert_eq!(priced.unwrap_err().kind(), ErrorKind::Violation),
        }
    });
}
