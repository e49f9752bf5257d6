//! The floating-point state on processors other than x86-64 and 64-bit ARM, through C's `fenv.h`. That interface is
//! slower than the registers, and has no control of flush-to-zero, which therefore stays as the host set it.

use libc::c_int;

/// The value of `FE_TONEAREST` in the C libraries of Rust's targets.
const TO_NEAREST: c_int = 0;

/// A thread's floating-point state, with room for any C library's `fenv_t`.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct State([u8; 128]);

unsafe extern "C" {
    fn feholdexcept(saved: *mut State) -> c_int;
    fn fesetenv(saved: *const State) -> c_int;
    safe fn fesetround(mode: c_int) -> c_int;
}

impl State {
    /// Returns the thread's state, and switches to the standard modes.
    pub fn set_aside() -> Self {
        let mut state = Self([0; _]);
        // SAFETY: `state` has room for the `fenv_t` that is written.
        unsafe { feholdexcept(&raw mut state) };
        fesetround(TO_NEAREST);
        state
    }

    /// Makes this saved state the thread's state again.
    pub fn restore(self) {
        // SAFETY: `feholdexcept` filled the state.
        unsafe { fesetenv(&raw const self) };
    }
}
