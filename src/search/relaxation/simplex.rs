//! The least sum of convex functions of the differences between faces.
//!
//! This is the network simplex method, seen from the faces. A spanning tree of terms, each at a corner of
//! its function, fixes the values. Every other term contributes its slope, and the tree's terms take
//! the slopes that balance them at each face. Where such a slope does not fit its corner, that term leaves the
//! tree: the faces below it move until another term reaches a corner, and enters.
//!
//! Any slopes give a true bound, so nothing depends on this reaching its optimum.

use crate::faces::{ByFace, ByTerm, FaceId, ListsByTerm, Problem, TermId};
use crate::math::convex::Corner;
use crate::runtime::{Buffer, Id, Monitor, Step};
use crate::tolerance::SIMPLEX_FIT;
use crate::tuning::search::MOST_PIVOTS_PER_FACE;

#[derive(Clone, Copy, Debug, Default)]
struct Breakpoint {
    x: i64,
    /// Infinite at the last corner.
    slope_after: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct TermState {
    /// A tree term is at this corner. Any other lies between it and the next.
    corner: u32,
    /// The values between which a term outside the tree may move.
    lo: i64,
    hi: i64,
    slope: f64,
}

/// How a face hangs in the tree.
#[derive(Clone, Copy, Debug, Default)]
struct ParentLink {
    /// The term above this face. Each face starts under an artificial term that allows only slope 0.
    term: TermId,
    parent: FaceId,
    /// Whether the term's value rises with this face's.
    rises: bool,
    /// The face is marked while this equals the simplex's own mark.
    mark: u32,
}

/// A tree term whose slope does not fit its corner.
#[derive(Clone, Copy)]
struct LeavingTerm {
    /// The face below it.
    top: FaceId,
    /// Whether its value has to rise to the next segment, rather than fall to the one before.
    must_rise: bool,
    /// The slope of that segment.
    slope: f64,
}

/// The term that first stops the faces below the leaving one.
#[derive(Clone, Copy)]
struct EnteringTerm {
    /// How far they can move.
    distance: i64,
    /// The one of them that it joins.
    face: FaceId,
    link: ParentLink,
}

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

#[derive(Debug, Default)]
pub(crate) struct Simplex {
    /// By face: where to start from, and then the answer.
    pub values: ByFace<i64>,
    /// By term.
    functions: ListsByTerm<Breakpoint>,
    /// By term, and then for each face's artificial term.
    states: ByTerm<TermState>,
    /// By face.
    tree: ByFace<ParentLink>,
    /// The faces that the present pivot moves.
    subtree: Buffer<FaceId>,
    mark: u32,
}

impl Simplex {
    pub fn clear(&mut self) {
        self.functions.clear();
    }

    /// Adds the function of the next term.
    pub fn add_function(&mut self, corners: &[Corner], monitor: &Monitor) -> Step {
        let slope_after = |k: usize| corners.get(k + 1).map_or(f64::INFINITY, |&next| corners[k].slope_to(next));
        self.add_slopes((0..corners.len()).map(|k| (corners[k].x, slope_after(k))), monitor)
    }

    /// The same, from each corner's place and the slope after it.
    pub fn add_slopes(&mut self, mut corners: impl Iterator<Item = (i64, f64)>, monitor: &Monitor) -> Step {
        corners.try_for_each(|(x, slope_after)| self.functions.items.push(Breakpoint { x, slope_after }, monitor))?;
        self.functions.close(monitor)
    }

    /// A term's slope at the answer, which is its dual value.
    pub fn slope(&self, term: TermId) -> f64 {
        self.states[term].slope
    }

    /// Descends from `values`, which must lie within every function's range.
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

    /// Makes the tree of artificial terms, and returns the mean size of the slopes.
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
            let corner = function.partition_point(|point| point.x <= value).min(function.len() - 1).max(1) - 1;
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

    /// The term above a face, if its slope lies outside those on the two sides of its corner.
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

    /// Lists and marks the faces from `top` down.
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

    /// The ratio test, over the terms that lead out of the subtree.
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
        state.corner += u32::from(shift.raises(entering.link) && state.lo < state.hi);
    }

    /// Hangs the subtree from the entering term, by turning over the path from there to its old top.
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

    /// Carries an excess of slope from face `from` to face `to`, through their nearest common ancestor.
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
