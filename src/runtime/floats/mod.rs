//! Keeps the host's floating-point state and the library's apart.
//!
//! A thread's *state* is its modes (traps, rounding, flush-to-zero) and its sticky flags. The library computes with
//! infinities on purpose, and its answers must not vary, so it works in the *standard modes*: no traps, round to
//! nearest, and subnormal numbers kept. The host's code sees only the modes and flags that it left itself.
//!
//! The compiler assumes that arithmetic does not depend on this state, and would move arithmetic across a switch of
//! state. Therefore no function that switches does any arithmetic, and a call that is never inlined separates each
//! switch from the arithmetic.

#[cfg_attr(target_arch = "x86_64", path = "x86_64.rs")]
#[cfg_attr(target_arch = "aarch64", path = "aarch64.rs")]
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), path = "portable.rs")]
mod state;
#[cfg(all(target_arch = "x86_64", windows, target_env = "gnu"))]
mod x87;

use state::State;
use std::cell::Cell;
use std::hint::black_box;

/// The host's floating-point state, saved while the library works. Dropping the value restores that state.
pub(crate) struct HostFloats(Cell<State>);

/// Runs `work` in the standard modes, and leaves the thread's state as it was, even after a panic.
#[inline]
pub(crate) fn with_standard_floats<R>(work: impl FnOnce(&HostFloats) -> R) -> R {
    let host = HostFloats(Cell::new(State::set_aside()));
    call_in_place(|| work(&host))
}

/// Calls `work` in such a way that the compiler cannot move it across a switch of the floating-point state. The black
/// boxes give the call side effects, which hold it in its place.
#[inline(never)]
fn call_in_place<R>(work: impl FnOnce() -> R) -> R {
    black_box(&work);
    let result = work();
    black_box(&result);
    result
}

impl HostFloats {
    /// Runs the host's code in the host's floating-point state, and saves any change that the code makes to that state.
    ///
    /// `callback` must only call the host, and do no arithmetic on doubles: work out the arguments beforehand.
    #[inline(never)]
    pub fn call_back<R>(&self, callback: impl FnOnce() -> R) -> R {
        self.0.get().restore();
        let result = callback();
        self.0.set(State::set_aside());
        result
    }
}

impl Drop for HostFloats {
    #[inline]
    fn drop(&mut self) {
        self.0.get().restore();
    }
}
