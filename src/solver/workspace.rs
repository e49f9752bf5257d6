//! The memory that one thread keeps between solves.

use crate::engine::Engine;
use crate::plan::PlanWorkspace;

/// The buffers of the engine and of plans, which one solve leaves for the next to reuse.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    /// The engine solves both the caller's grids and those of plans.
    pub engine: Engine,
    pub plans: PlanWorkspace,
}
