//! The floating-point state on 64-bit ARM, where the modes are in the register FPCR and the sticky flags in FPSR.

use std::arch::asm;

/// The value of FPCR for no traps, rounding to nearest, and no flush-to-zero.
const STANDARD_MODES: u64 = 0;

/// A thread's floating-point modes and sticky flags.
#[derive(Clone, Copy)]
pub struct State {
    modes: u64,
    flags: u64,
}

impl State {
    /// Returns the thread's state, and switches to the standard modes.
    #[inline]
    pub fn set_aside() -> Self {
        let state = Self::read();
        if state.modes != STANDARD_MODES {
            write_modes(STANDARD_MODES);
        }
        state
    }

    /// Makes this saved state the thread's state again.
    #[inline]
    pub fn restore(self) {
        let present = Self::read();
        if present.modes != self.modes {
            write_modes(self.modes);
        }
        if present.flags != self.flags {
            // SAFETY: the value came from this register, and no arithmetic depends on it.
            unsafe { asm!("msr fpsr, {}", in(reg) self.flags, options(nostack)) };
        }
    }

    #[inline]
    fn read() -> Self {
        let modes;
        let flags;
        // SAFETY: the instructions only read the two registers.
        unsafe {
            asm!("mrs {}, fpcr", "mrs {}, fpsr", out(reg) modes, out(reg) flags, options(nostack, preserves_flags))
        };
        Self { modes, flags }
    }
}

#[inline]
fn write_modes(modes: u64) {
    // SAFETY: no reserved bit is set, and the library does no arithmetic in modes other than the standard ones.
    unsafe { asm!("msr fpcr, {}", in(reg) modes, options(nostack)) };
}
