//! How far the solve of a part, or of a whole network, has come.

use crate::engine::Status;
use crate::network::check::PartResult;
use crate::network::coupled::is_within_gap;
use crate::tolerance::{BOUND_MARGIN, OPTIMAL_GAP};

/// The statuses that a part can have. A network has the last in this list that any of its parts has.
const PRECEDENCE: [Status; 8] = [
    Status::Optimal,
    Status::WithinGap,
    Status::Unproved,
    Status::TimeLimit,
    Status::MemoryLimit,
    Status::Cancelled,
    Status::Cutoff,
    Status::Infeasible,
];

/// The status, the cost and the bound of one part or of several. With a lookahead they cover the further periods too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Standing {
    /// The status that the solve would have if it ended now.
    pub status: Status,
    /// The cost of the best orders that the search has.
    pub cost: Option<f64>,
    /// A lower bound on the cost of all orders that miss no more than the best.
    pub bound: f64,
    /// Whether no orders miss the limits on stock by less than the best do.
    pub are_misses_least: bool,
}

impl Standing {
    /// The standing of a part whose search has not begun. Its bound is 0, since no cost is negative.
    pub const NOT_BEGUN: Self = Self { status: Status::Unproved, cost: None, bound: 0.0, are_misses_least: false };

    /// The standing of these parts together.
    pub fn of_all(parts: impl Iterator<Item = Self>) -> Self {
        let of_none = Self { status: Status::Optimal, cost: Some(0.0), bound: 0.0, are_misses_least: true };
        parts.fold(of_none, |all, part| Self {
            status: prevailing(all.status, part.status),
            cost: all.cost.zip(part.cost).map(|(all, part)| all + part),
            bound: all.bound + part.bound,
            are_misses_least: all.are_misses_least && part.are_misses_least,
        })
    }

    /// Whether it is proved that there are no orders, or none under the cutoff.
    pub fn is_ruled_out(&self) -> bool {
        matches!(self.status, Status::Infeasible | Status::Cutoff)
    }

    /// Whether there are orders that miss the least, and the bound is within this share of their cost.
    pub fn is_within(&self, gap: f64) -> bool {
        self.are_misses_least && self.cost.is_some_and(|cost| is_within_gap(cost, self.bound, gap))
    }

    /// Takes the status that the bound has proved, if the present one claims less.
    pub fn with_proof(self, gap: f64) -> Self {
        let status = match self.status {
            _ if self.status.is_finished() || self.is_ruled_out() => self.status,
            _ if self.is_within(0.0) => Status::Optimal,
            _ if self.is_within(gap) => Status::WithinGap,
            open => open,
        };
        Self { status, ..self }
    }

    /// What the caller is told of a part whose orders cost `own_cost` in the network's own periods.
    pub fn as_result(&self, own_cost: f64) -> PartResult {
        let Some(cost) = self.cost else { return PartResult { status: self.status, cost: own_cost, bound: 0.0 } };
        let lowest = if self.status == Status::Optimal { cost * (1.0 - OPTIMAL_GAP) } else { 0.0 };
        PartResult { status: self.status, cost, bound: self.bound.clamp(lowest, cost * (1.0 - BOUND_MARGIN)) }
    }

    /// The gap within which the bound must come before a search may end. A start that costs no more than the caller's
    /// `gap` above the best orders is going to stay, so the bound has to come within `gap` of that start.
    pub fn gap_to_close(&self, gap: f64, start_cost: Option<f64>) -> f64 {
        let Some((cost, start_cost)) = self.cost.zip(start_cost) else { return gap };
        let worthwhile_cost = (1.0 - gap) * start_cost;
        if worthwhile_cost <= cost && cost < start_cost {
            1.0 - worthwhile_cost / cost.max(f64::MIN_POSITIVE)
        } else {
            gap
        }
    }
}

/// The one of two statuses that a network has if it has parts with both.
pub(super) fn prevailing(a: Status, b: Status) -> Status {
    std::cmp::max_by_key(a, b, |status| PRECEDENCE.iter().position(|listed| listed == status))
}
