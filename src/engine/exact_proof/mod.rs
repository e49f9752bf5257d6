//! Finishes a solve in which costs cancel, so that the search's rounding is large beside the objective.
//!
//! The terms are redrawn in exact arithmetic, with the linear relaxation's slopes taken out, and searched again.
//! Rounding is then a share of what the answer pays above the terms' least values. While even that is too much,
//! the term that pays most is split, which takes it to 0 in the part that holds the answer.

mod recentre;

use super::tolerance::{is_negligible, is_rounding};
use super::{Run, Shaping, Workspace};
use super::{Solution, Status};
use crate::math::{Exact, Interval, Sum, curve};
use crate::runtime::{Buffer, Halt, Step, Watch};
use crate::search::{CostKind, Method, Options};
use crate::tolerance::OPTIMAL_GAP;
use recentre::Recentring;

/// Ties can make the parts very many. Once they have had so many terms in all, less precision will do.
const PATIENCE: usize = 50_000;
/// Tilting goes on while it brings the room for a better flow down to this share.
const WORTHWHILE: f64 = 0.5;

#[derive(Debug, Default)]
pub(super) struct Cancellation {
    recentring: Recentring,
    /// The parts that are still to be searched. Each is a range for every term.
    parts: Buffer<Interval>,
    terms_searched: usize,
}

/// What became of a part.
enum Verdict {
    /// No flow in it costs less than this.
    Closed(f64),
    /// It has been put back, whole or in halves.
    Open,
}

impl Run<'_, '_> {
    /// Proves the best flow optimal to within the caller's gap, or finds better ones. The problem must be priced.
    pub(super) fn settle_cancellation(&mut self, shaping: Shaping, watch: &Watch) -> Result<Solution, Halt> {
        let Workspace { problem, cancellation, .. } = self.work;
        cancellation.recentring.begin(problem, watch)?;
        cancellation.parts.assign(&problem.ranges, watch)?;
        cancellation.terms_searched = 0;
        let mut bound = f64::INFINITY;
        while self.take_next_part(watch)? {
            if let Verdict::Closed(own) = self.search_part(shaping, watch)? {
                bound = bound.min(own);
            }
        }
        let cost = self.best_cost();
        let is_optimal = self.options.gap <= OPTIMAL_GAP || cost - bound <= OPTIMAL_GAP * cost.abs();
        let status = if is_optimal { Status::Optimal } else { Status::WithinGap };
        let rounded_down = bound - 4.0 * f64::EPSILON * (bound.abs() + cost.abs());
        Ok(Solution::new(status, Some(cost), rounded_down.max(watch.bound())))
    }

    fn take_next_part(&mut self, watch: &Watch) -> Step<bool> {
        let Workspace { problem, cancellation, .. } = self.work;
        let Some(start) = cancellation.parts.len().checked_sub(problem.terms.len()) else { return Ok(false) };
        problem.ranges.assign(&cancellation.parts[start..], watch)?;
        cancellation.parts.truncate(start);
        cancellation.terms_searched += problem.terms.len();
        Ok(true)
    }

    fn search_part(&mut self, shaping: Shaping, watch: &Watch) -> Result<Verdict, Halt> {
        let before = self.best_cost();
        let Some(base) = self.recentre(watch)? else { return Ok(Verdict::Closed(before)) };
        let room = room_under(before, &base);
        if room <= self.tolerance() {
            return Ok(Verdict::Closed(before - room.max(0.0)));
        }

        let Workspace { problem, search, best, best_faces, .. } = self.work;
        problem.gather(best_faces, &mut best.values, watch)?;
        best.begin(problem, 0.5 * self.options.gap);
        let options = Options { method: Method::Automatic, ..self.options };
        watch.without_reports(|watch| {
            search.run(problem, best, options, CostKind::Surrogate, &mut self.statistics, watch)
        })?;
        if best.cost == f64::INFINITY {
            return Ok(Verdict::Closed(before));
        }
        let proved = best.cutoff() - problem.rounding_share() * best.cost;
        // Rounding can steer the move to an extreme point the dearer way, so the flow counts before it too.
        let found = self.take_answer(Shaping::ExactSplits, watch)?;
        self.take_answer(shaping, watch)?;

        let cost = self.best_cost();
        let open = room_under(cost, &base) - proved;
        let is_impatient = self.work.cancellation.terms_searched > PATIENCE;
        if open <= self.tolerance()
            || is_negligible(open, found, &self.prices)
            || (is_impatient && is_rounding(open, found))
        {
            return Ok(Verdict::Closed(cost - open.max(0.0)));
        }
        if room_under(cost, &base) <= WORTHWHILE * room {
            let Workspace { problem, cancellation, .. } = self.work;
            cancellation.parts.append(&problem.ranges, watch)?;
            return Ok(Verdict::Open);
        }
        Ok(self.split_part(watch)?.unwrap_or(Verdict::Closed(cost - open)))
    }

    /// Narrows the part to what a better flow could afford, and tilts its terms until that stops helping.
    /// Returns the cost that its flows have on top of the terms, or `None` if it holds no better one.
    fn recentre(&mut self, watch: &Watch) -> Result<Option<Exact>, Halt> {
        let cost = self.best_cost();
        let tolerance = self.tolerance();
        let Workspace { network, problem, search, cancellation, .. } = self.work;
        let recentring = &mut cancellation.recentring;
        recentring.tilts.reset(problem.terms.len(), Sum::default(), watch)?;
        let mut last_room = f64::INFINITY;
        loop {
            let Some(base) = recentring.draw(problem, network, &mut self.prices, watch)? else { return Ok(None) };
            let room = room_under(cost, &base);
            if room <= tolerance || room > WORTHWHILE * last_room {
                return Ok(Some(base));
            }
            last_room = room;
            if search.relax(problem, room * (1.0 + OPTIMAL_GAP), &mut recentring.tilts, watch)?.is_infeasible() {
                return Ok(None);
            }
        }
    }

    /// Splits the term that pays most at the search's answer, between there and its least value.
    /// Returns `None` if none pays anything.
    fn split_part(&mut self, watch: &Watch) -> Result<Option<Verdict>, Halt> {
        let Workspace { network, problem, best, cancellation, .. } = self.work;
        let mut dearest = (0.0, None);
        for (term, value) in problem.terms.iter().map(|term| term.value(&best.values)).enumerate() {
            let excess = cancellation.recentring.excess(problem, network, &mut self.prices, (term, value), watch)?;
            if excess > dearest.0 {
                dearest = (excess, Some((term, value)));
            }
        }
        let Some((term, value)) = dearest.1 else { return Ok(None) };
        let range = problem.ranges[term];
        let cheapest = curve::cheapest(&problem.costs[term]);
        let piece = curve::hull(curve::touching(&problem.costs[term], Interval::point(value)));
        let kept = if piece.contains(cheapest) { Interval::point(value) } else { piece };
        let last = if cheapest < value { kept.lo - 1 } else { kept.hi };
        for half in [Interval::new(range.lo, last), Interval::new(last + 1, range.hi)] {
            problem.ranges[term] = half;
            cancellation.parts.append(&problem.ranges, watch)?;
        }
        Ok(Some(Verdict::Open))
    }

    /// How much cheaper than the best flow another may be, and yet go unfound.
    fn tolerance(&self) -> f64 {
        self.options.gap.max(OPTIMAL_GAP) * (1.0 - 1e-3) * self.best_cost().abs()
    }
}

/// How far `cost` lies above `base`.
fn room_under(cost: f64, base: &Exact) -> f64 {
    let mut total = Exact::default();
    total.add(cost);
    total.above(base)
}
