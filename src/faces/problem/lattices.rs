//! Propagates order multiples from edges to faces, as *lattices*: sets of evenly spaced values.
//!
//! When a row's down arcs share a multiple, each face below that row lies on a lattice with that step. The edges then
//! need no lattice of their own, and the faces have few values.

use super::Problem;
use crate::faces::feasibility::Feasibility;
use crate::faces::ids::FaceId;
use crate::math::Lattice;
use crate::runtime::{Monitor, Step};

/// Narrows each face's lattice and window by the lattices of its edges, and then drops the edges' lattices that have
/// become redundant. Returns `Infeasible` if the multiples contradict each other, or leave a face no value.
pub(super) fn propagate_lattices(problem: &mut Problem, monitor: &Monitor) -> Step<Feasibility> {
    if problem.terms.iter().all(|term| term.lattice == Lattice::ALL) {
        return Ok(Feasibility::Feasible);
    }

    // The terms are visited in three passes: forward, back, and forward again.
    let forward = problem.terms.ids();
    for index in forward.clone().chain(forward.clone().rev()).chain(forward) {
        let term = problem.terms[index];
        if !term.is_edge() || term.lattice == Lattice::ALL {
            continue;
        }
        if propagate(problem, term.from, term.to, term.lattice).is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }
        if propagate(problem, term.to, term.from, term.lattice.negated()).is_infeasible() {
            return Ok(Feasibility::Infeasible);
        }
        monitor.spend(100)?;
    }

    drop_implied_lattices(problem, monitor)?;
    Ok(Feasibility::Feasible)
}

/// Narrows the lattice and the window of `target` to the sums of a value of `source` and one of `differences`.
fn propagate(problem: &mut Problem, source: FaceId, target: FaceId, differences: Lattice) -> Feasibility {
    let reachable = problem.lattice_of(source).plus(differences);
    let Some(lattice) = problem.lattice_of(target).meet(reachable) else { return Feasibility::Infeasible };

    let own_term = problem.own_term(target);
    problem.terms[own_term].lattice = lattice;
    problem.ranges[own_term] = lattice.narrow(problem.ranges[own_term]);
    if problem.ranges[own_term].is_empty() { Feasibility::Infeasible } else { Feasibility::Feasible }
}

/// Removes the lattice of each edge whose two faces' lattices imply it.
fn drop_implied_lattices(problem: &mut Problem, monitor: &Monitor) -> Step {
    for index in problem.terms.ids() {
        let term = problem.terms[index];
        let implied = problem.lattice_of(term.to).plus(problem.lattice_of(term.from).negated());
        if term.is_edge() && implied.meet(term.lattice) == Some(implied) {
            problem.terms[index].lattice = Lattice::ALL;
        }
        monitor.spend(30)?;
    }
    Ok(())
}
