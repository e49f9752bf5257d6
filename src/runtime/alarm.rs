//! The alarm: a hint that the limits need checking, which is cheap enough to read after every call of the oracle.

use super::CancelToken;

/// An alarm that *rings* when the limits are worth checking again. Reading it does no arithmetic on doubles, so it may
/// be read while the host's floating-point state is in force.
pub(crate) struct Alarm<'a> {
    token: Option<&'a CancelToken>,
    /// The coarse clock's reading when the alarm was set, or `None` if the alarm ignores the time.
    set_at: Option<Tick>,
}

impl<'a> Alarm<'a> {
    /// An alarm that never rings.
    pub const SILENT: Self = Self { token: None, set_at: None };

    /// An alarm that rings once `token` is cancelled.
    pub(super) fn on(token: Option<&'a CancelToken>) -> Self {
        Self { token, set_at: None }
    }

    /// Makes the alarm also ring at the coarse clock's next tick, which comes within a few milliseconds.
    pub(super) fn or_at_next_tick(self) -> Self {
        Self { set_at: Some(tick()), ..self }
    }

    #[inline]
    pub fn is_ringing(&self) -> bool {
        self.token.is_some_and(CancelToken::is_cancelled) || self.set_at.is_some_and(|set_at| tick() != set_at)
    }
}

/// A reading of the coarse clock. Readings are only compared for equality.
type Tick = i64;

/// Reads the coarse clock, which changes with the kernel's timer, every 1 to 10 ms. The coarse clock is four times as
/// quick to read as the precise one.
#[cfg(target_os = "linux")]
#[inline]
fn tick() -> Tick {
    // SAFETY: a `timespec` holds only whole numbers, for which zero is a valid value.
    let mut time: libc::timespec = unsafe { std::mem::zeroed() };
    // SAFETY: `clock_gettime` writes only to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC_COARSE, &mut time) };
    (time.tv_sec as Tick).wrapping_mul(1_000_000_000).wrapping_add(time.tv_nsec as Tick)
}

/// Reads the system's clock in whole milliseconds, which stands in for Linux's coarse clock.
#[cfg(not(target_os = "linux"))]
fn tick() -> Tick {
    let since_epoch = std::time::SystemTime::UNIX_EPOCH.elapsed();
    since_epoch.map_or_else(|before| before.duration().as_millis() as Tick, |after| after.as_millis() as Tick)
}
