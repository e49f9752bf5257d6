//! Handles, which are the values that C holds pointers to.
//!
//! A handle works like a reader-writer lock that never waits. Each call takes a *claim* on the handle, either to read
//! its value or to change it, and a call that conflicts with another claim fails as busy.

use super::arguments::output_value;
use super::codes::{code, guard};
use super::message::Message;
use crate::error::{error, require};
use crate::runtime::{HostFloats, with_standard_floats};
use crate::{Error, ErrorKind};
use std::alloc::{Layout, alloc};
use std::cell::UnsafeCell;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use std::sync::atomic::{AtomicBool, AtomicU32};

/// The bit of a handle's state that is set while one call has the handle to itself, to change its value.
const CHANGING: u32 = 1 << 31;
/// The bit of a handle's state that is set once C has freed the handle. A callback may do so while a call is using the
/// handle, so the memory is released only when the last claim ends.
const FREED_IN_USE: u32 = 1 << 30;
/// The amount that each reading call adds to a handle's state.
const READER: u32 = 1;

/// A value that C holds a pointer to, with its last error message. A handle refuses a call that would change the value
/// while another call is using it, as a callback that calls back into the library could otherwise do.
pub(in crate::ffi) struct Handle<T> {
    /// The bits [`CHANGING`] and [`FREED_IN_USE`], plus the number of calls that are reading.
    state: AtomicU32,
    /// Whether the last call that tried to change the value was refused as busy. Such a call has no claim, and so
    /// cannot write `message`.
    was_busy: AtomicBool,
    /// The error message of the last call that changed the value, which is empty if that call succeeded.
    message: UnsafeCell<Message>,
    value: UnsafeCell<T>,
}

/// A pointer from C that is null, or came from `create` and has not been freed.
pub(in crate::ffi) struct HandleRef<T>(Option<NonNull<Handle<T>>>);

/// One call's claim on a handle. Dropping the claim releases the handle, and frees it if C has already done so.
struct Claim<T> {
    handle: NonNull<Handle<T>>,
    /// The amount that the claim has added to the handle's state.
    share: u32,
}

impl<T> Drop for Claim<T> {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: a handle is not freed while it is claimed.
        let before = unsafe { self.handle.as_ref() }.state.fetch_sub(self.share, AcqRel);
        if before - self.share == FREED_IN_USE {
            // SAFETY: C has given the handle up, and this was its last claim. `create` allocated it as a box would.
            drop(unsafe { Box::from_raw(self.handle.as_ptr()) });
        }
    }
}

impl<T> HandleRef<T> {
    /// Wraps a pointer from C.
    ///
    /// # Safety
    /// `Opaque` wraps a `Handle<T>` and nothing else. The pointer is null, or came from `create` and has not been
    /// freed.
    #[inline]
    pub unsafe fn new<Opaque: AsRef<Handle<T>>>(pointer: *const Opaque) -> Self {
        Self(NonNull::new(pointer.cast_mut().cast()))
    }

    #[inline]
    fn handle(&self) -> Option<&Handle<T>> {
        // SAFETY: by the contract of `new`.
        self.0.map(|handle| unsafe { handle.as_ref() })
    }

    /// Makes the claim for a `share` that has just been added to the handle's state, and that dropping the claim takes
    /// off again. The claim keeps C's own pointer and not a reference, because it may have to free the handle.
    #[inline]
    fn claim(&self, share: u32) -> Option<Claim<T>> {
        self.0.map(|handle| Claim { handle, share })
    }

    /// Runs a call that only reads the value, and so may share it with other calls. `name` is the handle's name in
    /// error messages.
    ///
    /// The floating-point state stays the host's, so a call that computes with doubles must run inside `change`, or use
    /// `compute` instead.
    #[inline]
    pub fn read<R>(&self, name: &str, call: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
        let Some(handle) = self.handle() else { return Err(error!(Null, "the {name} is null")) };
        let state = handle.state.fetch_add(READER, Acquire);
        let _claim = self.claim(READER);
        require!(state & CHANGING == 0, Busy, "the {name} is in use by a call that has not returned");

        // SAFETY: no call is changing the value, and none can begin to while this claim lasts.
        guard(|| call(unsafe { &*handle.value.get() }))
    }

    /// Runs a call that only reads the value, in the standard floating-point modes, so that it may compute with
    /// doubles.
    pub fn compute<R>(&self, call: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
        with_standard_floats(|_| self.read("handle", call))
    }

    /// Runs a call that only reads the value, and returns its code. The call runs in the host's floating-point state,
    /// so it may copy doubles, but must not even compare them.
    pub fn query(&self, call: impl FnOnce(&T) -> Result<(), Error>) -> i32 {
        code(&self.read("handle", call))
    }

    /// Runs a call that changes a value which is safe to share between threads, and returns its code. Nothing is
    /// allocated, even for a null handle, so that a signal handler can cancel a token.
    pub fn change_shared(&self, call: impl FnOnce(&T)) -> i32 {
        if self.0.is_none() {
            return ErrorKind::Null as i32;
        }
        self.query(|value| {
            call(value);
            Ok(())
        })
    }

    /// Returns what `call` reads from the value, or `otherwise` if the handle is null or busy. The call runs in the
    /// host's floating-point state, so it may copy doubles, but must not even compare them.
    #[inline]
    pub fn get_or<R>(&self, otherwise: R, call: impl FnOnce(&T) -> R) -> R {
        self.read("handle", |value| Ok(call(value))).unwrap_or(otherwise)
    }

    /// Runs a call that needs the value to itself, in the standard floating-point modes. Keeps the call's error message
    /// on the handle, and returns its code.
    #[inline]
    pub fn change(&self, call: impl FnOnce(&mut T) -> Result<(), Error>) -> i32 {
        self.change_with_callbacks(|value, _| call(value))
    }

    /// Runs a call as [`change`](Self::change) does, and also gives it the host's floating-point state, in which to run
    /// the host's callbacks.
    #[inline]
    pub fn change_with_callbacks(&self, call: impl FnOnce(&mut T, &HostFloats) -> Result<(), Error>) -> i32 {
        let Some(handle) = self.handle() else { return ErrorKind::Null as i32 };
        if handle.state.compare_exchange(0, CHANGING, Acquire, Relaxed).is_err() {
            handle.was_busy.store(true, Relaxed);
            return ErrorKind::Busy as i32;
        }
        let _claim = self.claim(CHANGING);

        // SAFETY: this is the only claim, and only the holder of such a claim writes the value.
        let value = unsafe { &mut *handle.value.get() };
        let result = with_standard_floats(|host| guard(|| call(value, host)));

        // SAFETY: only the holder of this claim writes the message, and `message` reads it only between calls or on
        // this thread.
        let message = unsafe { &mut *handle.message.get() };
        match &result {
            Ok(()) => message.clear(),
            Err(error) => message.set(error),
        }
        handle.was_busy.store(false, Relaxed);
        code(&result)
    }

    /// The error message of the last call that changed the value, or tried to.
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

    /// Frees the handle now, or else when the last call that uses it returns.
    pub fn free(self) {
        if let Some(handle) = self.handle() {
            handle.state.fetch_add(FREED_IN_USE + READER, AcqRel);
            let _ = guard(|| {
                drop(self.claim(READER));
                Ok(())
            });
        }
    }
}

/// Makes a handle for the value that `make` returns, and writes it to `out`. After a failure, `*out` is null.
///
/// # Safety
/// `out` is null or writable, and `Opaque` wraps a `Handle<T>` and nothing else.
pub(in crate::ffi) unsafe fn create<T, Opaque: AsRef<Handle<T>>>(
    out: *mut *mut Opaque,
    make: impl FnOnce() -> Result<T, Error>,
) -> i32 {
    code(&guard(|| {
        // SAFETY: by this function's contract.
        let out = unsafe { output_value(out, "output") }?;
        *out = std::ptr::null_mut();

        let handle = Handle {
            state: AtomicU32::new(0),
            was_busy: AtomicBool::new(false),
            message: UnsafeCell::default(),
            value: UnsafeCell::new(with_standard_floats(|_| make())?),
        };

        // SAFETY: a handle's size is not 0. Unlike `Box::new`, this can fail without aborting.
        let memory = unsafe { alloc(Layout::new::<Handle<T>>()) }.cast::<Handle<T>>();
        require!(!memory.is_null(), Memory, "out of memory");
        // SAFETY: the memory is fresh, and has the handle's layout.
        unsafe { memory.write(handle) };
        *out = memory.cast();
        Ok(())
    }))
}

/// Lets `HandleRef` and `create` accept an *opaque* type: a wrapper of one `Handle`, whose contents C cannot see.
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
            let held = HandleRef::new(pointer);
            assert_eq!(held.change(|_| panic!("on purpose")), ErrorKind::Internal as i32);
            assert!(CStr::from_ptr(held.message()).to_str().unwrap().ends_with("on purpose"));
            assert_eq!(held.get_or(0, |&value| value), 7);
            held.free();
        }
    }
}
