//! Basis reduction (Lenstra, Lenstra and Lovász), which finds the coordinates that have few values in a node.
//!
//! Each row is measured in the width of its range, so that the node's flows fill about a unit ball. The reduction makes
//! the columns short and nearly orthogonal in that measure, and leaves the longest last. A long column's coordinate has
//! few whole values within the ball. Rounding here only steers the search, because the columns are combined exactly.

use super::coordinates::{Coordinates, Obstacle};
use super::vectors::{add_scaled, dot, nearest_whole};
use crate::math::Interval;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::integer::{
    LEAST_MULTIPLE_TO_SUBTRACT, MOST_REDUCTION_PASSES, MOST_SWAPS_PER_COORDINATE, SWAP_GAIN, TRUSTED_MULTIPLE,
};

#[derive(Debug, Default)]
pub(super) struct Reduction {
    /// The reciprocal of each row's width.
    scales: Buffer<f64>,
    /// The scaled columns, which are made orthonormal one after another.
    orthonormal: Buffer<f64>,
    /// The scaled columns in terms of the orthonormal ones, column by column. The matrix is upper triangular.
    triangle: Buffer<f64>,
    /// The multiples of the earlier columns that are about to be added to one column.
    multiples: Buffer<i64>,
}

impl Reduction {
    /// Reduces the columns for these ranges of the rows. The reduction ends early if an entry would be too large.
    pub fn reduce(&mut self, coordinates: &mut Coordinates, ranges: &[Interval], monitor: &Monitor) -> Step<usize> {
        self.scales.clear();
        self.scales.extend(ranges.iter().map(|range| 1.0 / (range.width() as f64 + 1.0)), monitor)?;
        self.multiples.grow_to(coordinates.count(), monitor)?;
        let mut work = 0;
        for _ in 0..MOST_REDUCTION_PASSES {
            self.orthogonalise(coordinates, monitor)?;
            work += coordinates.rows() * coordinates.count().pow(2) / 3;
            let largest_multiple = self.reduce_triangle(coordinates, &mut work);
            // A large multiple cancels digits of the triangle, which then has to be computed afresh.
            if !largest_multiple.is_ok_and(|multiple| multiple > TRUSTED_MULTIPLE) {
                break;
            }
        }
        monitor.spend(work)?;
        Ok(work)
    }

    /// Computes the triangle by the modified method of Gram and Schmidt.
    fn orthogonalise(&mut self, coordinates: &Coordinates, monitor: &Monitor) -> Step {
        let rows = coordinates.rows();
        let count = coordinates.count();
        self.triangle.reset(count * count, 0.0, monitor)?;
        self.orthonormal.clear();
        for coordinate in 0..count {
            let scaled = coordinates.column(coordinate).iter().zip(&*self.scales);
            self.orthonormal.extend(scaled.map(|(&entry, scale)| entry as f64 * scale), monitor)?;
            let (earlier, column) = self.orthonormal.split_at_mut(coordinate * rows);
            let parts = &mut self.triangle[coordinate * count..];
            for (unit, part) in earlier.chunks_exact(rows).zip(&mut *parts) {
                *part = dot(unit, column);
                add_scaled(column, unit, -*part);
            }
            let length = dot(column, column).sqrt().max(f64::MIN_POSITIVE);
            parts[coordinate] = length;
            let shrink = 1.0 / length;
            column.iter_mut().for_each(|entry| *entry *= shrink);
        }
        Ok(())
    }

    /// Shortens each column by the earlier ones, and swaps two neighbours wherever that moves length to the later one.
    /// Returns the largest multiple of a column that was subtracted.
    fn reduce_triangle(&mut self, coordinates: &mut Coordinates, work: &mut usize) -> Result<f64, Obstacle> {
        let count = coordinates.count();
        let mut largest_multiple = 0.0_f64;
        let mut swaps_left = MOST_SWAPS_PER_COORDINATE * count;
        let mut present = 1;
        while present < count {
            let (before, after) = self.triangle.split_at_mut(present * count);
            let multiples = &mut self.multiples[..present];
            multiples.fill(0);
            for earlier in (0..present).rev() {
                let source = &before[earlier * count..][..=earlier];
                if after[earlier].abs() > LEAST_MULTIPLE_TO_SUBTRACT * source[earlier].abs() {
                    let multiple = nearest_whole(after[earlier] / source[earlier]);
                    multiples[earlier] = -multiple;
                    add_scaled(&mut after[..=earlier], source, -(multiple as f64));
                    largest_multiple = largest_multiple.max((multiple as f64).abs());
                    *work += coordinates.rows();
                }
            }
            if multiples.iter().any(|&multiple| multiple != 0) {
                coordinates.add_earlier_columns(multiples)?;
            }
            *work += 2 * present;

            let length_before = before[(present - 1) * count + present - 1].powi(2);
            let length_if_swapped = after[present - 1].powi(2) + after[present].powi(2);
            if length_if_swapped < SWAP_GAIN * length_before && swaps_left > 0 {
                swaps_left -= 1;
                coordinates.swap(present - 1, present);
                self.swap_with_previous(present, count);
                *work += coordinates.rows();
                present = (present - 1).max(1);
            } else {
                present += 1;
            }
        }
        Ok(largest_multiple)
    }

    /// Swaps a column of the triangle with the one before it, and restores the triangle's shape by a rotation.
    fn swap_with_previous(&mut self, present: usize, count: usize) {
        let columns = &mut self.triangle[(present - 1) * count..];
        let (first, rest) = columns.split_at_mut(count);
        first.swap_with_slice(&mut rest[..count]);

        let length = (first[present - 1].powi(2) + first[present].powi(2)).sqrt().max(f64::MIN_POSITIVE);
        let cosine = first[present - 1] / length;
        let sine = first[present] / length;
        for column in columns.chunks_exact_mut(count) {
            let upper = column[present - 1];
            let lower = column[present];
            column[present - 1] = cosine * upper + sine * lower;
            column[present] = cosine * lower - sine * upper;
        }
    }
}
