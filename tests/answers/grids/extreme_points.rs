//! Under concave costs, the arcs strictly between their bounds form no cycle.

use crate::reference::chains::chain;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::{Instance, Pricing};
use crate::reference::random_grids::{Variety, random_grid, tiny_grid};
use crate::reference::solver;
use crate::reference::spanning_trees::joined;
use gridflow::Method;

fn ends_at_an_extreme_point(instance: &Instance, method: Method) {
    assert_extreme_point(instance, &instance.solve_on(&mut solver(method)).flows);
}

pub fn assert_extreme_point(instance: &Instance, flows: &[i64]) {
    let mut component: Vec<_> = (0..instance.vertices().count()).collect();
    for (arc, _) in instance.arcs.iter().zip(flows).filter(|&(arc, &flow)| arc.lower < flow && flow < arc.capacity) {
        let Some(joined) = joined(instance, &component, arc) else {
            panic!("in {flows:?}, {arc:?} closes a free cycle")
        };
        component = joined;
    }
}

/// With prices of 0 and 1 alone, most optima tie.
fn tied(dice: &mut Dice, mut instance: Instance) -> Instance {
    let dearest = dice.between(0, 1);
    for arc in &mut instance.arcs {
        arc.costing(0.0, dice.between(0, dearest) as f64).pricing = Pricing::BuiltIn;
    }
    instance
}

#[test]
fn the_flow_is_an_extreme_point() {
    for_all(
        1000,
        |dice| tiny_grid(dice, Variety::Concave),
        |instance| ends_at_an_extreme_point(instance, Method::Automatic),
    );
}

#[test]
fn the_flow_is_an_extreme_point_when_optima_tie() {
    let generate = |dice: &mut Dice| {
        let shape = dice.pick(&[(2, 2), (2, 6), (3, 3), (3, 5)]);
        let instance = random_grid(dice, shape, 4, Variety::Linear);
        tied(dice, instance)
    };
    for method in [Method::Automatic, Method::Paper] {
        for_all(500, generate, |instance| ends_at_an_extreme_point(instance, method));
    }
}

#[test]
fn the_flow_of_a_stage_with_capacities_is_an_extreme_point_when_optima_tie() {
    let generate = |dice: &mut Dice| {
        let mut stage = chain(dice, 1, 12, 9);
        let [setup, holding] = [5, 1].map(|most| dice.pick(&[0, most]) as f64);
        stage.orders().for_each(|order| order.costing(setup, 1.0).capacity = dice.between(9, 14));
        stage.stocks().for_each(|stock| _ = stock.costing(0.0, holding));
        stage
    };
    for_all(300, generate, |instance| ends_at_an_extreme_point(instance, Method::Automatic));
}

#[test]
fn the_flow_of_a_chain_is_an_extreme_point_when_optima_tie() {
    let generate = |dice: &mut Dice| {
        let stages = dice.size(1, 3);
        let mut chain = chain(dice, stages, 16, 30);
        chain.complicate(dice, 30, Variety::Linear);
        tied(dice, chain)
    };
    for_all(200, generate, |instance| ends_at_an_extreme_point(instance, Method::Automatic));
}
