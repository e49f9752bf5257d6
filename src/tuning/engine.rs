//! The engine, its special cases, and the sampling of costs.

use std::time::Duration;

/// After a stop, the last flow found may take this long to be priced.
pub const GRACE_AFTER_STOP: Duration = Duration::from_millis(15);
/// The exact proof tilts a part's terms again while that brings its room down to this share. Otherwise it splits.
pub const WORTHWHILE_EXCESS_SHARE: f64 = 0.5;

/// Up to this many periods of one stage, trying every line without a branch is faster than keeping the envelope.
pub const SHORT_HORIZON: usize = 80;
/// On such a horizon, so many lines share one pass over the later periods.
pub const LINES_PER_PASS: usize = 4;
/// The envelope's sums restart at least this many periods apart, so that a long horizon loses no digits.
pub const ENVELOPE_BLOCK: usize = 256;
/// Up to this many periods of one stage with capacities, all pieces are quicker to make than to prune.
pub const LONGEST_CAPACITATED_HORIZON: usize = 60;
/// That ends where they come to so many for each period,
pub const CAPACITATED_PIECES_PER_PERIOD: usize = 300;
/// or so many in one.
pub const LONGEST_CAPACITATED_LIST: usize = 800;
/// Up to so many sinks, the serial recursion's bands would hold nearly all, so they are not narrowed.
pub const LONGEST_UNBANDED_HORIZON: usize = 40;
/// Its lead over the general method ends where a typical band holds so many sinks,
pub const MEAN_BAND_LIMIT: f64 = 52.0;
/// which is taken to be so once one band holds more than these.
pub const WIDEST_BAND: usize = 160;
/// It has no flow to show until it ends, so its tables take at most so much, which is about a second's work.
pub const MOST_SERIAL_TABLE_BYTES: usize = 512 << 20;
/// The serial recursion takes one pass for each of up to so many tariffs. With more, it looks each flow up.
pub const MOST_TARIFFS_AS_LINES: usize = 8;

/// The dual ascent's work grows as the square of the horizon. Up to this one, it is small beside a solve.
pub const LONGEST_ASCENT: usize = 128;

/// A look for a negative cycle costs about as much as a pass of the windows' shortest paths, and most end sooner.
pub const PASSES_PER_CYCLE_CHECK: usize = 4;
/// A concave stretch is sampled this often before the first search, unless fewer samples settle it.
pub const FIRST_SAMPLES: usize = 16;
/// The oracle is asked about so many arcs at once. A survey stops after the first batch that has a curve in it.
pub const ARCS_PER_SURVEY: usize = 48;
/// An arc starts with room for so many samples: the four of a setup and a price, and two flows to be priced.
pub const FIRST_SAMPLE_CAPACITY: usize = 6;
