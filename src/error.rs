//! The error that a refused call returns, and the macros and helpers that word its message.

use std::fmt::{self, Write};

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A handle, array or output pointer is null (C interface only).
    Null = 1,
    /// An array has the wrong length.
    Length = 2,
    /// An arc, row, stage, item or resource lies outside the grid, plan or network.
    Outside = 3,
    /// A number is NaN, has the wrong sign, or breaks another rule of the call.
    Value = 4,
    /// The supplies do not sum to zero.
    Unbalanced = 5,
    /// A size, quantity or cost is past the library's limits.
    TooLarge = 6,
    /// A cost that has to be concave is not.
    NotConcave = 7,
    /// The oracle failed, or gave a cost that is not finite.
    Oracle = 8,
    /// Memory ran out outside a solve. A solve reports a lack of memory by its status instead.
    Memory = 9,
    /// The handle is in use by a call that has not returned (C interface only).
    Busy = 10,
    /// The flow or orders to be priced break a rule.
    Violation = 11,
    /// The library has a fault. Nothing was written.
    Internal = 12,
}

/// The reason why a call was refused. The message names the place, the value and the rule.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: std::borrow::Cow<'static, str>,
}

impl Error {
    /// The broad cause of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Makes an error. A message without arguments needs no allocation, and so can report a lack of memory.
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments) -> Self {
        let message = match message.as_str() {
            Some(fixed) => fixed.into(),
            None => text(message).into(),
        };
        Self { kind, message }
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        error!(Memory, "out of memory")
    }
}

/// Makes an [`Error`] of the given [`ErrorKind`], with a message as for `format!`.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::error::Error::new($crate::error::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] of the given kind from the enclosing function, unless the condition holds.
macro_rules! require {
    ($condition:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::error!($kind, $($message)+).into());
        }
    };
}

pub(crate) use {error, require};

/// Formats a message as `format!` does, but cuts the text short where `format!` would abort for lack of memory.
pub(crate) fn text(message: fmt::Arguments) -> String {
    struct Fallible(String);
    impl Write for Fallible {
        fn write_str(&mut self, part: &str) -> fmt::Result {
            self.0.try_reserve(part.len()).map_err(|_| fmt::Error)?;
            self.0.write_str(part)
        }
    }

    let mut writer = Fallible(String::new());
    let _ = writer.write_fmt(message);
    writer.0
}

/// A whole number that is displayed with commas between its thousands.
pub(crate) struct Grouped(pub i128);

impl fmt::Display for Grouped {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            -999..=999 => write!(f, "{}", self.0),
            _ => write!(f, "{},{:03}", Grouped(self.0 / 1000), (self.0 % 1000).abs()),
        }
    }
}
