//! Checking and pricing a caller's own flow.

use crate::reference::assert_close;
use crate::reference::dice::{Dice, for_all};
use crate::reference::instance::Instance;
use crate::reference::random_grids::{Variety, tiny_grid};
use gridflow::{ErrorKind, Grid, Solver};

/// A flow that is best under other costs, perhaps changed on one arc. Supplies may follow the change.
fn with_a_flow(dice: &mut Dice) -> (Instance, Vec<i64>) {
    let mut instance = tiny_grid(dice, Variety::OrderRules);
    let mut other = instance.clone();
    other.arcs.iter_mut().for_each(|arc| _ = arc.costing(0.0, dice.tenths(0, 5)));
    let mut flows = other.solve().flows;
    flows.resize(instance.arcs.len(), 0);
    if !flows.is_empty() && dice.chance(60) {
        let k = dice.size(0, flows.len() - 1);
        let change = dice.between(-1, 3);
        flows[k] += change;
        if dice.chance(80) {
            instance.send(instance.arcs[k].tail, instance.arcs[k].head, change);
        }
    }
    (instance, flows)
}

#[test]
fn a_flow_is_priced_if_it_keeps_every_rule_and_else_refused() {
    for_all(1000, with_a_flow, |(instance, flows)| {
        let grid = instance.grid();
        let mut flow = vec![0; grid.flow_length()];
        instance.slots().into_iter().zip(flows).for_each(|(slot, &value)| flow[slot] = value);
        let oracle = |id, flow| instance.arcs.iter().find(|arc| arc.id() == id).unwrap().cost_at(flow);
        let priced = Solver::new().price_with(&grid, oracle, &flow);
        match instance.price(flows) {
            Some(cost) => assert_close(priced.unwrap(), cost),
            None => assert_eq!(priced.unwrap_err().kind(), ErrorKind::Violation),
        }
    });
}

#[test]
fn a_short_flow_or_one_in_a_slot_without_an_arc_is_refused() {
    let mut grid = Grid::new(1, 2).unwrap();
    grid.set_supplies(&[4, -4]).unwrap();
    let price = |flow: &[i64]| Solver::new().price(&grid, flow).map_err(|refusal| refusal.kind());
    assert_eq!(price(&[4, 0, 0, 0]), Ok(0.0));
    assert_eq!(price(&[4, 0, 0]), Err(ErrorKind::Length));
    assert_eq!(price(&[4, 0, 1, 0]), Err(ErrorKind::Violation));
}
