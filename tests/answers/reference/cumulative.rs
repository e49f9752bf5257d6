//! The textbook dynamic program for stages in series. A state is how much each stage has ordered so far.

use super::exact::{Total, lesser};

/// The least cost of `steps` steps, in each of which every stage orders and then the state is charged.
///
/// Stage s orders at most `limits[s]` in all. A cost of infinity forbids an order or a state.
pub fn cheapest_orders(
    limits: &[i64],
    steps: usize,
    order_cost: impl Fn(usize, usize, i64) -> f64,
    state_cost: impl Fn(usize, &[i64]) -> f64,
) -> Option<f64> {
    let allowed = |cost: f64| cost.is_finite().then_some(cost);
    let order_cost = |step, stage, order| allowed(order_cost(step, stage, order));
    cheapest_orders_by(limits, steps, order_cost, |step, totals| allowed(state_cost(step, totals)))
}

/// The same for any kind of total, where `None` forbids.
pub fn cheapest_orders_by<T: Total>(
    limits: &[i64],
    steps: usize,
    order_cost: impl Fn(usize, usize, i64) -> Option<T>,
    state_cost: impl Fn(usize, &[i64]) -> Option<T>,
) -> Option<T> {
    let sizes: Vec<_> = limits.iter().map(|&limit| limit as usize + 1).collect();
    let stride = |stage: usize| sizes[..stage].iter().product::<usize>();
    let mut best = vec![None; stride(sizes.len())];
    let mut totals = vec![0; sizes.len()];
    best[0] = Some(T::default());
    for step in 0..steps {
        for (stage, &size) in sizes.iter().enumerate() {
            let orders = (0..size).filter_map(|order| Some((order, order_cost(step, stage, order as i64)?)));
            let orders: Vec<_> = orders.collect();
            let stride = stride(stage);
            let mut next = vec![None; best.len()];
            for (state, cost) in best.iter().enumerate().filter_map(|(state, cost)| Some((state, cost.as_ref()?))) {
                let room = size - state / stride % size;
                for (order, price) in orders.iter().take_while(|(order, _)| *order < room) {
                    let reached = &mut next[state + order * stride];
                    *reached = Some(lesser(reached.take(), cost.plus(price)));
                }
            }
            best = next;
        }
        for (mut state, cost) in best.iter_mut().enumerate().filter(|(_, cost)| cost.is_some()) {
            for (total, size) in totals.iter_mut().zip(&sizes) {
                *total = (state % size) as i64;
                state /= size;
            }
            *cost = cost.take().zip(state_cost(step, &totals)).map(|(cost, charge)| cost.plus(&charge));
        }
    }
    best.into_iter().flatten().reduce(|best, cost| lesser(Some(best), cost))
}
