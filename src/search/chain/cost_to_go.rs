//! A lower bound on what the rest of a chain will cost, to prune its dynamic program.
//!
//! It is the same program run backward on the convex hulls of the costs, where it is cheap.

use super::ChainCosts;
use super::thinning::thin;
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tolerance::{COST_TO_GO_ROUNDING, COST_TO_GO_SPARE_STEPS};
use crate::tuning::chain::{COST_TO_GO_CORNERS, FACES_PER_CORNER, MOST_COST_TO_GO_CORNERS};

#[derive(Debug, Default)]
pub(super) struct ConvexCostToGo {
    /// From the last face to the first: a bound on the cost of the later faces, by this face's value.
    bounds: Jagged<Piece>,
    backward: BackwardStep,
}

impl ConvexCostToGo {
    pub fn build(&mut self, chain: &ChainCosts, monitor: &Monitor) -> Step {
        let corners = (chain.faces() / FACES_PER_CORNER).clamp(COST_TO_GO_CORNERS, MOST_COST_TO_GO_CORNERS);
        self.bounds.clear();
        for face in (0..chain.faces()).rev() {
            let window = curve::hull(&chain.own[face]);
            if face + 1 == chain.faces() {
                self.bounds.items.push(Piece::line(window, 0.0, |_| 0.0), monitor)?;
            } else {
                self.bounds.items.extend(curve::within(&self.backward.result, window), monitor)?;
            }
            self.bounds.close(monitor)?;

            let ahead = &self.bounds[self.bounds.len() - 1];
            self.backward.take(&chain.own[face], &chain.edges[face], ahead, corners, monitor)?;
        }
        Ok(())
    }

    /// The bound on the faces after this one, by its value.
    pub fn after(&self, face: usize) -> &[Piece] {
        &self.bounds[self.bounds.len() - 1 - face]
    }

    /// A bound on the whole chain.
    pub fn least_in_all(&self) -> f64 {
        curve::least(self.backward.result.iter().copied()) * (1.0 - self.rounding_share())
    }

    /// A bound on the whole chain, from a face's cost so far.
    pub fn least_through(&self, face: usize, so_far: &[Piece]) -> f64 {
        curve::least_sum(so_far, self.after(face)) * (1.0 - self.rounding_share())
    }

    fn rounding_share(&self) -> f64 {
        rounding_share(self.bounds.len())
    }

    /// Sets `out` to the part of a face's cost so far from which the whole chain could cost `ceiling` or less.
    pub fn keep_under(
        &self,
        face: usize,
        so_far: &[Piece],
        ceiling: f64,
        out: &mut Buffer<Piece>,
        monitor: &Monitor,
    ) -> Step {
        let ceiling = ceiling * (1.0 + self.rounding_share());
        keep_under(so_far, self.after(face), ceiling, out, monitor)
    }
}

/// The share by which rounding may have raised a bound on a chain of so many faces.
pub(super) fn rounding_share(faces: usize) -> f64 {
    COST_TO_GO_ROUNDING * (faces + COST_TO_GO_SPARE_STEPS) as f64
}

/// Sets `out` to the part of a cost so far that, with the bound on what lies ahead, comes to `ceiling` or less.
#[inline]
pub(super) fn keep_under(
    so_far: &[Piece],
    ahead: &[Piece],
    ceiling: f64,
    out: &mut Buffer<Piece>,
    monitor: &Monitor,
) -> Step {
    let ahead = curve::touching(ahead, curve::hull(so_far));
    out.clear();
    out.reserve(so_far.len(), monitor)?;

    // A piece stays one piece, however many of the bound's it overlaps.
    let mut start_of_last_kept = None;
    curve::overlaps(so_far, ahead, |both, piece, bound| {
        let kept = piece.plus(bound, both).range_under(ceiling);
        match out.last_mut() {
            _ if kept.is_empty() => {}
            Some(last) if start_of_last_kept == Some(piece.lo) => *last = piece.on(Interval::new(last.lo, kept.hi)),
            _ => {
                start_of_last_kept = Some(piece.lo);
                out.put(piece.on(kept));
            }
        }
    });
    monitor.spend(6 * so_far.len())
}

/// Takes the bound back over one face and the edge before it.
#[derive(Debug, Default)]
struct BackwardStep {
    /// The bound by the value of the face before.
    result: Buffer<Piece>,
    /// The convex hull of the face's own cost.
    own_hull: Buffer<Corner>,
    own_pieces: Buffer<Piece>,
    /// That plus the bound on the later faces.
    total_pieces: Buffer<Piece>,
    total: Buffer<Corner>,
    /// The convex hull of the edge's cost, mirrored.
    edge_hull: Buffer<Corner>,
    spare: Buffer<Corner>,
}

impl BackwardStep {
    fn take(&mut self, own: &[Piece], edge: &[Piece], ahead: &[Piece], corners: usize, monitor: &Monitor) -> Step {
        convex::hull(own.iter().copied(), &mut self.own_hull, monitor)?;
        self.own_pieces.clear();
        self.own_pieces.extend(convex::pieces(&self.own_hull), monitor)?;
        curve::sum(&self.own_pieces, ahead, &mut self.total_pieces, monitor)?;
        list_corners(&self.total_pieces, &mut self.total, monitor)?;
        if self.total.len() > corners {
            self.thin_total(corners, monitor)?;
        }

        convex::hull(edge.iter().rev().map(Piece::mirrored), &mut self.edge_hull, monitor)?;
        convex::convolve(&self.total, &self.edge_hull, &mut self.spare, monitor)?;
        self.result.clear();
        self.result.extend(convex::pieces(&self.spare), monitor)
    }

    /// Drops corners, and keeps the function exact near the value that is cheapest for the face itself.
    fn thin_total(&mut self, corners: usize, monitor: &Monitor) -> Step {
        let centre = self.own_hull.iter().min_by(|a, b| a.y.total_cmp(&b.y)).map_or(0, |corner| corner.x);
        thin(&mut self.total, corners, centre, &mut self.spare, monitor)
    }
}

/// The corners of a convex curve. Each piece after the first continues from the end of the one before.
fn list_corners(curve: &[Piece], corners: &mut Buffer<Corner>, monitor: &Monitor) -> Step {
    corners.clear();
    corners.reserve(curve.len() + 1, monitor)?;
    if let Some(first) = curve.first().filter(|first| first.lo < first.hi) {
        convex::put(corners, Corner { x: first.lo, y: first.at(first.lo) });
    }
    for piece in curve {
        convex::put(corners, Corner { x: piece.hi, y: piece.at(piece.hi) });
    }
    Ok(())
}
