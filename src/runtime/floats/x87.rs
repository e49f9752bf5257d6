//! The x87 unit, on which MinGW's `pow` runs. It has modes and flags of its own.

use std::arch::asm;

/// No traps, round to nearest, and the full precision that `pow` counts on. Windows starts a thread with less.
const STANDARD_MODES: u16 = 0x037f;
/// The sticky flags of the status word, with the bits that tell of a pending trap.
const FLAGS: u16 = 0x80ff;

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
        // SAFETY: it writes two bytes to `modes`.
        unsafe {
            asm!("fnstcw [{}]", in(reg) &raw mut modes, options(nostack, preserves_flags));
            asm!("fnstsw ax", out("ax") status, options(nostack, preserves_flags));
        }
        Self { modes, flags: status & FLAGS }
    }

    /// Only a whole environment can set a flag. Storing one also masks the traps, so a pending one does not go off.
    fn write(self) {
        let mut environment = [0_u32; 7];
        // SAFETY: it writes 28 bytes to `environment`.
        unsafe { asm!("fnstenv [{}]", in(reg) &raw mut environment, options(nostack)) };

        let [control, status, ..] = &mut environment;
        *control = u32::from(self.modes);
        *status = (*status & !u32::from(FLAGS)) | u32::from(self.flags);

        // SAFETY: only modes and flags change, and the library does arithmetic only in the standard modes.
        unsafe { asm!("fldenv [{}]", in(reg) &raw const environment, options(nostack)) };
    }
}
