//! Whole-number coordinates for the flows of a node. All arithmetic in this file is exact.
//!
//! The value of each *row* is its offset plus a whole multiple of each coordinate. The steps that change the
//! coordinates keep the set of points that they can reach, or restrict that set as the caller asks.

use crate::math::{Lattice, gcd};
use crate::runtime::{Buffer, Monitor, Step};

/// No entry or offset may be larger than this, so that each is exact as a double.
const LARGEST_ENTRY: i128 = 1 << 53;

/// Why the coordinates could not be changed as asked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    /// No point gives the row a value that was asked for.
    NoPoint,
    /// An entry would be too large. The coordinates still reach every point that was asked for.
    TooLarge,
}

#[derive(Debug, Default)]
pub(super) struct Coordinates {
    /// The value of each row where every coordinate is 0.
    offsets: Buffer<i64>,
    /// One *column* after another. A column says by how much one unit of its coordinate changes each row.
    entries: Buffer<i64>,
    count: usize,
}

impl Coordinates {
    /// Starts with these many rows and coordinates, and with every entry and offset at 0.
    pub fn reset(&mut self, rows: usize, count: usize, monitor: &Monitor) -> Step {
        self.count = count;
        self.offsets.reset(rows, 0, monitor)?;
        self.entries.reset(rows * count, 0, monitor)
    }

    pub fn assign(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.count = other.count;
        self.offsets.assign(&other.offsets, monitor)?;
        self.entries.assign(&other.entries, monitor)
    }

    /// The number of coordinates.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn rows(&self) -> usize {
        self.offsets.len()
    }

    pub fn offsets(&self) -> &[i64] {
        &self.offsets
    }

    pub fn column(&self, coordinate: usize) -> &[i64] {
        &self.entries[coordinate * self.rows()..][..self.rows()]
    }

    pub fn set_offset(&mut self, row: usize, offset: i64) {
        self.offsets[row] = offset;
    }

    pub fn set_entry(&mut self, row: usize, coordinate: usize, entry: i64) {
        let rows = self.rows();
        self.entries[coordinate * rows + row] = entry;
    }

    /// The entries of one row, by coordinate.
    pub fn row(&self, row: usize) -> impl Iterator<Item = i64> + Clone {
        (0..self.count).map(move |coordinate| self.entries[coordinate * self.rows() + row])
    }

    /// The values that a row takes, or `None` if no coordinate changes the row.
    pub fn values_of(&self, row: usize) -> Option<Lattice> {
        let mut step = 0;
        for entry in self.row(row).filter(|&entry| entry != 0) {
            step = gcd(entry, step);
            if step == 1 {
                break;
            }
        }
        (step > 0).then(|| Lattice::through(self.offsets[row], step))
    }

    /// A row whose value is its offset plus one coordinate, if there is one.
    pub fn row_for(&self, coordinate: usize) -> Option<usize> {
        let has_one_entry = |row: usize| self.row(row).filter(|&entry| entry != 0).count() == 1;
        (0..self.rows()).find(|&row| self.column(coordinate)[row] == 1 && has_one_entry(row))
    }

    /// Appends a row whose value is that of one coordinate.
    pub fn push_row_for(&mut self, coordinate: usize, monitor: &Monitor) -> Step {
        let rows = self.rows();
        self.offsets.push(0, monitor)?;
        self.entries.resize((rows + 1) * self.count, 0, monitor)?;
        for other in (0..self.count).rev() {
            self.entries.copy_within(other * rows..(other + 1) * rows, other * (rows + 1));
            self.set_entry(rows, other, i64::from(other == coordinate));
        }
        Ok(())
    }

    pub fn swap(&mut self, coordinate: usize, later: usize) {
        let rows = self.rows();
        let (before, after) = self.entries.split_at_mut(later * rows);
        before[coordinate * rows..][..rows].swap_with_slice(&mut after[..rows]);
    }

    /// Adds `multiples[k]` times column `k`, for each `k`, to the next column after those.
    pub fn add_earlier_columns(&mut self, multiples: &[i64]) -> Result<(), Obstacle> {
        let rows = self.rows();
        let (earlier, rest) = self.entries.split_at_mut(multiples.len() * rows);
        add_combination(&mut rest[..rows], earlier, multiples)
    }

    /// Moves the origin to the point with these coordinates.
    pub fn move_origin_to(&mut self, point: &[i64]) -> Result<(), Obstacle> {
        add_combination(&mut self.offsets, &self.entries, point)
    }

    /// Adds `times` the column of `source` to the column of `target`.
    fn add_column(&mut self, target: usize, source: usize, times: i64) -> Result<(), Obstacle> {
        let rows = self.rows();
        let spans = [target, source].map(|coordinate| coordinate * rows..(coordinate + 1) * rows);
        let Ok([target, source]) = self.entries.get_disjoint_mut(spans) else { unreachable!("two columns overlap") };
        add_combination(target, source, &[times])
    }

    /// Moves the origin by `distance` along one coordinate.
    fn move_origin(&mut self, coordinate: usize, distance: i64) -> Result<(), Obstacle> {
        let rows = self.rows();
        add_combination(&mut self.offsets, &self.entries[coordinate * rows..][..rows], &[distance])
    }

    /// Keeps the points at which a row has this value. That removes one coordinate, unless the row is constant.
    pub fn fix(&mut self, row: usize, value: i64) -> Result<(), Obstacle> {
        let missing = value - self.offsets[row];
        let Some((coordinate, step)) = self.isolate(row)? else {
            return if missing == 0 { Ok(()) } else { Err(Obstacle::NoPoint) };
        };
        if missing % step != 0 {
            return Err(Obstacle::NoPoint);
        }
        self.move_origin(coordinate, missing / step)?;

        let rows = self.rows();
        self.entries.copy_within((coordinate + 1) * rows.., coordinate * rows);
        self.count -= 1;
        self.entries.truncate(self.count * rows);
        Ok(())
    }

    /// Keeps the points at which a row's value lies on `lattice`.
    pub fn restrict(&mut self, row: usize, lattice: Lattice) -> Result<(), Obstacle> {
        let offset = self.offsets[row];
        let Some((coordinate, step)) = self.isolate(row)? else {
            return if lattice.contains(offset) { Ok(()) } else { Err(Obstacle::NoPoint) };
        };
        if i128::from(step.abs()) * i128::from(lattice.step) > LARGEST_ENTRY {
            return Err(Obstacle::TooLarge);
        }
        let common = lattice.meet(Lattice::through(offset, step.abs())).ok_or(Obstacle::NoPoint)?;
        self.move_origin(coordinate, (common.residue - offset).rem_euclid(common.step) / step)?;

        let rows = self.rows();
        let column = &mut self.entries[coordinate * rows..][..rows];
        let factor = common.step / step.abs();
        if i128::from(largest_size(column)) * i128::from(factor) > LARGEST_ENTRY {
            return Err(Obstacle::TooLarge);
        }
        column.iter_mut().for_each(|entry| *entry *= factor);
        Ok(())
    }

    /// Combines the columns by Euclid's algorithm until only one of them changes a row. Returns that column's
    /// coordinate and its entry in the row, or `None` if the row is constant.
    fn isolate(&mut self, row: usize) -> Result<Option<(usize, i64)>, Obstacle> {
        loop {
            let changing = self.row(row).enumerate().filter(|&(_, entry)| entry != 0);
            let Some((pivot, step)) = changing.clone().min_by_key(|&(_, entry)| entry.abs()) else { return Ok(None) };
            if changing.count() == 1 {
                return Ok(Some((pivot, step)));
            }
            for other in (0..self.count).filter(|&other| other != pivot) {
                let entry = self.column(other)[row];
                let nearest_quotient = (entry + entry.signum() * (step.abs() / 2)) / step;
                self.add_column(other, pivot, -nearest_quotient)?;
            }
        }
    }
}

/// An upper bound on the sizes of the numbers, which is less than twice the largest.
fn largest_size(numbers: &[i64]) -> u64 {
    numbers.iter().fold(0, |bits, number| bits | number.unsigned_abs())
}

/// Adds a multiple of each of the `columns`, which lie end to end, to `target`. The call changes nothing if a result
/// would be too large. The multiples must be at most 2^60 in size.
fn add_combination(target: &mut [i64], columns: &[i64], multiples: &[i64]) -> Result<(), Obstacle> {
    let parts = columns.chunks_exact(target.len()).zip(multiples).filter(|&(_, &times)| times != 0);
    let most_added = |(column, &times): (&[i64], &i64)| i128::from(largest_size(column)) * i128::from(times).abs();
    if i128::from(largest_size(target)) + parts.clone().map(most_added).sum::<i128>() > LARGEST_ENTRY {
        let added = |row: usize| parts.clone().map(move |(column, &times)| i128::from(column[row]) * i128::from(times));
        let result = |(row, &number): (usize, &i64)| i128::from(number) + added(row).sum::<i128>();
        if target.iter().enumerate().map(result).any(|result| result.abs() > LARGEST_ENTRY) {
            return Err(Obstacle::TooLarge);
        }
    }
    // A partial sum may wrap round, but each result is known to fit.
    for (column, &times) in parts {
        for (number, entry) in target.iter_mut().zip(column) {
            *number = number.wrapping_add(entry.wrapping_mul(times));
        }
    }
    Ok(())
}
