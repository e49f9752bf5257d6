//! The numbers that share the time and the threads of a solve among the parts of a network.

/// Under a time limit, the parts that are plans get this share of the time that is left before the rounds of any
/// coupled parts begin. Whatever either kind does not use goes to the other.
pub const PLAN_TIME_SHARE: f64 = 0.5;
/// A round of a coupled part is expected to take this many times the work of the round before it.
pub const ROUND_GROWTH: f64 = 4.0;
/// A coupled part gets all the threads for its round if its work is more than this many times one thread's even share
/// of the work of all parts.
pub const LARGEST_THREAD_SHARE: f64 = 1.5;
/// A sweep that was fitted to the time limit is followed by another if it has left more than this share of its time.
pub const UNUSED_TIME_SHARE: f64 = 0.1;
