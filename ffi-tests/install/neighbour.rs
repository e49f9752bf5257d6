//! Another Rust static library in the same program, which uses its own runtime.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour_catches_its_panic() -> i32 {
    std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new("on purpose"))).is_err().into()
}
