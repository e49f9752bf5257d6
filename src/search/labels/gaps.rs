//! Lists the values that a row's orders can add up to, where minimum orders leave gaps between those values.
//!
//! A *run* is an interval of values with no gap. Orders of 9,950 to 9,962 units, for example, add up to a few narrow
//! runs. Buckets that spanned the gaps would let such orders take other sizes, and the bound would miss what their
//! rigid size costs.

use crate::faces::{FaceId, ListsByFace, Problem};
use crate::math::{Interval, Piece, curve};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::node::Node;
use crate::tuning::search::MOST_RUNS_PER_FACE;

/// Whether some term's curve allows more than one run of values.
pub(super) fn has_gaps(problem: &Problem) -> bool {
    problem.terms.ids().any(|term| runs_of(&problem.costs[term]).nth(1).is_some())
}

/// Sets `out` to the runs within each face's window that can be reached from the runs of the face before it in its row.
/// A face with too many runs gets its whole window. `reached` is scratch space.
pub(super) fn list_reachable(
    problem: &Problem,
    node: &Node,
    reached: &mut Buffer<Interval>,
    out: &mut ListsByFace<Interval>,
    monitor: &Monitor,
) -> Step {
    out.clear();
    out.push(&[Interval::point(0)], monitor)?;
    for face in problem.inner_faces() {
        let window = node.window(problem, face);
        let lattice = problem.lattice_of(face);
        let before = problem.earlier_neighbours(face).iter().find(|neighbour| neighbour.is_in_same_chain);
        let term = before.map_or(problem.own_term(face), |before| before.term);
        let starts = before.map_or(&out[FaceId::OUTER], |before| &out[before.face]);

        reached.clear();
        let steps = runs_of(curve::touching(&problem.costs[term], node.ranges[term]));
        for step in steps.take(MOST_RUNS_PER_FACE + 1) {
            reached.extend(starts.iter().map(|start| lattice.narrow(start.plus(step).meet(window))), monitor)?;
        }
        let is_complete = reached.len() <= MOST_RUNS_PER_FACE * starts.len();
        monitor.spend(20 * reached.len())?;
        join(reached, lattice.step);
        let are_few = is_complete && reached.len() <= MOST_RUNS_PER_FACE;
        let runs = if are_few { &reached[..] } else { std::slice::from_ref(&window) };
        out.push(runs, monitor)?;
    }
    Ok(())
}

/// The runs of values that a curve allows.
fn runs_of(curve: &[Piece]) -> impl Iterator<Item = Interval> {
    curve.chunk_by(|piece, next| piece.hi + 1 == next.lo).map(curve::hull)
}

/// Sorts the runs, drops the empty ones, and joins those that have no value of a lattice with this `step` between them.
fn join(runs: &mut Buffer<Interval>, step: i64) {
    runs.retain(|run| !run.is_empty());
    runs.sort_unstable_by_key(|run| run.lo);
    let mut count: usize = 0;
    for next in 0..runs.len() {
        let run = runs[next];
        match runs[..count].last_mut() {
            Some(last) if run.lo - last.hi <= step => last.hi = last.hi.max(run.hi),
            _ => {
                runs[count] = run;
                count += 1;
            }
        }
    }
    runs.truncate(count);
}
