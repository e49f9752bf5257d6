//! Many items that are planned together, because their orders take each other's stock or share resources.
//!
//! An *item* is a plan of one stage, and its *rows* are that stage and its further suppliers. A *usage* makes the
//! orders of a row take another item, which is then a *component* of that *parent*. A *load* makes them use a
//! *resource*. Items that share no usage and no resource fall into separate *parts*. A part is either a plan, or else
//! *coupled*. A network with a lookahead is solved as a *longer network*, whose *further periods* follow its own.
//!
//! Each module uses only those above it in this table, and [`NetworkWorkspace`] runs them:
//!
//! | module | its job |
//! |---|---|
//! | `model` | holds the network as the caller states it |
//! | `check` | checks and prices any orders, and lists their exceptions |
//! | `conflict` | says why a network cannot be met |
//! | `problem` | holds a coupled part in the form that the bound and the search read |
//! | `lot_sizing` | finds the cheapest orders of one item at given prices |
//! | `linear` | solves a coupled part roughly with no setups, which gives the bound and the search their starts |
//! | `bound` | finds a true lower bound, by Lagrangian relaxation |
//! | `search` | finds good orders, by simulated annealing |
//! | `coupled` | runs the bound and the search of one coupled part, in rounds |
//! | `solve` | splits a network into parts, shares the time and the threads among them, and joins their answers |

mod bound;
mod check;
mod conflict;
mod coupled;
#[cfg(test)]
mod fixtures;
mod linear;
mod lot_sizing;
mod model;
mod problem;
#[cfg(test)]
mod random_networks;
mod search;
mod solve;

pub use check::{NetworkReport, PartResult, ResourceUse};
pub use conflict::NetworkConflict;
pub use model::{Load, Network, ResourceField, Usage};
pub(crate) use solve::{NetworkResults, NetworkWorkspace};
