//! Picks the sequence of passes that was compiled for the number of slots in a frontier.

use super::sequence::{PassSequence, SequenceLimits, SequenceOutcome};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::zones::elimination_order::EliminationOrder;

/// The root, prepared for passes in one direction.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct DirectedRoot {
    pub order: EliminationOrder,
    /// A copy of the root, with messages that come from the faces ahead in `order`.
    pub node: Node,
}

/// A sequence of passes for each size of frontier. Their loops have fixed lengths, which makes them several times
/// faster. A frontier of six slots uses the sequence for seven.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct SequencesBySlots {
    two: Buffer<PassSequence<2, 3>>,
    three: Buffer<PassSequence<3, 4>>,
    four: Buffer<PassSequence<4, 5>>,
    five: Buffer<PassSequence<5, 6>>,
    seven: Buffer<PassSequence<7, 8>>,
}

impl SequencesBySlots {
    /// Runs a sequence of passes on `root`, and offers the flows that it finds to `best`.
    pub fn run(
        &mut self,
        context: &Context,
        root: &DirectedRoot,
        limits: SequenceLimits,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<SequenceOutcome> {
        // The outer face's own term has one value, and is in no transition, so its dead freight goes into the base.
        let base = context.base + context.problem.fixed_freight();
        let context = &Context { base, ..*context };
        let DirectedRoot { order, node } = root;
        match order.slots {
            ..=2 => on_heap(&mut self.two, monitor)?.run(context, node, order, limits, best, monitor),
            3 => on_heap(&mut self.three, monitor)?.run(context, node, order, limits, best, monitor),
            4 => on_heap(&mut self.four, monitor)?.run(context, node, order, limits, best, monitor),
            5 => on_heap(&mut self.five, monitor)?.run(context, node, order, limits, best, monitor),
            _ => on_heap(&mut self.seven, monitor)?.run(context, node, order, limits, best, monitor),
        }
    }
}

/// The one item of a buffer, which is made when it is first needed. All sequences in place would strain a small stack.
fn on_heap<'a, T: Default>(buffer: &'a mut Buffer<T>, monitor: &Monitor) -> Step<&'a mut T> {
    buffer.grow_to(1, monitor)?;
    Ok(&mut buffer[0])
}
