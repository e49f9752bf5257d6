//! Minimises a sum of convex piecewise linear functions of the differences between faces.
//!
//! The method is the network simplex method, seen from the faces. A spanning tree of terms, each at a corner of its
//! function, fixes the faces' values. The tree's root is the outer face. Every term outside the tree contributes its
//! slope, and the tree's terms take the slopes that balance those at each face. A tree term whose slope does not lie
//! between the slopes on the two sides of its corner *leaves* the tree: the faces below that term move together until
//! another term reaches a corner, and *enters*.
//!
//! Any slopes give a true lower bound, so no proof depends on the method reaching its optimum.

use crate::faces::{ByFace, ByTerm, FaceId, ListsByTerm, Problem, TermId};
use crate::math::convex::Corner;
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::tolerance::SIMPLEX_FIT;
use crate::tuning::search::MOST_PIVOTS_PER_FACE;

/// A corner of a term's convex function, at the value `x`.
#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint {
    x: i64,
    /// The slope of the segment that starts at this corner. The slope is infinite at the last corner.
    slope_after: f64,
}

/// Where a term stands on its function, and the slope that the term has at present.
#[derive(Clone, Copy, Debug, Default)]
struct TermState {
    /// The index of a corner of the term's function. A tree term is at this corner, and any other term lies between
    /// this corner and the next.
    corner: u32,
    /// The lowest value to which a term outside the tree may move.
    lo: i64,
    /// The highest value to which a term outside the tree may move.
    hi: i64,
    slope: f64,
}

/// The link from a face to its parent in the spanning tree.
#[derive(Clone, Copy, Debug, Default)]
struct ParentLink {
    /// The term between the face and its parent. Each face starts under an artificial term that allows only slope 0.
    term: TermId,
    parent: FaceId,
    /// Whether the term's value rises when the face's value does.
    rises: bool,
    /// The face counts as marked while this number equals the simplex's own `mark`.
    mark: u32,
}

/// A tree term that has to leave the tree, because its slope does not fit its corner.
#[derive(Clone, Copy)]
struct LeavingTerm {
    /// The face directly below the leaving term, which is the top of the subtree that moves.
    top: FaceId,
    /// Whether the term has to rise onto the segment after its corner, rather than fall onto the segment before.
    must_rise: bool,
    /// The slope of the segment that the term moves onto.
    slope: f64,
}

/// The term that enters the tree, because it is the first to reach a corner as the subtree moves.
#[derive(Clone, Copy)]
struct EnteringTerm {
    /// The distance that the subtree's values can move before the entering term reaches its corner.
    distance: i64,
    /// The face of the subtree that the entering term touches.
    face: FaceId,
    /// The new link from `face` to its parent, over the entering term.
    link: ParentLink,
}

/// The direction in which a pivot moves the values of a subtree.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shift {
    Up,
    Down,
}

impl Shift {
    /// Whether the term above a face gains in value when the face is shifted this way.
    #[inline]
    fn raises(self, link: ParentLink) -> bool {
        link.rises == (self == Self::Up)
    }
}

/// The network simplex method. A caller adds a function for each term in order, sets `values`, and calls `solve`.
#[derive(Debug, Default)]
pub(crate) struct Simplex {
    /// The value of each face. The caller sets the starting point here, and `solve` leaves the answer here.
    pub values: ByFace<i64>,
    /// The convex function of each term, as its corners.
    functions: ListsByTerm<Breakpoint>,
    /// The state of each term, followed by the state of each face's artificial term.
    states: ByTerm<TermState>,
    /// The spanning tree, as the link from each face to its parent.
    tree: ByFace<ParentLink>,
    /// The faces that the present pivot moves.
    subtree: Buffer<FaceId>,
    mark: u32,
}

impl Simplex {
    pub fn clear(&mut self) {
        self.functions.clear();
    }

    /// Adds the function of the next term, given by its corners.
    pub fn add_function(&mut self, corners: &[Corner], monitor: &Monitor) -> Step {
        let slope_after = |k: usize| corners.get(k + 1).map_or(f64::INFINITY, |&next| corners[k].slope_to(next));
        self.add_slopes((0..corners.len()).map(|k| (corners[k].x, slope_after(k))), monitor)
    }

    /// Adds the function of the next term, given by the value at each corner and the slope after that corner.
    pub fn add_slopes(&mut self, mut corners: impl Iterator<Item = (i64, f64)>, monitor: &Monitor) -> Step {
        corners.try_for_each(|(x, slope_after)| self.functions.items.push(Breakpoint { x, slope_after }, monitor))?;
        self.functions.close(monitor)
    }

    /// A term's slope at the answer, which is its dual value.
    pub fn slope(&self, term: TermId) -> f64 {
        self.states[term].slope
    }

    /// Minimises the sum of the functions, starting from `values`, which must lie within every function's range.
    pub fn solve(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        let typical_slope = self.start(problem, monitor)?;
        let mut pivots = 0;
        let mut faces_since_pivot = 0;
        for face in problem.inner_faces().cycle() {
            if faces_since_pivot == problem.faces() || pivots == MOST_PIVOTS_PER_FACE * problem.faces() {
                break;
            }
            faces_since_pivot += 1;
            if let Some(leaving) = self.find_leaving(face, typical_slope) {
                self.pivot(problem, leaving);
                pivots += 1;
                faces_since_pivot = 0;
                monitor.spend(30 * self.subtree.len())?;
            }
            monitor.spend(4)?;
        }
        Ok(())
    }

    /// Builds the first tree, which has only artificial terms, and returns the mean size of the terms' slopes.
    fn start(&mut self, problem: &Problem, monitor: &Monitor) -> Step<f64> {
        let terms = problem.terms.len();
        let faces = problem.faces();
        let artificial_term = |face: FaceId| TermId::new(terms + face.index());
        let artificial =
            |face: FaceId| ParentLink { term: artificial_term(face), parent: FaceId::OUTER, rises: true, mark: 0 };
        self.states.reset(terms + faces, TermState::default(), monitor)?;
        self.tree.clear();
        self.tree.extend(problem.face_ids().map(artificial), monitor)?;
        self.subtree.clear();
        self.subtree.reserve(faces, monitor)?;
        self.mark = 0;

        let mut typical_slope = 0.0;
        for (index, term) in problem.terms.enumerated() {
            let function = &self.functions[index];
            let value = term.value(&self.values);
            let corners_up_to_value = function.partition_point(|point| point.x <= value);
            // The last corner starts no segment, so a value there belongs to the segment before.
            let corner = corners_up_to_value.min(function.len() - 1).max(1) - 1;
            let slope = if function.len() == 1 { 0.0 } else { function[corner].slope_after };

            self.put_on_segment(index, corner);
            self.states[index].slope = slope;
            self.states[artificial_term(term.to)].slope -= slope;
            self.states[artificial_term(term.from)].slope += slope;
            typical_slope += slope.abs() / terms as f64;
            monitor.spend(10)?;
        }
        Ok(typical_slope)
    }

    /// Returns the tree term above `face` if its slope lies outside the slopes on the two sides of its corner.
    #[inline]
    fn find_leaving(&self, face: FaceId, typical_slope: f64) -> Option<LeavingTerm> {
        let term = self.tree[face].term;
        let TermState { corner, slope, .. } = self.states[term];
        let is_artificial = term.index() >= self.functions.len();
        let [before, after] = match (!is_artificial).then(|| &self.functions[term][..=corner as usize]) {
            Some([.., previous, here]) => [previous.slope_after, here.slope_after],
            Some(first) => [f64::NEG_INFINITY, first[0].slope_after],
            None => [0.0, 0.0],
        };

        let slack = SIMPLEX_FIT * (slope.abs() + typical_slope);
        if slope > after + slack {
            Some(LeavingTerm { top: face, must_rise: true, slope: after })
        } else if slope < before - slack {
            Some(LeavingTerm { top: face, must_rise: false, slope: before })
        } else {
            None
        }
    }

    /// Swaps the leaving term for an entering one, and updates the values, the tree and the slopes.
    fn pivot(&mut self, problem: &Problem, leaving: LeavingTerm) {
        let link = self.tree[leaving.top];
        let term = link.term;
        if term.index() < problem.terms.len() {
            let corner = self.states[term].corner as usize;
            self.put_on_segment(term, if leaving.must_rise { corner } else { corner - 1 });
        }

        let shift = if leaving.must_rise == link.rises { Shift::Up } else { Shift::Down };
        self.collect_subtree(problem, leaving.top);
        let entering = self.find_entering(problem, shift);
        self.move_subtree(entering, shift);
        self.reattach_subtree(entering, leaving.top);

        let change = leaving.slope - self.states[term].slope;
        self.states[term].slope = leaving.slope;
        self.rebalance(leaving.top, link.parent, if link.rises { change } else { -change });
    }

    /// Lets a term move on the segment after `corner`.
    fn put_on_segment(&mut self, term: TermId, corner: usize) {
        let function = &self.functions[term];
        let state = &mut self.states[term];
        state.corner = corner as u32;
        state.lo = function[corner].x;
        state.hi = function[(corner + 1).min(function.len() - 1)].x;
    }

    /// Lists and marks the faces of the subtree under `top`, with `top` itself.
    fn collect_subtree(&mut self, problem: &Problem, top: FaceId) {
        self.mark += 1;
        self.subtree.clear();
        self.subtree.put(top);
        let mut next = 0;
        while let Some(&face) = self.subtree.get(next) {
            self.tree[face].mark = self.mark;
            for neighbour in &problem.neighbours[face] {
                if self.tree[neighbour.face].term == neighbour.term {
                    self.subtree.put(neighbour.face);
                }
            }
            next += 1;
        }
    }

    /// Finds the entering term by the ratio test, over the terms that lead out of the subtree.
    fn find_entering(&self, problem: &Problem, shift: Shift) -> EnteringTerm {
        let mut first = EnteringTerm { distance: i64::MAX, face: FaceId::OUTER, link: ParentLink::default() };
        for &face in self.subtree.iter() {
            let mut consider = |term: TermId, other: FaceId| {
                if self.tree[other].mark == self.mark {
                    return;
                }
                let link = ParentLink { term, parent: other, rises: other < face, mark: 0 };
                let state = &self.states[term];
                let apart = self.values[face] - self.values[other];
                let value = if link.rises { apart } else { -apart };
                let distance = if shift.raises(link) { state.hi - value } else { value - state.lo };
                if distance < first.distance {
                    first = EnteringTerm { distance, face, link };
                }
            };
            consider(problem.own_term(face), FaceId::OUTER);
            for neighbour in &problem.neighbours[face] {
                consider(neighbour.term, neighbour.face);
            }
            if first.distance == 0 {
                break;
            }
        }
        first
    }

    /// Moves the subtree until the entering term is at a corner.
    fn move_subtree(&mut self, entering: EnteringTerm, shift: Shift) {
        if entering.distance > 0 {
            let change = if shift == Shift::Up { entering.distance } else { -entering.distance };
            self.subtree.iter().for_each(|&face| self.values[face] += change);
        }
        let state = &mut self.states[entering.link.term];
        let has_reached_next_corner = shift.raises(entering.link) && state.lo < state.hi;
        state.corner += u32::from(has_reached_next_corner);
    }

    /// Attaches the subtree by the entering term, and reverses the links on the path from there to the old `top`.
    fn reattach_subtree(&mut self, entering: EnteringTerm, top: FaceId) {
        let mut face = entering.face;
        let mut link = entering.link;
        loop {
            let old = self.tree[face];
            self.tree[face] = ParentLink { mark: old.mark, ..link };
            if face == top {
                break;
            }
            link = ParentLink { parent: face, rises: !old.rises, ..old };
            face = old.parent;
        }
    }

    /// Restores the balance of slopes after a pivot, by carrying an `excess` of slope along the tree from face `from`
    /// to face `to`, through their nearest common ancestor.
    fn rebalance(&mut self, from: FaceId, to: FaceId, excess: f64) {
        self.mark += 1;
        let mut face = to;
        while face != FaceId::OUTER {
            self.tree[face].mark = self.mark;
            face = self.tree[face].parent;
        }

        let mut ancestor = from;
        while ancestor != FaceId::OUTER && self.tree[ancestor].mark != self.mark {
            ancestor = self.carry_up(ancestor, excess);
        }
        let mut face = to;
        while face != ancestor {
            face = self.carry_up(face, -excess);
        }
    }

    /// Passes an excess of slope over the term above a face, and returns the face's parent.
    #[inline]
    fn carry_up(&mut self, face: FaceId, excess: f64) -> FaceId {
        let link = self.tree[face];
        self.states[link.term].slope -= if link.rises { excess } else { -excess };
        link.parent
    }
}
