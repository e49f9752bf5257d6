//! Picks the sequence of passes that was compiled for the number of slots in a frontier.

use super::sequence::{PassSequence, SequenceOutcome, SequenceRequest};
use crate::runtime::{Buffer, Monitor, Step};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::zones::record::Cut;

/// A sequence of passes for each size of frontier. Their loops have fixed lengths, which makes them several times
/// faster.
#[derive(Debug, Default)]
pub(in crate::search::zones) struct SequencesBySlots {
    two: Buffer<PassSequence<2, 3>>,
    three: Buffer<PassSequence<3, 4>>,
    four: Buffer<PassSequence<4, 5>>,
    five: Buffer<PassSequence<5, 6>>,
    six: Buffer<PassSequence<6, 7>>,
    seven: Buffer<PassSequence<7, 8>>,
}

impl SequencesBySlots {
    /// Runs a sequence of passes, and offers the flows that it finds to `best`. `cuts` receives those of the
    /// first pass.
    pub fn run(
        &mut self,
        request: SequenceRequest,
        cuts: &mut Buffer<Cut>,
        best: &mut Incumbent,
        monitor: &Monitor,
    ) -> Step<SequenceOutcome> {
        // The outer face's own term has one value, and is in no transition, so its dead freight goes into the base.
        let base = request.context.base + request.context.problem.fixed_freight();
        let request = SequenceRequest { context: &Context { base, ..*request.context }, ..request };
        match request.order.slots {
            ..=2 => on_heap(&mut self.two, monitor)?.run(request, cuts, best, monitor),
            3 => on_heap(&mut self.three, monitor)?.run(request, cuts, best, monitor),
            4 => on_heap(&mut self.four, monitor)?.run(request, cuts, best, monitor),
            5 => on_heap(&mut self.five, monitor)?.run(request, cuts, best, monitor),
            6 => on_heap(&mut self.six, monitor)?.run(request, cuts, best, monitor),
            _ => on_heap(&mut self.seven, monitor)?.run(request, cuts, best, monitor),
        }
    }
}

/// The one item of a buffer, which is made when it is first needed. All sequences in place would strain a small stack.
fn on_heap<'a, T: Default>(buffer: &'a mut Buffer<T>, monitor: &Monitor) -> Step<&'a mut T> {
    buffer.grow_to(1, monitor)?;
    Ok(&mut buffer[0])
}
