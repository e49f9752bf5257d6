//! What a term's curve leaves out: the dead freight of vehicles, and multiples.
//!
//! Both divide an arc's flows into many *stairs*, on each of which the cost is linear. With vehicles, a stair is all
//! flows that need the same number of vehicles. With packs, a stair is a single flow: one whole number of packs. The
//! stairs are numbered in rising order.

use crate::math::{Interval, Lattice};
use crate::model::DeadFreight;
use crate::search::zones::zone::{Difference, DifferenceBounds, Zone};

/// The stairs of one term's multiples, or of one charge for dead freight.
#[derive(Clone, Copy, Debug)]
pub(super) struct TermStairs {
    /// This difference of two slots, plus `shift`, is the term's value for multiples, and the arc's flow for vehicles.
    pub difference: Difference,
    pub shift: i64,
    pub kind: StairKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum StairKind {
    /// Each value of the lattice is a stair, and no other value is allowed.
    Multiples(Lattice),
    /// The flows that need the same number of vehicles are a stair, on which the dead freight is linear.
    Vehicles(DeadFreight),
}

impl TermStairs {
    /// The numbers of the stairs that `bounds` reach.
    #[inline]
    pub fn within<const N: usize>(&self, bounds: &DifferenceBounds<N>) -> Interval {
        let least = bounds.least(self.difference) as i64 + self.shift;
        let most = bounds.most(self.difference) as i64 + self.shift;
        match self.kind {
            StairKind::Multiples(Lattice { step, residue }) => {
                Interval::new(-(residue - least).div_euclid(step), (most - residue).div_euclid(step))
            }
            StairKind::Vehicles(freight) => Interval::new(freight.stair_of(least), freight.stair_of(most)),
        }
    }

    /// Keeps the states from the first of these stairs to the last, or returns `None` if there are none.
    #[inline]
    #[must_use]
    pub fn keep<const N: usize>(&self, numbers: Interval, bounds: &mut DifferenceBounds<N>) -> Option<()> {
        let values = match self.kind {
            StairKind::Multiples(Lattice { step, residue }) => {
                Interval::new(numbers.lo * step, numbers.hi * step).shifted(residue)
            }
            StairKind::Vehicles(freight) => {
                Interval::new(freight.flows_on(numbers.lo).lo, freight.flows_on(numbers.hi).hi)
            }
        };
        bounds.keep_between(self.difference, (values.lo - self.shift) as f64, (values.hi - self.shift) as f64)
    }

    /// The part of a zone on one stair, with that stair's dead freight in its cost, or `None` if the part is empty.
    #[inline]
    pub fn stair<const N: usize>(&self, number: i64, mut zone: Zone<N>) -> Option<Zone<N>> {
        self.keep(Interval::point(number), &mut zone.bounds)?;
        if let StairKind::Vehicles(freight) = self.kind {
            let line = freight.line_on(number);
            zone.cost.add_line(self.difference, line.at(self.shift), line.slope);
        }
        Some(zone)
    }
}
