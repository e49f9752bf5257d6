//! What a term's curve leaves out: the dead freight of vehicles, and multiples. Each is linear on one of many *stairs*.

use crate::math::{Interval, Lattice};
use crate::model::DeadFreight;
use crate::search::zones::zone::{Difference, Region, Zone};

#[derive(Clone, Copy, Debug)]
pub(super) struct Stairs {
    /// The stairs lie along this, plus `shift`.
    pub difference: Difference,
    pub shift: i64,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Kind {
    /// Each value of the lattice is a stair, and no other is allowed.
    Multiples(Lattice),
    Vehicles(DeadFreight),
}

impl Stairs {
    /// The numbers of the stairs that a region reaches.
    #[inline]
    pub fn within<const N: usize>(&self, region: &Region<N>) -> Interval {
        let least = region.least(self.difference) as i64 + self.shift;
        let most = region.most(self.difference) as i64 + self.shift;
        match self.kind {
            Kind::Multiples(Lattice { step, residue }) => {
                Interval::new(-(residue - least).div_euclid(step), (most - residue).div_euclid(step))
            }
            Kind::Vehicles(freight) => Interval::new(freight.stair_of(least), freight.stair_of(most)),
        }
    }

    /// Keeps the values from the first of these stairs to the last.
    #[inline]
    #[must_use]
    pub fn keep<const N: usize>(&self, numbers: Interval, region: &mut Region<N>) -> Option<()> {
        let values = match self.kind {
            Kind::Multiples(Lattice { step, residue }) => {
                Interval::new(numbers.lo * step, numbers.hi * step).shifted(residue)
            }
            Kind::Vehicles(freight) => Interval::new(freight.flows_on(numbers.lo).lo, freight.flows_on(numbers.hi).hi),
        };
        region.keep_between(self.difference, (values.lo - self.shift) as f64, (values.hi - self.shift) as f64)
    }

    /// The part of a zone on one stair, at its true cost.
    #[inline]
    pub fn stair<const N: usize>(&self, number: i64, mut zone: Zone<N>) -> Option<Zone<N>> {
        self.keep(Interval::point(number), &mut zone.region)?;
        if let Kind::Vehicles(freight) = self.kind {
            let line = freight.line_on(number);
            zone.cost.add_line(self.difference, line.at(self.shift), line.slope);
        }
        Some(zone)
    }
}
