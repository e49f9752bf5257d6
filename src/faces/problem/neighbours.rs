//! Lists each face's neighbours, from the terms.

use super::{Neighbour, Problem};
use crate::runtime::{Monitor, Step};

/// Sets the problem's neighbours. Whether they lie along a chain is set with the chains.
pub(super) fn list_neighbours(problem: &mut Problem, monitor: &Monitor) -> Step {
    let edges = problem.terms.iter().enumerate().filter(|(_, term)| term.is_edge());
    let from_both_ends = edges.flat_map(|(index, term)| {
        let neighbour = |face: u32| Neighbour { term: index as u32, face, ..Neighbour::default() };
        [(term.to as usize, neighbour(term.from)), (term.from as usize, neighbour(term.to))]
    });
    problem.neighbours.group(problem.faces(), from_both_ends, monitor)?;

    for face in 0..problem.faces() {
        for place in problem.earlier_count(face)..problem.neighbours[face].len() {
            // A face's earlier neighbours are in the order of the terms that follow its own.
            let later = problem.neighbours[face][place];
            let twin = later.term as usize - problem.own_term(later.face as usize) - 1;
            problem.neighbours[face][place].twin = twin as u32;
            problem.neighbours[later.face as usize][twin].twin = place as u32;
        }
        monitor.spend(10)?;
    }
    Ok(())
}
