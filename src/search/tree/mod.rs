//! Best-first branch and bound, below a root that the messages have left open. See `docs/method/branching.md`.
//!
//! A [`node_solver`] bounds one node, and chooses its [`split`] with the help of the [`fractional`] solution. The
//! [`best_first`] tree holds the open nodes.

mod best_first;
mod fractional;
mod node_solver;
mod split;

pub(super) use best_first::{Tree, Worker};
pub(super) use split::Split;
