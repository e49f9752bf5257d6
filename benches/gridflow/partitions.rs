//! The paper's three reductions from the partition problem, on eight numbers that cannot be split evenly.

use crate::{heading, race};
use gridflow::ArcKind::{Down, Forward, Up};
use gridflow::{ArcId, ArcKind, Grid, Solver, UNLIMITED};

/// Even numbers whose half sum is odd, so that the search has to rule out every split.
const NUMBERS: [i64; 8] = [14, 38, 52, 76, 94, 110, 128, 150];
const HALF: i64 = 331;
const COUNT: usize = NUMBERS.len();

/// An arc, by its kind, row and column, with its setup.
type SetupArc = (ArcKind, usize, usize, f64);

/// A grid in which only `open_arcs` are open.
fn build(rows: usize, columns: usize, terminals: &[(usize, usize, i64)], open_arcs: &[SetupArc]) -> Grid {
    let mut grid = Grid::new(rows, columns).unwrap();
    let mut supplies = vec![0; rows * columns];
    terminals.iter().for_each(|&(row, column, supply)| supplies[row * columns + column] = supply);
    grid.set_supplies(&supplies).unwrap();
    for (kind, lines, arcs) in [(Forward, rows, columns - 1), (Down, rows - 1, columns)] {
        grid.set_row_bounds(kind, 0..lines, &vec![0; lines * arcs], &vec![0; lines * arcs]).unwrap();
    }
    for &(kind, row, column, setup) in open_arcs {
        grid.set_bounds(ArcId::new(kind, row, column), 0, UNLIMITED).unwrap();
        grid.set_linear_cost(ArcId::new(kind, row, column), setup, 0.0).unwrap();
    }
    grid
}

fn many_rows() -> Grid {
    let mut terminals = vec![(0, 0, HALF), (0, 1, HALF)];
    let mut open_arcs = Vec::new();
    for (k, number) in (1..).zip(NUMBERS) {
        terminals.push((k, k, -number));
        open_arcs.extend((k < COUNT).then_some((Forward, 0, k, 0.0)).into_iter().chain([(Down, k - 1, 0, 0.0)]));
        open_arcs.extend((0..k).flat_map(|step| {
            [(Forward, k, step), (Down, step, k)].map(|(kind, r, c)| (kind, r, c, f64::from(step + 1 == k)))
        }));
    }
    build(COUNT + 1, COUNT + 1, &terminals, &open_arcs)
}

fn two_rows_of_each() -> Grid {
    let plenty = 4 * HALF;
    let last = 2 * COUNT - 1;
    let mut terminals = vec![(0, 0, HALF), (2, last, HALF - plenty * COUNT as i64)];
    let mut open_arcs: Vec<SetupArc> =
        (0..last).flat_map(|column| [(Forward, 0, column, 0.0), (Forward, 2, column, 0.0)]).collect();
    for (column, number) in (0..).step_by(2).zip(NUMBERS) {
        terminals.extend([(1, column, plenty), (1, column + 1, -number)]);
        open_arcs.extend([(Forward, 1, column, 1.0), (Down, 0, column + 1, 1.0), (Down, 1, column, 0.0)]);
    }
    build(3, last + 1, &terminals, &open_arcs)
}

fn up_arcs() -> Grid {
    let mut terminals = vec![(0, 0, HALF), (0, 1, HALF)];
    let mut open_arcs = vec![(Down, 0, 0, 0.0), (Down, 1, 0, 0.0)];
    for (column, number) in (1..).zip(NUMBERS) {
        terminals.push((1, column, -number));
        open_arcs.extend([(Down, 0, column, 1.0), (Up, 1, column, 1.0), (Forward, 2, column - 1, 0.0)]);
        open_arcs.extend((column < COUNT).then_some((Forward, 0, column, 0.0)));
    }
    build(3, COUNT + 1, &terminals, &open_arcs)
}

/// The three grids, each with its name.
pub fn constructions() -> [(&'static str, Grid); 3] {
    [("varying L", many_rows()), ("two rows of each", two_rows_of_each()), ("up arcs", up_arcs())]
}

pub fn run() {
    heading(&["construction", "time (ms)"]);
    for (name, grid) in constructions() {
        let mut flow = vec![0; grid.flow_length()];
        let [time] =
            race(|_| assert_eq!(Solver::new().solve(&grid, &mut flow).unwrap().objective, Some(COUNT as f64 + 1.0)));
        println!("| {name} | {:.2} |", 1e3 * time);
    }
}
