//! The memory that one thread keeps between solves.

use super::PlanWorkspace;
use crate::engine::Engine;

/// The buffers of the engine and of plans, which one solve leaves for the next to reuse.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    /// The engine solves both the caller's grids and those of plans.
    pub engine: Engine,
    pub plans: PlanWorkspace,
}
