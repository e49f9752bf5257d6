//! What a term's curve leaves out: the dead freight of vehicles, and multiples. Each is linear on one of many *stairs*.

use crate::math::{Interval, Lattice};
use crate::model::DeadFreight;
use crate::search::zones::zone::{Difference, DifferenceBounds, Zone};

#[derive(Clone, Copy, Debug)]
pub(super) struct TermStairs {
    /// The stairs lie along this, plus `shift`.
    pub difference: Difference,
    pub shift: i64,
    pub kind: StairKind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum StairKind {
    /// Each value of the lattice is a stair, and no other is allowed.
    Multiples(Lattice),
    Vehicles(DeadFreight),
}

impl TermStairs {
    /// The numbers of the stairs that a region reaches.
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

    /// Keeps the values from the first of these stairs to the last.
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

    /// The part of a zone on one stair, at its true cost.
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
