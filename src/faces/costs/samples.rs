//! The samples that have been taken of each arc's cost.

use crate::math::Interval;
use crate::runtime::{Buffer, Monitor, Step};
use crate::tuning::engine::FIRST_SAMPLE_CAPACITY;

/// A flow and its cost.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sample {
    pub flow: i64,
    pub cost: f64,
}

/// How far a sample lies above a chord.
#[derive(Clone, Copy)]
pub(super) struct HeightOverChord {
    pub above: f64,
    /// The size of the numbers that `above` was rounded from.
    pub scale: f64,
}

impl HeightOverChord {
    /// That of the middle one of three costs, whose flow lies this share of the way from the left to the right.
    #[inline]
    pub fn of([left, middle, right]: [f64; 3], share: f64) -> Self {
        let from_left = left * (1.0 - share);
        let from_right = right * share;
        Self { above: middle - (from_left + from_right), scale: middle.abs() + left.abs() + from_right.abs() }
    }
}

impl Sample {
    #[inline]
    pub fn slope_to(self, other: Self) -> f64 {
        (other.cost - self.cost) / (other.flow - self.flow) as f64
    }

    /// Its height over the chord between a sample on each side.
    #[inline]
    pub(super) fn height_over(self, left: Self, right: Self) -> HeightOverChord {
        let share = (self.flow - left.flow) as f64 / (right.flow - left.flow) as f64;
        HeightOverChord::of([left.cost, self.cost, right.cost], share)
    }
}

/// Where one arc's samples lie among those of all arcs.
#[derive(Clone, Copy, Debug, Default)]
struct SampleSpan {
    start: usize,
    length: usize,
    capacity: usize,
}

/// The samples of every arc, in rising order of flow. An arc goes by its index in a flow.
#[derive(Debug, Default)]
pub(crate) struct Samples {
    spans: Buffer<SampleSpan>,
    items: Buffer<Sample>,
}

impl Samples {
    pub(super) fn clear(&mut self) {
        self.spans.clear();
        self.items.clear();
    }

    #[inline]
    pub(super) fn of(&self, flow_index: usize) -> &[Sample] {
        self.spans.get(flow_index).map_or(&[], |span| &self.items[span.start..][..span.length])
    }

    pub(super) fn within(&self, flow_index: usize, range: Interval) -> &[Sample] {
        let samples = self.of(flow_index);
        let start = samples.partition_point(|sample| sample.flow < range.lo);
        let end = samples.partition_point(|sample| sample.flow <= range.hi);
        &samples[start..end]
    }

    /// Makes room for `more` samples of an arc. A block that is too small moves to the end.
    pub(super) fn reserve(&mut self, flow_index: usize, more: usize, monitor: &Monitor) -> Step {
        if flow_index >= self.spans.len() {
            self.spans.resize(flow_index + 1, SampleSpan::default(), monitor)?;
        }

        let span = self.spans[flow_index];
        if span.capacity - span.length < more {
            let start = self.items.len();
            let capacity = span.length.saturating_add(more).max(2 * span.capacity).max(FIRST_SAMPLE_CAPACITY);
            self.items.resize(start.saturating_add(capacity), Sample::default(), monitor)?;
            self.items.copy_within(span.start..span.start + span.length, start);
            self.spans[flow_index] = SampleSpan { start, capacity, ..span };
        }
        Ok(())
    }

    /// Puts a sample at this place among its arc's. Room must have been reserved.
    pub(super) fn insert(&mut self, flow_index: usize, place: usize, sample: Sample) {
        let span = &mut self.spans[flow_index];
        span.length += 1;

        let later = &mut self.items[span.start + place..span.start + span.length];
        later.copy_within(..later.len() - 1, 1);
        later[0] = sample;
    }
}
