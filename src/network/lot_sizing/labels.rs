//! A dynamic program over cumulative arrivals, for orders whose costs are any linear pieces.
//!
//! The least cost of having received a quantity is a piecewise linear function of that quantity. A *label* is one of
//! its pieces. More arrivals never make a later period dearer, so a label also stands for every smaller quantity, and a
//! label that is nowhere cheaper than another is dropped.

use super::pieces::{Piece, Pieces};
use crate::math::{greater, lesser};
use crate::network::problem::Shortage;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::PIECE_ROUNDING;
use crate::tuning::network::MOST_LABELS;
use std::ops::RangeInclusive;

/// A range of cumulative arrivals that some orders can reach, and what they cost.
#[derive(Clone, Copy, Debug)]
struct Label {
    least: f64,
    most: f64,
    /// The cost at `least`.
    cost: f64,
    /// The cost of each further unit. A label that is kept has no negative slope.
    slope: f64,
    /// The index of the last order's decision, or `None` before any order.
    decision: Option<u32>,
}

impl Label {
    /// The cost of having at least this quantity, which is at most `most`.
    #[inline]
    fn cost_at(&self, quantity: f64) -> f64 {
        self.cost + self.slope * greater(quantity - self.least, 0.0)
    }

    /// Whether this label reaches all that is useful of the other, at no more cost. Its cost is convex, so both ends of
    /// the other tell.
    #[inline]
    fn dominates(&self, other: &Self, most_useful: f64, tolerance: f64) -> bool {
        let rounding = PIECE_ROUNDING * other.cost.abs();
        let most = lesser(other.most, most_useful);
        (self.most + tolerance >= most)
            & (self.cost_at(lesser(other.least, most)) <= other.cost + rounding)
            & (self.cost_at(most) <= other.cost_at(most) + rounding)
    }

    /// The steepest label that dominates this one and an `upper` one that begins no earlier, and the most by which it
    /// is cheaper than they are. A flat label would give away the price of all the units between the two.
    fn merged_with(&self, upper: &Self) -> (Self, f64) {
        let cost = lesser(self.cost, upper.cost);
        let ends = [self, upper].map(|label| [(label.least, label.cost), (label.most, label.cost_at(label.most))]);
        let ends = ends.as_flattened().iter();
        let further_ends = ends.clone().filter(|&&(quantity, _)| quantity > self.least);
        let slopes = further_ends.map(|(quantity, end_cost)| (end_cost - cost) / (quantity - self.least));
        let slope = slopes.reduce(lesser).unwrap_or(0.0);
        let merged = Self { least: self.least, most: greater(self.most, upper.most), cost, slope, ..*upper };

        // Only the upper label reaches a quantity between the two.
        let between = upper.cost - merged.cost_at(lesser(self.most, upper.least));
        (merged, ends.map(|&(quantity, end_cost)| end_cost - merged.cost_at(quantity)).fold(between, greater))
    }
}

/// One order on the way to a label.
#[derive(Clone, Copy, Debug)]
struct Decision {
    before: Option<u32>,
    order: u32,
    size: Size,
}

/// How an order's quantity follows from the cumulative arrivals after it.
#[derive(Clone, Copy, Debug)]
enum Size {
    /// The order has this quantity, and an earlier order makes up the rest.
    Fixed(f64),
    /// The earlier orders add up to this quantity, and the order makes up the rest.
    RestAfter(f64),
}

/// The labels after the orders so far, and the decisions that lead to them.
#[derive(Debug, Default)]
pub(super) struct Labels {
    labels: Buffer<Label>,
    /// The labels before the present step.
    earlier: Buffer<Label>,
    decisions: Buffer<Decision>,
    /// No quantity above this one is of more use than this one.
    most_useful: f64,
    tolerance: f64,
    /// The work done, in units of about a nanosecond.
    pub work: u64,
}

impl Labels {
    /// Begins with the one label of no orders.
    pub fn begin(&mut self, most_useful: f64, tolerance: f64, monitor: &Monitor) -> Step {
        self.most_useful = most_useful;
        self.tolerance = tolerance;
        self.decisions.clear();
        for labels in [&mut self.labels, &mut self.earlier] {
            labels.clear();
            labels.reserve(MOST_LABELS + 1, monitor)?;
        }
        self.labels.put(Label { least: 0.0, most: 0.0, cost: 0.0, slope: 0.0, decision: None });
        Ok(())
    }

    /// Extends the labels by one order or by none, and keeps the cumulative arrivals that are `allowed`.
    pub fn place_order(
        &mut self,
        order: usize,
        pieces: &Pieces,
        allowed: RangeInclusive<f64>,
        monitor: &Monitor,
    ) -> Step {
        let work_before = self.work;
        self.begin_step();
        for index in 0..self.earlier.len() {
            self.insert(self.earlier[index], &allowed);
        }

        for piece in pieces.list.iter() {
            self.decisions.reserve(2 * self.earlier.len(), monitor)?;
            for index in 0..self.earlier.len() {
                self.extend(self.earlier[index], order, piece, &allowed);
            }
        }
        monitor.spend((self.work - work_before) as usize)
    }

    /// Adds the price of a shortage to every label.
    pub fn charge(&mut self, shortage: Shortage, monitor: &Monitor) -> Step {
        let work_before = self.work;
        let any = f64::NEG_INFINITY..=f64::INFINITY;
        self.begin_step();
        for index in 0..self.earlier.len() {
            let label = self.earlier[index];
            if label.most > shortage.level {
                let least = greater(label.least, shortage.level);
                self.insert(Label { least, cost: label.cost_at(least), ..label }, &any);
            }
            if label.least <= shortage.level {
                let most = lesser(label.most, shortage.level);
                let cost = label.cost + shortage.cost(label.least);
                self.insert(Label { most, cost, slope: label.slope - shortage.price, ..label }, &any);
            }
        }
        monitor.spend((self.work - work_before) as usize)
    }

    /// Writes the quantities of the cheapest label, and returns its cost, which is infinite if there is no label.
    pub fn trace_cheapest(&self, quantities: &mut [f64]) -> f64 {
        quantities.fill(0.0);
        let Some(cheapest) = self.labels.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)) else { return f64::INFINITY };
        let mut arrived = cheapest.least;
        let mut next = cheapest.decision;
        while let Some(index) = next {
            let Decision { before, order, size } = self.decisions[index as usize];
            let quantity = match size {
                Size::Fixed(quantity) => quantity,
                Size::RestAfter(earlier) => greater(arrived - earlier, 0.0),
            };
            quantities[order as usize] = quantity;
            arrived -= quantity;
            next = before;
        }
        cheapest.cost
    }

    fn begin_step(&mut self) {
        std::mem::swap(&mut self.labels, &mut self.earlier);
        self.labels.clear();
    }

    /// Adds the labels of placing an order of one piece after a label. Further units come first from whichever of the
    /// two has the lower slope, and then from the other.
    #[inline]
    fn extend(&mut self, label: Label, order: usize, piece: &Piece, allowed: &RangeInclusive<f64>) {
        let least = label.least + piece.least;
        let cost = label.cost + piece.fixed + piece.price * piece.least;
        let label_width = label.most - label.least;
        let piece_width = piece.most - piece.least;
        let most_useful = self.most_useful;
        let mut add = |least: f64, width: f64, cost: f64, slope: f64, size: Size| {
            let decision = Some(self.decisions.len() as u32);
            if self.insert(Label { least, most: least + width, cost, slope, decision }, allowed) {
                self.decisions.put(Decision { before: label.decision, order: order as u32, size });
            }
        };

        if piece.price <= label.slope || label_width == 0.0 {
            add(least, piece_width, cost, piece.price, Size::RestAfter(label.least));
            if label_width > 0.0 && least + piece_width < most_useful {
                let cost = cost + piece.price * piece_width;
                add(least + piece_width, label_width, cost, label.slope, Size::Fixed(piece.most));
            }
        } else {
            if piece.least > 0.0 {
                add(least, label_width, cost, label.slope, Size::Fixed(piece.least));
            }
            if piece_width > 0.0 && least + label_width < most_useful {
                let cost = cost + label.slope * label_width;
                add(least + label_width, piece_width, cost, piece.price, Size::RestAfter(label.most));
            }
        }
    }

    /// Keeps the `allowed` part of a label, unless another dominates it. Returns whether the label was kept.
    #[inline]
    fn insert(&mut self, label: Label, allowed: &RangeInclusive<f64>) -> bool {
        let Some(label) = self.useful_part(label, allowed) else { return false };
        self.work += 8 + 3 * self.labels.len() as u64;

        // Quantities that differ by rounding alone are far closer than the tolerance.
        let rounding = 1e-3 * self.tolerance;
        if self.labels.iter().rev().any(|kept| kept.dominates(&label, self.most_useful, rounding)) {
            return false;
        }
        let mut count = 0;
        for index in 0..self.labels.len() {
            let kept = self.labels[index];
            self.labels[count] = kept;
            count += usize::from(!label.dominates(&kept, self.most_useful, rounding));
        }
        self.labels.truncate(count);
        self.labels.put(label);
        if self.labels.len() > MOST_LABELS {
            self.merge_closest();
        }
        true
    }

    /// The part of a label that is allowed, without the quantities that are dearer than a more useful one.
    #[inline]
    fn useful_part(&self, mut label: Label, allowed: &RangeInclusive<f64>) -> Option<Label> {
        if label.most + self.tolerance < *allowed.start() || label.least - self.tolerance > *allowed.end() {
            return None;
        }
        label.most = lesser(label.most, greater(label.least, *allowed.end()));

        // A piece with no end has no negative price, but for rounding.
        if label.slope < 0.0 && label.most < f64::INFINITY {
            label.cost += label.slope * (label.most - label.least);
            label.least = label.most;
        }
        label.slope = greater(label.slope, 0.0);

        let least = lesser(greater(label.least, *allowed.start()), label.most);
        let most = lesser(label.most, greater(least, self.most_useful));
        Some(Label { least, most, cost: label.cost_at(least), ..label })
    }

    /// Replaces the two labels that lose least by it with one that dominates both. The cost stays a lower bound.
    #[cold]
    fn merge_closest(&mut self) {
        self.work += 20 * MOST_LABELS as u64;
        self.labels.sort_unstable_by(|a, b| a.least.total_cmp(&b.least).then(a.cost.total_cmp(&b.cost)));
        let losses = self.labels.windows(2).map(|pair| pair[0].merged_with(&pair[1]).1);
        let index = losses.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index);
        self.labels[index] = self.labels[index].merged_with(&self.labels[index + 1]).0;
        self.labels[index + 1..].rotate_left(1);
        self.labels.pop();
    }
}
