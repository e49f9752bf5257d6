//! The floating-point state on x86-64, where doubles obey one register, MXCSR. Only MinGW's math library also uses the
//! x87 unit for doubles.

use std::arch::asm;

/// The bits of MXCSR that hold the six sticky flags. Every other bit is a mode.
const FLAGS: u32 = 0x3f;
/// The mode bits of MXCSR for no traps, rounding to nearest, and no flush-to-zero.
const STANDARD_MODES: u32 = 0x1f80;

/// A thread's floating-point modes and sticky flags.
#[derive(Clone, Copy)]
pub struct State {
    mxcsr: u32,
    #[cfg(all(windows, target_env = "gnu"))]
    x87: super::x87::State,
}

impl State {
    /// Returns the thread's state, and switches to the standard modes.
    #[inline]
    pub fn set_aside() -> Self {
        let mxcsr = read();
        if mxcsr & !FLAGS != STANDARD_MODES {
            // The sticky flags are kept, because changing one is slow, and one that is set does no harm.
            write(STANDARD_MODES | (mxcsr & FLAGS));
        }
        Self {
            mxcsr,
            #[cfg(all(windows, target_env = "gnu"))]
            x87: super::x87::State::set_aside(),
        }
    }

    /// Makes this saved state the thread's state again.
    #[inline]
    pub fn restore(self) {
        if read() != self.mxcsr {
            write(self.mxcsr);
        }
        #[cfg(all(windows, target_env = "gnu"))]
        self.x87.restore();
    }
}

#[inline]
fn read() -> u32 {
    let mut mxcsr = 0;
    // SAFETY: the instruction writes four bytes to `mxcsr`.
    unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut mxcsr, options(nostack, preserves_flags)) };
    mxcsr
}

#[inline]
fn write(mxcsr: u32) {
    // SAFETY: no reserved bit is set, and the library does no arithmetic in modes other than the standard ones.
    unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const mxcsr, options(nostack)) };
}
