//! One step of the dynamic program: the least cost of reaching each value of a face over the edge before it.
//!
//! This is a min-plus convolution of two curves. The best way to reach a value has either the edge at the end of a
//! concave stretch, or the earlier face at the end of one of its pieces. Each such way is an *offer*, and the result
//! is the lowest of them.

use super::ChainCosts;
use crate::math::{Interval, Lattice, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::budget::Budget;
use std::mem::swap;

#[derive(Debug, Default)]
pub(super) struct Convolution {
    arrivals: LowerEnvelope,
    of_line: LineConvolution,
}

impl Convolution {
    /// The result of the last crossing. It may reach beyond the face's window.
    pub fn arrivals(&self) -> &[Piece] {
        &self.arrivals.curve
    }

    /// `before` is the least cost up to the previous face, by its value.
    pub fn cross_edge(
        &mut self,
        chain: &ChainCosts,
        face: usize,
        before: &[Piece],
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let window = curve::hull(&chain.own[face]);
        let lattice = chain.lattices[face];
        let edge = curve::touching(&chain.edges[face], window.minus(curve::hull(before)));

        self.arrivals.curve.clear();
        for stretch in curve::concave_stretches(edge) {
            if lattice == Lattice::ALL {
                self.cross_stretch(before, stretch, window, monitor)?;
            } else {
                for line in stretch {
                    if self.of_line.in_multiples(before, line, lattice, window, most_pieces, monitor)?.is_exceeded() {
                        return Ok(Budget::Exceeded);
                    }
                    self.arrivals.lower_to(self.of_line.curve.iter().copied(), monitor)?;
                }
            }
            if self.arrivals.curve.len() > most_pieces {
                return Ok(Budget::Exceeded);
            }
        }
        Ok(Budget::Kept)
    }

    /// Crosses one line of an edge, at any of its values.
    pub fn cross_line(&mut self, before: &[Piece], line: &Piece, window: Interval, monitor: &Monitor) -> Step {
        // From single values, the line's own ends add nothing.
        if line.lo < line.hi && before.iter().all(|piece| piece.lo == piece.hi) {
            self.of_line.at_ends_of_pieces(before, line, window, monitor)?;
            swap(&mut self.arrivals.curve, &mut self.of_line.curve);
            return Ok(());
        }
        self.arrivals.curve.clear();
        self.cross_stretch(before, std::slice::from_ref(line), window, monitor)
    }

    /// Crosses one line of an edge, at its values on a lattice.
    pub fn cross_multiples(
        &mut self,
        before: &[Piece],
        line: &Piece,
        lattice: Lattice,
        window: Interval,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let budget = self.of_line.in_multiples(before, line, lattice, window, most_pieces, monitor)?;
        swap(&mut self.arrivals.curve, &mut self.of_line.curve);
        Ok(budget)
    }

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

/// The lowest of the offers so far.
#[derive(Debug, Default)]
pub(super) struct LowerEnvelope {
    pub curve: Buffer<Piece>,
    spare: Buffer<Piece>,
}

impl LowerEnvelope {
    #[inline]
    pub fn lower_to(&mut self, copy: impl ExactSizeIterator<Item = Piece>, monitor: &Monitor) -> Step {
        let mut copy = copy.peekable();
        let Some(start) = copy.peek().map(|first| first.lo) else { return Ok(()) };
        // An edge with many pieces makes offers further and further right, so most of the curve can stay.
        let untouched = self.curve.partition_point(|piece| piece.hi < start);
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

/// The lowest of the offers that use one line of the edge.
#[derive(Debug, Default)]
struct LineConvolution {
    curve: Buffer<Piece>,
    queue: Buffer<Piece>,
    doubled: Buffer<Piece>,
}

impl LineConvolution {
    /// Takes `line` from the best end of each piece of `before`.
    /// Those offers all have the same slope and length, so a queue of the ones that still matter finds the lowest.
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

        // The offers before `head` have run out.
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

    /// Takes `line` at each of its values on `lattice`. Each round doubles the number of those that are covered.
    fn in_multiples(
        &mut self,
        before: &[Piece],
        line: &Piece,
        lattice: Lattice,
        window: Interval,
        most_pieces: usize,
        monitor: &Monitor,
    ) -> Step<Budget> {
        let range = lattice.narrow(line.range().meet(window.minus(curve::hull(before))));
        self.curve.clear();
        if range.is_empty() {
            return Ok(Budget::Kept);
        }
        let line = line.on(range);
        self.curve.extend(before.iter().map(|piece| piece.moved(line.cheaper_end(), line.least)), monitor)?;

        // A later shift can still bring these values into the window.
        let useful = Interval::new(window.lo - range.width(), window.hi + range.width());
        let mut covered = 0;
        while covered < range.width() && self.curve.len() <= most_pieces {
            let length = (covered + lattice.step).min(range.width() - covered);
            let shift = if line.slope < 0.0 { -length } else { length };
            let to_shift = curve::touching(&self.curve, useful.shifted(-shift));
            let shifted = to_shift.iter().map(|piece| piece.moved(shift, line.slope * shift as f64));
            curve::lower(&self.curve, shifted, &mut self.doubled, monitor)?;
            swap(&mut self.curve, &mut self.doubled);
            covered += length;
        }
        Ok(Budget::for_size(self.curve.len(), most_pieces))
    }
}

/// Of two parallel pieces of one length, whether the later lies no higher than the earlier.
#[inline]
fn is_no_dearer(later: &Piece, earlier: &Piece) -> bool {
    later.least <= earlier.least + earlier.slope * (later.lo - earlier.lo) as f64
}
