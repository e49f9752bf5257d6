//! Narrows the range of each term, by the ranges around it and by what it may cost.

use super::node::NodeState;
use crate::faces::{ByFace, ByTerm, FaceId, ListsByTerm, Problem, TermId};
use crate::math::{Interval, Piece, alternating, curve};
use crate::runtime::{Id, Monitor, Step};
use crate::tuning::search::CAREFUL_PASSES;

/// Narrows the windows until their lowest values satisfy every edge's range.
pub(super) fn propagate(
    problem: &Problem,
    costs: &ListsByTerm<Piece>,
    ranges: &mut ByTerm<Interval>,
    monitor: &Monitor,
) -> Step<NodeState> {
    for pass in 0..CAREFUL_PASSES + problem.faces() + 1 {
        let mut has_changed = false;
        for index in alternating(pass, ranges.len()).map(TermId::new) {
            let term = problem.terms[index];
            let from = problem.own_term(term.from);
            let to = problem.own_term(term.to);

            let before = ranges[index];
            let mut range = before.meet(ranges[to].minus(ranges[from]));
            if pass < CAREFUL_PASSES {
                let priced = curve::hull(curve::touching(&costs[index], range));
                range = term.lattice.narrow(range.meet(priced));
            }
            if range.is_empty() {
                return Ok(NodeState::Closed);
            }
            ranges[index] = range;

            if term.from == FaceId::OUTER {
                has_changed |= range != before;
            } else {
                let from_window = ranges[from].meet(ranges[to].minus(range));
                let to_window = ranges[to].meet(ranges[from].plus(range));
                has_changed |= from_window != ranges[from] || to_window != ranges[to];
                ranges[from] = from_window;
                ranges[to] = to_window;
            }
            monitor.spend(12)?;
        }
        if !has_changed {
            return Ok(NodeState::Open);
        }
    }
    // Only a negative cycle outlasts one pass for each face.
    Ok(NodeState::Closed)
}

/// Sets `out` to the costs within their ranges, without the values that cost more than `ceiling`.
pub(super) fn keep_affordable(
    costs: &ListsByTerm<Piece>,
    ranges: &ByTerm<Interval>,
    ceiling: f64,
    out: &mut ListsByTerm<Piece>,
    monitor: &Monitor,
) -> Step {
    out.clear();
    out.items.reserve(costs.items.len(), monitor)?;
    for (term, &range) in ranges.enumerated() {
        for piece in curve::within(&costs[term], range) {
            let kept = piece.range_under(ceiling);
            if !kept.is_empty() {
                out.items.push(piece.on(kept), monitor)?;
            }
            monitor.spend(10)?;
        }
        out.close(monitor)?;
    }
    Ok(())
}

/// Lowers `values` as little as it takes to satisfy `ranges`, which must have been propagated.
pub(super) fn project(
    problem: &Problem,
    ranges: &ByTerm<Interval>,
    values: &mut ByFace<i64>,
    monitor: &Monitor,
) -> Step {
    for (face, value) in values.enumerated_mut() {
        let window = ranges[problem.own_term(face)];
        *value = window.lo.max(window.hi.min(*value));
    }
    for pass in 0.. {
        let mut has_changed = false;
        for index in alternating(pass, ranges.len()).map(TermId::new) {
            let term = problem.terms[index];
            let range = ranges[index];
            let value = term.value(values);
            values[term.to] -= (value - range.hi).max(0);
            values[term.from] -= (range.lo - value).max(0);
            has_changed |= !range.contains(value);
        }
        monitor.spend(4 * ranges.len())?;
        if !has_changed {
            break;
        }
    }
    Ok(())
}
