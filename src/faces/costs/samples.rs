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

/// How far a sample lies above the chord between two other samples.
#[derive(Clone, Copy)]
pub(super) struct HeightOverChord {
    /// The sample's cost minus the chord's value at the same flow.
    pub above: f64,
    /// The size of the numbers that `above` was computed from, which is the scale of its rounding error.
    pub scale: f64,
}

impl HeightOverChord {
    /// The height of the middle one of three costs, whose flow lies `share` of the way from the left flow to the right.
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

    /// This sample's height over the chord between a sample on its left and one on its right.
    #[inline]
    pub(super) fn height_over(self, left: Self, right: Self) -> HeightOverChord {
        let share = (self.flow - left.flow) as f64 / (right.flow - left.flow) as f64;
        HeightOverChord::of([left.cost, self.cost, right.cost], share)
    }
}

/// The part of [`Samples::items`] that belongs to one arc. The first `length` of its `capacity` places hold samples.
#[derive(Clone, Copy, Debug, Default)]
struct SampleSpan {
    start: usize,
    length: usize,
    capacity: usize,
}

/// The samples of every arc, each arc's in rising order of flow. An arc is identified by its `Grid::flow_index`.
#[derive(Debug, Default)]
pub(crate) struct Samples {
    /// Where each arc's samples lie in `items`. Arcs past the end of this list have no samples.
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

    /// Makes room for `more` samples of an arc. A span that is too small moves to the end of `items`, and grows.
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

    /// Inserts a sample at index `place` among its arc's samples. Room must have been reserved.
    pub(super) fn insert(&mut self, flow_index: usize, place: usize, sample: Sample) {
        let span = &mut self.spans[flow_index];
        span.length += 1;

        let later = &mut self.items[span.start + place..span.start + span.length];
        later.copy_within(..later.len() - 1, 1);
        later[0] = sample;
    }
}
