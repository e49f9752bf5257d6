//! Works out how much of a new thread's stack glibc keeps for itself.
//!
//! glibc takes a new thread's copy of the host's thread-local data out of the stack that was asked for. A worker must
//! therefore ask for that much more than it needs.

use libc::{c_int, c_void, dl_phdr_info, pthread_attr_t};
use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The bytes that are allowed for the thread's descriptor and for glibc's default reserve, where glibc cannot be asked.
const USUAL_RESERVE: usize = 64 << 10;
/// glibc rounds this many numbers to the alignment of the thread-local data: the stack's size, the data's size, and the
/// data's address.
const ROUNDINGS: usize = 3;

/// The most bytes of a new thread's stack that glibc keeps.
pub fn stack_overhead() -> usize {
    // The overhead is cached, because it is fixed when the process starts, and finding it takes the loader's locks.
    static KNOWN: AtomicUsize = AtomicUsize::new(0);
    if KNOWN.load(Relaxed) == 0 {
        let segments = Segments::of_the_process();
        let bytes = least_stack().unwrap_or(segments.bytes.saturating_add(USUAL_RESERVE));
        KNOWN.store(bytes.saturating_add(segments.alignment.saturating_mul(ROUNDINGS)), Relaxed);
    }
    KNOWN.load(Relaxed)
}

/// glibc's own figure for the least stack of a thread, in bytes. Only this figure includes a reserve that
/// `GLIBC_TUNABLES` has raised.
///
/// glibc's function is private, so it is looked up and not linked to. A fully static program does not find it.
fn least_stack() -> Option<usize> {
    type LeastStack = unsafe extern "C" fn(*const pthread_attr_t) -> usize;
    let mut attributes = MaybeUninit::uninit();

    // SAFETY: the symbol is null or a function of that type, and the attributes are read only once they are filled.
    unsafe {
        let symbol = libc::dlsym(libc::RTLD_DEFAULT, c"__pthread_get_minstack".as_ptr());
        let least_stack = std::mem::transmute::<*mut c_void, Option<LeastStack>>(symbol)?;
        if libc::pthread_attr_init(attributes.as_mut_ptr()) != 0 {
            return None;
        }
        let bytes = least_stack(attributes.as_ptr());
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        Some(bytes)
    }
}

/// The thread-local segments of the program and its libraries.
#[derive(Default)]
struct Segments {
    /// The total size of the segments, with the padding between them.
    bytes: usize,
    /// The largest alignment, in bytes, that any segment asks for.
    alignment: usize,
}

impl Segments {
    fn of_the_process() -> Self {
        let mut segments = Self::default();
        // SAFETY: the argument points to a `Segments`, as `add_object` expects.
        unsafe { libc::dl_iterate_phdr(Some(Self::add_object), (&raw mut segments).cast()) };
        segments
    }

    /// The callback of `dl_iterate_phdr`, which adds one loaded object's thread-local segments to `segments`.
    unsafe extern "C" fn add_object(object: *mut dl_phdr_info, _: usize, segments: *mut c_void) -> c_int {
        // SAFETY: `of_the_process` passes its `Segments`.
        let segments = unsafe { &mut *segments.cast::<Self>() };
        // SAFETY: the loader passes a loaded object, which has `dlpi_phnum` program headers.
        let headers = unsafe { std::slice::from_raw_parts((*object).dlpi_phdr, (*object).dlpi_phnum.into()) };

        for header in headers.iter().filter(|header| header.p_type == libc::PT_TLS) {
            let alignment = header.p_align as usize;
            segments.bytes = segments.bytes.saturating_add(header.p_memsz as usize).saturating_add(alignment);
            segments.alignment = segments.alignment.max(alignment);
        }
        0
    }
}
