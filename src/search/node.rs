//! A part of the search space, and the messages that bound it.
//!
//! A label is an interval of a face's values. It is exact when it holds one value, and a bucket otherwise.
//! Buckets are aligned to a common power of two, so that a row cannot creep from one to the next for free.

use super::labels::span;
use crate::faces::Problem;
use crate::math::Interval;
use crate::runtime::{Buffer, Jagged, Step, Watch};

#[derive(Debug, Default)]
pub(super) struct Node {
    /// By term.
    pub ranges: Buffer<Interval>,
    /// By face, in rising order. A node that was stripped to save memory has none.
    pub labels: Jagged<Interval>,
    /// By face: for each of its sides in turn, a number for each label. See `messages`.
    pub notes: Jagged<f64>,
    /// By face: its share of the messages' bound.
    pub levels: Buffer<f64>,
    /// The width of the buckets, or 1 if every label is exact.
    pub width: i64,
    /// The number of labels that buckets are split to reach.
    pub quota: usize,
    /// No flow in the node costs less, except for flows that are no better than the incumbent.
    pub bound: f64,
}

impl Node {
    pub fn is_exact(&self) -> bool {
        self.width == 1
    }

    pub fn label_count(&self) -> usize {
        self.labels.items.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.ranges)
            + size_of_val(&*self.labels.items)
            + size_of_val(&*self.notes.items)
            + 24 * self.levels.len()
    }

    pub fn assign(&mut self, other: &Self, watch: &Watch) -> Step {
        self.ranges.assign(&other.ranges, watch)?;
        self.labels.assign(&other.labels, watch)?;
        self.notes.assign(&other.notes, watch)?;
        self.levels.assign(&other.levels, watch)?;
        (self.width, self.quota, self.bound) = (other.width, other.quota, other.bound);
        Ok(())
    }

    /// Frees the labels and messages. They can be worked out again from the ranges.
    pub fn strip(&mut self) {
        (self.labels, self.notes, self.levels) = Default::default();
    }

    /// Gives each face one bucket, its window, and no messages.
    pub fn begin(&mut self, problem: &Problem, watch: &Watch) -> Step {
        self.labels.clear();
        self.notes.clear();
        self.levels.reset(problem.faces(), 0.0, watch)?;
        for face in 0..problem.faces() {
            self.labels.push(&[self.ranges[problem.own_term(face)]], watch)?;
            self.notes.items.extend(problem.sides[face].iter().map(|_| 0.0), watch)?;
            self.notes.close(watch)?;
        }
        self.width = 1 << 62;
        Ok(())
    }

    /// Narrows each window to its labels. Returns false if a face has none.
    pub fn fit_windows(&mut self, problem: &Problem) -> bool {
        (0..problem.faces()).all(|face| {
            let window = &mut self.ranges[problem.own_term(face)];
            *window = window.meet(span(&self.labels[face]));
            !window.is_empty()
        })
    }

    /// Sets `out` to the labels that are alive, by their finite `costs`, cut to their windows.
    pub fn living_labels(
        &self,
        problem: &Problem,
        costs: Option<&[f64]>,
        out: &mut Jagged<Interval>,
        mut kept: impl FnMut(usize, usize),
        watch: &Watch,
    ) -> Step {
        out.clear();
        out.items.reserve(self.label_count(), watch)?;
        for face in 0..problem.faces() {
            let (own, span) = (problem.own_term(face), self.labels.span(face));
            let (window, lattice) = (self.ranges[own], problem.terms[own].lattice);
            for k in span.clone().filter(|&k| costs.is_none_or(|costs| costs[k] < f64::INFINITY)) {
                let label = lattice.narrow(self.labels.items[k].meet(window));
                if !label.is_empty() {
                    out.items.put(label);
                    kept(face, k);
                }
            }
            out.close(watch)?;
            watch.spend(3 * span.len())?;
        }
        Ok(())
    }

    /// Sets `out` to the labels, split at the narrowest width that leaves at most about `quota`, and returns that width.
    pub fn split(&self, problem: &Problem, quota: usize, out: &mut Jagged<Interval>, watch: &Watch) -> Step<i64> {
        let step = |face: usize| problem.terms[problem.own_term(face)].lattice.step;
        let count = |shift: u32| -> Step<usize> {
            let mut total = 0_usize;
            for face in 0..problem.faces() {
                let (labels, shift) = (&self.labels[face], shift.max(step(face).ilog2()));
                let parts = labels.iter().map(|label| ((label.hi >> shift) - (label.lo >> shift) + 1) as usize);
                total = parts.fold(total, usize::saturating_add);
                watch.spend(labels.len())?;
            }
            Ok(total)
        };
        let widest = self.labels.items.iter().map(|label| label.width() + 1).max().unwrap_or(1);
        let mut shift = self.width.ilog2().min(widest.ilog2() + 1);
        while shift > 0 && count(shift - 1)? <= quota {
            shift -= 1;
        }
        out.clear();
        out.items.reserve(count(shift)?, watch)?;
        for face in 0..problem.faces() {
            let lattice = problem.terms[problem.own_term(face)].lattice;
            for &label in &self.labels[face] {
                let mut rest = lattice.narrow(label);
                while !rest.is_empty() {
                    let end = rest.hi.min(rest.lo | ((1 << shift) - 1));
                    out.items.push(lattice.narrow(Interval::new(rest.lo, end)), watch)?;
                    rest = lattice.narrow(Interval::new(end + 1, rest.hi));
                    watch.spend(4)?;
                }
            }
            out.close(watch)?;
        }
        Ok(1 << shift)
    }

    /// Takes `labels`, each of which lies within an old label and inherits its messages. The bound stays true,
    /// because a part of a bucket costs no less than the bucket. The arguments are left with spare memory.
    pub fn relabel(
        &mut self,
        labels: &mut Jagged<Interval>,
        notes: &mut Jagged<f64>,
        parents: &mut Buffer<u32>,
        watch: &Watch,
    ) -> Step {
        notes.clear();
        for face in 0..labels.len() {
            let (old, mut parent) = (&self.labels[face], 0);
            parents.clear();
            let find_parent = |label: &Interval| {
                parent += old[parent..].iter().take_while(|bucket| bucket.hi < label.lo).count();
                parent as u32
            };
            parents.extend(labels[face].iter().map(find_parent), watch)?;
            for list in self.notes[face].chunks(old.len().max(1)) {
                notes.items.extend(parents.iter().map(|&parent| list[parent as usize]), watch)?;
            }
            notes.close(watch)?;
            watch.spend(6 * parents.len())?;
        }
        std::mem::swap(&mut self.labels, labels);
        std::mem::swap(&mut self.notes, notes);
        if self.labels.items.iter().all(|label| label.is_point()) {
            self.width = 1;
        }
        Ok(())
    }
}
