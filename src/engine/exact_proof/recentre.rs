//! *Recentres* a problem's terms: redraws them from exact costs, so that costs cancel before anything is rounded.
//!
//! Each edge's cost is *tilted*, which adds some slope to it, and its two faces' own costs get the opposite tilt. That
//! leaves every flow's total cost as it is. Each term's least value is then moved into a constant. With the linear
//! relaxation's slopes as the tilts, what remains in the terms is small.

use super::parts::PartState;
use crate::faces::{ArcCosts, ByTerm, Formulation, ListsByTerm, Problem, TermId};
use crate::math::{Exact, Interval, Piece, Sum, curve};
use crate::runtime::{Buffer, Halt, Monitor, Step};
use crate::search::Search;
use crate::tolerance::EXCESS_MARGIN;
use crate::tuning::engine::WORTHWHILE_EXCESS_SHARE;

/// The tilts and the constant of the part that was last recentred.
#[derive(Debug, Default)]
pub(super) struct Recentring {
    /// The slope that has been added to each edge's term. The entries of the faces' own terms are not used.
    tilts: ByTerm<Sum>,
    /// The sum of the terms' least values and the fixings' constant, which every flow costs on top of the redrawn
    /// terms.
    constant: Exact,
    /// The terms' curves from before the exact proof. Their values are rounded, but they show where each cost bends.
    first_curves: ListsByTerm<Piece>,
    /// The stretches of one term, over each of which its cost is concave.
    stretches: Buffer<Interval>,
}

impl Recentring {
    /// Keeps a copy of the problem's curves, which recentring will overwrite.
    pub fn begin(&mut self, problem: &Problem, monitor: &Monitor) -> Step {
        self.first_curves.assign(&problem.costs, monitor)
    }

    /// Narrows the problem's ranges to what a flow under `best_cost` could afford, and tilts and redraws the terms.
    /// These rounds go on until the excess of `best_cost` is at most `allowed_gap`, or no longer falls fast.
    pub fn recentre(
        &mut self,
        formulation: &mut Formulation,
        search: &mut Search,
        costs: &mut ArcCosts,
        best_cost: f64,
        allowed_gap: f64,
        monitor: &Monitor,
    ) -> Result<PartState, Halt> {
        self.tilts.reset(formulation.problem.terms.len(), Sum::default(), monitor)?;
        let mut last_excess = f64::INFINITY;
        loop {
            if self.draw_terms(formulation, costs, monitor)? == PartState::NoBetterFlow {
                return Ok(PartState::NoBetterFlow);
            }

            let excess = self.excess_of(best_cost);
            if excess <= allowed_gap || excess > WORTHWHILE_EXCESS_SHARE * last_excess {
                return Ok(PartState::Open);
            }
            last_excess = excess;

            let ceiling = excess * (1.0 + EXCESS_MARGIN);
            if search.relax(&mut formulation.problem, ceiling, &mut self.tilts, monitor)?.is_closed() {
                return Ok(PartState::NoBetterFlow);
            }
        }
    }

    /// The *excess* of a cost: how far it lies above the sum of the terms' least values.
    pub fn excess_of(&self, cost: f64) -> f64 {
        let mut exact_cost = Exact::default();
        exact_cost.add(cost);
        exact_cost.above(&self.constant)
    }

    /// How far a term's exact, tilted cost at `value` lies above that at the cheapest value of its redrawn curve.
    pub fn term_excess(
        &self,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        term: TermId,
        value: i64,
        monitor: &Monitor,
    ) -> Result<f64, Halt> {
        let cheapest = curve::cheapest(&formulation.problem.costs[term]);
        let least = self.tilted_cost(formulation, costs, term, cheapest, monitor)?;
        let cost = self.tilted_cost(formulation, costs, term, value, monitor)?;
        Ok(cost.above(&least))
    }

    /// Redraws every term on its range, as chords between exact costs, and moves its least value into the constant.
    fn draw_terms(
        &mut self,
        formulation: &mut Formulation,
        costs: &mut ArcCosts,
        monitor: &Monitor,
    ) -> Result<PartState, Halt> {
        self.constant = costs.price_fixings_exactly(monitor)?;
        formulation.problem.costs.clear();
        for term in formulation.problem.terms.ids() {
            self.list_stretches(&formulation.problem, term, monitor)?;
            let Some(least) = self.least_cost(formulation, costs, term, monitor)? else {
                return Ok(PartState::NoBetterFlow);
            };

            for &stretch in self.stretches.iter() {
                let left = self.tilted_cost(formulation, costs, term, stretch.lo, monitor)?;
                let right = self.tilted_cost(formulation, costs, term, stretch.hi, monitor)?;
                let slope = right.above(&left) / stretch.width().max(1) as f64;
                let cheaper = if slope < 0.0 { right } else { left };
                let chord = Piece::line(stretch, slope, |_| cheaper.above(&least));
                formulation.problem.costs.items.push(chord, monitor)?;
            }
            formulation.problem.costs.close(monitor)?;
            formulation.problem.ranges[term] = curve::hull(&formulation.problem.costs[term]);
            self.constant.add_all(&least);
        }

        formulation.problem.constant = self.constant.value();
        formulation.problem.rounding = 0.0;
        Ok(PartState::Open)
    }

    /// Lists a term's concave stretches, by cutting its range at the ends of its first curve's pieces, and after each
    /// restricted value.
    fn list_stretches(&mut self, problem: &Problem, term: TermId, monitor: &Monitor) -> Step {
        self.stretches.clear();
        let mut restricted = problem.restricted[term].iter().copied().peekable();
        for piece in curve::within(&self.first_curves[term], problem.ranges[term]) {
            let mut start = piece.lo;
            while let Some(end) = restricted.next_if(|&value| value < piece.hi) {
                if end >= start {
                    self.stretches.push(Interval::new(start, end), monitor)?;
                    start = end + 1;
                }
            }
            self.stretches.push(Interval::new(start, piece.hi), monitor)?;
        }
        Ok(())
    }

    /// A term's least tilted cost over the listed stretches, or `None` if there are none. Only the ends are tried,
    /// because a concave cost is least at an end.
    fn least_cost(
        &self,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        term: TermId,
        monitor: &Monitor,
    ) -> Result<Option<Exact>, Halt> {
        let mut least: Option<Exact> = None;
        for value in self.stretches.iter().flat_map(|stretch| [stretch.lo, stretch.hi]) {
            let cost = self.tilted_cost(formulation, costs, term, value, monitor)?;
            if least.as_ref().is_none_or(|least| cost.above(least) < 0.0) {
                least = Some(cost);
            }
        }
        Ok(least)
    }

    /// A term's exact cost at a value, with the tilts added.
    fn tilted_cost(
        &self,
        formulation: &Formulation,
        costs: &mut ArcCosts,
        term: TermId,
        value: i64,
        monitor: &Monitor,
    ) -> Result<Exact, Halt> {
        let mut cost = Exact::default();
        formulation.add_exact_cost(term, value, costs, &mut cost, monitor)?;

        let problem = &formulation.problem;
        let mut add_tilt = |edge: TermId, times: i64| {
            for part in self.tilts[edge].parts() {
                cost.add_product(part, times);
            }
        };
        if problem.terms[term].is_edge() {
            add_tilt(term, value);
        } else {
            // An edge's value is its later face's value less its earlier face's, so each face takes back its share of
            // the edge's tilt.
            let face = problem.terms[term].to;
            for neighbour in &problem.neighbours[face] {
                add_tilt(neighbour.term, if neighbour.face < face { -value } else { value });
            }
        }
        monitor.spend(400)?;
        Ok(cost)
    }
}
