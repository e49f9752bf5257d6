//! The *rows* of the integer program, with their costs: a row for each term, and one for the room in each arc's last
//! vehicle. A node may add further rows, which cost nothing.

use super::coordinates::{Coordinates, Obstacle};
use crate::faces::{ByTerm, FaceId, FreightCharge, Problem, TermId};
use crate::math::{Interval, Lattice, Piece, curve};
use crate::model::DeadFreight;
use crate::runtime::{Buffer, Id, Jagged, Monitor, Step};
use crate::search::context::Context;

/// The cost of a row that a node has added.
const FREE: [Piece; 1] = [Piece { lo: -(1 << 60), hi: 1 << 60, least: 0.0, slope: 0.0 }];

#[derive(Debug, Default)]
pub(super) struct RowCosts {
    /// The curve of each row. The terms' rows come first, in the order of the terms.
    curves: Jagged<Piece>,
    /// The curve of the term that is being loaded.
    total: Buffer<Piece>,
    /// Minus the part of that term's dead freight that its curve already holds.
    refund: Buffer<Piece>,
    spare: Buffer<Piece>,
}

impl RowCosts {
    /// Whether every vehicle holds a whole number of units, so that the room in the last one is a row.
    pub fn can_state(problem: &Problem) -> bool {
        let is_whole = |size: f64| size < (1_u64 << 53) as f64 && size == size as i64 as f64;
        problem.freight.iter().all(|charge| is_whole(charge.freight.vehicles.size))
    }

    /// Loads the reduced costs of the terms within `ranges`, and the price of the room in each arc's last vehicle.
    pub fn load(&mut self, context: &Context, ranges: &ByTerm<Interval>, monitor: &Monitor) -> Step {
        self.curves.clear();
        for (term, &range) in ranges.enumerated() {
            self.total.clear();
            self.total.extend(curve::within(&context.costs[term], range), monitor)?;
            for charge in context.problem.freight_of(term) {
                self.list_refund(charge, range, monitor)?;
                curve::sum(&self.total, &self.refund, &mut self.spare, monitor)?;
                std::mem::swap(&mut self.total, &mut self.spare);
            }
            self.curves.push(&self.total, monitor)?;
        }
        for FreightCharge { freight, .. } in context.problem.freight.iter() {
            let room = Interval::new(0, freight.vehicles.size as i64 - 1);
            self.curves.push(&[Piece::line(room, freight.price, |_| 0.0)], monitor)?;
        }
        Ok(())
    }

    /// The number of rows that have a cost.
    pub fn len(&self) -> usize {
        self.curves.len()
    }

    pub fn of(&self, row: usize) -> &[Piece] {
        if row < self.curves.len() { &self.curves[row] } else { &FREE }
    }

    /// An upper bound on the sum of the rows' costs.
    pub fn most(&self) -> f64 {
        let dearest = |piece: &Piece| piece.at(piece.lo).max(piece.at(piece.hi));
        (0..self.len()).map(|row| self.of(row).iter().map(dearest).fold(0.0, f64::max)).sum()
    }

    /// Sets `refund` to a curve on `range`. The row for an arc's room charges for the room in every vehicle, so the
    /// refund takes that charge off again for the vehicles that the arc's tariffs list.
    fn list_refund(&mut self, charge: &FreightCharge, range: Interval, monitor: &Monitor) -> Step {
        let DeadFreight { vehicles, price, listed, last } = charge.freight;
        self.refund.clear();
        let mut next_flow = 0;
        for vehicle in (1..=listed).chain(last) {
            let flows = Interval::new(vehicles.load_of(vehicle - 1) + 1, vehicles.load_of(vehicle));
            if next_flow < flows.lo {
                self.refund.push(Piece::line(Interval::new(next_flow, flows.lo - 1), 0.0, |_| 0.0), monitor)?;
            }
            self.refund.push(Piece::line(flows, price, |flow| price * (flow - flows.hi) as f64), monitor)?;
            next_flow = flows.hi + 1;
        }
        let most_flow = charge.flow_at(range.lo).max(charge.flow_at(range.hi));
        if next_flow <= most_flow {
            self.refund.push(Piece::line(Interval::new(next_flow, most_flow), 0.0, |_| 0.0), monitor)?;
        }

        self.refund.iter_mut().for_each(|piece| *piece = piece.moved(-charge.flow_at_zero, 0.0));
        if charge.is_reversed {
            curve::mirror(&mut self.refund);
        }
        Ok(())
    }
}

/// The number of coordinates that a problem starts with: one for each inner face, and one for each count of vehicles.
pub(super) fn coordinate_count(problem: &Problem) -> usize {
    problem.faces() - 1 + problem.freight.len()
}

/// Sets `coordinates` to reach every choice of the faces' values that keeps to the order multiples, with any counts of
/// vehicles.
pub(super) fn state_rows(
    problem: &Problem,
    coordinates: &mut Coordinates,
    monitor: &Monitor,
) -> Step<Result<(), Obstacle>> {
    let terms = problem.terms.len();
    coordinates.reset(terms + problem.freight.len(), coordinate_count(problem), monitor)?;
    let add_term = |coordinates: &mut Coordinates, row: usize, term: TermId, sign: i64| {
        for (face, entry) in [(problem.terms[term].to, sign), (problem.terms[term].from, -sign)] {
            if face != FaceId::OUTER {
                coordinates.set_entry(row, face.index() - 1, entry);
            }
        }
    };
    for term in problem.terms.ids() {
        add_term(coordinates, term.index(), term, 1);
    }
    // The room is the load of the vehicles, less the arc's flow.
    for (place, charge) in problem.freight.iter().enumerate() {
        add_term(coordinates, terms + place, charge.term, if charge.is_reversed { 1 } else { -1 });
        coordinates.set_entry(terms + place, problem.faces() - 1 + place, charge.freight.vehicles.size as i64);
        coordinates.set_offset(terms + place, -charge.flow_at_zero);
    }

    monitor.spend(coordinates.rows() * coordinates.count())?;
    let mut with_multiples = problem.terms.enumerated().filter(|(_, term)| term.lattice != Lattice::ALL);
    Ok(with_multiples.try_for_each(|(index, term)| coordinates.restrict(index.index(), term.lattice)))
}
