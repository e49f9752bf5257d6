//! Best effort's goals: which limits on stock it tries to keep, and in which order.

use crate::plan::model::{Plan, Span};
use crate::plan::quantity::tolerance::CLEARLY_LESS_MISS;
use crate::plan::simulation::{ExceptionKind, Simulation};
use std::cmp::Ordering;

/// The goal of missing one kind of limit at one stage by the least sum over one span of periods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub stage: usize,
    pub kind: ExceptionKind,
    pub span: Span,
}

impl Goal {
    /// A plan's goals, from the most important down. Every goal of its own periods ranks above those of a lookahead.
    pub fn all_of(plan: &Plan) -> impl Iterator<Item = Self> {
        let spans = Span::ALL.into_iter().filter(|&span| plan.may_miss_limits_in(span));
        spans.flat_map(|span| Self::all_in(plan, span))
    }

    /// The goals of one span of periods, from the most important down.
    fn all_in(plan: &Plan, span: Span) -> impl Iterator<Item = Self> {
        let stages = || plan.stage_rows().iter().enumerate();
        let of_kind = |kind| move |(stage, _)| Self { stage, kind, span };

        let demand = stages().map(of_kind(ExceptionKind::LateDemand));
        let safety = stages().rev().filter(|(_, stage)| stage.may_have_hard_safety_stock());
        let maximum = stages().rev().filter(|(_, stage)| stage.has_maximum_stock());
        demand
            .chain(safety.map(of_kind(ExceptionKind::UnderSafetyStock)))
            .chain(maximum.map(of_kind(ExceptionKind::OverMaximum)))
    }

    /// Whether the goal's limit is a lower one: that demand is met, or that the safety stock is kept.
    pub fn is_floor(self) -> bool {
        self.kind != ExceptionKind::OverMaximum
    }

    /// Whether a single set of orders is sure to give every period the most stock that the period could have alone. The
    /// goal then meets all its targets, and needs no search.
    ///
    /// Such orders exist for a floor where the orders that draw on a stock can be of any size: the stages up to the
    /// goal's own then order all that they can, and the later ones only what they must. In further periods, the maximum
    /// stocks of the plan's own periods may stand in the way.
    pub fn is_met_by_period(self, plan: &Plan) -> bool {
        let involved = match self.kind {
            ExceptionKind::LateDemand => &plan.stage_rows()[1..=self.stage],
            _ => &plan.stage_rows()[1..],
        };
        self.span == Span::Own && self.is_floor() && !involved.iter().any(|stage| stage.has_order_rules())
    }
}

/// Compares two simulations of one plan by the first goal that one of them clearly misses by less.
pub(crate) fn compare_misses(plan: &Plan, simulations: [&Simulation; 2]) -> Ordering {
    let first_difference = Goal::all_of(plan).find_map(|goal| {
        let [first, second] = simulations.map(|simulation| simulation.miss(plan, goal.stage, goal.kind, goal.span));
        ((first - second).abs() > CLEARLY_LESS_MISS * first.max(second)).then(|| first.total_cmp(&second))
    });
    first_difference.unwrap_or(Ordering::Equal)
}
