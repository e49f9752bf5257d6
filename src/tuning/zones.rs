//! The numbers that steer the dynamic program on zones, in `src/search/zones/`.
//!
//! Work is counted in about the nanoseconds that it takes. A step of iterative deepening has a *half* from each end of
//! the horizon. A half's *depth* is its threshold less the bound that it starts from, and the *gap* is the cutoff less
//! that bound.

// These constants steer iterative deepening.

/// The first deepening step in each direction has this share of the gap as its depth. If the very first step gives up,
/// the next has this share of that step's depth.
pub const FIRST_DEPTH_SHARE: f64 = 0.2;
/// Each half of a deepening step is planned to take this multiple of the work of the last half.
pub const DEEPENING_WORK_RATIO: f64 = 3.0;
/// Each half is also planned to take at least this share of all the work on the root so far.
pub const LEAST_WORK_SHARE: f64 = 0.05;
/// Once two halves have met, each half is planned to take at least this share of all the work on the root so far.
pub const MET_WORK_SHARE: f64 = 0.3;
/// A step aims at the cutoff itself if that should take at most this multiple of its planned work.
pub const LAST_STEP_WORK_RATIO: f64 = 30.0;
/// A half after the first two gives up once the work ahead looks like this multiple of its planned work.
pub const DEEPENING_OVERRUN: f64 = 12.0;
/// The depth of a half is at most this multiple of the last depth in the same direction.
pub const MOST_DEPTH_GROWTH: f64 = 2.0;
/// Where a second half meets its guide, this many best zones go on even if they score over the threshold. The best of
/// them leads to a flow that is often the optimum.
pub const ZONES_PAST_THRESHOLD: usize = 32;
/// A proof's work is taken to grow as this power of its depth, unless two steps of rising depth have measured the
/// power.
pub const USUAL_WORK_POWER: f64 = 3.0;
/// A proof's work is taken to grow as at least this power of its depth, whatever two steps have measured.
pub const LEAST_WORK_POWER: f64 = 2.0;
/// A proof's work is taken to grow as at most this power of its depth, whatever two steps have measured.
pub const MOST_WORK_POWER: f64 = 6.0;

// These constants limit the parts of one transition.

/// A zone's difference bounds are rounded to the lattices at most this many times in a row, because unlike lattices can
/// go on narrowing them a little at a time.
pub const MOST_LATTICE_ROUNDINGS: usize = 4;
/// For the cost-to-go, the labels of a face are put into at most this many groups.
pub const MOST_GROUPS: usize = 128;
/// At most this many fragments of one candidate are tested for dominance. Further fragments are kept untested.
pub const MOST_FRAGMENTS: usize = 1000;
/// A zone that reaches up to this many stairs is divided into single stairs. A zone that reaches more is halved first.
pub const FEW_STAIRS: i64 = 3;
/// A strict pass gives up dividing a zone by its stairs after this many parts for each candidate of the
/// shortlist's capacity.
pub const PARTS_PER_CANDIDATE: usize = 8;
/// The shortlist's capacity is this many candidates for each zone that a layer may keep, because most are dominated.
pub const CANDIDATES_PER_ZONE: usize = 4;
/// A list that is expected to have up to this many zones gets no index of overlaps, and is scanned zone by zone.
pub const MOST_ZONES_WITHOUT_INDEX: usize = 16;

// These constants steer proofs and beam searches.

/// A proof's layer may have one zone for each this much of the work allowed, since many more layers follow.
pub const LEAST_WORK_PER_ZONE: usize = 10_000;
/// A proof estimates the work ahead from a moving average over about this many transitions.
pub const RECENT_TRANSITIONS: f64 = 6.0;
/// Once a beam search with no guide has dropped a zone, a candidate has to beat the kept zones by this share of the gap
/// divided by the number of transitions. The margin keeps near copies from filling the beam.
pub const BEAM_DOMINANCE_MARGIN: f64 = 0.5;
/// The narrowest strict beam search keeps this many zones in a layer. Its cost-to-go is exact but for the stairs, so a
/// few zones nearly always find the best flow.
pub const FIRST_STRICT_WIDTH: usize = 6;
/// Each further strict beam search at the end of a proof is wider than the last by this factor.
pub const STRICT_WIDTH_GROWTH: usize = 3;
/// The first strict proof may take this multiple of the work of the relaxed proof that guides it.
pub const FIRST_STRICT_WORK_RATIO: usize = 32;
/// Each further strict proof may take this multiple of the work that the last one was allowed.
pub const STRICT_WORK_GROWTH: usize = 3;
/// The strict passes may always take this much work, because even the first nodes of the integer search take as long.
pub const LEAST_STAIRS_WORK: usize = 1_000_000;

// These constants share a layer's work among threads. The unit tests' grids are small enough to list all flows, so the
// tests get lower values, with which they still come to batches and threads.

/// Once a layer has this many zones, it takes its further candidates in batches, which threads can screen.
pub const LEAST_ZONES_TO_SCREEN: usize = if cfg!(test) { 2 } else { 128 };
/// A batch has one candidate for each this many zones that the layer has kept. Larger batches would let more dominated
/// candidates through the screening.
pub const ZONES_PER_SCREENED_CANDIDATE: usize = if cfg!(test) { 1 } else { 4 };
/// A batch gets one thread for each this much expected work. With less, starting a thread takes longer than it saves.
pub const LEAST_WORK_PER_THREAD: usize = if cfg!(test) { 1 } else { 15_000 };
/// A thread takes this many candidates of a batch at a time.
pub const CANDIDATES_PER_JOB: usize = 4;

// These constants say what each operation counts as work.

/// The work for one unit of effort, which is one label that a round of messages visits.
pub const WORK_PER_EFFORT: usize = 20;
/// The work of setting up one transition, whatever the number of its zones.
pub const WORK_PER_TRANSITION: usize = 2000;
/// The work of making one successor of a zone, without its cost-to-go.
pub const WORK_PER_SUCCESSOR: usize = 200;
/// The work for each group that a zone reaches, when the messages give its cost-to-go.
pub const WORK_PER_GROUP: usize = 10;
/// The work of querying one block of 64 zones in an index of overlaps.
pub const WORK_PER_INDEX_BLOCK: usize = 5;
/// The work of comparing two zones, or of cutting one fragment off a candidate.
pub const WORK_PER_COMPARISON: usize = 50;
