//! Lists the extreme points of a tiny grid, whatever the size of its quantities.
//!
//! Where costs are piecewise concave, some optimum has every arc outside one spanning forest at the end of a piece.

use super::exact::lesser;
use super::instance::{Arc, Cost, Instance};
use gridflow::UNLIMITED;

/// The least cost of a bounded instance that has no multiples.
pub fn cheapest_extreme_point(instance: &Instance) -> Option<f64> {
    let mut cheapest = None;
    visit_extreme_points(instance, &mut |flows| {
        cheapest = instance.price(flows).map(|cost| lesser(cheapest, cost)).or(cheapest)
    });
    cheapest
}

/// Calls `visit` with the flows of every extreme point, and with some that are not balanced.
pub fn visit_extreme_points(instance: &Instance, visit: &mut dyn FnMut(&[i64])) {
    let components: Vec<_> = (0..instance.vertices().count()).collect();
    let spare = (instance.arcs.iter())
        .scan(components.clone(), |components, arc| {
            Some(joined(instance, components, arc).map(|joined| *components = joined).is_none())
        })
        .filter(|&closes_a_cycle| closes_a_cycle)
        .count();
    choose(instance, &mut Vec::new(), &components, spare, visit);
}

/// The name of each vertex's component once this arc is added, or `None` if it closes a cycle.
pub fn joined(instance: &Instance, components: &[usize], arc: &Arc) -> Option<Vec<usize>> {
    let [kept, merged] = [arc.tail, arc.head].map(|end| components[instance.index(end)]);
    (kept != merged).then(|| components.iter().map(|&name| if name == merged { kept } else { name }).collect())
}

fn ends_of_pieces(arc: &Arc) -> Vec<i64> {
    let mut ends = vec![arc.lower, arc.capacity, arc.minimum];
    if let Cost::Piecewise { starts, .. } = &arc.cost {
        ends.extend(starts.iter().flat_map(|&start| [start.max(1) - 1, start.max(1)]));
    }
    ends.retain(|&flow| flow < UNLIMITED && arc.allows(flow));
    ends.sort_unstable();
    ends.dedup();
    ends
}

/// Puts the next arc into the forest, as `None`, or fixes its flow. `spare` more arcs stay outside the forest.
fn choose(
    instance: &Instance,
    chosen: &mut Vec<Option<i64>>,
    components: &[usize],
    spare: usize,
    visit: &mut dyn FnMut(&[i64]),
) {
    let Some(arc) = instance.arcs.get(chosen.len()) else { return complete(instance, chosen, visit) };
    let mut follow = |choice, components: &[usize], spare| {
        chosen.push(choice);
        choose(instance, chosen, components, spare, visit);
        chosen.pop();
    };
    if let Some(components) = joined(instance, components, arc) {
        follow(None, &components, spare);
    }
    if spare > 0 {
        ends_of_pieces(arc).into_iter().for_each(|flow| follow(Some(flow), components, spare - 1));
    }
}

/// A leaf of the forest has one arc to balance it, so peeling leaves fixes every flow.
fn complete(instance: &Instance, chosen: &[Option<i64>], visit: &mut dyn FnMut(&[i64])) {
    let mut flows: Vec<_> = chosen.iter().map(|flow| flow.unwrap_or(0)).collect();
    let ends = |k: usize| [instance.arcs[k].tail, instance.arcs[k].head].map(|end| instance.index(end));
    let mut left = instance.supplies.concat();
    let mut degree = vec![0; instance.vertices().count()];
    let mut forest: Vec<_> = (0..chosen.len()).filter(|&k| chosen[k].is_none()).collect();
    forest.iter().flat_map(|&k| ends(k)).for_each(|end| degree[end] += 1);
    for ([tail, head], flow) in (0..).map(ends).take(flows.len()).zip(&flows) {
        left[tail] -= flow;
        left[head] += flow;
    }

    while let Some(place) = forest.iter().position(|&k| ends(k).iter().any(|&end| degree[end] == 1)) {
        let k = forest.swap_remove(place);
        let [tail, head] = ends(k);
        flows[k] = if degree[tail] == 1 { left[tail] } else { -left[head] };
        if !instance.arcs[k].allows(flows[k]) {
            return;
        }
        left[tail] -= flows[k];
        left[head] += flows[k];
        degree[tail] -= 1;
        degree[head] -= 1;
    }
    visit(&flows);
}
