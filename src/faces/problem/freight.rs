//! The dead freight of a term's arcs, which the term's curve leaves out.
//!
//! *Dead freight* is the cost of the empty room in an order's last vehicle. It is linear on each *stair*: the flows
//! that need the same number of vehicles.

use super::Problem;
use crate::faces::ids::{FaceId, TermId};
use crate::math::{Interval, Piece};
use crate::model::DeadFreight;
use crate::runtime::{Buffer, Monitor, Step};

/// One arc's dead freight, as a function of the value of the arc's term.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FreightCharge {
    pub term: TermId,
    pub freight: DeadFreight,
    /// The arc's flow where the term's value is 0.
    pub flow_at_zero: i64,
    /// Whether the arc's flow falls as the term's value rises.
    pub is_reversed: bool,
}

impl FreightCharge {
    /// The arc's flow at a value of the term.
    #[inline]
    pub fn flow_at(&self, value: i64) -> i64 {
        if self.is_reversed { self.flow_at_zero - value } else { self.flow_at_zero + value }
    }

    /// The arc's dead freight at a value of the term.
    #[inline]
    pub fn at(&self, value: i64) -> f64 {
        self.freight.at(self.flow_at(value))
    }

    /// For each stair that overlaps a range of the term's values, the dead freight as a line over the term's values.
    /// The stairs come in rising order of the arc's flow.
    pub fn stairs(&self, range: Interval) -> impl ExactSizeIterator<Item = Piece> + Clone + use<> {
        let [one, other] = [range.lo, range.hi].map(|value| self.freight.stair_of(self.flow_at(value)));
        let charge = *self;
        let count = usize::try_from(one.abs_diff(other) + 1).unwrap_or(usize::MAX);
        (0..count).map(move |stair| {
            let line = charge.freight.line_on(one.min(other) + stair as i64).moved(-charge.flow_at_zero, 0.0);
            if charge.is_reversed { line.mirrored() } else { line }
        })
    }

    /// For each stair that overlaps a range of the term's values, the value at which the stair's last vehicle is full.
    /// That value may lie beyond the range.
    pub fn full_loads(&self, range: Interval) -> impl ExactSizeIterator<Item = i64> + use<> {
        let is_reversed = self.is_reversed;
        self.stairs(range).map(move |stair| if is_reversed { stair.lo } else { stair.hi })
    }
}

/// A lower bound on the total dead freight of any flow.
///
/// If some arcs have the same vehicles, and their flows always add up to the same total, then they leave at least as
/// much empty room as one order of that total would. Where stock is free, no other bound shows this cost, because all
/// ways to fill the vehicles tie.
pub(super) fn unavoidable_freight(problem: &Problem, monitor: &Monitor) -> Step<f64> {
    let key = |charge: &FreightCharge| [charge.freight.vehicles.size, charge.freight.price].map(f64::to_bits);
    let is_plain = |FreightCharge { freight, .. }: &FreightCharge| {
        freight.listed == 0 && freight.last.is_none() && freight.vehicles.size.fract() == 0.0
    };
    let mut charges = Buffer::default();
    charges.assign(&problem.freight, monitor)?;
    charges.retain(is_plain);
    charges.sort_unstable_by_key(|charge| (key(charge), charge.term));

    // A group's total flow rises with the faces in `rising`, and falls with those in `falling`. The total is fixed if
    // the two lists are equal.
    let mut rising = Buffer::default();
    let mut falling = Buffer::default();
    let mut least = 0.0;
    for group in charges.chunk_by(|one, other| key(one) == key(other)) {
        rising.clear();
        falling.clear();
        for charge in group {
            let term = problem.terms[charge.term];
            let [up, down] = if charge.is_reversed { [term.from, term.to] } else { [term.to, term.from] };
            rising.push(up, monitor)?;
            falling.push(down, monitor)?;
            monitor.spend(100)?;
        }
        for faces in [&mut rising, &mut falling] {
            faces.retain(|&face| face != FaceId::OUTER);
            faces.sort_unstable();
        }

        let total = group.iter().map(|charge| i128::from(charge.flow_at_zero)).sum::<i128>();
        let DeadFreight { vehicles, price, .. } = group[0].freight;
        if rising[..] == falling[..] {
            let empty_room = (-total).rem_euclid(vehicles.size as i128);
            least += price * empty_room as f64;
        }
    }
    Ok(least)
}
