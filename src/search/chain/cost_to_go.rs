//! The convex cost-to-go: a lower bound on what the later faces of a chain will cost, which prunes the dynamic program.
//!
//! The bound comes from the same dynamic program, run backward on the convex hulls of the costs, where each step is
//! cheap. This file also has the pruning under a ceiling, which the program for different packs shares.

use super::ChainCosts;
use super::thinning::thin;
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Monitor, Step};
use crate::tolerance::{COST_TO_GO_ROUNDING, COST_TO_GO_SPARE_STEPS};
use crate::tuning::chain::{COST_TO_GO_CORNERS, FACES_PER_CORNER, MOST_COST_TO_GO_CORNERS};

/// For each face of a chain, a convex lower bound on the cost of the later faces.
#[derive(Debug, Default)]
pub(super) struct ConvexCostToGo {
    /// Each list is one face's cost-to-go, by that face's value. The lists run from the last face to the first.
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

    /// A lower bound on the cost of the faces after `face`, by the value of `face`.
    pub fn after(&self, face: usize) -> &[Piece] {
        &self.bounds[self.bounds.len() - 1 - face]
    }

    /// A lower bound on the cost of the whole chain, from the convex hulls alone.
    pub fn least_in_all(&self) -> f64 {
        curve::least(self.backward.result.iter().copied()) * (1.0 - self.rounding_share())
    }

    /// A lower bound on the cost of the whole chain, given `so_far`, the least cost up to `face`.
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

/// The share by which rounding may have raised a bound on a chain with this number of faces.
pub(super) fn rounding_share(faces: usize) -> f64 {
    COST_TO_GO_ROUNDING * (faces + COST_TO_GO_SPARE_STEPS) as f64
}

/// Sets `out` to the part of the cost `so_far` where that cost plus the cost-to-go `ahead` is at most `ceiling`.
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

    // A piece of `so_far` stays one piece, however many pieces of the cost-to-go it overlaps.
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

/// One step of the backward program, which carries the cost-to-go over one face and the edge before that face.
#[derive(Debug, Default)]
struct BackwardStep {
    /// The step's result, which is the cost-to-go of the previous face, by that face's value.
    result: Buffer<Piece>,
    /// The convex hull of the face's own cost, as corners.
    own_hull: Buffer<Corner>,
    /// The convex hull of the face's own cost, as pieces.
    own_pieces: Buffer<Piece>,
    /// The hull of the face's own cost plus the face's cost-to-go, as pieces.
    total_pieces: Buffer<Piece>,
    /// The corners of `total_pieces`, after thinning.
    total: Buffer<Corner>,
    /// The convex hull of the edge's cost, mirrored because the step goes backward.
    edge_hull: Buffer<Corner>,
    spare: Buffer<Corner>,
}

impl BackwardStep {
    /// Sets `result` from a face's own cost, the edge before the face, and the face's cost-to-go `ahead`. The sum of
    /// `own` and `ahead` is thinned to at most `corners` corners.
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

    /// Thins `total` to at most `corners` corners, and loses least near the value where the face's own cost is lowest.
    fn thin_total(&mut self, corners: usize, monitor: &Monitor) -> Step {
        let centre = self.own_hull.iter().min_by(|a, b| a.y.total_cmp(&b.y)).map_or(0, |corner| corner.x);
        thin(&mut self.total, corners, centre, &mut self.spare, monitor)
    }
}

/// Sets `corners` to those of a convex curve. Each piece after the first is taken to continue from the end of the piece
/// before it.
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
