//! The kernel's loops, each written once for vectors of any width. They are documented where `mod.rs` lists them.
//!
//! Everything here must be inlined into an entry point that enables the vector instructions, so there are no closures.
//! Each loop first cuts its slices to one length, which lets the compiler drop the bounds checks.

#![allow(unused_assignments, reason = "a running minimum is not read after the last, short vector")]

use super::TargetLine;

const INFINITY: f64 = f64::INFINITY;

/// The operations of one instruction set on vectors of `f64`. A slice may be shorter than a vector: a load then fills
/// the spare lanes with `fill`, and a store drops them.
pub(crate) trait Lanes: Copy {
    type Vector: Copy;
    /// The number of lanes in a vector.
    const WIDTH: usize;

    fn splat(self, value: f64) -> Self::Vector;
    fn load(self, values: &[f64], fill: f64) -> Self::Vector;
    fn store(self, out: &mut [f64], vector: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Returns two vectors: each lane's minimum with the lanes before it, and the minimum of all lanes in every lane.
    fn scan_up(self, vector: Self::Vector) -> [Self::Vector; 2];
    /// Returns two vectors: each lane's minimum with the lanes after it, and the minimum of all lanes in every lane.
    fn scan_down(self, vector: Self::Vector) -> [Self::Vector; 2];
    /// Returns `vector` where `a < b` and infinity elsewhere, and the number of lanes that were kept.
    fn keep_below(self, vector: Self::Vector, a: Self::Vector, b: Self::Vector) -> (Self::Vector, usize);
    /// Returns `vector` where `from < to`, and infinity elsewhere.
    fn keep_nonempty(self, vector: Self::Vector, from: &[u32], to: &[u32]) -> Self::Vector;
    /// Returns `table[rank - first]` for each of the ranks, which must not decrease. A lane whose index is outside the
    /// table may hold anything.
    fn look_up(self, table: &[f64], ranks: &[u32], first: u32) -> Self::Vector;
}

/// The portable instruction set, whose vectors have one lane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar;

#[rustfmt::skip]
impl Lanes for Scalar {
    type Vector = f64;
    const WIDTH: usize = 1;

    #[inline(always)] fn splat(self, value: f64) -> f64 { value }
    #[inline(always)] fn load(self, values: &[f64], _fill: f64) -> f64 { values[0] }
    #[inline(always)] fn store(self, out: &mut [f64], vector: f64) { out[0] = vector }
    #[inline(always)] fn add(self, a: f64, b: f64) -> f64 { a + b }
    #[inline(always)] fn sub(self, a: f64, b: f64) -> f64 { a - b }
    #[inline(always)] fn mul(self, a: f64, b: f64) -> f64 { a * b }
    #[inline(always)] fn min(self, a: f64, b: f64) -> f64 { if a < b { a } else { b } }
    #[inline(always)] fn scan_up(self, vector: f64) -> [f64; 2] { [vector; 2] }
    #[inline(always)] fn scan_down(self, vector: f64) -> [f64; 2] { [vector; 2] }

    #[inline(always)]
    fn keep_below(self, vector: f64, a: f64, b: f64) -> (f64, usize) {
        (if a < b { vector } else { INFINITY }, usize::from(a < b))
    }

    #[inline(always)]
    fn keep_nonempty(self, vector: f64, from: &[u32], to: &[u32]) -> f64 {
        std::hint::select_unpredictable(from[0] < to[0], vector, INFINITY)
    }

    #[inline(always)]
    fn look_up(self, table: &[f64], ranks: &[u32], first: u32) -> f64 {
        *table.get(ranks[0].wrapping_sub(first) as usize).unwrap_or(&INFINITY)
    }
}

/// Runs the body once for each vector's worth of `0..$count`, with `$part` as its range. The last range may be short.
macro_rules! by_vectors {
    ($lanes:ty, $count:expr, $part:ident => $body:block) => {{
        let count: usize = $count;
        let mut start = 0;
        while count - start >= <$lanes>::WIDTH {
            let $part = start..start + <$lanes>::WIDTH;
            $body
            start += <$lanes>::WIDTH;
        }
        if start < count {
            let $part = start..count;
            $body
        }
    }};
}

#[inline(always)]
pub(super) fn prefix_minima<L: Lanes>(l: L, table: &mut [f64], values: &[f64], slope: f64, positions: &[f64]) {
    let values = &values[..table.len()];
    let positions = &positions[..table.len()];
    let slope = l.splat(slope);

    let mut least = l.splat(INFINITY);
    by_vectors!(L, table.len(), part => {
        let tilt = l.mul(slope, l.load(&positions[part.clone()], 0.0));
        let [scanned, all] = l.scan_up(l.sub(l.load(&values[part.clone()], INFINITY), tilt));
        l.store(&mut table[part], l.min(scanned, least));
        least = l.min(all, least);
    });
}

#[inline(always)]
pub(super) fn suffix_minima<L: Lanes>(l: L, table: &mut [f64], values: &[f64], slope: f64, positions: &[f64]) {
    let count = table.len();
    let values = &values[..count];
    let positions = &positions[..count];
    let slope = l.splat(slope);

    let mut least = l.splat(INFINITY);
    by_vectors!(L, count, from_end => {
        let part = count - from_end.end..count - from_end.start;
        let tilt = l.mul(slope, l.load(&positions[part.clone()], 0.0));
        let [scanned, all] = l.scan_down(l.sub(l.load(&values[part.clone()], INFINITY), tilt));
        l.store(&mut table[part], l.min(scanned, least));
        least = l.min(all, least);
    });
}

#[inline(always)]
pub(super) fn take<L: Lanes>(l: L, out: &mut [f64], table: &[f64], ranks: &[u32], first: u32, line: TargetLine) {
    let ranks = &ranks[..out.len()];
    let positions = &line.positions[..out.len()];
    let base = l.splat(line.base);
    let slope = l.splat(line.slope);

    by_vectors!(L, out.len(), part => {
        let height = l.add(base, l.mul(slope, l.load(&positions[part.clone()], 0.0)));
        let offer = l.add(l.look_up(table, &ranks[part.clone()], first), height);
        let least = l.min(offer, l.load(&out[part.clone()], 0.0));
        l.store(&mut out[part], least);
    });
}

#[inline(always)]
pub(super) fn take_first<L: Lanes>(l: L, out: &mut [f64], values: &[f64], from: &[u32], to: &[u32], base: f64) {
    take_end(l, out, values, [from, to], from, 0, base);
}

#[inline(always)]
pub(super) fn take_last<L: Lanes>(l: L, out: &mut [f64], values: &[f64], from: &[u32], to: &[u32], base: f64) {
    take_end(l, out, values, [from, to], to, 1, base);
}

/// Lowers `out[j]` to `values[ranks[j] - first] + base` where `from[j] < to[j]`.
#[inline(always)]
fn take_end<L: Lanes>(
    l: L,
    out: &mut [f64],
    values: &[f64],
    [from, to]: [&[u32]; 2],
    ranks: &[u32],
    first: u32,
    base: f64,
) {
    let from = &from[..out.len()];
    let to = &to[..out.len()];
    let ranks = &ranks[..out.len()];
    let base = l.splat(base);

    by_vectors!(L, out.len(), part => {
        let offer = l.add(l.look_up(values, &ranks[part.clone()], first), base);
        let offer = l.keep_nonempty(offer, &from[part.clone()], &to[part.clone()]);
        let least = l.min(offer, l.load(&out[part.clone()], 0.0));
        l.store(&mut out[part], least);
    });
}

#[inline(always)]
pub(super) fn sum<L: Lanes>(l: L, beliefs: &mut [f64], costs: &[f64], messages: &[f64]) -> f64 {
    let count = beliefs.len();
    let costs = &costs[..count];

    let mut least = l.splat(INFINITY);
    by_vectors!(L, count, part => {
        let mut belief = l.load(&costs[part.clone()], INFINITY);
        let mut lists = messages;
        while let Some((list, rest)) = lists.split_at_checked(count) {
            belief = l.add(belief, l.load(&list[part.clone()], 0.0));
            lists = rest;
        }
        l.store(&mut beliefs[part], belief);
        least = l.min(belief, least);
    });

    let [_, in_every_lane] = l.scan_up(least);
    let mut least = [0.0];
    l.store(&mut least, in_every_lane);
    least[0]
}

#[inline(always)]
pub(super) fn deposit<L: Lanes>(
    l: L,
    messages: &mut [f64],
    weights: &[f64],
    costs: &mut [f64],
    beliefs: &[f64],
    least: f64,
    limit: f64,
) -> usize {
    let count = beliefs.len();
    let costs = &mut costs[..count];
    let least = l.splat(least);
    let limit = l.splat(limit);

    let mut alive = 0;
    by_vectors!(L, count, part => {
        let belief = l.load(&beliefs[part.clone()], INFINITY);
        let (cost, kept) = l.keep_below(l.load(&costs[part.clone()], 0.0), belief, limit);
        l.store(&mut costs[part.clone()], cost);
        alive += kept;

        let remainder = l.sub(belief, least);
        for (list, &weight) in weights.iter().enumerate() {
            let messages = &mut messages[list * count..][part.clone()];
            let deposit = l.sub(l.mul(l.splat(weight), remainder), l.load(messages, 0.0));
            let (deposit, _) = l.keep_below(deposit, belief, limit);
            l.store(messages, deposit);
        }
    });
    alive
}

#[inline(always)]
pub(super) fn extrapolate<L: Lanes>(l: L, messages: &mut [f64], previous: &mut [f64], momentum: f64) {
    let previous = &mut previous[..messages.len()];
    let momentum = l.splat(momentum);

    by_vectors!(L, messages.len(), part => {
        let message = l.load(&messages[part.clone()], 0.0);
        let change = l.sub(message, l.load(&previous[part.clone()], 0.0));
        let (moved, _) = l.keep_below(l.add(message, l.mul(momentum, change)), message, l.splat(INFINITY));
        l.store(&mut messages[part.clone()], moved);
        l.store(&mut previous[part], message);
    });
}
