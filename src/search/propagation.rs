//! Narrows the range of each term, by the ranges around it and by what it may cost.

use crate::faces::{OUTER, Problem};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Jagged, Step, Watch};

/// Gaps in a cost and order multiples can narrow a range a little at a time, so only the first sweeps heed them.
const CAREFUL_SWEEPS: usize = 4;

/// Narrows the windows until their lowest values satisfy every edge's range. Returns false if none do.
pub(super) fn propagate(
    problem: &Problem,
    costs: &Jagged<Piece>,
    ranges: &mut [Interval],
    watch: &Watch,
) -> Step<bool> {
    let count = ranges.len();
    for sweep in 0..CAREFUL_SWEEPS + problem.faces() + 1 {
        let mut changed = false;
        for k in (0..count).map(|step| if sweep % 2 == 0 { step } else { count - 1 - step }) {
            let (term, before) = (problem.terms[k], ranges[k]);
            let [from, to] = [term.from, term.to].map(|face| problem.own_term(face as usize));
            let mut range = before.meet(ranges[to].minus(ranges[from]));
            if sweep < CAREFUL_SWEEPS {
                range = term.lattice.narrow(range.meet(curve::hull(curve::touching(&costs[k], range))));
            }
            if range.is_empty() {
                return Ok(false);
            }
            ranges[k] = range;
            if term.from == OUTER {
                changed |= range != before;
            } else {
                let windows = [ranges[from].meet(ranges[to].minus(range)), ranges[to].meet(ranges[from].plus(range))];
                changed |= windows != [ranges[from], ranges[to]];
                [ranges[from], ranges[to]] = windows;
            }
            watch.spend(12)?;
        }
        if !changed {
            return Ok(true);
        }
    }
    // Only a negative cycle outlasts one sweep for each face.
    Ok(false)
}

/// Sets `out` to the costs within their ranges, without the values that cost more than `ceiling`.
pub(super) fn keep_affordable(
    costs: &Jagged<Piece>,
    ranges: &[Interval],
    ceiling: f64,
    out: &mut Jagged<Piece>,
    watch: &Watch,
) -> Step {
    out.clear();
    out.items.reserve(costs.items.len(), watch)?;
    for (term, &range) in ranges.iter().enumerate() {
        for piece in curve::within(&costs[term], range) {
            let kept = piece.range_under(ceiling);
            if !kept.is_empty() {
                out.items.push(piece.on(kept), watch)?;
            }
            watch.spend(10)?;
        }
        out.close(watch)?;
    }
    Ok(())
}

/// Lowers `values` as little as it takes to satisfy `ranges`, which must have been propagated.
pub(super) fn project(problem: &Problem, ranges: &[Interval], values: &mut [i64], watch: &Watch) -> Step {
    for (face, value) in values.iter_mut().enumerate() {
        let window = ranges[problem.own_term(face)];
        *value = window.lo.max(window.hi.min(*value));
    }
    for sweep in 0.. {
        let mut changed = false;
        for k in (0..ranges.len()).map(|step| if sweep % 2 == 0 { step } else { ranges.len() - 1 - step }) {
            let (term, range) = (problem.terms[k], ranges[k]);
            let value = term.value(values);
            values[term.to as usize] -= (value - range.hi).max(0);
            values[term.from as usize] -= (range.lo - value).max(0);
            changed |= !range.contains(value);
        }
        watch.spend(4 * ranges.len())?;
        if !changed {
            break;
        }
    }
    Ok(())
}
