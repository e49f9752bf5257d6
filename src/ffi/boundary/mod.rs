//! The code that all exports share. Here pointers become references, errors and panics become codes, and the host's
//! floating-point state is set aside.

mod arguments;
mod codes;
mod handle;
mod message;

pub(super) use arguments::{index, input, output, output_value, size, write_all};
pub(super) use codes::{code, guard};
pub(super) use handle::{Handle, HandleRef, create, opaque};
pub(super) use message::Message;
