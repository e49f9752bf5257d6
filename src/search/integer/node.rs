//! A node of the integer program's tree, and the work that bounds and narrows it.

use super::coordinates::{Coordinates, Obstacle};
use super::reduction::Reduction;
use super::rows::RowCosts;
use super::simplex::{DualSimplex, Hulls, Precision, RowStart};
use super::vectors::nearest_whole;
use crate::math::convex::{self, Corner};
use crate::math::{Interval, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::search::node::NodeState;
use crate::tolerance::INTEGER_BOUND_ROUNDING;
use crate::tuning::integer::{LARGEST_COORDINATE, MOST_RECENTRINGS};

/// The points that the coordinates reach with every row in its range.
#[derive(Debug, Default)]
pub(super) struct IntegerNode {
    pub coordinates: Coordinates,
    pub ranges: Buffer<Interval>,
    /// For each row, where the last relaxation of this node or of its parent ended.
    pub starts: Buffer<RowStart>,
    /// A lower bound on the sum of the rows' costs, at every point of the node.
    pub bound: f64,
}

impl IntegerNode {
    pub fn assign(&mut self, other: &Self, monitor: &Monitor) -> Step {
        self.bound = other.bound;
        self.coordinates.assign(&other.coordinates, monitor)?;
        self.ranges.assign(&other.ranges, monitor)?;
        self.starts.assign(&other.starts, monitor)
    }

    /// Narrows each range to the values that its row can take and that have a cost.
    fn fit_ranges(&mut self, costs: &RowCosts) -> NodeState {
        for (row, range) in self.ranges.iter_mut().enumerate() {
            *range = match self.coordinates.values_of(row) {
                None => range.meet(Interval::point(self.coordinates.offsets()[row])),
                Some(lattice) => {
                    let mut parts = curve::touching(costs.of(row), *range)
                        .iter()
                        .map(|piece| lattice.narrow(piece.range().meet(*range)))
                        .filter(|part| !part.is_empty());
                    let first = parts.next().unwrap_or(Interval::EMPTY);
                    Interval::new(first.lo, parts.next_back().unwrap_or(first).hi)
                }
            };
            if range.is_empty() || curve::touching(costs.of(row), *range).is_empty() {
                return NodeState::Closed;
            }
        }
        NodeState::Open
    }

    /// Removes a coordinate for each row whose range is one value, until the ranges fit the coordinates.
    fn remove_fixed_rows(&mut self, costs: &RowCosts) -> NodeState {
        loop {
            if self.fit_ranges(costs).is_closed() {
                return NodeState::Closed;
            }
            let count = self.coordinates.count();
            for (row, range) in self.ranges.iter().enumerate().filter(|(_, range)| range.is_point()) {
                // A row that is too large to fix stays, with its range of one value.
                if self.coordinates.fix(row, range.lo) == Err(Obstacle::NoPoint) {
                    return NodeState::Closed;
                }
            }
            if self.coordinates.count() == count {
                return NodeState::Open;
            }
        }
    }
}

/// The linear relaxation of one node at a time.
#[derive(Debug, Default)]
pub(super) struct NodeRelaxation {
    pub simplex: DualSimplex,
    /// The convex hull of each row's cost within its range.
    corners: Jagged<Corner>,
    /// The bound that the simplex method's present slopes give.
    bound: f64,
    hull: Buffer<Corner>,
    reduction: Reduction,
    /// The whole coordinates that are nearest to the relaxation's point.
    nearest_point: Buffer<i64>,
}

impl NodeRelaxation {
    /// Raises the node's bound, narrows its ranges, and reduces its basis for those ranges. Unless the bound reaches
    /// `ceiling` or the precision is lost, the relaxation is then solved for the node as it is left.
    pub fn bound_and_narrow(
        &mut self,
        node: &mut IntegerNode,
        costs: &RowCosts,
        ceiling: f64,
        monitor: &Monitor,
    ) -> Step<Precision> {
        let is_root = node.bound == f64::NEG_INFINITY;
        for round in 0..=MOST_RECENTRINGS {
            if node.remove_fixed_rows(costs).is_closed() {
                node.bound = f64::INFINITY;
                return Ok(Precision::Kept);
            }
            if round > 0 || is_root {
                self.simplex.work += self.reduction.reduce(&mut node.coordinates, &node.ranges, monitor)?;
            }
            let precision = self.solve(node, costs, ceiling, monitor)?;
            if precision == Precision::Lost || node.bound >= ceiling {
                return Ok(precision);
            }
            if round > 0 && self.simplex.coordinate_values().iter().all(|value| value.abs() <= LARGEST_COORDINATE) {
                return Ok(Precision::Kept);
            }
            self.narrow_ranges(node, costs, ceiling);
            self.move_origin_to_point(node, monitor)?;
        }
        Ok(Precision::Lost)
    }

    /// The hulls of the node whose relaxation was solved last.
    pub fn hulls_of<'a>(&'a self, node: &'a IntegerNode) -> Hulls<'a> {
        Hulls { corners: &self.corners, offsets: node.coordinates.offsets() }
    }

    /// Solves the node's relaxation, or stops once its bound has passed `ceiling`, and raises the node's bound.
    pub fn solve(
        &mut self,
        node: &mut IntegerNode,
        costs: &RowCosts,
        ceiling: f64,
        monitor: &Monitor,
    ) -> Step<Precision> {
        self.corners.clear();
        for (row, &range) in node.ranges.iter().enumerate() {
            convex::hull(curve::within(costs.of(row), range), &mut self.hull, monitor)?;
            if self.hull.is_empty() {
                node.bound = f64::INFINITY;
                return Ok(Precision::Kept);
            }
            self.corners.push(&self.hull, monitor)?;
        }

        let work_before = self.simplex.work;
        let hulls = Hulls { corners: &self.corners, offsets: node.coordinates.offsets() };
        if self.simplex.begin(&node.coordinates, hulls, &node.starts, monitor)? == Precision::Lost {
            return Ok(Precision::Lost);
        }
        self.simplex.solve(hulls, ceiling);
        self.bound = self.simplex.bound(&node.coordinates, hulls, monitor)?;
        node.bound = node.bound.max(self.bound);
        node.starts.iter_mut().enumerate().for_each(|(row, start)| *start = self.simplex.start_of(row));
        monitor.spend(self.simplex.work - work_before)?;
        Ok(Precision::Kept)
    }

    /// Narrows each range to the values whose reduced cost leaves the bound under `ceiling`. The node's relaxation must
    /// just have been solved.
    fn narrow_ranges(&self, node: &mut IntegerNode, costs: &RowCosts, ceiling: f64) {
        let hulls = Hulls { corners: &self.corners, offsets: node.coordinates.offsets() };
        for (row, range) in node.ranges.iter_mut().enumerate().filter(|(_, range)| !range.is_point()) {
            let offset = hulls.offsets[row];
            let slope = node.starts[row].slope;
            let furthest = (offset - range.lo).max(range.hi - offset) as f64;
            let rounding = (self.simplex.slope_error(row) + 4.0 * INTEGER_BOUND_ROUNDING * slope.abs()) * furthest;
            let most = self.simplex.least_reduced_cost(row, hulls) + (ceiling - self.bound) + rounding;

            let pieces = curve::within(costs.of(row), *range);
            let kept = pieces.map(|piece| piece.tilted(-slope, offset).range_under(most));
            let kept = kept.filter(|part| !part.is_empty()).reduce(|first, last| Interval::new(first.lo, last.hi));
            *range = kept.unwrap_or(Interval::EMPTY);
        }
    }

    /// Moves the node's origin to the whole point that is nearest to the relaxation's point in each coordinate.
    pub fn move_origin_to_point(&mut self, node: &mut IntegerNode, monitor: &Monitor) -> Step {
        let nearest = self.simplex.coordinate_values().iter().map(|&value| nearest_whole(value));
        self.nearest_point.clear();
        self.nearest_point.extend(nearest, monitor)?;
        // Any origin is valid, so a move that is too large is left out.
        let _ = node.coordinates.move_origin_to(&self.nearest_point);
        Ok(())
    }
}
