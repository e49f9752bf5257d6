//! An exact dynamic program for a chain of faces, on whole curves rather than on labels.
//!
//! The least cost up to a face is a piecewise linear function of its value. One step adds an edge: the
//! best way to reach `y` has either the edge at the end of a concave stretch, or the earlier face at the
//! end of one of its pieces. The work depends on the number of pieces, not on the size of the quantities.

use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use std::mem::swap;

/// A chain: face `k` pays `own[k]` on its value, and `edges[k]` on its value less that of face `k - 1`.
/// The face before the first is 0.
#[derive(Debug, Default)]
pub(crate) struct Chain {
    pub own: Jagged<Piece>,
    pub edges: Jagged<Piece>,
    /// The values that each edge may take.
    pub lattices: Buffer<Lattice>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Solved(f64),
    Infeasible,
    /// The curves would need more pieces than were allowed.
    TooBig,
}

#[derive(Debug, Default)]
pub(crate) struct ChainSolver {
    /// The answer: a value for each face.
    pub values: Buffer<i64>,
    /// The pieces that all solves have kept.
    pub pieces: u64,
    /// List `k` is the least cost of the first `k` faces, by the value of the last of them.
    reached: Jagged<Piece>,
    next: Buffer<Piece>,
    offer: Buffer<Piece>,
    spare: Buffer<Piece>,
    queue: Buffer<Piece>,
}

impl ChainSolver {
    /// `prune(k, curve, out)` may set `out` to the part of face `k`'s curve that is worth keeping, and return true.
    pub fn solve(
        &mut self,
        chain: &Chain,
        max_pieces: usize,
        watch: &Watch,
        mut prune: impl FnMut(usize, &[Piece], &mut Buffer<Piece>) -> Step<bool>,
    ) -> Step<Verdict> {
        self.reached.clear();
        self.reached.push(&[Piece::point(0, 0.0)], watch)?;
        for face in 0..chain.own.len() {
            let window = curve::hull(&chain.own[face]);
            if !self.cross_edge(face, &chain.edges[face], chain.lattices[face], window, max_pieces, watch)? {
                return Ok(Verdict::TooBig);
            }
            curve::sum(&self.next, &chain.own[face], &mut self.spare, watch)?;
            let kept = if prune(face, &self.spare, &mut self.next)? { &self.next } else { &self.spare };
            self.pieces += kept.len() as u64;
            if kept.is_empty() {
                return Ok(Verdict::Infeasible);
            } else if self.reached.items.len() + kept.len() > max_pieces {
                return Ok(Verdict::TooBig);
            }
            self.reached.push(kept, watch)?;
        }
        self.trace_back(chain, watch).map(Verdict::Solved)
    }

    /// Sets `next` to the least cost of reaching each value of `window` over the edge, unless that is too big.
    fn cross_edge(
        &mut self,
        face: usize,
        edge: &[Piece],
        lattice: Lattice,
        window: Interval,
        max_pieces: usize,
        watch: &Watch,
    ) -> Step<bool> {
        let Self { reached, next, offer, spare, queue, .. } = self;
        let before = &reached[face];
        let edge = curve::touching(edge, window.minus(curve::hull(before)));
        next.clear();
        for run in curve::concave_stretches(edge) {
            let ends = curve::hull(run);
            for piece in run {
                if lattice != Lattice::ALL {
                    if !stride(before, piece, lattice, window, [offer, spare], max_pieces, watch)? {
                        return Ok(false);
                    }
                    lower_into(next, offer.iter().copied(), spare, watch)?;
                    continue;
                }
                if piece.lo < piece.hi {
                    slide(before, piece, window, offer, queue, watch)?;
                    lower_into(next, offer.iter().copied(), spare, watch)?;
                }
                let is_end = |x: i64| piece.lo == piece.hi || x == ends.lo || x == ends.hi;
                for x in [piece.lo, piece.hi].into_iter().skip(usize::from(piece.lo == piece.hi)).filter(|&x| is_end(x))
                {
                    let (useful, lift) = (curve::touching(before, window.shifted(-x)), piece.at(x));
                    lower_into(next, useful.iter().map(|earlier| earlier.moved(x, lift)), spare, watch)?;
                }
            }
            if next.len() > max_pieces {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn trace_back(&mut self, chain: &Chain, watch: &Watch) -> Step<f64> {
        let faces = chain.own.len();
        let last = self.reached[faces].iter().min_by(|a, b| a.least.total_cmp(&b.least)).copied().unwrap_or_default();
        self.values.reset(faces, last.cheaper_end(), watch)?;
        for face in (1..faces).rev() {
            let (value, mut best) = (self.values[face], (f64::INFINITY, 0));
            self.spare.clear();
            self.spare.extend(chain.edges[face].iter().rev().map(|piece| piece.mirrored().moved(value, 0.0)), watch)?;
            let lattice = chain.lattices[face].negated().shifted(value);
            let before = curve::touching(&self.reached[face], curve::hull(&self.spare));
            curve::overlaps(before, &self.spare, |both, p, q| {
                let both = lattice.narrow(both);
                let x = if p.slope + q.slope < 0.0 { both.hi } else { both.lo };
                if !both.is_empty() && p.at(x) + q.at(x) < best.0 {
                    best = (p.at(x) + q.at(x), x);
                }
            });
            self.values[face - 1] = best.1;
            watch.spend(4 * before.len())?;
        }
        Ok(last.least)
    }
}

#[inline]
fn lower_into(
    curve: &mut Buffer<Piece>,
    offer: impl ExactSizeIterator<Item = Piece>,
    spare: &mut Buffer<Piece>,
    watch: &Watch,
) -> Step {
    let mut offer = offer.peekable();
    let Some(start) = offer.peek().map(|first| first.lo) else { return Ok(()) };
    // An edge with many pieces makes offers further and further right, so most of the curve can stay.
    let untouched = curve.partition_point(|piece| piece.hi < start);
    if untouched == curve.len() {
        return curve.extend(offer, watch);
    }
    curve::lower(&curve[untouched..], offer, spare, watch)?;
    if untouched == 0 {
        swap(curve, spare);
        return Ok(());
    }
    curve.truncate(untouched);
    curve.append(spare, watch)
}

/// Sets `out` to the least cost of taking `line` from the best end of a piece of `before`.
/// Those offers all have the same slope and length, so a queue of the ones that still matter finds it.
fn slide(
    before: &[Piece],
    line: &Piece,
    window: Interval,
    out: &mut Buffer<Piece>,
    queue: &mut Buffer<Piece>,
    watch: &Watch,
) -> Step {
    let before = curve::touching(before, window.minus(line.range()));
    out.clear();
    queue.clear();
    out.reserve(2 * before.len(), watch)?;
    queue.reserve(before.len(), watch)?;
    // Everything left of `done` is written, and the offers before `head` have run out.
    let (mut done, mut head) = (window.lo, 0);
    let mut write = |offer: &Piece, end: i64| {
        let part = Interval::new(done.max(offer.lo), end.min(window.hi));
        if !part.is_empty() {
            out.put(offer.on(part));
            done = part.hi + 1;
        }
    };
    for piece in before {
        let x = if piece.slope < line.slope { piece.hi } else { piece.lo };
        let offer = line.moved(x, piece.at(x));
        while let Some(spent) = queue.get(head).filter(|best| best.hi < offer.lo) {
            write(spent, spent.hi);
            head += 1;
        }
        while let Some(beaten) = queue[head..].last().filter(|last| is_no_dearer(&offer, last)) {
            if queue.len() == head + 1 {
                write(beaten, offer.lo - 1);
            }
            queue.pop();
        }
        queue.put(offer);
    }
    queue[head..].iter().for_each(|offer| write(offer, offer.hi));
    watch.spend(10 * before.len())
}

/// Of two parallel pieces of one length, whether the later lies no higher than the earlier.
#[inline]
fn is_no_dearer(later: &Piece, earlier: &Piece) -> bool {
    later.least <= earlier.least + earlier.slope * (later.lo - earlier.lo) as f64
}

/// Sets `out` to the least cost of taking `line` at its values on `lattice`, by doubling the number of strides.
fn stride(
    before: &[Piece],
    line: &Piece,
    lattice: Lattice,
    window: Interval,
    [out, spare]: [&mut Buffer<Piece>; 2],
    max_pieces: usize,
    watch: &Watch,
) -> Step<bool> {
    let range = lattice.narrow(line.range().meet(window.minus(curve::hull(before))));
    out.clear();
    if range.is_empty() {
        return Ok(true);
    }
    let line = line.on(range);
    out.extend(before.iter().map(|piece| piece.moved(line.cheaper_end(), line.least)), watch)?;
    let mut covered = 0;
    while covered < range.width() && out.len() <= max_pieces {
        let length = (covered + lattice.step).min(range.width() - covered);
        let shift = if line.slope < 0.0 { -length } else { length };
        let useful = Interval::new(window.lo - range.width(), window.hi + range.width());
        let moved = curve::touching(out, useful.shifted(-shift))
            .iter()
            .map(|piece| piece.moved(shift, line.slope * shift as f64));
        curve::lower(out, moved, spare, watch)?;
        swap(out, spare);
        covered += length;
    }
    Ok(out.len() <= max_pieces)
}
