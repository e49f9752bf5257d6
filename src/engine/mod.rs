//! The steps of one solve, and the memory that they keep for the next.

mod exact_proof;
mod solution;
mod special_cases;
mod tolerance;

pub(crate) use crate::search::Options;
pub use solution::Status;
pub(crate) use solution::{NoOptimum, Solution};

use crate::Error;
use crate::error::{Grouped, error, require};
use crate::faces::{
    Circulation, Cut, Network, Oracle, Priced, Prices, Problem, Samples, Unknown, Windows, mark_cycles,
    move_to_extreme_point,
};
use crate::model::{Grid, Layout, MAX_QUANTITY};
use crate::runtime::{Buffer, Halt, Watch};
use crate::search::{CostKind, Incumbent, Method, Search, Statistics};
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP};
use exact_proof::Cancellation;
use special_cases::{OneStage, ShortSerial};
use std::time::Duration;
use tolerance::{Answer, SAMPLE_ROUNDING, is_negligible};

/// After a stop, the last flow found may take this long to be priced.
const GRACE: Duration = Duration::from_millis(15);

/// How the search's answer becomes a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shaping {
    AsFound,
    /// Moved to an extreme point, which takes concave costs.
    Extreme,
    /// With the flow on opposite arcs chosen by exact costs.
    ExactSplits,
    /// As found, after a stop, and with as few calls of the oracle as can be.
    InHaste,
}

#[derive(Debug, Default)]
pub(crate) struct Engine {
    /// The flow of the last solve that had one.
    pub flow: Buffer<i64>,
    pub no_optimum: Option<NoOptimum>,
    samples: Samples,
    work: Workspace,
}

#[derive(Debug, Default)]
struct Workspace {
    one_stage: OneStage,
    short_serial: ShortSerial,
    pub network: Network,
    windows: Windows,
    pub problem: Problem,
    pub search: Search,
    pub cancellation: Cancellation,
    pub best: Incumbent,
    /// The best flow so far as values of the network's faces, and the latest one by face and by arc.
    pub best_faces: Buffer<i64>,
    faces: Buffer<i64>,
    flows: Buffer<i64>,
}

/// One solve.
struct Run<'r, 'o> {
    grid: &'r Grid,
    pub options: Options,
    pub prices: Prices<'r, 'o>,
    pub work: &'r mut Workspace,
    flow: &'r mut Buffer<i64>,
    /// The true cost of `flow`, once there is one.
    objective: Option<Priced>,
    no_optimum: &'r mut Option<NoOptimum>,
    pub statistics: Statistics,
}

impl Engine {
    /// Leaves the flow, verified, in `self.flow`.
    pub fn solve(
        &mut self,
        grid: &Grid,
        oracle: Option<Oracle>,
        options: Options,
        watch: &Watch,
    ) -> Result<Solution, Error> {
        let Self { flow, no_optimum, samples, work } = self;
        *no_optimum = None;
        let mut prices = Prices::new(grid, oracle, samples);
        prices.ignore_costs = options.ignore_costs;
        let mut run =
            Run { grid, options, prices, work, flow, objective: None, no_optimum, statistics: Statistics::default() };
        let mut outcome = match run.steps(watch) {
            Ok(outcome) => outcome,
            Err(Halt::Stopped(stop)) => Solution::new(stop.into(), run.objective.map(|best| best.cost), watch.bound()),
            Err(Halt::Failed(error)) => return Err(error),
        };
        outcome.statistics = Statistics { oracle_calls: run.prices.oracle_calls, ..run.statistics };
        if let Some(objective) = outcome.objective {
            let sampled = run.objective.filter(|_| run.prices.sampled > 0).map_or(0.0, |best| best.gross);
            outcome.bound = outcome.bound.min(objective - BOUND_MARGIN * objective.abs() - SAMPLE_ROUNDING * sampled);
            grid.check_flow(flow).map_err(|fault| match fault.kind() {
                crate::ErrorKind::TooLarge => error!(TooLarge, "in the best flow, {fault}"),
                _ => error!(Internal, "the solver's own flow is wrong, which is a fault in gridflow: {fault}"),
            })?;
        }
        Ok(outcome)
    }

    /// The true cost of a flow that has been checked.
    pub fn price(&mut self, grid: &Grid, oracle: Option<Oracle>, flow: &[i64], watch: &Watch) -> Result<f64, Halt> {
        Prices::new(grid, oracle, &mut self.samples).of_flow(flow, watch).map(|priced| priced.cost)
    }
}

impl Run<'_, '_> {
    fn steps(&mut self, watch: &Watch) -> Result<Solution, Halt> {
        let layout = self.grid.layout(watch)?;
        check_totals(layout)?;
        watch.check_token()?;
        self.flow.reset(self.grid.flow_length(), 0, watch)?;
        if let Some(answer) = self.solve_special_case(layout, watch)?
            && let Some(Answer { cost, doubt }) = self.vouch_for(answer, watch)?
        {
            self.statistics.labels = layout.columns as u64;
            return Ok(Solution::new(Status::Optimal, Some(cost), cost - doubt));
        }

        self.work.network.build(self.grid, layout, watch)?;
        mark_cycles(&mut self.work.network, self.grid, watch)?;
        if let Some(reason) = self.find_windows(layout, 0, watch)? {
            return Ok(self.explain(reason));
        }
        self.take_first_flow(layout, watch)?;
        match Circulation::judge(&self.work.network, &mut self.prices, watch)? {
            Circulation::AtMost(0) => {}
            Circulation::AtMost(circling) => drop(self.find_windows(layout, circling, watch)?),
            Circulation::Endless(arc) => {
                // Under order rules, the windows do not yet prove that there is a flow to improve.
                let has_flow = !layout.has_rules || self.has_any_flow(layout, watch)?;
                return Ok(self.explain(if has_flow { NoOptimum::Cycle(arc) } else { NoOptimum::OrderRules }));
            }
        }
        self.optimise(layout, watch)
    }

    /// Both special cases have one source in the corner, no limits, and only forward and down arcs.
    fn solve_special_case(&mut self, layout: &Layout, watch: &Watch) -> Result<Option<Answer>, Halt> {
        let Layout { has_limits, has_rules, has_up, has_backward, has_diagonal, rows, columns, .. } = *layout;
        let is_plain = !(has_limits || has_rules || has_up || has_backward || has_diagonal) && rows.min(columns) > 1;
        if self.options.method != Method::Automatic
            || !is_plain
            || layout.supply(self.grid, (0, 0)) != layout.total_supply
        {
            return Ok(None);
        }
        // Opposite arcs in a trimmed row could still circle.
        let kinds = [(1, 0), (0, 1)].map(|head| layout.arc((0, 0), head).map(|arc| arc.kind));
        let answer = if self.grid.open_kinds().any(|kind| !kinds.contains(&Some(kind))) {
            None
        } else if rows == 2 {
            self.work.one_stage.solve(layout, &mut self.prices, self.flow, watch)?
        } else {
            self.work.short_serial.solve(layout, &mut self.prices, self.flow, watch)?
        };
        match answer {
            Some(answer) if self.prices.has_oracle() => {
                let true_cost = self.prices.of_flow(self.flow, watch)?.cost;
                Ok(Some(answer.checked(self.prices.idle, true_cost)))
            }
            _ => Ok(answer),
        }
    }

    /// A special case's answer if it proves its flow optimal. Otherwise that flow is cleared for the general method.
    #[inline]
    fn vouch_for(&mut self, answer: Answer, watch: &Watch) -> Result<Option<Answer>, Halt> {
        if answer.is_trusted() {
            return Ok(Some(answer));
        }
        let priced = self.prices.of_flow(self.flow, watch)?;
        let doubt = answer.doubt + (priced.cost - answer.cost).abs();
        if is_negligible(doubt, priced, &self.prices) {
            return Ok(Some(Answer { cost: priced.cost, doubt }));
        }
        self.flow.fill(0);
        Ok(None)
    }

    /// Searches with every arc free. Its flow and bounds say nothing of the true costs, so they are dropped.
    fn has_any_flow(&mut self, layout: &Layout, watch: &Watch) -> Result<bool, Halt> {
        (self.prices.ignore_costs, self.objective) = (true, None);
        let outcome = watch.without_reports(|watch| self.optimise(layout, watch));
        self.objective = None;
        Ok(outcome?.objective.is_some())
    }

    fn explain(&mut self, reason: NoOptimum) -> Solution {
        match self.no_optimum.insert(reason) {
            NoOptimum::Cycle(_) => Solution::new(Status::Unbounded, None, f64::NEG_INFINITY),
            _ => Solution::infeasible(),
        }
    }

    /// Finds the windows for flows that have up to `circling` on cycles, or why there is no flow.
    fn find_windows(&mut self, layout: &Layout, circling: i64, watch: &Watch) -> Result<Option<NoOptimum>, Halt> {
        let Workspace { network, windows, .. } = self.work;
        if let Some(arc) = network.arcs.iter().find(|arc| arc.bounds.is_empty()) {
            return Ok(Some(NoOptimum::ArcRules(arc.id)));
        }
        let forced = network.arcs.iter().fold(0_i64, |sum, arc| sum.saturating_add(arc.bounds.lo));
        require!(
            forced <= MAX_QUANTITY,
            TooLarge,
            "the lower bounds, raised to meet the order rules, sum to over 2^53"
        );
        let most = (layout.total_supply + forced).saturating_add(circling);
        network.ceiling_binds = most > 2 * MAX_QUANTITY;
        network.ceiling = most.min(2 * MAX_QUANTITY) + 1;
        if windows.find(network, watch)? {
            return Ok(None);
        }
        Ok(Some(NoOptimum::Cut(Cut::across(&windows.cut, network, self.grid, layout, watch)?)))
    }

    /// The lowest values of the windows meet every bound, so any later stop has a flow to show.
    fn take_first_flow(&mut self, layout: &Layout, watch: &Watch) -> Result<(), Halt> {
        let Workspace { network, windows, faces, best_faces, flows, .. } = self.work;
        best_faces.assign(&windows.lowest, watch)?;
        faces.assign(&windows.lowest, watch)?;
        network.flows(faces, None, flows, watch)?;
        let mut arcs = network.arcs.iter().zip(flows.iter());
        if !layout.has_rules || arcs.all(|(arc, &flow)| self.grid.arc_rules(arc.id).allow(flow)) {
            self.consider(Unknown::Ask, watch)?;
        }
        Ok(())
    }

    /// Searches on curves that nowhere exceed the costs, and refines them until they are exact at the answer.
    fn optimise(&mut self, layout: &Layout, watch: &Watch) -> Result<Solution, Halt> {
        let Workspace { network, windows, problem, .. } = self.work;
        let is_concave = !layout.has_rules && network.arcs.iter().all(|arc| self.prices.cost(arc.id).is_concave());
        network.set_ranges(&self.prices, watch)?;
        problem.arrange(network, windows, layout, watch)?;
        if !is_concave {
            problem.moves.clear();
        }
        let shaping = if is_concave { Shaping::Extreme } else { Shaping::AsFound };
        loop {
            let Workspace { network, windows, problem, search, best, best_faces, .. } = self.work;
            let is_exact = network.draw_curves(&mut self.prices, watch)?;
            if !problem.price(network, windows, &self.prices, watch)? {
                return Ok(self.explain(NoOptimum::OrderRules));
            }
            problem.gather(best_faces, &mut best.values, watch)?;
            // The search stops right at its gap, so that leaves room for rounding.
            best.begin(problem, (self.options.gap - 2.0 * BOUND_MARGIN).max(0.0));
            let kind = if is_exact { CostKind::True } else { CostKind::Surrogate };
            if let Err(stop) = search.run(problem, best, self.options, kind, &mut self.statistics, watch) {
                // What was found is still worth a moment. If that fails, the flow before it stands.
                if best.cost < f64::INFINITY
                    && let Err(Halt::Failed(error)) =
                        watch.with_grace(GRACE, |watch| self.take_answer(Shaping::InHaste, watch))
                {
                    return Err(error.into());
                }
                return Err(stop.into());
            } else if best.cost == f64::INFINITY {
                return Ok(self.explain(NoOptimum::OrderRules));
            }
            watch.note_bound(problem.bound_from(best.cutoff()));
            let sampled = self.prices.sampled;
            self.take_answer(shaping, watch)?;
            if let Some(status) = self.proved_status(watch.bound()) {
                return Ok(Solution::new(status, Some(self.best_cost()), watch.bound()));
            } else if !self.sample_answer(sampled, watch)? {
                // The curves were right at the answer, so what is left of the gap is rounding.
                return self.settle_cancellation(shaping, watch);
            }
        }
    }

    /// The status that a bound earns the best flow, if it is near enough.
    fn proved_status(&self, bound: f64) -> Option<Status> {
        let cost = self.best_cost();
        let is_cancelled =
            |best: Priced| self.work.problem.rounding > 0.0 && is_negligible(cost - bound, best, &self.prices);
        if cost - bound <= OPTIMAL_GAP * cost.abs() || self.objective.is_some_and(is_cancelled) {
            Some(Status::Optimal)
        } else {
            (cost - bound <= self.options.gap * cost.abs()).then_some(Status::WithinGap)
        }
    }

    /// Samples the costs at the latest flow, and returns whether there are now more samples than `before`.
    fn sample_answer(&mut self, before: u64, watch: &Watch) -> Result<bool, Halt> {
        for (arc, &flow) in self.work.network.arcs.iter().zip(self.work.flows.iter()) {
            self.prices.at(arc.id, flow, watch)?;
        }
        Ok(self.prices.sampled > before)
    }

    fn best_cost(&self) -> f64 {
        self.objective.map_or(f64::INFINITY, |best| best.cost)
    }

    /// Considers the search's answer, and returns what it costs.
    fn take_answer(&mut self, shaping: Shaping, watch: &Watch) -> Result<Priced, Halt> {
        let Workspace { network, problem, best, faces, flows, .. } = self.work;
        problem.scatter(&best.values, faces, watch)?;
        network.flows(faces, Some(&self.prices), flows, watch)?;
        match shaping {
            Shaping::Extreme => move_to_extreme_point(network, self.grid, flows, watch)?,
            Shaping::ExactSplits => network.exact_flows(faces, &mut self.prices, flows, watch)?,
            Shaping::AsFound | Shaping::InHaste => {}
        }
        self.consider(if shaping == Shaping::InHaste { Unknown::DeduceOrAsk } else { Unknown::Ask }, watch)
    }

    /// Prices the latest flow, and keeps it unless it is worse.
    fn consider(&mut self, unknown: Unknown, watch: &Watch) -> Result<Priced, Halt> {
        let Workspace { network, flows, faces, best_faces, .. } = self.work;
        let arcs = network.arcs.iter().map(|arc| arc.id).zip(flows.iter().copied());
        let priced = self.prices.of_arcs(arcs.clone(), unknown, watch)?;
        // A later flow wins a tie, because it has been moved to an extreme point.
        if self.objective.is_none_or(|best| priced.cost <= best.cost + BOUND_MARGIN * best.cost.abs()) {
            arcs.for_each(|(arc, flow)| self.flow[self.grid.flow_index(arc)] = flow);
            self.objective = Some(priced);
            std::mem::swap(best_faces, faces);
            watch.note_cost(priced.cost);
        }
        Ok(priced)
    }
}

fn check_totals(layout: &Layout) -> Result<(), Error> {
    let (supply, demand) = (Grouped(layout.total_supply.into()), Grouped(layout.total_demand.into()));
    require!(
        layout.total_supply == layout.total_demand,
        Unbalanced,
        "the supplies sum to {}, not 0: the sources give {supply} and the sinks take {demand}",
        supply.0 - demand.0
    );
    require!(layout.total_lower <= MAX_QUANTITY, TooLarge, "the lower bounds sum to over 2^53");
    Ok(())
}
