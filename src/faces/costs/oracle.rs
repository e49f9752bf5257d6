//! Asks the oracle for costs, and checks that its answers are usable.
//!
//! A *question* is an arc and a flow. Questions go in batches, because handing the thread to the host program takes
//! longer than most answers do.

use crate::Error;
use crate::error::{error, require};
use crate::model::ArcId;
use crate::runtime::{Alarm, Halt, Monitor};

/// The largest magnitude of a cost that the oracle may return, which keeps sums of costs far from overflow.
const MAX_ORACLE_COST: f64 = 1e120;

/// The oracle as the solver sees it: a function that calls [`Questions::put_to`] with the caller's cost callback, and
/// returns that call's code.
pub(crate) type Oracle<'a> = &'a mut dyn FnMut(&mut Questions, &Alarm) -> i32;

/// A batch of questions for the oracle, with room for the answers.
pub(crate) struct Questions<'a> {
    arcs: &'a [ArcId],
    /// The base-2 logarithm of the number of consecutive entries of `flows` and `costs` that belong to each arc.
    log2_flows_per_arc: u32,
    flows: &'a [i64],
    costs: &'a mut [f64],
    /// The number of questions that have been put.
    asked: usize,
}

impl<'a> Questions<'a> {
    /// Makes a batch with one question for each entry of `costs`. Every arc has the same number of questions, which is
    /// a power of two. `costs` must hold NaN, which stays wherever the oracle gives no answer.
    #[inline]
    pub(super) fn new(arcs: &'a [ArcId], flows: &'a [i64], costs: &'a mut [f64]) -> Self {
        let log2_flows_per_arc = (costs.len() / arcs.len().max(1)).trailing_zeros();
        Self { arcs, log2_flows_per_arc, flows: &flows[..costs.len()], costs, asked: 0 }
    }

    /// Puts the remaining questions to `ask` in turn, and returns its last code. The loop stops early if the alarm
    /// rings, a cost is unusable, or the code is not 0.
    ///
    /// This function does no arithmetic on doubles, so it may run in the host's floating-point state.
    #[inline]
    pub fn put_to(&mut self, alarm: &Alarm, mut ask: impl FnMut(ArcId, i64, &mut f64) -> i32) -> i32 {
        let Self { arcs, log2_flows_per_arc, asked, .. } = *self;
        let rest = self.flows[asked..].iter().zip(&mut self.costs[asked..]);
        for (number, (&flow, cost)) in (asked..).zip(rest) {
            let code = ask(arcs[number >> log2_flows_per_arc], flow, cost);
            if code != 0 || !is_within_limit(*cost) || alarm.is_ringing() {
                self.asked = number + 1;
                return code;
            }
        }
        self.asked = self.flows.len();
        0
    }

    /// The arc and the flow of the question with this index.
    fn question(&self, number: usize) -> (ArcId, i64) {
        (self.arcs[number >> self.log2_flows_per_arc], self.flows[number])
    }

    fn check_answer(&self, number: usize) -> Result<(), Error> {
        let (arc, flow) = self.question(number);
        let cost = self.costs[number];
        require!(cost.is_finite(), Oracle, "{arc}: the oracle's cost of a flow of {flow} is {cost}");
        require!(
            cost.abs() <= MAX_ORACLE_COST,
            TooLarge,
            "{arc}: the oracle's cost of a flow of {flow} is {cost:e}, past the limit of {MAX_ORACLE_COST:e}"
        );
        Ok(())
    }
}

/// Whether a cost is a number within [`MAX_ORACLE_COST`]. The test compares bits, so it sets no floating-point flag.
#[inline]
fn is_within_limit(cost: f64) -> bool {
    const SIGN: u64 = 1 << 63;
    cost.to_bits() & !SIGN <= MAX_ORACLE_COST.to_bits()
}

/// An oracle, and the number of its calls.
pub(super) struct CountedOracle<'a> {
    pub oracle: Oracle<'a>,
    pub calls: u64,
}

impl CountedOracle<'_> {
    /// Gets a finite cost for every question. If a limit or an error stops the batch, the answers so far stay in it.
    #[inline]
    pub fn ask(&mut self, mut questions: Questions, monitor: &Monitor) -> Result<(), Halt> {
        let count = questions.costs.len();
        while questions.asked < count {
            // An oracle may be slow, so no call begins long after a limit has been reached.
            monitor.check_limits()?;
            let first = questions.asked;
            let alarm = if first + 1 < count { monitor.alarm() } else { Alarm::SILENT };
            let code = (self.oracle)(&mut questions, &alarm);
            self.calls += (questions.asked - first) as u64;

            if code != 0 {
                let (arc, flow) = questions.question(questions.asked - 1);
                return Err(error!(Oracle, "{arc}: the oracle returned {code} for a flow of {flow}").into());
            }
            questions.check_answer(questions.asked - 1)?;
        }
        Ok(())
    }
}
