//! Cuts labels into buckets: labels that stand for many values, where exact labels would be too many.
//!
//! A bucket's size is a power of two, and is given as the exponent, in *bits*. Buckets end at multiples of their size,
//! so those of neighbouring faces line up. If they overlapped in part, a row's values could move up from one bucket to
//! the next without paying for an order.

use super::affordable;
use crate::faces::{ByFace, FaceId, ListsByFace, Problem};
use crate::math::{Interval, count_leading};
use crate::runtime::{Monitor, Step};
use crate::search::node::Node;
use crate::tuning::search::BUCKET_SHARE_PER_ORDER;

/// The size, in bits, that leaves a label uncut. No window is wider than this size.
pub(super) const WHOLE: u32 = 62;

/// A bucket that is about to be cut from a label, and whose size has yet to be chosen.
#[derive(Clone, Copy)]
pub(super) struct NextBucket {
    pub face: FaceId,
    /// The position of the label among the labels of all faces.
    pub label: usize,
    /// The bucket's lowest value.
    pub start: i64,
}

/// The sizes of a node's first buckets.
pub(super) enum FirstSizes<'a> {
    /// All buckets have one size.
    Even { bits: u32 },
    /// Buckets are small near the centre, and grow with their distance from it. This pays because windows grow with the
    /// horizon, while good flows stay within a few orders of the centre.
    Widening {
        centre: &'a ByFace<i64>,
        /// The size of the buckets nearest to the centre.
        least_bits: u32,
        /// The number of the smallest buckets that span a mean order. Further out, a bucket's width is about its
        /// distance from the centre divided by this number.
        per_order: i64,
    },
}

impl<'a> FirstSizes<'a> {
    /// Chooses sizes that give the node about `count` buckets in all. `centre` has a value for each face.
    pub fn new(problem: &Problem, node: &Node, centre: &'a ByFace<i64>, count: usize, monitor: &Monitor) -> Self {
        let per_order = (count / problem.faces() / BUCKET_SHARE_PER_ORDER).max(1) as i64;
        let bits = even_bits(problem, node, affordable(count, monitor));
        let least_bits = ((mean_order(problem, centre) / per_order as f64) as i64 | 1).ilog2();
        // The relaxation may order next to nothing, which says nothing about the size of real orders. The smallest
        // buckets are therefore at most as many times narrower than even ones as there are faces.
        let least_bits = least_bits.max(bits.saturating_sub(problem.faces().ilog2()));
        // Widening buckets can be a few times as many as even ones, so they need spare memory.
        let fits = affordable(4 * count, monitor) == 4 * count;
        if fits && bits > least_bits + 1 {
            Self::Widening { centre, least_bits, per_order }
        } else {
            Self::Even { bits }
        }
    }

    #[inline]
    pub fn bits(&self, bucket: NextBucket) -> u32 {
        match *self {
            Self::Even { bits } => bits,
            Self::Widening { centre, least_bits, per_order } => {
                let distance = (bucket.start - centre[bucket.face]).abs();
                least_bits.max(((distance / per_order) | 1).ilog2())
            }
        }
    }
}

/// The mean order at these values, where an order is the flow between two faces that follow each other in a row.
fn mean_order(problem: &Problem, values: &ByFace<i64>) -> f64 {
    let pairs = (0..problem.chains.len()).flat_map(|chain| problem.chains[chain].windows(2));
    let total: f64 = pairs.map(|pair| values[pair[1]].abs_diff(values[pair[0]]) as f64).sum();
    total / problem.faces() as f64
}

/// The least size, in bits, at which the node's windows split into at most about `count` buckets.
fn even_bits(problem: &Problem, node: &Node, count: usize) -> u32 {
    let buckets_of = |face: FaceId, bits: u32| {
        let step = problem.lattice_of(face).step;
        (node.window(problem, face).width() >> bits.max(step.ilog2())) as usize + 1
    };
    let buckets = |bits: u32| problem.face_ids().map(|face| buckets_of(face, bits)).fold(0, usize::saturating_add);
    count_leading(WHOLE as usize, |bits| buckets(bits as u32) > count) as u32
}

/// The size, in bits, that splits a bucket in about four.
pub(super) fn quarter_bits(bucket: Interval) -> u32 {
    (bucket.width() | 1).ilog2().saturating_sub(1)
}

/// Sets `out` to the node's labels, each split into buckets of the sizes that `bits_of` gives them.
pub(super) fn split(
    problem: &Problem,
    node: &Node,
    bits_of: impl Fn(NextBucket) -> u32,
    out: &mut ListsByFace<Interval>,
    monitor: &Monitor,
) -> Step {
    out.clear();
    for face in problem.face_ids() {
        let lattice = problem.lattice_of(face);
        for label in node.labels.span(face) {
            let mut rest = lattice.narrow(node.labels.items[label]);
            while !rest.is_empty() {
                let bits = bits_of(NextBucket { face, label, start: rest.lo });
                let end = if bits < WHOLE { rest.hi.min(rest.lo | ((1 << bits) - 1)) } else { rest.hi };
                out.items.push(lattice.narrow(Interval::new(rest.lo, end)), monitor)?;
                rest = lattice.narrow(Interval::new(end + 1, rest.hi));
                monitor.spend(4)?;
            }
        }
        out.close(monitor)?;
    }
    Ok(())
}
