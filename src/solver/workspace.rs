//! The memory that one thread keeps between solves.

use crate::engine::Engine;
use crate::plan::PlanWorkspace;

#[derive(Debug, Default)]
pub(super) struct Workspace {
    /// It solves the caller's grids, and those of plans.
    pub engine: Engine,
    pub plans: PlanWorkspace,
}
