//! The values that C holds, and the calls that share or change them.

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

/// The state of a handle that one call has to itself.
const CHANGING: u32 = 1 << 31;
/// Freed by a callback while in use, so the last call to leave it frees it.
const FREED_IN_USE: u32 = 1 << 30;
/// What each call that is reading adds to the state.
const READER: u32 = 1;

/// A value that C holds. It turns away a call that would change it while another is using it, which
/// is what a callback that calls back into the library would otherwise do.
pub(in crate::ffi) struct Handle<T> {
    /// The flags above, and the number of calls that are reading.
    state: AtomicU32,
    /// Whether the last call to change the value was turned away, which it could not put in the message.
    was_busy: AtomicBool,
    message: UnsafeCell<Message>,
    value: UnsafeCell<T>,
}

/// A pointer from C that is null, or came from `create` and has not been freed.
pub(in crate::ffi) struct HandleRef<T>(Option<NonNull<Handle<T>>>);

/// One call's claim on a handle.
struct Claim<T> {
    handle: NonNull<Handle<T>>,
    /// What the claim has added to the handle's state.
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

    /// The claim that takes `share` off the handle's state again. It keeps C's own pointer, which may free the handle.
    #[inline]
    fn claim(&self, share: u32) -> Option<Claim<T>> {
        self.0.map(|handle| Claim { handle, share })
    }

    /// Runs a call that may share the value with others. `name` is what the caller knows it as.
    /// It leaves the floating-point state alone, so a call that computes is inside `change` or `compute`.
    #[inline]
    pub fn read<R>(&self, name: &str, call: impl FnOnce(&T) -> Result<R, Error>) -> Result<R, Error> {
        let Some(handle) = self.handle() else { return Err(error!(Null, "the {name} is null")) };
        let state = handle.state.fetch_add(READER, Acquire);
        let _claim = self.claim(READER);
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

    /// The code of a call that changes a value which is safe to share. It allocates nothing, even for a null handle.
    pub fn change_shared(&self, call: impl FnOnce(&T)) -> i32 {
        if self.0.is_none() {
            return ErrorKind::Null as i32;
        }
        self.query(|value| {
            call(value);
            Ok(())
        })
    }

    /// A figure that cannot fail, or `otherwise` if the handle is null or busy. Doubles are as for `query`.
    #[inline]
    pub fn get_or<R>(&self, otherwise: R, call: impl FnOnce(&T) -> R) -> R {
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
        let Some(handle) = self.handle() else { return ErrorKind::Null as i32 };
        if handle.state.compare_exchange(0, CHANGING, Acquire, Relaxed).is_err() {
            handle.was_busy.store(true, Relaxed);
            return ErrorKind::Busy as i32;
        }
        let _claim = self.claim(CHANGING);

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

    /// The message of the last call that changed the value, or tried to.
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

/// Lets `HandleRef` and `create` accept an opaque type.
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
