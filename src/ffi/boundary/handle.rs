//! The values that C holds, and the calls that share or change them.

use super::arguments::place;
use super::codes::{code, guard};
use super::message::Message;
use crate::Error;
use crate::error::{error, require};
use crate::runtime::{HostFloats, with_standard_floats};
use std::alloc::{Layout, alloc};
use std::cell::UnsafeCell;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU32};

const CHANGING: u32 = 1 << 31;
/// Freed by a callback while in use, so the last call to leave it frees it.
const DOOMED: u32 = 1 << 30;

/// A value that C holds. It turns away a call that would change it while another is using it, which
/// is what a callback that calls back into the library would otherwise do.
pub(in crate::ffi) struct Handle<T> {
    /// The flags above, and the number of calls that are reading.
    state: AtomicU32,
    was_busy: AtomicBool,
    message: UnsafeCell<Message>,
    value: UnsafeCell<T>,
}

/// A pointer from C that is null, or came from `create` and has not been freed.
pub(in crate::ffi) struct Held<T>(Option<NonNull<Handle<T>>>);

/// One call's claim on a handle.
struct Claim<T> {
    handle: NonNull<Handle<T>>,
    share: u32,
}

impl<T> Drop for Claim<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: a handle is not freed while it is claimed.
        let before = unsafe { self.handle.as_ref() }.state.fetch_sub(self.share, AcqRel);
        if before - self.share == DOOMED {
            // SAFETY: C has given the handle up, and this was its last claim. `create` allocated it as a box would.
            drop(unsafe { Box::from_raw(self.handle.as_ptr()) });
        }
    }
}

impl<T> Held<T> {
    /// # Safety
    /// `Opaque` is a wrapper, with nothing else in it, of `Handle<T>`, and the pointer is as the type describes.
    #[inline]
    pub unsafe fn new<Opaque: AsRef<Handle<T>>>(pointer: *const Opaque) -> Self {
        Self(NonNull::new(pointer.cast_mut().cast()))
    }

    #[inline]
    fn handle(&self) -> Option<&Handle<T>> {
        // SAFETY: by the contract of `new`.
        self.0.map(|handle| unsafe { handle.as_ref() })
    }

    /// Runs a call that may share the value with others. `name` is what the caller knows it as.
    /// It leaves the floating-point state alone, so a call that computes is inside `change` or `compute`.
    #[inline]
    pub fn read<R>(&self, name: &str, call: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
        let (Some(pointer), Some(handle)) = (self.0, self.handle()) else {
            return Err(error!(Null, "the {name} is null"));
        };
        let state = handle.state.fetch_add(1, Acquire);
        let _claim = Claim { handle: pointer, share: 1 };
        require!(state & CHANGING == 0, Busy, "the {name} is in use by a call that has not returned");
        // SAFETY: no call is changing the value, and none can begin to while this claim lasts.
        guard(|| call(unsafe { &*handle.value.get() }))
    }

    /// Runs a call that only reads, and may compute with doubles.
    pub fn compute<R>(&self, call: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
        with_standard_floats(|_| self.read("handle", call))
    }

    /// The code of a call that only reads. It may copy doubles, but not even compare them.
    pub fn query(&self, call: impl FnOnce(&T) -> Result<(), Error>) -> i32 {
        code(&self.read("handle", call))
    }

    /// The code of a call on a value that is safe to share. It allocates nothing, even for a null handle.
    pub fn act(&self, call: impl FnOnce(&T)) -> i32 {
        if self.0.is_some() {
            self.query(|value| {
                call(value);
                Ok(())
            })
        } else {
            crate::ErrorKind::Null as i32
        }
    }

    /// A figure that cannot fail, or `otherwise` if the handle is null or busy. Doubles are as for `query`.
    #[inline]
    pub fn get<R>(&self, otherwise: R, call: impl FnOnce(&T) -> R) -> R {
        self.read("handle", |value| Ok(call(value))).unwrap_or(otherwise)
    }

    /// Runs a call that needs the value alone, and keeps its message.
    #[inline]
    pub fn change(&self, call: impl FnOnce(&mut T) -> Result<(), Error>) -> i32 {
        self.change_with_callbacks(|value, _| call(value))
    }

    /// The same, for a call that runs the host's code.
    #[inline]
    pub fn change_with_callbacks(&self, call: impl FnOnce(&mut T, &HostFloats) -> Result<(), Error>) -> i32 {
        let (Some(pointer), Some(handle)) = (self.0, self.handle()) else { return crate::ErrorKind::Null as i32 };
        if handle.state.compare_exchange(0, CHANGING, Acquire, Relaxed).is_err() {
            handle.was_busy.store(true, Relaxed);
            return crate::ErrorKind::Busy as i32;
        }
        let _claim = Claim { handle: pointer, share: CHANGING };
        // SAFETY: this is the only claim, and only the holder of such a claim writes the value.
        let value = unsafe { &mut *handle.value.get() };
        let result = with_standard_floats(|host| guard(|| call(value, host)));
        // SAFETY: likewise the message, which `message` reads only between calls or on this thread.
        let message = unsafe { &mut *handle.message.get() };
        match &result {
            Ok(()) => message.clear(),
            Err(error) => message.set(error),
        }
        handle.was_busy.store(false, Relaxed);
        code(&result)
    }

    pub fn message(&self) -> *const libc::c_char {
        match self.handle() {
            None => c"the handle is null".as_ptr(),
            Some(handle) if handle.was_busy.load(Relaxed) => {
                c"the handle is in use by a call that has not returned".as_ptr()
            }
            // SAFETY: the message changes only at the end of a call that has the handle alone.
            Some(handle) => unsafe { &*handle.message.get() }.as_ptr(),
        }
    }

    pub fn free(self) {
        if let (Some(pointer), Some(handle)) = (self.0, self.handle()) {
            handle.state.fetch_add(DOOMED + 1, AcqRel);
            let _ = guard(|| {
                drop(Claim { handle: pointer, share: 1 });
                Ok(())
            });
        }
    }
}

/// Makes a handle, and writes it to `out`. After a failure, `*out` is null.
///
/// # Safety
/// `out` is null or writable, and `Opaque` is a wrapper, with nothing else in it, of `Handle<T>`.
pub(in crate::ffi) unsafe fn create<T, Opaque: AsRef<Handle<T>>>(
    out: *mut *mut Opaque,
    make: impl FnOnce() -> Result<T, Error>,
) -> i32 {
    code(&guard(|| {
        // SAFETY: by this function's contract.
        let out = unsafe { place(out, "output") }?;
        *out = std::ptr::null_mut();
        let value = UnsafeCell::new(with_standard_floats(|_| make())?);
        let message = UnsafeCell::default();
        // SAFETY: a handle's size is not 0. Unlike `Box::new`, this can fail without aborting.
        let memory = unsafe { alloc(Layout::new::<Handle<T>>()) }.cast::<Handle<T>>();
        require!(!memory.is_null(), Memory, "out of memory");
        // SAFETY: the memory is fresh, and has the handle's layout.
        unsafe { memory.write(Handle { state: AtomicU32::new(0), was_busy: AtomicBool::new(false), message, value }) };
        *out = memory.cast();
        Ok(())
    }))
}

/// Lets `Held` and `create` accept an opaque type.
macro_rules! opaque {
    ($opaque:ty, $value:ty) => {
        impl AsRef<$crate::ffi::boundary::Handle<$value>> for $opaque {
            fn as_ref(&self) -> &$crate::ffi::boundary::Handle<$value> {
                const { assert!(size_of::<$opaque>() == size_of::<$crate::ffi::boundary::Handle<$value>>()) };
                &self.0
            }
        }
    };
}
pub(in crate::ffi) use opaque;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::constants::GRIDFLOW_OK;
    use std::ffi::CStr;

    struct Counter(Handle<u32>);
    opaque!(Counter, u32);

    #[test]
    fn a_panic_becomes_an_error_and_the_handle_lives_on() {
        let mut pointer: *mut Counter = std::ptr::null_mut();
        // SAFETY: the pointer is this test's own, and the message ends in a NUL.
        unsafe {
            assert_eq!(create(&mut pointer, || Ok(7)), GRIDFLOW_OK);
            let held = Held::new(pointer);
            assert_eq!(held.change(|_| panic!("on purpose")), crate::ErrorKind::Internal as i32);
            assert!(CStr::from_ptr(held.message()).to_str().unwrap().ends_with("on purpose"));
            assert_eq!(held.get(0, |&value| value), 7);
            held.free();
        }
    }
}
