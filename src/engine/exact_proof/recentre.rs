//! Redraws a problem's terms from exact costs, so that what cancels does so before anything is rounded.
//!
//! Each edge's cost is *tilted* by some slope, and its two faces' own costs by the opposite, which leaves every
//! flow's total as it is. Each term then loses its least value. With good tilts, what remains is small.

use crate::faces::{Network, OUTER, Prices, Problem};
use crate::math::{Exact, Interval, Piece, Sum, curve};
use crate::runtime::{Buffer, Halt, Jagged, Step, Watch};

#[derive(Debug, Default)]
pub(crate) struct Recentring {
    /// By term. Only those of edges count.
    pub tilts: Buffer<Sum>,
    /// The terms as they first were. Their values are rough, but they show where each cost bends.
    outlines: Jagged<Piece>,
    /// The stretches of one term, over each of which its cost is concave.
    stretches: Buffer<Interval>,
}

impl Recentring {
    pub fn begin(&mut self, problem: &Problem, watch: &Watch) -> Step {
        self.outlines.assign(&problem.costs, watch)
    }

    /// Draws every term on the problem's ranges, as chords between exact values.
    /// Returns the sum of what the terms lost, or `None` if some term has no value.
    pub fn draw(
        &mut self,
        problem: &mut Problem,
        network: &Network,
        prices: &mut Prices,
        watch: &Watch,
    ) -> Result<Option<Exact>, Halt> {
        let mut base = Exact::default();
        problem.costs.clear();
        for term in 0..problem.terms.len() {
            self.list_stretches(problem, term, watch)?;
            let mut least: Option<Exact> = None;
            for value in self.stretches.iter().flat_map(|stretch| [stretch.lo, stretch.hi]) {
                let cost = self.tilted_cost(problem, network, prices, term, value, watch)?;
                if least.as_ref().is_none_or(|least| cost.above(least) < 0.0) {
                    least = Some(cost);
                }
            }
            let Some(least) = least else { return Ok(None) };
            for &stretch in self.stretches.iter() {
                let left = self.tilted_cost(problem, network, prices, term, stretch.lo, watch)?;
                let right = self.tilted_cost(problem, network, prices, term, stretch.hi, watch)?;
                let slope = right.above(&left) / stretch.width().max(1) as f64;
                let cheaper = if slope < 0.0 { right } else { left };
                problem.costs.items.push(Piece::line(stretch, slope, |_| cheaper.above(&least)), watch)?;
            }
            problem.costs.close(watch)?;
            problem.ranges[term] = curve::hull(&problem.costs[term]);
            base.add_all(&least);
        }
        problem.constant = base.value();
        problem.rounding = 0.0;
        Ok(Some(base))
    }

    /// How far a term's true cost at `value` lies above the least that was drawn.
    pub fn excess(
        &self,
        problem: &Problem,
        network: &Network,
        prices: &mut Prices,
        (term, value): (usize, i64),
        watch: &Watch,
    ) -> Result<f64, Halt> {
        let least = self.tilted_cost(problem, network, prices, term, curve::cheapest(&problem.costs[term]), watch)?;
        Ok(self.tilted_cost(problem, network, prices, term, value, watch)?.above(&least))
    }

    fn list_stretches(&mut self, problem: &Problem, term: usize, watch: &Watch) -> Step {
        self.stretches.clear();
        let mut restricted = problem.restricted[term].iter().copied().peekable();
        for piece in curve::within(&self.outlines[term], problem.ranges[term]) {
            let mut start = piece.lo;
            while let Some(end) = restricted.next_if(|&value| value < piece.hi) {
                if end >= start {
                    self.stretches.push(Interval::new(start, end), watch)?;
                    start = end + 1;
                }
            }
            self.stretches.push(Interval::new(start, piece.hi), watch)?;
        }
        Ok(())
    }

    fn tilted_cost(
        &self,
        problem: &Problem,
        network: &Network,
        prices: &mut Prices,
        term: usize,
        value: i64,
        watch: &Watch,
    ) -> Result<Exact, Halt> {
        let mut cost = Exact::default();
        for (edge, net) in problem.net_flows(network, term, value) {
            network.add_exact_cost(edge, net, prices, &mut cost, watch)?;
        }
        let mut add_tilt = |edge: usize, times: i64| {
            self.tilts[edge].parts().into_iter().for_each(|part| cost.add_product(part, times));
        };
        let face = problem.terms[term].to;
        if problem.terms[term].from != OUTER {
            add_tilt(term, value);
        } else {
            for neighbour in &problem.neighbours[face as usize] {
                add_tilt(neighbour.term as usize, if neighbour.face < face { -value } else { value });
            }
        }
        watch.spend(400)?;
        Ok(cost)
    }
}
