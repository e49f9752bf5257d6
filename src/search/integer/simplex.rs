//! The dual simplex method for a node's linear relaxation, in which the coordinates may be fractions.
//!
//! Each row costs its convex hull, and has a *slope*. The slopes, weighted by any one column, sum to 0, so subtracting
//! them from the rows' costs changes no point's cost. A *basic* row sits at a corner of its hull, and has a slope
//! between those of the corner's two sides. The basic rows fix the point. Every other row has the slope of one segment
//! of its hull, and the point is optimal once each such row lies on its segment.

use super::coordinates::Coordinates;
use super::vectors::{add_scaled, dot};
use crate::math::convex::Corner;
use crate::math::{Interval, greater, lesser};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tolerance::{INTEGER_BOUND_ROUNDING, INTEGER_CORRECTION_SAFETY};
use crate::tuning::integer::{LEAST_PIVOT, LEAST_VIOLATION, MOST_PIVOTS_PER_ROW, VALUE_NOISE};

/// What a solve leaves for the next one to start from.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowStart {
    pub slope: f64,
    pub is_basic: bool,
}

/// Whether a step has had enough digits to do its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Precision {
    Kept,
    Lost,
}

/// The convex hull of each row's cost, and the point from which the rows' values are measured.
#[derive(Clone, Copy)]
pub(super) struct Hulls<'a> {
    pub corners: &'a Jagged<Corner>,
    pub offsets: &'a [i64],
}

impl Hulls<'_> {
    /// The value of a row at one of its corners, less the row's offset.
    #[inline]
    fn position(&self, row: usize, corner: usize) -> f64 {
        (self.corners[row][corner].x - self.offsets[row]) as f64
    }

    /// The slope from a corner to the next one, or infinity at the last corner.
    #[inline]
    fn slope_after(&self, row: usize, corner: usize) -> f64 {
        let corners = &self.corners[row];
        corners.get(corner + 1).map_or(f64::INFINITY, |&next| corners[corner].slope_to(next))
    }

    /// The slope from the corner before to this one, or minus infinity at the first corner.
    #[inline]
    fn slope_before(&self, row: usize, corner: usize) -> f64 {
        if corner == 0 { f64::NEG_INFINITY } else { self.slope_after(row, corner - 1) }
    }

    /// The corner at which a row's hull, less a line of this slope, is least.
    fn corner_for(&self, row: usize, slope: f64) -> usize {
        self.corners[row].windows(2).take_while(|pair| pair[0].slope_to(pair[1]) < slope).count()
    }
}

/// The place of one row on its hull.
#[derive(Clone, Copy, Debug, Default)]
struct RowPlace {
    /// The corner of a basic row, or the corner at which any other row's segment begins.
    corner: usize,
    /// The positions between which the row should lie. They are infinite for a basic row, which cannot stray.
    allowed: [f64; 2],
}

#[derive(Debug, Default)]
pub(super) struct DualSimplex {
    /// A column for each basic row. The column says how one unit of that row changes every row, and then every
    /// coordinate.
    tableau: Buffer<f64>,
    /// The basic row of each column.
    basis: Buffer<usize>,
    slopes: Buffer<f64>,
    places: Buffer<RowPlace>,
    /// The value of each row less its offset, and then the value of each coordinate.
    values: Buffer<f64>,
    /// For each row, the distance by which it may lie off its segment. Each move of the point adds its rounding.
    leeways: Buffer<f64>,
    /// How far each row's slope may be from one that makes the weighted sums exactly 0.
    slope_errors: Buffer<f64>,
    /// The work of all solves since the caller last reset this count.
    pub work: usize,
}

impl DualSimplex {
    /// The value of each row at the present point, less the row's offset.
    pub fn row_values(&self) -> &[f64] {
        &self.values[..self.slopes.len()]
    }

    pub fn coordinate_values(&self) -> &[f64] {
        &self.values[self.slopes.len()..]
    }

    pub fn start_of(&self, row: usize) -> RowStart {
        RowStart { slope: self.slopes[row], is_basic: self.places[row].allowed[1] == f64::INFINITY }
    }

    pub fn slope_error(&self, row: usize) -> f64 {
        self.slope_errors[row]
    }

    /// A range that holds every value of a coordinate at which the basic rows lie within their hulls.
    pub fn range_of(&self, coordinate: usize, hulls: Hulls) -> Interval {
        let columns = self.tableau.chunks_exact(self.values.len()).zip(&*self.basis);
        let reach = |(column, &row): (&[f64], &usize)| {
            let furthest = greater(-hulls.position(row, 0), hulls.position(row, hulls.corners[row].len() - 1));
            column[self.slopes.len() + coordinate].abs() * furthest
        };
        let most = lesser(INTEGER_CORRECTION_SAFETY * columns.map(reach).sum::<f64>() + 2.0, (1_u64 << 60) as f64);
        Interval::new(-(most as i64), most as i64)
    }

    /// Chooses a basis, with the basic rows of `starts` where they fit. The precision is lost if rounding leaves no
    /// pivot.
    pub fn begin(
        &mut self,
        coordinates: &Coordinates,
        hulls: Hulls,
        starts: &[RowStart],
        monitor: &Monitor,
    ) -> Step<Precision> {
        let rows = coordinates.rows();
        let count = coordinates.count();
        let height = rows + count;
        self.tableau.clear();
        for coordinate in 0..count {
            self.tableau.extend(coordinates.column(coordinate).iter().map(|&entry| entry as f64), monitor)?;
            self.tableau.extend((0..count).map(|other| f64::from(other == coordinate)), monitor)?;
        }
        self.basis.reset(count, 0, monitor)?;
        self.values.reset(height, 0.0, monitor)?;
        self.places.reset(rows, RowPlace::default(), monitor)?;
        self.slopes.reset(rows, 0.0, monitor)?;

        let old_basis = (0..rows).filter(|&row| starts[row].is_basic);
        let others = (0..rows).filter(|&row| !starts[row].is_basic);
        let mut chosen = 0;
        for row in old_basis.chain(others) {
            let sizes = self.tableau.iter().skip(row).step_by(height).map(|entry| entry.abs());
            let best = sizes.enumerate().skip(chosen).max_by(|a, b| a.1.total_cmp(&b.1));
            let largest_entry = || coordinates.row(row).map(i64::abs).max().unwrap_or(0) as f64;
            match best {
                Some((column, size)) if size > LEAST_PIVOT * largest_entry() => {
                    if column > chosen {
                        let (before, after) = self.tableau.split_at_mut(column * height);
                        before[chosen * height..][..height].swap_with_slice(&mut after[..height]);
                    }
                    self.pivot(row, chosen);
                    chosen += 1;
                }
                _ => self.put_on_nearest_segment(row, starts[row].slope, hulls),
            }
        }
        if chosen < count {
            return Ok(Precision::Lost);
        }

        self.balance_slopes();
        self.leeways.reset(rows, LEAST_VIOLATION, monitor)?;
        for column in 0..count {
            let row = self.basis[column];
            self.move_to_corner(column, hulls.corner_for(row, self.slopes[row]), hulls);
        }
        self.work += 40 * rows;
        Ok(Precision::Kept)
    }

    /// Pivots until the point is optimal, or its cost has passed `ceiling`.
    pub fn solve(&mut self, hulls: Hulls, ceiling: f64) {
        let mut cost = self.cost(hulls);
        for _ in 0..MOST_PIVOTS_PER_ROW * self.slopes.len() {
            let Some((row, violation)) = self.most_violated_row().filter(|_| cost <= ceiling) else { break };
            // Twice the distance to the ceiling leaves room for the rounding of the bound.
            cost += self.mend(row, violation, 2.0 * (ceiling - cost) + LEAST_PIVOT * ceiling.abs(), hulls);
        }
    }

    /// A lower bound on the cost of every point, which holds whatever rounding has done to the slopes.
    pub fn bound(&mut self, coordinates: &Coordinates, hulls: Hulls, monitor: &Monitor) -> Step<f64> {
        let rows = self.slopes.len();
        self.balance_slopes();
        self.slope_errors.reset(rows, 0.0, monitor)?;
        for coordinate in 0..coordinates.count() {
            let products = coordinates.column(coordinate).iter().zip(&*self.slopes).map(|(&a, b)| a as f64 * b);
            let (sum, gross) = products.fold((0.0, 0.0), |(sum, gross), part| (sum + part, gross + part.abs()));
            let imbalance = INTEGER_CORRECTION_SAFETY * (f64::abs(sum) + INTEGER_BOUND_ROUNDING * gross);
            for (column, &row) in self.tableau.chunks_exact(self.values.len()).zip(&*self.basis) {
                self.slope_errors[row] += imbalance * column[rows + coordinate].abs();
            }
        }
        self.work += 2 * self.tableau.len() + 10 * rows;

        let mut bound = 0.0;
        let mut gross = 0.0;
        for row in 0..rows {
            let least = self.least_reduced_cost(row, hulls);
            bound += least;
            gross += least.abs();
        }
        let bound = bound - INTEGER_BOUND_ROUNDING * gross;
        Ok(if bound.is_finite() { bound } else { f64::NEG_INFINITY })
    }

    /// A lower bound on a row's cost less its slope times its position. The slopes' errors must have been measured.
    pub fn least_reduced_cost(&self, row: usize, hulls: Hulls) -> f64 {
        let slope = self.slopes[row];
        let error = self.slope_errors[row] + INTEGER_BOUND_ROUNDING * slope.abs();
        let reduced = |corner: &Corner| {
            let position = (corner.x - hulls.offsets[row]) as f64;
            corner.y - slope * position - error * position.abs()
        };
        hulls.corners[row].iter().map(reduced).fold(f64::INFINITY, lesser)
    }

    /// The cost of the present point if each row could leave its segment along the segment's line.
    fn cost(&self, hulls: Hulls) -> f64 {
        let of_row = |(row, place): (usize, &RowPlace)| {
            hulls.corners[row][place.corner].y - self.slopes[row] * hulls.position(row, place.corner)
        };
        self.places.iter().enumerate().map(of_row).sum()
    }

    /// Sets the slopes of the basic rows so that the weighted sums are 0.
    fn balance_slopes(&mut self) {
        let rows = self.slopes.len();
        for (column, &row) in self.tableau.chunks_exact(self.values.len()).zip(&*self.basis) {
            self.slopes[row] = 0.0;
            self.slopes[row] = -dot(&column[..rows], &self.slopes);
        }
    }

    /// The row that lies furthest off its segment, with the distance above the segment, or minus the distance below.
    fn most_violated_row(&mut self) -> Option<(usize, f64)> {
        let mut worst = None;
        let mut furthest = 0.0;
        for (row, (place, &value)) in self.places.iter().zip(&*self.values).enumerate() {
            let above = value - place.allowed[1];
            let below = place.allowed[0] - value;
            if greater(above, below) > furthest && greater(above, below) > self.leeways[row] {
                furthest = greater(above, below);
                worst = Some((row, if above > below { above } else { -below }));
            }
        }
        self.work += 2 * self.places.len();
        worst
    }

    /// Turns a violated row's slope toward its next segment, for as long as that raises the cost, or until the cost has
    /// risen by `most_rise`. The basic rows' slopes make up for the turn. Returns the rise.
    fn mend(&mut self, row: usize, violation: f64, most_rise: f64, hulls: Hulls) -> f64 {
        let height = self.values.len();
        let sign = violation.signum();
        let is_above = violation > 0.0;
        let end = (self.places[row].corner + usize::from(is_above)).min(hulls.corners[row].len() - 1);
        let next_slope = if is_above { hulls.slope_after(row, end) } else { hulls.slope_before(row, end) };
        let entries = self.tableau.iter().skip(row).step_by(height);
        let least_pivot = LEAST_PIVOT * entries.fold(0.0, |largest, entry| greater(largest, entry.abs()));

        let mut rise = 0.0;
        loop {
            let distance = sign * (self.values[row] - hulls.position(row, end));
            let to_next_segment = sign * (next_slope - self.slopes[row]);
            let to_most_rise = (most_rise - rise) / distance;
            let blocking = self.first_blocking_column(row, sign, least_pivot, hulls);
            let to_blocking = blocking.map_or(f64::INFINITY, |(_, turn)| turn);
            let turn = lesser(lesser(to_next_segment, to_blocking), to_most_rise);

            rise += turn * distance;
            self.slopes[row] += sign * turn;
            for (column, &basic) in self.tableau.chunks_exact(height).zip(&*self.basis) {
                self.slopes[basic] -= sign * turn * column[row];
            }
            if turn == to_next_segment {
                self.put_on_segment(row, if is_above { end } else { end - 1 }, hulls);
                return rise;
            }
            let Some((column, _)) = blocking.filter(|_| turn == to_blocking) else { return rise };

            // The blocking row's slope has reached a side of its corner. If the row can go to that side's other end
            // and the violated row is still violated, the turn goes on. Otherwise the two rows change roles.
            let basic = self.basis[column];
            let entry = self.tableau[column * height + row];
            let corner = self.places[basic].corner;
            let other_end = if sign * entry > 0.0 { corner - 1 } else { corner + 1 };
            let mended = (entry * (hulls.position(basic, other_end) - hulls.position(basic, corner))).abs();
            if mended < distance - LEAST_VIOLATION {
                self.move_to_corner(column, other_end, hulls);
            } else {
                self.put_on_segment(basic, corner.min(other_end), hulls);
                self.pivot(row, column);
                self.move_to_corner(column, end, hulls);
                return rise;
            }
        }
    }

    /// The column whose basic row's slope first reaches a side of its corner as the slope of `row` turns with this
    /// `sign`, and the turn at which that happens. Of columns that tie, the one with the largest pivot is taken.
    fn first_blocking_column(&mut self, row: usize, sign: f64, least_pivot: f64, hulls: Hulls) -> Option<(usize, f64)> {
        let mut first = None;
        let mut least = (f64::INFINITY, 0.0);
        for (place, (column, &basic)) in self.tableau.chunks_exact(self.values.len()).zip(&*self.basis).enumerate() {
            let fall = sign * column[row];
            if fall.abs() > least_pivot {
                let corner = self.places[basic].corner;
                let side =
                    if fall > 0.0 { hulls.slope_before(basic, corner) } else { hulls.slope_after(basic, corner) };
                let turn = greater((self.slopes[basic] - side) / fall, 0.0);
                if (turn, -fall.abs()) < least && turn < f64::INFINITY {
                    least = (turn, -fall.abs());
                    first = Some((place, turn));
                }
            }
        }
        self.work += 8 * self.basis.len();
        first
    }

    /// Makes `row` the basic row of a column.
    fn pivot(&mut self, row: usize, column: usize) {
        let height = self.values.len();
        let (before, rest) = self.tableau.split_at_mut(column * height);
        let (pivot_column, after) = rest.split_at_mut(height);
        let shrink = 1.0 / pivot_column[row];
        pivot_column.iter_mut().for_each(|entry| *entry *= shrink);
        pivot_column[row] = 1.0;
        for other in before.chunks_exact_mut(height).chain(after.chunks_exact_mut(height)) {
            add_scaled(other, pivot_column, -other[row]);
        }
        self.basis[column] = row;
        self.places[row].allowed = [f64::NEG_INFINITY, f64::INFINITY];
        self.work += self.tableau.len() / 4;
    }

    /// Moves the point so that the basic row of a column lies at one of its corners.
    fn move_to_corner(&mut self, column: usize, corner: usize, hulls: Hulls) {
        let height = self.values.len();
        let row = self.basis[column];
        let distance = hulls.position(row, corner) - self.values[row];
        let changes = &self.tableau[column * height..][..height];
        add_scaled(&mut self.values, changes, distance);
        for (leeway, change) in self.leeways.iter_mut().zip(changes) {
            *leeway += VALUE_NOISE * (change * distance).abs();
        }
        self.places[row].corner = corner;
        self.work += height / 2;
    }

    /// Gives a row that is not basic the segment whose slope is nearest to `slope`.
    fn put_on_nearest_segment(&mut self, row: usize, slope: f64, hulls: Hulls) {
        let corner = hulls.corner_for(row, slope);
        let is_before_nearer = slope - hulls.slope_before(row, corner) < hulls.slope_after(row, corner) - slope;
        self.put_on_segment(row, corner - usize::from(is_before_nearer), hulls);
    }

    /// Gives a row that is not basic the segment from a corner on. A hull of one point counts as a flat segment.
    fn put_on_segment(&mut self, row: usize, corner: usize, hulls: Hulls) {
        let end = (corner + 1).min(hulls.corners[row].len() - 1);
        self.slopes[row] = if end > corner { hulls.slope_after(row, corner) } else { 0.0 };
        self.places[row] = RowPlace { corner, allowed: [corner, end].map(|corner| hulls.position(row, corner)) };
    }
}
