"""Keeps Python from ending a thread while the library is on its stack.

Once the interpreter is finalizing, it ends any other thread that asks for the GIL, with `pthread_exit`. Under glibc
that unwinds the stack, and unwinding through the library aborts the process. A callback that wakes from a long wait
meets just this. So each call has a cleanup handler that never returns: the thread sleeps until the process ends.

This is the only module that calls the C library. Other systems end a thread without unwinding it, and need none of it.
"""

import contextlib
import ctypes
import sys
from collections.abc import Iterator

# Room for a `pthread_mutex_t` or a `struct _pthread_cleanup_buffer`, on any processor. Zeros are an unlocked mutex.
Block = ctypes.c_uint64 * 16


def _glibc() -> ctypes.PyDLL | None:
    if sys.platform != "linux":
        return None
    # No call below blocks, so none need release the GIL.
    library = ctypes.PyDLL(None)
    if not (hasattr(library, "gnu_get_libc_version") and hasattr(library, "_pthread_cleanup_push")):
        return None
    library.calloc.restype = ctypes.c_void_p
    library.calloc.argtypes = [ctypes.c_size_t, ctypes.c_size_t]
    return library


def _locked_mutex(library: ctypes.PyDLL) -> ctypes.c_void_p:
    """It is never freed, because threads may wait on it after the interpreter has gone."""
    mutex = ctypes.c_void_p(library.calloc(1, ctypes.sizeof(Block)))
    if not mutex:
        raise MemoryError
    library.pthread_mutex_lock(mutex)
    return mutex


_LIBC = _glibc()
_LOCKED = _locked_mutex(_LIBC) if _LIBC else None


@contextlib.contextmanager
def blocked_if_ended() -> Iterator[None]:
    """If this thread is ended within the block, it waits for ever instead."""
    if _LIBC is None:
        yield
        return
    # glibc runs a handler once the unwinding has passed its record. One that is not on the stack is passed at once.
    record = Block()
    # Unlike `pause`, waiting for a mutex is not ended by a signal.
    _LIBC._pthread_cleanup_push(record, _LIBC.pthread_mutex_lock, _LOCKED)
    try:
        yield
    finally:
        run_the_handler = 0
        _LIBC._pthread_cleanup_pop(record, run_the_handler)
