//! The five reductions by which Ahmed, He, Li and Nemhauser show grids to be NP-hard, and the problems they reduce.

use super::instance::{Instance, Vertex};

/// Opens free arcs in a straight line, to the right or downward.
fn pipe(instance: &mut Instance, mut at: Vertex, end: Vertex) {
    while at != end {
        let next = if at.0 < end.0 { (at.0 + 1, at.1) } else { (at.0, at.1 + 1) };
        instance.open(at, next);
        at = next;
    }
}

/// Three rows, of which the top one carries `amount` from its left end, and the bottom one to its right end.
fn ladder(columns: usize, amount: i64) -> Instance {
    let mut instance = Instance::new(3, columns);
    instance.send((0, 0), (2, columns - 1), amount);
    [0, 2].into_iter().for_each(|row| pipe(&mut instance, (row, 0), (row, columns - 1)));
    instance
}

/// An item is a size and a price. One capacity serves all, and a sink takes what an item's size leaves of it.
pub fn knapsack_by_sinks(items: &[(i64, f64)], need: i64) -> Instance {
    let mut instance = ladder(items.len(), need);
    let capacity = items.iter().map(|item| item.0).max().unwrap();
    for (column, &(size, price)) in items.iter().enumerate() {
        instance.send((0, 0), (1, column), capacity - size);
        instance.open((0, column), (1, column)).capacity = capacity;
        instance.open((1, column), (2, column)).costing(price, 0.0).capacity = capacity;
    }
    instance
}

/// Each item is a forward arc of the middle row.
pub fn knapsack_by_storage(items: &[(i64, f64)], need: i64) -> Instance {
    let mut instance = ladder(2 * items.len(), need);
    for (left, &(size, price)) in (0..).step_by(2).zip(items) {
        instance.open((0, left), (1, left));
        instance.open((1, left), (1, left + 1)).costing(price, 0.0).capacity = size;
        instance.open((1, left + 1), (2, left + 1));
    }
    instance
}

/// Each number is a sink that two sources can reach, at a setup of 1 each. The first two vertices hold half each.
fn two_halves(rows: usize, numbers: &[i64]) -> Instance {
    let mut instance = Instance::new(rows, numbers.len() + 1);
    instance.supplies[0][..2].fill(numbers.iter().sum::<i64>() / 2);
    pipe(&mut instance, (0, 0), (rows - 1, 0));
    pipe(&mut instance, (0, 1), (0, numbers.len()));
    instance
}

/// The sinks lie on the diagonal.
pub fn partition_by_rows(numbers: &[i64]) -> Instance {
    let mut instance = two_halves(numbers.len() + 1, numbers);
    for (k, number) in (1..).zip(numbers) {
        instance.supplies[k][k] = -number;
        for (start, before) in [((k, 0), (k, k - 1)), ((0, k), (k - 1, k))] {
            pipe(&mut instance, start, before);
            instance.open(before, (k, k)).costing(1.0, 0.0);
        }
    }
    instance
}

/// The sinks lie in the middle row, and one half comes from below.
pub fn partition_by_up_arcs(numbers: &[i64]) -> Instance {
    let mut instance = two_halves(3, numbers);
    pipe(&mut instance, (2, 0), (2, numbers.len()));
    for (column, number) in (1..).zip(numbers) {
        instance.supplies[1][column] = -number;
        for row in [0, 2] {
            instance.open((row, column), (1, column)).costing(1.0, 0.0);
        }
    }
    instance
}

/// One half comes from the top, and each sink has an ample source of its own, which spills into the bottom row.
pub fn partition_by_sources(numbers: &[i64]) -> Instance {
    let half = numbers.iter().sum::<i64>() / 2;
    let columns = 2 * numbers.len();
    let mut instance = ladder(columns, half);
    let drain = (2, columns - 1);
    for (left, &number) in (0..).step_by(2).zip(numbers) {
        instance.send((1, left), drain, 4 * half);
        instance.send(drain, (1, left + 1), number);
        instance.open((1, left), (2, left));
        for tail in [(1, left), (0, left + 1)] {
            instance.open(tail, (1, left + 1)).costing(1.0, 0.0);
        }
    }
    instance
}

/// The least price of items whose sizes add up to `need` or more. It lists the subsets of each half, and pairs them.
pub fn cheapest_cover(items: &[(i64, f64)], need: i64) -> f64 {
    let [left, mut right] = [&items[..items.len() / 2], &items[items.len() / 2..]].map(|half| {
        let mut subsets = vec![(0, 0.0)];
        for (size, price) in half {
            subsets.extend(subsets.clone().into_iter().map(|(total, paid)| (total + size, paid + price)));
        }
        subsets.sort_unstable_by_key(|subset| subset.0);
        subsets
    });
    for k in (1..right.len()).rev() {
        right[k - 1].1 = f64::min(right[k - 1].1, right[k].1);
    }
    let completed =
        |(total, paid): &(i64, f64)| Some(paid + right.get(right.partition_point(|rest| total + rest.0 < need))?.1);
    left.iter().filter_map(completed).fold(f64::INFINITY, f64::min)
}

/// One setup for each number, and one more unless they split into two equal sums. Their sum is even.
pub fn partition_cost(numbers: &[i64]) -> f64 {
    let items: Vec<_> = numbers.iter().map(|&number| (number, number as f64)).collect();
    let half = numbers.iter().sum::<i64>() / 2;
    numbers.len() as f64 + f64::from(cheapest_cover(&items, half) > half as f64)
}
