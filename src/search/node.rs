//! A part of the search space, and the messages that bound it.
//!
//! A label is an interval of a face's values. It is exact when it holds one value, and a bucket otherwise.
//! Buckets are aligned to powers of two, so that a row cannot creep from one to the next for free. They are
//! split where the messages favour them, and stay wide elsewhere.

use crate::faces::Problem;
use crate::math::Interval;
use crate::runtime::{Buffer, Jagged, Step, Watch};
use crate::search::labels::span;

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
    /// Whether every label is one value.
    pub is_exact: bool,
    /// An estimate of what the bound loses for each unit of width in the faces' best buckets.
    pub blur: f64,
    /// No flow in the node costs less, except for flows that are no better than the incumbent.
    pub bound: f64,
}

impl Node {
    pub fn label_count(&self) -> usize {
        self.labels.items.len()
    }

    pub fn longest_list(&self) -> usize {
        (0..self.labels.len()).map(|face| self.labels.span(face).len()).max().unwrap_or(0)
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
        (self.is_exact, self.blur, self.bound) = (other.is_exact, other.blur, other.bound);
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
            self.notes.items.extend(problem.neighbours[face].iter().map(|_| 0.0), watch)?;
            self.notes.close(watch)?;
        }
        (self.is_exact, self.blur) = (false, f64::INFINITY);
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

    /// The power of two at which the windows split into at most about `quota` buckets.
    pub fn even_shift(&self, problem: &Problem, quota: usize) -> u32 {
        let windows = (0..problem.faces()).map(|face| problem.own_term(face));
        let count = |shift: u32| {
            let parts = |own: usize| self.ranges[own].width() >> shift.max(problem.terms[own].lattice.step.ilog2());
            windows.clone().fold(0_usize, |total, own| total.saturating_add(parts(own) as usize + 1))
        };
        let shifts: [u32; 62] = std::array::from_fn(|shift| shift as u32);
        shifts.partition_point(|&shift| count(shift) > quota) as u32
    }

    /// Sets `out` to the labels, with label `k` split at the multiples of 2 to the power of `shift(k)`.
    pub fn split(
        &self,
        problem: &Problem,
        shift: impl Fn(usize) -> u32,
        out: &mut Jagged<Interval>,
        watch: &Watch,
    ) -> Step {
        out.clear();
        for face in 0..problem.faces() {
            let lattice = problem.terms[problem.own_term(face)].lattice;
            for k in self.labels.span(face) {
                let (mut rest, shift) = (lattice.narrow(self.labels.items[k]), shift(k));
                while !rest.is_empty() {
                    let end = if shift < 62 { rest.hi.min(rest.lo | ((1 << shift) - 1)) } else { rest.hi };
                    out.items.push(lattice.narrow(Interval::new(rest.lo, end)), watch)?;
                    rest = lattice.narrow(Interval::new(end + 1, rest.hi));
                    watch.spend(4)?;
                }
            }
            out.close(watch)?;
        }
        Ok(())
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
        notes.items.reserve(4 * labels.items.len(), watch)?;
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
        self.is_exact = self.labels.items.iter().all(|label| label.is_point());
        Ok(())
    }
}
