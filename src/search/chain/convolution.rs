//! One step of the dynamic program: the least cost of reaching each value of a face over the edge before that face.
//!
//! To *cross* an edge is to take the min-plus convolution of its cost with `before`, the least cost up to the earlier
//! face. The result is called the *arrivals*. The best way to reach a value has either the edge at the end of a concave
//! stretch, or the earlier face at the end of one of its pieces. The first case gives a shifted *copy* of `before`, and
//! the second a shifted copy of a *line*, which is one piece of the edge's cost. The arrivals are the lower envelope of
//! all those copies.

use super::ChainCosts;
use super::sources::UsefulSources;
use crate::math::{Interval, Lattice, Piece, curve};
use crate::mechanism::Mechanism;
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::size_check::SizeCheck;
use crate::tuning::chain::LEAST_PIECES_TO_SIFT;
use std::mem::swap;

/// Computes min-plus convolutions of a cost so far with an edge's cost, and holds the last result.
#[derive(Debug, Default)]
pub(super) struct Convolution {
    arrivals: LowerEnvelope,
    of_line: LineConvolution,
    sources: UsefulSources,
}

impl Convolution {
    /// The result of the last convolution: the least cost of reaching each value of the later face, without that face's
    /// own cost. The curve may reach beyond the face's window.
    pub fn arrivals(&self) -> &[Piece] {
        &self.arrivals.curve
    }

    /// Sets the arrivals to the convolution of the whole edge before `face` with `before`, the least cost up to the
    /// previous face. The call gives up if a curve would have more than `most_pieces` pieces.
    pub fn cross_edge(
        &mut self,
        chain: &ChainCosts,
        face: usize,
        before: &[Piece],
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let window = curve::hull(&chain.own[face]);
        let lattice = chain.lattices[face];
        let edge = curve::touching(&chain.edges[face], window.minus(curve::hull(before)));

        self.arrivals.curve.clear();
        let has_many_pieces = lattice == Lattice::ALL && edge.len() >= LEAST_PIECES_TO_SIFT;
        if has_many_pieces && monitor.may_use(Mechanism::UsefulSources) {
            self.cross_many_lines(before, edge, window, monitor)?;
            return Ok(SizeCheck::for_size(self.arrivals.curve.len(), most_pieces));
        }
        for stretch in curve::concave_stretches(edge) {
            if lattice == Lattice::ALL {
                self.cross_stretch(before, stretch, window, monitor)?;
            } else {
                for line in stretch {
                    let size_check = self.of_line.in_multiples(before, line, lattice, window, most_pieces, monitor)?;
                    if size_check.is_exceeded() {
                        return Ok(SizeCheck::Exceeded);
                    }
                    self.arrivals.lower_to(self.of_line.curve.iter().copied(), monitor)?;
                }
            }
            if self.arrivals.curve.len() > most_pieces {
                return Ok(SizeCheck::Exceeded);
            }
        }
        Ok(SizeCheck::Within)
    }

    /// Lowers the arrivals to the convolution of `before` with an edge of many pieces. The edge's first piece, which is
    /// usually no order, and the cheapest source give nearly all arrivals. Each other line is then crossed only from
    /// the [sources](super::sources) at which it may do better.
    fn cross_many_lines(&mut self, before: &[Piece], edge: &[Piece], window: Interval, monitor: &Monitor) -> Step {
        let [first, lines @ ..] = edge else { return Ok(()) };
        let mut sources = std::mem::take(&mut self.sources);
        let cheapest = sources.begin(before, lines.last().map_or(0.0, |last| last.slope), monitor)?;
        // A convolution is symmetric, so a source can take the part of a line.
        self.cross_stretch(lines, &[cheapest], window, monitor)?;
        self.cross_stretch(before, &[*first], window, monitor)?;

        let reach = curve::hull(before).plus(curve::hull(lines));
        sources.note_arrivals(&self.arrivals.curve, window.meet(reach), monitor)?;
        for line in lines {
            sources.list(before, line, monitor)?;
            if !sources.pieces.is_empty() {
                self.cross_stretch(&sources.pieces, &[*line], window, monitor)?;
            }
        }
        self.sources = sources;
        Ok(())
    }

    /// The number of pieces that convolutions have merged since the last call, which measures their work.
    pub fn take_merged_count(&mut self) -> usize {
        std::mem::take(&mut self.arrivals.merged_count) + std::mem::take(&mut self.of_line.merged_count)
    }

    /// Sets the arrivals to the convolution of `before` with one line of an edge, which may take any value in its
    /// range. Only the arrivals within `window` are sure to be complete.
    pub fn cross_line(&mut self, before: &[Piece], line: &Piece, window: Interval, monitor: &Monitor) -> Step {
        // If every piece of `before` is a single value, the copies of the line already cover the line's two ends.
        if line.lo < line.hi && before.iter().all(|piece| piece.lo == piece.hi) {
            self.of_line.at_ends_of_pieces(before, line, window, monitor)?;
            swap(&mut self.arrivals.curve, &mut self.of_line.curve);
            return Ok(());
        }
        self.arrivals.curve.clear();
        self.cross_stretch(before, std::slice::from_ref(line), window, monitor)
    }

    /// Sets the arrivals to the convolution of `before` with one line of an edge, which may take only its values on
    /// `lattice`. The call gives up if the result would have more than `most_pieces` pieces.
    pub fn cross_multiples(
        &mut self,
        before: &[Piece],
        line: &Piece,
        lattice: Lattice,
        window: Interval,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let size_check = self.of_line.in_multiples(before, line, lattice, window, most_pieces, monitor)?;
        swap(&mut self.arrivals.curve, &mut self.of_line.curve);
        Ok(size_check)
    }

    /// Lowers the arrivals to the convolution of `before` with one concave stretch of an edge's cost.
    #[inline]
    fn cross_stretch(&mut self, before: &[Piece], stretch: &[Piece], window: Interval, monitor: &Monitor) -> Step {
        let ends = curve::hull(stretch);
        for line in stretch {
            let is_point = line.lo == line.hi;
            if !is_point {
                self.of_line.at_ends_of_pieces(before, line, window, monitor)?;
                self.arrivals.lower_to(self.of_line.curve.iter().copied(), monitor)?;
            }

            let corners = if is_point { &[line.lo][..] } else { &[line.lo, line.hi] };
            for &x in corners.iter().filter(|&&x| is_point || x == ends.lo || x == ends.hi) {
                let useful = curve::touching(before, window.shifted(-x));
                let edge_cost = line.at(x);
                self.arrivals.lower_to(useful.iter().map(|earlier| earlier.moved(x, edge_cost)), monitor)?;
            }
        }
        Ok(())
    }
}

/// The pointwise minimum of the curves that have been added so far.
#[derive(Debug, Default)]
pub(super) struct LowerEnvelope {
    pub curve: Buffer<Piece>,
    /// The number of pieces that have been merged since the caller last reset this count.
    pub merged_count: usize,
    spare: Buffer<Piece>,
}

impl LowerEnvelope {
    /// Lowers the envelope to the curve `copy` wherever that curve is lower, or the envelope has no value.
    #[inline]
    pub fn lower_to(&mut self, copy: impl ExactSizeIterator<Item = Piece>, monitor: &Monitor) -> Step {
        let mut copy = copy.peekable();
        let Some(start) = copy.peek().map(|first| first.lo) else { return Ok(()) };
        // The copies for an edge with many pieces lie further and further right, so most of the envelope can stay.
        let untouched = self.curve.partition_point(|piece| piece.hi < start);
        self.merged_count += self.curve.len() - untouched + copy.len();
        if untouched == self.curve.len() {
            return self.curve.extend(copy, monitor);
        }

        curve::lower(&self.curve[untouched..], copy, &mut self.spare, monitor)?;
        if untouched == 0 {
            swap(&mut self.curve, &mut self.spare);
            return Ok(());
        }
        self.curve.truncate(untouched);
        self.curve.append(&self.spare, monitor)
    }
}

/// Convolves a cost so far with one line of an edge, and holds the result in `curve`.
#[derive(Debug, Default)]
struct LineConvolution {
    curve: Buffer<Piece>,
    /// The copies of the line that may still be lowest somewhere, from left to right.
    queue: Buffer<Piece>,
    /// The next `curve`, while a round of `in_multiples` builds it.
    doubled: Buffer<Piece>,
    /// The number of pieces that `in_multiples` has merged since this count was last reset.
    merged_count: usize,
}

impl LineConvolution {
    /// Sets `curve` to the lower envelope of the copies of `line` that start from the better end of each piece of
    /// `before`. The copies all have the same slope and length, so a monotone queue finds the lowest in one pass.
    fn at_ends_of_pieces(&mut self, before: &[Piece], line: &Piece, window: Interval, monitor: &Monitor) -> Step {
        let Self { curve: out, queue, .. } = self;
        let before = curve::touching(before, window.minus(line.range()));
        out.clear();
        queue.clear();
        out.reserve(2 * before.len(), monitor)?;
        queue.reserve(before.len(), monitor)?;

        let mut first_unwritten = window.lo;
        let mut write_up_to = |copy: &Piece, end: i64| {
            let part = Interval::new(first_unwritten.max(copy.lo), end.min(window.hi));
            if !part.is_empty() {
                out.put(copy.on(part));
                first_unwritten = part.hi + 1;
            }
        };

        // The copies before `head` in the queue have ended, and are already written out.
        let mut head = 0;
        for piece in before {
            let x = if piece.slope < line.slope { piece.hi } else { piece.lo };
            let copy = line.moved(x, piece.at(x));
            while let Some(ended) = queue.get(head).filter(|best| best.hi < copy.lo) {
                write_up_to(ended, ended.hi);
                head += 1;
            }
            while let Some(dominated) = queue[head..].last().filter(|last| is_no_dearer(&copy, last)) {
                if queue.len() == head + 1 {
                    write_up_to(dominated, copy.lo - 1);
                }
                queue.pop();
            }
            queue.put(copy);
        }
        queue[head..].iter().for_each(|copy| write_up_to(copy, copy.hi));
        monitor.spend(10 * before.len())
    }

    /// Sets `curve` to the convolution of `before` with the values of `line` on `lattice`. Each round doubles the
    /// number of the line's values that are covered.
    fn in_multiples(
        &mut self,
        before: &[Piece],
        line: &Piece,
        lattice: Lattice,
        window: Interval,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<SizeCheck> {
        let range = lattice.narrow(line.range().meet(window.minus(curve::hull(before))));
        self.curve.clear();
        if range.is_empty() {
            return Ok(SizeCheck::Within);
        }
        let line = line.on(range);
        self.curve.extend(before.iter().map(|piece| piece.moved(line.cheaper_end(), line.least)), monitor)?;

        // A value within the line's width of the window is still useful, because a later shift can bring it inside.
        let useful = Interval::new(window.lo - range.width(), window.hi + range.width());
        let mut covered = 0;
        while covered < range.width() && self.curve.len() <= most_pieces {
            let length = (covered + lattice.step).min(range.width() - covered);
            let shift = if line.slope < 0.0 { -length } else { length };
            let to_shift = curve::touching(&self.curve, useful.shifted(-shift));
            let shifted = to_shift.iter().map(|piece| piece.moved(shift, line.slope * shift as f64));
            curve::lower(&self.curve, shifted, &mut self.doubled, monitor)?;
            swap(&mut self.curve, &mut self.doubled);
            self.merged_count += self.curve.len();
            covered += length;
        }
        Ok(SizeCheck::for_size(self.curve.len(), most_pieces))
    }
}

/// Whether the later of two parallel pieces of equal length lies no higher than the line of the earlier one.
#[inline]
fn is_no_dearer(later: &Piece, earlier: &Piece) -> bool {
    later.least <= earlier.least + earlier.slope * (later.lo - earlier.lo) as f64
}
