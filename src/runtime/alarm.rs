//! A look at the limits that is cheap enough to take after every call of the oracle.

use super::CancelToken;

/// Rings when the limits are worth checking again. It does no arithmetic on doubles.
pub(crate) struct Alarm<'a> {
    token: Option<&'a CancelToken>,
    /// When it was set, if time matters.
    set_at: Option<Tick>,
}

impl<'a> Alarm<'a> {
    pub const SILENT: Self = Self { token: None, set_at: None };

    /// It rings once the token is cancelled.
    pub(super) fn on(token: Option<&'a CancelToken>) -> Self {
        Self { token, set_at: None }
    }

    /// It also rings within a few milliseconds.
    pub(super) fn or_at_next_tick(self) -> Self {
        Self { set_at: Some(tick()), ..self }
    }

    #[inline]
    pub fn is_ringing(&self) -> bool {
        self.token.is_some_and(CancelToken::is_cancelled) || self.set_at.is_some_and(|set_at| tick() != set_at)
    }
}

type Tick = i64;

/// Changes with the kernel's timer, every 1 to 10 ms. It is four times as quick to read as the precise clock.
#[cfg(target_os = "linux")]
#[inline]
fn tick() -> Tick {
    // SAFETY: a `timespec` holds whole numbers alone.
    let mut time: libc::timespec = unsafe { std::mem::zeroed() };
    // SAFETY: it writes only to `time`.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC_COARSE, &mut time) };
    (time.tv_sec as Tick).wrapping_mul(1_000_000_000).wrapping_add(time.tv_nsec as Tick)
}

/// Changes every millisecond.
#[cfg(not(target_os = "linux"))]
fn tick() -> Tick {
    let since_epoch = std::time::SystemTime::UNIX_EPOCH.elapsed();
    since_epoch.map_or_else(|before| before.duration().as_millis() as Tick, |after| after.as_millis() as Tick)
}
