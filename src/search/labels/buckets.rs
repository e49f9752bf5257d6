//! Buckets: labels that stand for many values, where exact ones would be too many.
//!
//! They are aligned to powers of two, so that a row cannot creep from one to the next for free. A size is given
//! as that power, in *bits*.

use crate::faces::Problem;
use crate::math::{Interval, count_leading};
use crate::runtime::{Jagged, Step, Watch};
use crate::search::node::Node;

/// No window is wider than this, so it leaves a label in one piece.
pub(super) const WHOLE: u32 = 62;

/// The least size at which the windows split into at most about `count` buckets.
pub(super) fn even_bits(problem: &Problem, node: &Node, count: usize) -> u32 {
    let buckets_of = |face: usize, bits: u32| {
        let step = problem.terms[problem.own_term(face)].lattice.step;
        (node.window(problem, face).width() >> bits.max(step.ilog2())) as usize + 1
    };
    let buckets = |bits: u32| (0..problem.faces()).map(|face| buckets_of(face, bits)).fold(0, usize::saturating_add);
    count_leading(WHOLE as usize, |bits| buckets(bits as u32) > count) as u32
}

/// The size that splits a bucket in about four.
pub(super) fn quarter_bits(bucket: Interval) -> u32 {
    (bucket.width() | 1).ilog2().saturating_sub(1)
}

/// Sets `out` to the node's labels, each split into buckets of the size that `bits_of` gives it.
pub(super) fn split(
    problem: &Problem,
    node: &Node,
    bits_of: impl Fn(usize) -> u32,
    out: &mut Jagged<Interval>,
    watch: &Watch,
) -> Step {
    out.clear();
    for face in 0..problem.faces() {
        let lattice = problem.terms[problem.own_term(face)].lattice;
        for label in node.labels.span(face) {
            let bits = bits_of(label);
            let mut rest = lattice.narrow(node.labels.items[label]);
            while !rest.is_empty() {
                let end = if bits < WHOLE { rest.hi.min(rest.lo | ((1 << bits) - 1)) } else { rest.hi };
                out.items.push(lattice.narrow(Interval::new(rest.lo, end)), watch)?;
                rest = lattice.narrow(Interval::new(end + 1, rest.hi));
                watch.spend(4)?;
            }
        }
        out.close(watch)?;
    }
    Ok(())
}
