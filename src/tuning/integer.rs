//! The numbers that steer the integer search, in `src/search/integer/`.
//!
//! A *row* is a linear function of the whole-number *coordinates*, and the *gap* is the distance from a node's bound up
//! to the cutoff.

// The tree.

/// The search takes only problems with at most this many faces and counts of vehicles, because the work for one node
/// grows as the cube of that number.
pub const MOST_COORDINATES: usize = 80;
/// A node tries splits on up to this many of the rows that its relaxation underprices most.
pub const ROWS_TO_TRY: usize = 3;
/// A node tries splits on up to this many of the last coordinates that are fractions.
pub const COORDINATES_TO_TRY: usize = 3;
/// In the score of a split, each half counts as raising the bound by this further share of the gap. A split that closes
/// one half then scores well, even if the other half gains nothing.
pub const LEAST_GAIN_SHARE: f64 = 0.01;
/// Gains of less than this share of the gap count as ties.
pub const TIED_GAIN_SHARE: f64 = 1e-6;
/// A value counts as a fraction if it is further than this from a whole number.
pub const LEAST_FRACTION: f64 = 1e-5;

// One node.

/// A node's coordinates are precise enough to branch on once the relaxation's point has none larger than this.
pub const LARGEST_COORDINATE: f64 = 1e9;
/// A node moves its origin and solves its relaxation again at most this many times, to make its coordinates precise.
pub const MOST_RECENTRINGS: usize = 4;

// Basis reduction.

/// Two columns are swapped if that shrinks the earlier one's squared length to less than this share.
pub const SWAP_GAIN: f64 = 0.75;
/// A column is shortened by an earlier one if it holds more than this multiple of that one. The number is a little over
/// a half, so that rounding cannot undo one step with the next.
pub const LEAST_MULTIPLE_TO_SUBTRACT: f64 = 0.51;
/// A pass of the reduction is repeated if it has subtracted more than this multiple of a column.
pub const TRUSTED_MULTIPLE: f64 = 1e3;
/// A reduction has at most this many passes.
pub const MOST_REDUCTION_PASSES: usize = 8;
/// A pass makes at most this many swaps for each coordinate, because rounding can make the swaps cycle.
pub const MOST_SWAPS_PER_COORDINATE: usize = 500;

// The simplex method.

/// An entry is a pivot only if it is more than this share of the largest entry in its row.
pub const LEAST_PIVOT: f64 = 1e-9;
/// A row lies on its segment if it misses the segment by no more than this, on top of [`VALUE_NOISE`].
pub const LEAST_VIOLATION: f64 = 1e-7;
/// A row's value is taken to be uncertain by this share of the sum of all its changes.
pub const VALUE_NOISE: f64 = 1e-14;
/// A solve stops after this many pivots for each row, because degenerate pivots can cycle.
pub const MOST_PIVOTS_PER_ROW: usize = 4;
