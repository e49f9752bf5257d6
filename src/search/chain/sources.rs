//! Finds the pieces of a cost so far from which one line of an edge can lower the arrivals.
//!
//! A *source* is a piece of the cost so far. Under a long price list, a few orders give nearly all the arrivals, and
//! most pairs of a source and a line can be ruled out far sooner than they can be merged. All costs are compared after
//! a *tilt*, which takes one price off every unit, so that a piece's least and greatest values lie close together.

use crate::math::{Interval, Piece, curve, greater};
use crate::runtime::{Buffer, Monitor, Step};
use crate::tolerance::COST_TO_GO_ROUNDING;

/// The tilted costs of one step over an edge, and the sources that one line of the edge needs.
#[derive(Debug, Default)]
pub(super) struct UsefulSources {
    /// The sources that were last listed.
    pub pieces: Buffer<Piece>,
    /// The price that is taken off each unit.
    price: f64,
    /// The value of the earlier face from which the units are counted.
    origin: i64,
    /// The least tilted cost of each source. It is infinite for the source that has been crossed already.
    floors: Buffer<f64>,
    /// The window of the later face in consecutive ranges, each with the greatest tilted cost of the arrivals in it.
    ceilings: Buffer<(Interval, f64)>,
    /// The greatest of those costs.
    highest_ceiling: f64,
}

impl UsefulSources {
    /// Tilts the cost so far by `price`, and returns its cheapest piece. The caller must cross the whole edge from that
    /// piece, because no list will hold it.
    pub fn begin(&mut self, before: &[Piece], price: f64, monitor: &Monitor) -> Step<Piece> {
        self.price = price;
        self.origin = curve::hull(before).lo;
        let mut floors = std::mem::take(&mut self.floors);
        floors.clear();
        floors.extend(before.iter().map(|source| self.floor_of(source, self.origin)), monitor)?;
        self.floors = floors;

        let cheapest = (0..before.len()).min_by(|&a, &b| self.floors[a].total_cmp(&self.floors[b])).unwrap_or(0);
        self.floors[cheapest] = f64::INFINITY;
        Ok(before[cheapest])
    }

    /// Notes the arrivals that a source has to beat. Values outside `window` are of no interest.
    pub fn note_arrivals(&mut self, arrivals: &[Piece], window: Interval, monitor: &Monitor) -> Step {
        self.ceilings.clear();
        self.ceilings.reserve(2 * arrivals.len() + 1, monitor)?;
        let mut next = window.lo;
        for piece in curve::within(arrivals, window) {
            if next < piece.lo {
                self.ceilings.put((Interval::new(next, piece.lo - 1), f64::INFINITY));
            }
            let ceiling = |x: i64| self.tilted(piece.at(x), x - self.origin, COST_TO_GO_ROUNDING);
            let ceiling = greater(ceiling(piece.lo), ceiling(piece.hi));
            self.ceilings.put((piece.range(), ceiling));
            next = piece.hi + 1;
        }
        if next <= window.hi {
            self.ceilings.put((Interval::new(next, window.hi), f64::INFINITY));
        }
        self.highest_ceiling = self.ceilings.iter().map(|&(_, ceiling)| ceiling).fold(f64::NEG_INFINITY, greater);
        monitor.spend(10 * self.ceilings.len())
    }

    /// Sets `pieces` to the sources from which `line` may reach some value for less than the noted arrivals.
    pub fn list(&mut self, before: &[Piece], line: &Piece, monitor: &Monitor) -> Step {
        let line_floor = self.floor_of(line, 0);
        let highest_floor = self.highest_ceiling - line_floor;
        self.pieces.clear();
        self.pieces.reserve(before.len(), monitor)?;

        let mut ceilings = &self.ceilings[..];
        for (source, &floor) in before.iter().zip(&*self.floors).filter(|&(_, &floor)| floor < highest_floor) {
            let reach = source.range().plus(line.range());
            ceilings = &ceilings[ceilings.iter().take_while(|(range, _)| range.hi < reach.lo).count()..];
            let mut reached = ceilings.iter().take_while(|(range, _)| range.lo <= reach.hi);
            if reached.any(|&(_, ceiling)| floor + line_floor < ceiling) {
                self.pieces.put(*source);
            }
        }
        monitor.spend(2 * before.len())
    }

    /// A lower bound on a piece's tilted cost, with the units counted from `origin`.
    fn floor_of(&self, piece: &Piece, origin: i64) -> f64 {
        let floor = |x: i64| self.tilted(piece.at(x), x - origin, -COST_TO_GO_ROUNDING);
        floor(piece.lo).min(floor(piece.hi))
    }

    /// The tilted cost of some units, moved by a `share` of its parts to allow for rounding.
    #[inline]
    fn tilted(&self, cost: f64, units: i64, share: f64) -> f64 {
        let taken_off = self.price * units as f64;
        cost - taken_off + share * (cost.abs() + taken_off.abs())
    }
}
