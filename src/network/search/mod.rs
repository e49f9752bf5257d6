//! The search for a network's orders, by simulated annealing. `docs/method/network-search.md` describes it.
//!
//! A *move* changes a few orders. *Netting* then resizes the other orders of the same items and of their components,
//! so that every stock is as low as before. Loads may break the resources' rules at a *penalty*, whose weight rises for
//! as long as the rule is broken. A move is kept if its *energy*, which is its change in cost and penalties, is under a
//! random threshold that shrinks with the *temperature*. An order's *cycle* is the periods from its arrival to that of
//! the item's next order, and its *leftover* is the stock that it does not need in them.
//!
//! | part | its job |
//! |---|---|
//! | `random` | draws the same numbers on every machine |
//! | `journal`, `state` | hold the orders, stock and loads, and undo a move |
//! | `objective` | weighs costs, misses and broken rules |
//! | `draft` | changes orders and stock, and keeps the totals |
//! | `requests` | holds what a move asks of netting |
//! | `sizing`, `netting` | size the order of one cycle, and resize all orders after a change |
//! | `setups`, `quantities` | propose moves: to place, drop or shift orders, and to resize them |
//! | `mending` | follows a move with further ones that mend what it has broken |
//! | `replanning` | proposes an item's best orders, with all else fixed |
//! | `moves` | chooses a move, and decides on it |
//! | `starts` | makes the orders from which the annealing begins |
//! | `following` | rounds the solution of the linear program to orders |
//! | `minimums` | brings purchases forward, so that shared orders reach their minimums |
//! | `loading` | cuts orders to what fits, which makes them legal where demand may be late |
//! | `annealing` | runs the moves at falling temperatures, on any number of threads |

mod annealing;
mod draft;
mod following;
mod journal;
mod loading;
mod mending;
mod minimums;
mod moves;
mod netting;
mod objective;
mod quantities;
mod random;
mod replanning;
mod requests;
mod setups;
mod sizing;
mod starts;
mod state;
#[cfg(test)]
mod tests;

pub(super) use annealing::Search;
pub(super) use objective::Aim;
#[cfg(test)]
pub(super) use random::Random;
pub(super) use state::Record;
