//! Tries every integer flow on every arc in turn, and keeps the cheapest way to reach each set of imbalances.

use super::exact::{Total, lesser};
use super::instance::{Arc, Instance};
use gridflow::UNLIMITED;
use std::collections::HashMap;

const MOST_VERTICES: usize = 16;

/// The least cost of a flow with at most `ceiling` on each arc.
pub fn cheapest_flow(instance: &Instance, ceiling: i64) -> Option<f64> {
    cheapest_flow_by(instance, ceiling, Arc::cost_at)
}

pub fn cheapest_flow_by<T: Total>(instance: &Instance, ceiling: i64, price: impl Fn(&Arc, i64) -> T) -> Option<T> {
    // Going along the longer side keeps few vertices unbalanced at once.
    let rank = |(row, column)| if instance.rows() > instance.columns() { (row, column) } else { (column, row) };
    let mut arcs: Vec<_> = instance.arcs.iter().collect();
    arcs.sort_by_key(|arc| rank(arc.tail).min(rank(arc.head)));

    // What the arcs still to come can take out of each vertex, and bring into it.
    let mut out = [0; MOST_VERTICES];
    let mut into = [0; MOST_VERTICES];
    let describe = |arc: &Arc| (instance.index(arc.tail), instance.index(arc.head), arc.capacity.min(ceiling));
    for (tail, head, most) in arcs.iter().map(|arc| describe(arc)) {
        out[tail] += most;
        into[head] += most;
    }

    let mut start = [0_i8; MOST_VERTICES];
    start.iter_mut().zip(instance.supplies.concat()).for_each(|(left, supply)| *left = supply.try_into().unwrap());
    let mut partial = HashMap::from([(start, T::default())]);
    for arc in arcs {
        let (tail, head, most) = describe(arc);
        out[tail] -= most;
        into[head] -= most;
        let mut extended = HashMap::new();
        for flow in (0..=most).filter(|&flow| arc.allows(flow)) {
            let price = price(arc, flow);
            for (&(mut left), cost) in &partial {
                left[tail] -= flow as i8;
                left[head] += flow as i8;
                if [tail, head].iter().all(|&end| (-into[end]..=out[end]).contains(&left[end].into())) {
                    let best = lesser(extended.remove(&left), cost.plus(&price));
                    extended.insert(left, best);
                }
            }
        }
        partial = extended;
    }
    partial.remove(&[0; MOST_VERTICES])
}

/// The least price of a walk from each vertex to each other, by Floyd and Warshall. Arcs without a price are left out.
fn distances(instance: &Instance, price: impl Fn(&Arc) -> Option<f64>) -> Vec<Vec<f64>> {
    let count = instance.vertices().count();
    let mut distance = vec![vec![f64::INFINITY; count]; count];
    for arc in &instance.arcs {
        distance[instance.index(arc.tail)][instance.index(arc.head)] = price(arc).unwrap_or(f64::INFINITY);
    }
    for via in 0..count {
        let onward = distance[via].clone();
        for row in &mut distance {
            let first = row[via];
            row.iter_mut().zip(&onward).for_each(|(direct, rest)| *direct = direct.min(first + rest));
        }
    }
    distance
}

/// For each arc, whether it lies on a directed cycle.
pub fn on_cycles(instance: &Instance) -> Vec<bool> {
    let distance = distances(instance, |_| Some(1.0));
    instance.arcs.iter().map(|arc| distance[instance.index(arc.head)][instance.index(arc.tail)].is_finite()).collect()
}

/// Whether the arc lies on a simple cycle of unlimited arcs whose far prices sum to less than 0.
pub fn is_on_endless_cycle(instance: &Instance, first: &Arc) -> bool {
    fn extend<'a>(arcs: &'a [Arc], path: &mut Vec<&'a Arc>) -> bool {
        let end = path[path.len() - 1].head;
        if end == path[0].tail {
            return path.iter().map(|arc| arc.cost.far_price()).sum::<f64>() < -1e-9;
        }
        arcs.iter().filter(|arc| arc.tail == end && arc.capacity == UNLIMITED).any(|arc| {
            let is_new = path.iter().all(|earlier| earlier.head != arc.head);
            path.push(arc);
            let closes = is_new && extend(arcs, path);
            path.pop();
            closes
        })
    }
    first.capacity == UNLIMITED && extend(&instance.arcs, &mut vec![first])
}
