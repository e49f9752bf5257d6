//! Hands a layer's zones to another thread while the layer is still being made.

use super::zone::Candidate;
use crate::runtime::{Buffer, Step, Watch};
use crate::tuning::zones::ZONES_PER_HANDOVER;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Takes the place of the count once the sender is done.
const CLOSED: usize = usize::MAX;

pub(super) struct Relay<'a, const N: usize> {
    zones: Mutex<&'a mut Buffer<Candidate<N>>>,
    /// Their number, which the receiver can watch without holding up the sender.
    count: AtomicUsize,
}

impl<'a, const N: usize> Relay<'a, N> {
    pub fn new(room: &'a mut Buffer<Candidate<N>>) -> Self {
        room.clear();
        Self { zones: Mutex::new(room), count: AtomicUsize::new(0) }
    }

    /// Sends what is new in a layer, every so often.
    pub fn send_some(&self, layer: &[Candidate<N>], watch: &Watch) -> Step {
        if layer.len().is_multiple_of(ZONES_PER_HANDOVER) { self.send(layer, watch) } else { Ok(()) }
    }

    /// Sends all that is new in a layer.
    pub fn send(&self, layer: &[Candidate<N>], watch: &Watch) -> Step {
        let mut zones = self.lock();
        let new = layer.get(zones.len()..).unwrap_or_default();
        zones.append(new, watch)?;
        self.count.store(zones.len(), Release);
        Ok(())
    }

    pub fn close(&self) {
        self.count.store(CLOSED, Release);
    }

    /// The zones in their order. It waits for each, and heeds the limits meanwhile.
    pub fn receive(&self, watch: &Watch) -> impl Iterator<Item = Step<Candidate<N>>> {
        (0..).map_while(move |place| {
            while self.count.load(Acquire) <= place {
                if let Err(stop) = watch.check_limits() {
                    return Some(Err(stop));
                }
                std::thread::yield_now();
            }
            self.lock().get(place).copied().map(Ok)
        })
    }

    fn lock(&self) -> MutexGuard<'_, &'a mut Buffer<Candidate<N>>> {
        self.zones.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
