//! The orders of a planner who plans each item alone, as a material requirements run does.

use gridflow::{Field, Network, Solver};

/// Returns what those orders cost in the network, or `None` if they are illegal. Every item must have one row, and come
/// before its components.
pub fn cost(network: &Network) -> Option<f64> {
    let periods = network.periods();
    let mut solver = Solver::new();
    let mut orders = vec![0.0; network.rows() * periods];
    let mut stock = orders.clone();
    let demand_for = |item| network.item(item).unwrap().get(0, Field::Demand).unwrap().collect();
    let mut needs: Vec<Vec<f64>> = (0..network.items()).map(demand_for).collect();

    for (item, own_orders) in orders.chunks_mut(periods).enumerate() {
        let mut plan = network.item(item).unwrap().clone();
        plan.set(0, Field::Demand, &needs[item]).unwrap();
        plan.set_best_effort(network.is_best_effort());
        solver.solve_plan(&plan, own_orders, &mut stock[..periods]).unwrap().objective?;
        for usage in network.usages(item, 0).unwrap() {
            assert!(usage.component > item);
            for (need, order) in needs[usage.component].iter_mut().zip(&*own_orders) {
                *need += usage.quantity * order;
            }
        }
    }
    solver.price_network(network, &orders, &mut stock).ok()
}
