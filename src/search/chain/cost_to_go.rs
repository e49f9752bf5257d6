//! A lower bound on what the rest of a chain will cost, to prune its dynamic program.
//!
//! It is the same program run backward on the convex hulls of the costs, where it is cheap.

use crate::math::convex::{self, Corner};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::chain::program::Chain;

/// Each bound is thinned to this many corners, so that a step takes constant time.
const CORNERS: usize = 20;
/// The rounding error that one step may add, as a share of the values.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

#[derive(Debug, Default)]
pub(crate) struct Outlook {
    /// From the last face to the first: a bound on the cost of the later faces, by this face's value.
    bounds: Jagged<Piece>,
    corners: [Buffer<Corner>; 3],
    spare: [Buffer<Piece>; 2],
    scores: Buffer<f64>,
}

impl Outlook {
    pub fn build(&mut self, chain: &Chain, watch: &Watch) -> Step {
        let ([later, edge, ahead], [own, total]) = (&mut self.corners, &mut self.spare);
        self.bounds.clear();
        for face in (0..chain.own.len()).rev() {
            let window = curve::hull(&chain.own[face]);
            total.clear();
            if face + 1 == chain.own.len() {
                total.push(Piece::line(window, 0.0, |_| 0.0), watch)?;
            } else {
                total.extend(convex::pieces(ahead), watch)?;
            }
            self.bounds.items.extend(curve::within(total, window), watch)?;
            self.bounds.close(watch)?;

            convex::hull(chain.own[face].iter().copied(), later, watch)?;
            let guide = later.iter().min_by(|a, b| a.y.total_cmp(&b.y)).map_or(0, |corner| corner.x);
            own.clear();
            own.extend(convex::pieces(later), watch)?;
            curve::sum(own, &self.bounds[self.bounds.len() - 1], total, watch)?;
            join(total, later, watch)?;
            if later.len() > CORNERS {
                while later.len() > CORNERS {
                    watch.spend(10 * later.len())?;
                    thin(later, guide);
                }
                // Rounding a corner to a whole number may have left a dent.
                ahead.clear();
                ahead.reserve(later.len(), watch)?;
                later.iter().for_each(|&corner| convex::put(ahead, corner));
                std::mem::swap(later, ahead);
            }
            convex::hull(chain.edges[face].iter().rev().map(Piece::mirrored), edge, watch)?;
            convex::convolve(later, edge, ahead, watch)?;
        }
        Ok(())
    }

    fn ahead_of(&self, face: usize) -> &[Piece] {
        &self.bounds[self.bounds.len() - 1 - face]
    }

    /// Sets `out` to the part of a face's curve from which the whole chain could cost `ceiling` or less.
    pub fn keep_under(
        &self,
        face: usize,
        reached: &[Piece],
        ceiling: f64,
        out: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Step {
        let ceiling = ceiling * (1.0 + ROUNDING * (self.bounds.len() + 1000) as f64);
        let ahead = curve::touching(self.ahead_of(face), curve::hull(reached));
        let mut source = None;
        out.clear();
        out.reserve(reached.len(), watch)?;
        curve::overlaps(reached, ahead, |both, p, q| {
            let kept = Piece::line(both, p.slope + q.slope, |x| p.at(x) + q.at(x)).range_under(ceiling);
            match out.last_mut() {
                _ if kept.is_empty() => {}
                Some(last) if source == Some(p.lo) => *last = p.on(Interval::new(last.lo, kept.hi)),
                _ => {
                    source = Some(p.lo);
                    out.put(p.on(kept));
                }
            }
        });
        watch.spend(6 * reached.len())
    }

    /// Sets `out` to the `count` most promising pieces of a face's curve, and returns false if that is all of them.
    pub fn keep_best(
        &mut self,
        face: usize,
        reached: &[Piece],
        count: usize,
        out: &mut Buffer<Piece>,
        watch: &Watch,
    ) -> Step<bool> {
        if reached.len() <= count {
            return Ok(false);
        }
        let (ahead, mut k) = (&self.bounds[self.bounds.len() - 1 - face], 0);
        self.scores.reset(2 * reached.len(), f64::INFINITY, watch)?;
        let (scores, ranked) = self.scores.split_at_mut(reached.len());
        curve::overlaps(reached, ahead, |both, p, q| {
            k += reached[k..].iter().take_while(|piece| piece.lo < p.lo).count();
            scores[k] = scores[k].min(Piece::line(both, p.slope + q.slope, |x| p.at(x) + q.at(x)).least);
        });
        ranked.copy_from_slice(scores);
        let worst = *ranked.select_nth_unstable_by(count - 1, f64::total_cmp).1;
        out.clear();
        out.reserve(2 * count, watch)?;
        reached
            .iter()
            .zip(scores)
            .filter(|(_, score)| **score <= worst)
            .take(2 * count)
            .for_each(|(&piece, _)| out.put(piece));
        watch.spend(10 * reached.len()).map(|()| true)
    }
}

/// The corners of a convex curve. Each piece after the first continues from the end of the one before.
fn join(curve: &[Piece], corners: &mut Buffer<Corner>, watch: &Watch) -> Step {
    corners.clear();
    corners.reserve(curve.len() + 1, watch)?;
    let start = curve.first().filter(|first| first.lo < first.hi).map(|first| (first, first.lo));
    for (piece, x) in start.into_iter().chain(curve.iter().map(|piece| (piece, piece.hi))) {
        convex::put(corners, Corner { x, y: piece.at(x) });
    }
    Ok(())
}

/// Drops one segment by extending its neighbours, which can only lower the function. The one chosen
/// loses least for its distance from `guide`, so the function stays exact near there.
fn thin(corners: &mut Buffer<Corner>, guide: i64) {
    let merged = corners.windows(4).enumerate().map(|(k, four)| {
        let [before, inner, after] = [0, 1, 2].map(|i| four[i].slope_to(four[i + 1]));
        let width = four[2].x - four[1].x;
        let x = four[1].x + (((after - inner) / (after - before) * width as f64) as i64).clamp(0, width);
        let y = (four[1].y + before * (x - four[1].x) as f64).min(four[2].y - after * (four[2].x - x) as f64);
        let loss = four[1].y + inner * (x - four[1].x) as f64 - y;
        // Extending a steep neighbour subtracts large numbers, so allow for their rounding.
        let y = y - ROUNDING * (four[1].y.abs() + four[2].y.abs());
        (loss / (1.0 + (x - guide).abs() as f64).powi(2), k, Corner { x, y })
    });
    let Some((_, k, corner)) = merged.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
    corners[k + 1] = corner;
    corners.copy_within(k + 3.., k + 2);
    corners.pop();
}
