//! The floating-point state of the x87 unit, on which MinGW's `pow` runs. The unit has modes and flags of its own.

use std::arch::asm;

/// The control word for no traps, rounding to nearest, and the full precision that `pow` counts on. Windows starts a
/// thread with less precision.
const STANDARD_MODES: u16 = 0x037f;
/// The bits of the status word that hold the sticky flags, or tell of a pending trap.
const FLAGS: u16 = 0x80ff;

/// The x87 unit's modes and sticky flags.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State {
    modes: u16,
    flags: u16,
}

impl State {
    /// Returns the thread's state, and switches to the standard modes.
    #[inline]
    pub fn set_aside() -> Self {
        let state = Self::read();
        if state.modes != STANDARD_MODES {
            Self { modes: STANDARD_MODES, flags: 0 }.write();
        }
        state
    }

    /// Makes this saved state the thread's state again.
    #[inline]
    pub fn restore(self) {
        if Self::read() != self {
            self.write();
        }
    }

    #[inline]
    fn read() -> Self {
        let mut modes = 0;
        let status: u16;
        // SAFETY: the instructions only read the unit, and write two bytes to `modes`.
        unsafe {
            asm!("fnstcw [{}]", in(reg) &raw mut modes, options(nostack, preserves_flags));
            asm!("fnstsw ax", out("ax") status, options(nostack, preserves_flags));
        }
        Self { modes, flags: status & FLAGS }
    }

    /// Loads these modes and flags into the unit. A flag can be set only by loading a whole environment. Storing the
    /// present environment first also masks the traps, so that a pending trap does not go off.
    fn write(self) {
        let mut environment = [0_u32; 7];
        // SAFETY: the instruction writes 28 bytes to `environment`.
        unsafe { asm!("fnstenv [{}]", in(reg) &raw mut environment, options(nostack)) };

        let [control, status, ..] = &mut environment;
        *control = u32::from(self.modes);
        *status = (*status & !u32::from(FLAGS)) | u32::from(self.flags);

        // SAFETY: only modes and flags change, and the library does arithmetic only in the standard modes.
        unsafe { asm!("fldenv [{}]", in(reg) &raw const environment, options(nostack)) };
    }
}
