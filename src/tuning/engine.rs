//! Numbers that steer the engine, its special cases, and the first steps of the general method.

use std::time::Duration;

/// After a limit has stopped a solve, the engine may take this much more time to price the search's last answer, or to
/// find a first flow if the serial recursion was stopped.
pub const GRACE_AFTER_STOP: Duration = Duration::from_millis(15);
/// The exact proof recentres a part again as long as each round cuts the part's excess to this share of what it was, or
/// less. The *excess* is the best flow's cost less the sum of the terms' least values. Once the excess falls more
/// slowly, the part is searched, and then split if need be.
pub const WORTHWHILE_EXCESS_SHARE: f64 = 0.5;

/// One stage with no limits tries every earlier period's line if it has up to this many periods. On so short a horizon,
/// a loop with no branches is faster than keeping the lower envelope.
pub const SHORT_HORIZON: usize = 80;
/// On a horizon of up to [`SHORT_HORIZON`] periods, this many lines share one pass over the later periods.
pub const LINES_PER_PASS: usize = 4;
/// On a long horizon, the running sums of one stage restart from 0 after each block of periods, so that they lose no
/// digits. Every block but the last has at least this many periods.
pub const ENVELOPE_BLOCK: usize = 256;
/// With backlog, the running sums of one stage restart from 0 after each block of at least this many levels. The blocks
/// are short, because backlog is often far dearer than anything that the optimum pays.
pub const BACKLOG_BLOCK: usize = 32;
/// The recursion for backlog hands over to the general method once it has carried orders over this many levels for each
/// period of the horizon. Only needs that fall back over thousands of periods take so many steps.
pub const MIDDLE_STEPS_PER_PERIOD: usize = 1000;
/// The running sums of the dynamic program for capacities restart from 0 after each block of this many periods.
pub const CAPACITATED_BLOCK: usize = 64;
/// The dynamic program for capacities does not prune a list of up to this many pieces, where that costs more than it
/// saves.
pub const LONGEST_UNPRUNED_LIST: usize = 24;
/// A longer list is pruned once it has grown by its pruned length divided by this number, so that pruning costs little
/// where it drops nothing.
pub const PRUNING_GROWTH_DIVISOR: usize = 4;
/// The search for a total that dominates the top of a list looks ahead by at most this many periods for each piece of
/// the list, which keeps that search cheaper than making the pieces.
pub const DOMINANCE_PERIODS_PER_PIECE: usize = 2;
/// The dynamic program for capacities hands over to the general method once its last list, times the periods that are
/// left, has more than this many pieces for each period of the horizon. The general method takes about as long.
pub const CAPACITATED_PIECES_PER_PERIOD: usize = 400;
/// The dynamic program for capacities reserves memory for this many pieces a period before it needs them.
pub const RESERVED_PIECES_PER_PERIOD: usize = 300;
/// The dynamic program for capacities reserves memory for at most this many pieces, however long the horizon is.
pub const MOST_RESERVED_PIECES: usize = 50_000;
/// The dynamic program for capacities hands over to the general method once one period has more than this many pieces.
pub const LONGEST_CAPACITATED_LIST: usize = 800;
/// The serial recursion does not narrow its bands on a grid of up to this many sinks, because the bands would still
/// hold nearly all of them. A column's *band* is the sinks that its vertices under the top row may serve.
pub const LONGEST_UNBANDED_HORIZON: usize = 40;
/// The serial recursion hands over to the general method, which is then quicker, where a typical band holds more than
/// this many sinks. The typical size is the cube root of the mean cube, because a band's work grows as its cube.
pub const MEAN_BAND_LIMIT: f64 = 52.0;
/// The serial recursion hands over as soon as narrowing leaves one band with more than this many sinks, because the
/// typical band is then likely to exceed [`MEAN_BAND_LIMIT`].
pub const WIDEST_BAND: usize = 160;
/// The serial recursion hands over if its tables would take more than this many bytes, which is about a second's work.
/// The limit is needed because the recursion has no flow to show until it ends.
pub const MOST_SERIAL_TABLE_BYTES: usize = 512 << 20;
/// For a piecewise cost of up to this many tariffs, the serial recursion makes one pass over a table for each tariff.
/// With more tariffs, the recursion looks up the cost of each flow.
pub const MOST_TARIFFS_AS_LINES: usize = 8;
/// With demand at several stages, the general method is taken to need this many nanoseconds for each vertex, times the
/// square of the stages and times the periods. The special case runs only where it needs less.
pub const GENERAL_WORK_FACTOR: usize = 80;
/// In that estimate, the periods count as at most this many, because the general method's work is nearly linear in a
/// longer horizon.
pub const PERIODS_OF_GROWING_WORK: usize = 60;

/// The dual ascent runs only on grids of up to this many columns. Its work grows as the square of the columns, and up
/// to this limit is small beside a solve.
pub const LONGEST_ASCENT: usize = 128;

/// The shortest paths that find the windows look for a negative cycle once in this many passes. A look costs about as
/// much as a pass, and most runs end before the first look.
pub const PASSES_PER_CYCLE_CHECK: usize = 4;
/// Each concave stretch of a sampled cost gets up to this many samples before the first search. A stretch gets fewer if
/// those already show its exact shape.
pub const FIRST_SAMPLES: usize = 16;
/// A survey asks the oracle about this many arcs in one batch. The one-stage case asks for no further batch once it has
/// met a cost that is not a setup and a unit price.
pub const ARCS_PER_SURVEY: usize = 48;
/// An arc's list of samples starts with memory for this many: the four that settle a setup and a unit price, and two
/// for flows that are priced later.
pub const FIRST_SAMPLE_CAPACITY: usize = 6;
