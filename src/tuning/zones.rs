//! The dynamic program on zones.

/// The passes with stairs that follow a proof may take this multiple of all the work on the root so far.
pub const STAIRS_WORK_RATIO: usize = 128;

// Rungs.

/// The first rungs have this share of the gap as their height.
pub const FIRST_DEPTH_SHARE: f64 = 0.2;
/// Each later one should take so many times all the work before it,
pub const DEEPENING_WORK_RATIO: f64 = 3.0;
/// and gives up at so many times that.
pub const DEEPENING_OVERRUN: f64 = 6.0;
/// It is at most so many times as high as the last in its direction.
pub const MOST_DEPTH_GROWTH: f64 = 2.0;
/// One that would pass this share of the gap stops there,
pub const LAST_DEPTH_SHARE: f64 = 0.8;
/// unless the one before had this share. It then goes all the way.
pub const NEAR_CUTOFF_DEPTH_SHARE: f64 = 0.6;
/// The work grows as about this power of the height. What two rungs say of it is believed within the other two.
pub const USUAL_WORK_POWER: f64 = 3.0;
pub const LEAST_WORK_POWER: f64 = 2.0;
pub const MOST_WORK_POWER: f64 = 6.0;

// Passes.

/// Lattices can narrow a region a little at a time, so it is rounded to them at most so often.
pub const MOST_LATTICE_ROUNDINGS: usize = 4;
/// The messages of a face are coarsened to at most so many cells.
pub const MOST_CELLS: usize = 128;
/// After so many scraps of one candidate, the others are taken to be useful.
pub const MOST_FRAGMENTS: usize = 1000;
/// So many stairs are tried one by one. More are halved first.
pub const FEW_STAIRS: i64 = 3;
/// One zone's stairs are given up after so many parts for each candidate that there is room for.
pub const PARTS_PER_CANDIDATE: usize = 8;
/// Most candidates are beaten by others, so a layer is chosen from so many times its width.
pub const CANDIDATES_PER_ZONE: usize = 4;

/// A proof's layer may have one zone for so much of the work that it is allowed, since many more layers follow.
pub const LEAST_WORK_PER_ZONE: usize = 10_000;
/// The work on the turns ahead is estimated from about so many recent ones.
pub const RECENT_TRANSITIONS: f64 = 6.0;
/// In a full beam, a candidate has to beat the others by this share of the gap that falls to one turn.
pub const BEAM_DOMINANCE_MARGIN: f64 = 0.5;
/// With an outlook that is exact but for the stairs, so few zones nearly always find the best flow.
pub const FIRST_EXACT_WIDTH: usize = 6;
/// Each further pass with stairs is so many times wider.
pub const EXACT_WIDTH_GROWTH: usize = 6;

/// Up to so many regions are compared one by one, with no index.
pub const MOST_ZONES_WITHOUT_INDEX: usize = 16;

// The unit tests' grids are small enough to list all flows, so they come to batches and threads sooner.

/// From so many zones, a layer takes its candidates in batches,
pub const LEAST_ZONES_TO_SCREEN: usize = if cfg!(test) { 2 } else { 128 };
/// with one candidate for so many zones. Larger batches would keep more that are beaten.
pub const ZONES_PER_SCREENED_CANDIDATE: usize = if cfg!(test) { 1 } else { 4 };
/// A batch gets a thread for each so much work. With less, starting it takes longer than it saves.
pub const LEAST_WORK_PER_THREAD: usize = if cfg!(test) { 1 } else { 15_000 };
/// The threads take so many candidates at a time.
pub const CANDIDATES_PER_JOB: usize = 4;

// Work is counted in about the nanoseconds that it takes.

/// For a label that a round of messages visits.
pub const WORK_PER_EFFORT: usize = 20;
pub const WORK_PER_TRANSITION: usize = 2000;
pub const WORK_PER_SUCCESSOR: usize = 200;
pub const WORK_PER_CELL: usize = 10;
pub const WORK_PER_INDEX_BLOCK: usize = 5;
pub const WORK_PER_COMPARISON: usize = 50;
