//! Narrows what each term can take: by bound propagation between the terms' ranges, and by reduced-cost fixing.
//!
//! This file also moves a set of face values into ranges that have been propagated.

use super::node::NodeState;
use crate::faces::{ByFace, ByTerm, FaceId, ListsByTerm, Problem, TermId};
use crate::math::{Interval, Piece, alternating, curve};
use crate::runtime::{Id, Monitor, Step};
use crate::tuning::search::CAREFUL_PASSES;

/// Narrows the ranges of all terms by each other until none changes. The windows' lowest values then satisfy every
/// edge's range. The first few passes also narrow each range to its lattice, and to the values that have a cost. The
/// result is `Closed` if the ranges hold no flow.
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
    // The ranges are difference constraints, and only a negative cycle keeps them changing after a pass for each face.
    Ok(NodeState::Closed)
}

/// Sets `out` to the costs within their ranges, without the values that cost more than `ceiling`.
///
/// No term's cost is negative, so a flow whose terms sum to at most `ceiling` uses none of the removed values. On
/// reduced costs, with the gap as the ceiling, this is reduced-cost fixing.
pub(super) fn remove_values_above(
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

/// Moves `values` into their windows, and then lowers them as little as it takes to satisfy every edge's range. The
/// ranges must have been propagated.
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
