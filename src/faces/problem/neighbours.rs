//! Lists each face's neighbours, from the terms.

use super::{Neighbour, Problem};
use crate::faces::ids::FaceId;
use crate::runtime::{Id, Monitor, Step};

/// Sets the problem's lists of neighbours, except for the field `is_in_same_chain`, which `list_chains` sets.
pub(super) fn list_neighbours(problem: &mut Problem, monitor: &Monitor) -> Step {
    let edges = problem.terms.enumerated().filter(|(_, term)| term.is_edge());
    let from_both_ends = edges.flat_map(|(index, term)| {
        let neighbour = |face: FaceId| Neighbour { term: index, face, ..Neighbour::default() };
        [(term.to, neighbour(term.from)), (term.from, neighbour(term.to))]
    });
    problem.neighbours.group(problem.faces(), from_both_ends, monitor)?;

    for face in problem.face_ids() {
        for place in problem.earlier_count(face)..problem.neighbours[face].len() {
            // A face's earlier neighbours are in the order of the terms that follow its own.
            let later = problem.neighbours[face][place];
            let twin = later.term.index() - problem.own_term(later.face).index() - 1;
            problem.neighbours[face][place].twin = twin as u32;
            problem.neighbours[later.face][twin].twin = place as u32;
        }
        monitor.spend(10)?;
    }
    Ok(())
}
