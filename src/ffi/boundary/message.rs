//! The text of error messages and explanations, kept in the form that C reads.

use crate::error::text;
use std::fmt::Display;

/// A string for C, which is either empty or ends in a NUL.
#[derive(Default)]
pub(in crate::ffi) struct Message(String);

impl Message {
    pub fn set(&mut self, message: impl Display) {
        self.0 = text(format_args!("{message}\0"));
        // If memory ran out while formatting, the text was cut short, so its last character gives way to the NUL.
        if !self.0.ends_with('\0') && self.0.pop().is_some() {
            self.0.push('\0');
        }
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_ptr(&self) -> *const libc::c_char {
        if self.0.is_empty() { c"".as_ptr() } else { self.0.as_ptr().cast() }
    }
}
