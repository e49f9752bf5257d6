//! Buckets: labels that stand for many values, where exact ones would be too many.
//!
//! They are aligned to powers of two, so that a row cannot creep from one to the next for free. A size is given
//! as that power, in *bits*.

use super::affordable;
use crate::faces::{ByFace, FaceId, ListsByFace, Problem};
use crate::math::{Interval, count_leading};
use crate::runtime::{Monitor, Step};
use crate::search::node::Node;
use crate::tuning::search::BUCKET_SHARE_PER_ORDER;

/// No window is wider than this, so it leaves a label in one piece.
pub(super) const WHOLE: u32 = 62;

/// A bucket that is about to be cut from a label.
#[derive(Clone, Copy)]
pub(super) struct NextBucket {
    pub face: FaceId,
    /// Counted over all faces.
    pub label: usize,
    /// Its lowest value.
    pub start: i64,
}

/// The sizes of a node's first buckets.
pub(super) enum FirstSizes<'a> {
    Even {
        bits: u32,
    },
    /// Windows grow with the horizon, while good flows stay within a few orders of the centre. So the buckets are
    /// small there, and grow with their distance from it.
    Widening {
        centre: &'a ByFace<i64>,
        least_bits: u32,
        per_order: i64,
    },
}

impl<'a> FirstSizes<'a> {
    /// For about `count` buckets. `centre` has a value for each face.
    pub fn new(problem: &Problem, node: &Node, centre: &'a ByFace<i64>, count: usize, monitor: &Monitor) -> Self {
        let per_order = (count / problem.faces() / BUCKET_SHARE_PER_ORDER).max(1) as i64;
        let bits = even_bits(problem, node, affordable(count, monitor));
        let least_bits = ((mean_order(problem, centre) / per_order as f64) as i64 | 1).ilog2();
        // The relaxation may have next to no orders, which says nothing of their size.
        let least_bits = least_bits.max(bits.saturating_sub(problem.faces().ilog2()));
        // Widening buckets can be a few times more than even ones.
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

/// The mean flow between two faces that follow each other in a row.
fn mean_order(problem: &Problem, values: &ByFace<i64>) -> f64 {
    let pairs = (0..problem.chains.len()).flat_map(|chain| problem.chains[chain].windows(2));
    let total: f64 = pairs.map(|pair| values[pair[1]].abs_diff(values[pair[0]]) as f64).sum();
    total / problem.faces() as f64
}

/// The least size at which the windows split into at most about `count` buckets.
fn even_bits(problem: &Problem, node: &Node, count: usize) -> u32 {
    let buckets_of = |face: FaceId, bits: u32| {
        let step = problem.lattice_of(face).step;
        (node.window(problem, face).width() >> bits.max(step.ilog2())) as usize + 1
    };
    let buckets = |bits: u32| problem.face_ids().map(|face| buckets_of(face, bits)).fold(0, usize::saturating_add);
    count_leading(WHOLE as usize, |bits| buckets(bits as u32) > count) as u32
}

/// The size that splits a bucket in about four.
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
