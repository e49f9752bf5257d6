//! A lower bound on what the rest of a chain will cost, to prune its dynamic program.
//!
//! It is the same program run backward on the convex hulls of the costs, where it is cheap.

use super::Chain;
use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::tolerance::{COST_TO_GO_ROUNDING, COST_TO_GO_SPARE_STEPS};
use crate::tuning::search::COST_TO_GO_CORNERS;

#[derive(Debug, Default)]
pub(super) struct CostToGo {
    /// From the last face to the first: a bound on the cost of the later faces, by this face's value.
    bounds: Jagged<Piece>,
    backward: BackwardStep,
    /// By piece of the curve that a beam is pruning: the least that the whole chain could cost through it.
    scores: Buffer<f64>,
    ranked_scores: Buffer<f64>,
}

impl CostToGo {
    pub fn build(&mut self, chain: &Chain, watch: &Watch) -> Step {
        self.bounds.clear();
        for face in (0..chain.faces()).rev() {
            let window = curve::hull(&chain.own[face]);
            if face + 1 == chain.faces() {
                self.bounds.items.push(Piece::line(window, 0.0, |_| 0.0), watch)?;
            } else {
                self.bounds.items.extend(curve::within(&self.backward.result, window), watch)?;
            }
            self.bounds.close(watch)?;

            let ahead = &self.bounds[self.bounds.len() - 1];
            self.backward.take(&chain.own[face], &chain.edges[face], ahead, watch)?;
        }
        Ok(())
    }

    /// The bound on the faces after this one, by its value.
    pub fn after(&self, face: usize) -> &[Piece] {
        &self.bounds[self.bounds.len() - 1 - face]
    }

    /// Sets `out` to the part of a face's cost so far from which the whole chain could cost `ceiling` or less.
    pub fn keep_under(
        &self,
        face: usize,
        so_far: &[Piece],
        ceiling: f64,
        out: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Step {
        let steps = self.bounds.len() + COST_TO_GO_SPARE_STEPS;
        let ceiling = ceiling * (1.0 + COST_TO_GO_ROUNDING * steps as f64);
        let ahead = curve::touching(self.after(face), curve::hull(so_far));
        out.clear();
        out.reserve(so_far.len(), watch)?;

        // A piece stays one piece, however many of the bound's it overlaps.
        let mut start_of_last_kept = None;
        curve::overlaps(so_far, ahead, |both, piece, bound| {
            let kept = total(both, piece, bound).range_under(ceiling);
            match out.last_mut() {
                _ if kept.is_empty() => {}
                Some(last) if start_of_last_kept == Some(piece.lo) => *last = piece.on(Interval::new(last.lo, kept.hi)),
                _ => {
                    start_of_last_kept = Some(piece.lo);
                    out.put(piece.on(kept));
                }
            }
        });
        watch.spend(6 * so_far.len())
    }

    /// Sets `out` to the `count` most promising pieces of a face's cost so far, which has more. Ties may add as many.
    pub fn keep_best(
        &mut self,
        face: usize,
        so_far: &[Piece],
        count: usize,
        out: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Step {
        let ahead = &self.bounds[self.bounds.len() - 1 - face];
        self.scores.reset(so_far.len(), f64::INFINITY, watch)?;
        let scores = &mut self.scores[..];
        let mut index = 0;
        curve::overlaps(so_far, ahead, |both, piece, bound| {
            index += so_far[index..].iter().take_while(|earlier| earlier.lo < piece.lo).count();
            scores[index] = scores[index].min(total(both, piece, bound).least);
        });

        self.ranked_scores.assign(scores, watch)?;
        let (_, &mut worst_kept, _) = self.ranked_scores.select_nth_unstable_by(count - 1, f64::total_cmp);
        let promising = so_far.iter().zip(scores).filter(|(_, score)| **score <= worst_kept);
        out.clear();
        out.reserve(2 * count, watch)?;
        promising.take(2 * count).for_each(|(&piece, _)| out.put(piece));
        watch.spend(10 * so_far.len())
    }
}

/// The sum of two pieces where they overlap.
#[inline]
fn total(both: Interval, a: &Piece, b: &Piece) -> Piece {
    Piece::line(both, a.slope + b.slope, |x| a.at(x) + b.at(x))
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
    fn take(&mut self, own: &[Piece], edge: &[Piece], ahead: &[Piece], watch: &Watch) -> Step {
        convex::hull(own.iter().copied(), &mut self.own_hull, watch)?;
        self.own_pieces.clear();
        self.own_pieces.extend(convex::pieces(&self.own_hull), watch)?;
        curve::sum(&self.own_pieces, ahead, &mut self.total_pieces, watch)?;
        list_corners(&self.total_pieces, &mut self.total, watch)?;
        if self.total.len() > COST_TO_GO_CORNERS {
            self.thin_total(watch)?;
        }

        convex::hull(edge.iter().rev().map(Piece::mirrored), &mut self.edge_hull, watch)?;
        convex::convolve(&self.total, &self.edge_hull, &mut self.spare, watch)?;
        self.result.clear();
        self.result.extend(convex::pieces(&self.spare), watch)
    }

    /// Drops corners, and keeps the function exact near the value that is cheapest for the face itself.
    fn thin_total(&mut self, watch: &Watch) -> Step {
        let focus = self.own_hull.iter().min_by(|a, b| a.y.total_cmp(&b.y)).map_or(0, |corner| corner.x);
        while self.total.len() > COST_TO_GO_CORNERS {
            watch.spend(10 * self.total.len())?;
            drop_a_segment(&mut self.total, focus);
        }

        // Rounding a corner to a whole number may have left a dent.
        self.spare.clear();
        self.spare.reserve(self.total.len(), watch)?;
        self.total.iter().for_each(|&corner| convex::put(&mut self.spare, corner));
        std::mem::swap(&mut self.total, &mut self.spare);
        Ok(())
    }
}

/// The corners of a convex curve. Each piece after the first continues from the end of the one before.
fn list_corners(curve: &[Piece], corners: &mut Buffer<Corner>, watch: &Watch) -> Step {
    corners.clear();
    corners.reserve(curve.len() + 1, watch)?;
    if let Some(first) = curve.first().filter(|first| first.lo < first.hi) {
        convex::put(corners, Corner { x: first.lo, y: first.at(first.lo) });
    }
    for piece in curve {
        convex::put(corners, Corner { x: piece.hi, y: piece.at(piece.hi) });
    }
    Ok(())
}

/// The corner that can replace a segment, where its two neighbours meet when they are extended.
struct Replacement {
    corner: Corner,
    /// How far that lies under the segment.
    loss: f64,
}

impl Replacement {
    /// For the middle one of the three segments between four corners.
    #[inline]
    fn of(corners: &[Corner]) -> Self {
        let left = corners[1];
        let right = corners[2];
        let before = corners[0].slope_to(left);
        let inner = left.slope_to(right);
        let after = right.slope_to(corners[3]);

        let width = right.x - left.x;
        let x = left.x + (((after - inner) / (after - before) * width as f64) as i64).clamp(0, width);
        let y = (left.y + before * (x - left.x) as f64).min(right.y - after * (right.x - x) as f64);
        let loss = left.y + inner * (x - left.x) as f64 - y;

        // Extending a steep neighbour subtracts large numbers, so allow for their rounding.
        let y = y - COST_TO_GO_ROUNDING * (left.y.abs() + right.y.abs());
        Self { corner: Corner { x, y }, loss }
    }
}

/// Replaces the segment that loses least for its distance from `focus`. That can only lower the function.
fn drop_a_segment(corners: &mut Buffer<Corner>, focus: i64) {
    let harm = |four: &[Corner]| {
        let Replacement { corner, loss } = Replacement::of(four);
        loss / (1.0 + (corner.x - focus).abs() as f64).powi(2)
    };
    let least_harmful = corners.windows(4).map(harm).enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
    let Some((first, _)) = least_harmful else { return };

    corners[first + 1] = Replacement::of(&corners[first..first + 4]).corner;
    corners.copy_within(first + 3.., first + 2);
    corners.pop();
}
