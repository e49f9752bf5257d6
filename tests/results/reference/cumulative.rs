//! The textbook dynamic program for stages in series. A state is how much each stage has ordered so far.

/// The least cost of `steps` steps, in each of which every stage orders and then the state is charged.
///
/// Stage s orders at most `limits[s]` in all. A cost of infinity forbids an order or a state.
pub fn cheapest_orders(
    limits: &[i64],
    steps: usize,
    order_cost: impl Fn(usize, usize, i64) -> f64,
    state_cost: impl Fn(usize, &[i64]) -> f64,
) -> Option<f64> {
    let sizes: Vec<_> = limits.iter().map(|&limit| limit as usize + 1).collect();
    let stride = |stage: usize| sizes[..stage].iter().product::<usize>();
    let (mut best, mut totals) = (vec![f64::INFINITY; stride(sizes.len())], vec![0; sizes.len()]);
    best[0] = 0.0;
    for step in 0..steps {
        for (stage, &size) in sizes.iter().enumerate() {
            let orders = (0..size).map(|order| (order, order_cost(step, stage, order as i64)));
            let (orders, stride): (Vec<_>, _) = (orders.filter(|(_, cost)| cost.is_finite()).collect(), stride(stage));
            let mut next = vec![f64::INFINITY; best.len()];
            for (state, cost) in best.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
                let room = size - state / stride % size;
                for (order, price) in orders.iter().take_while(|(order, _)| *order < room) {
                    let reached = &mut next[state + order * stride];
                    *reached = reached.min(cost + price);
                }
            }
            best = next;
        }
        for (mut state, cost) in best.iter_mut().enumerate().filter(|(_, cost)| cost.is_finite()) {
            for (total, size) in totals.iter_mut().zip(&sizes) {
                (*total, state) = ((state % size) as i64, state / size);
            }
            *cost += state_cost(step, &totals);
        }
    }
    best.into_iter().filter(|cost| cost.is_finite()).reduce(f64::min)
}
