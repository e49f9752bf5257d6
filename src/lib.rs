//! The provably cheapest flow on a grid whose arc costs are concave.
//!
//! Rows are the stages of a supply chain and columns are periods, so this is lot sizing: when to make,
//! buy and ship, and how much. State a problem as a [`Grid`], or in a planner's terms as a [`Plan`] or a
//! [`Network`] of many items, and hand it to a [`Solver`].
//!
//! ```
//! use gridflow::{ArcId, ArcKind, Grid, Solver, Status};
//!
//! // Row 0 is the supplier, and row 1 the stock that meets demands of 40, 10 and 60.
//! let mut grid = Grid::new(2, 3)?;
//! grid.set_supplies(&[110, 0, 0, -40, -10, -60])?;
//! let cost = |arc: ArcId, flow: i64| match arc.kind {
//!     ArcKind::Down if flow > 0 => 50.0,
//!     ArcKind::Forward if arc.row == 1 => flow as f64,
//!     _ => 0.0,
//! };
//!
//! let mut flow = vec![0; grid.flow_length()];
//! let outcome = Solver::new().solve_with(&grid, cost, &mut flow)?;
//! assert_eq!((outcome.status, outcome.objective), (Status::Optimal, Some(110.0)));
//! assert_eq!(flow[grid.flow_index(ArcId::new(ArcKind::Down, 0, 0))], 50);
//! # Ok::<(), gridflow::Error>(())
//! ```

// The layers, each of which uses only those after it: `ffi`, `solver`, `network`, `plan`, `engine`, `search`, `faces`,
// `model`, `math` and `runtime`. Any of them may use `error`, `mechanism`, `tolerance` and `tuning`.
mod engine;
mod error;
mod faces;
#[allow(unsafe_code)]
mod ffi;
mod math;
mod mechanism;
mod model;
mod network;
mod plan;
mod runtime;
mod search;
mod solver;
mod tolerance;
mod tuning;

pub use engine::Status;
pub use error::{Error, ErrorKind};
pub use faces::Cut;
#[doc(hidden)]
pub use mechanism::Mechanism;
pub use model::{ArcId, ArcKind, Complexity, ComplexityClass, Grid, SetupFixing, Terminals};
pub use model::{MAX_COST, MAX_QUANTITY, MAX_VERTICES, UNLIMITED};
pub use network::{Load, Network, NetworkConflict, NetworkReport, PartResult, ResourceField, ResourceUse, Usage};
pub use plan::{Conflict, Exception, ExceptionKind, Field, Plan, PlanCosts, PriceBreaks, Rule};
pub use runtime::{CancelToken, Progress};
pub use search::{EndedBy, Instructions, Method, Statistics};
pub use solver::{Explanation, Outcome, PlanReport, Planner, Solver};
