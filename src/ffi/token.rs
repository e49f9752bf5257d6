//! The exports for the cancel token.

use super::boundary::{Handle, HandleRef, create, opaque};
use crate::CancelToken;

/// A flag that stops the solves that watch it. Once cancelled, a token stays cancelled until it is reset. Every call on
/// a token is safe from any thread.
pub struct TokenHandle(Handle<CancelToken>);
opaque!(TokenHandle, CancelToken);

/// Makes a token that is not cancelled, and writes its handle to *out. After a failure, *out is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_cancel_token_new(out: *mut *mut TokenHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { create(out, CancelToken::try_new) }
}

/// Frees a token. NULL is allowed. Solvers that watch the token stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_cancel_token_free(token: *mut TokenHandle) {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(token).free() }
}

/// Cancels a token, which stops every solve that watches it. This call is safe in a signal handler.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_cancel_token_cancel(token: *const TokenHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(token).change_shared(CancelToken::cancel) }
}

/// Resets a cancelled token, so that later solves that watch it can run again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_cancel_token_reset(token: *const TokenHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(token).change_shared(CancelToken::reset) }
}

/// Returns 1 if the token has been cancelled and not reset since, else 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gridflow_cancel_token_is_cancelled(token: *const TokenHandle) -> i32 {
    // SAFETY: each pointer is null or valid.
    unsafe { HandleRef::new(token).get_or(0, |token| token.is_cancelled().into()) }
}
