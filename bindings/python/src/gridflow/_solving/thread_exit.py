"""Keeps Python from ending a thread while the gridflow library is on its stack.

Once the interpreter is finalizing, it ends any other thread that asks for the GIL, with `pthread_exit`. Under glibc
that unwinds the stack, and unwinding through the library aborts the process. This happens to a callback that wakes from
a long wait. Each call therefore has a cleanup handler that never returns: the thread sleeps until the process ends.

No other module calls glibc. Other systems end a thread without unwinding it, and need no handler.
"""

import contextlib
import ctypes
import sys
from collections.abc import Iterator

# A block has room for a `pthread_mutex_t` or a `struct _pthread_cleanup_buffer`, on any processor. A block of zeros is
# an unlocked mutex.
Block = ctypes.c_uint64 * 16


def _glibc() -> ctypes.PyDLL | None:
    """Returns the process's C library if that is glibc and has the cleanup handlers, and otherwise None."""
    if sys.platform != "linux":
        return None
    # No call that this module makes from Python blocks, so PyDLL, which keeps the GIL, is enough.
    library = ctypes.PyDLL(None)
    if not (hasattr(library, "gnu_get_libc_version") and hasattr(library, "_pthread_cleanup_push")):
        return None
    library.calloc.restype = ctypes.c_void_p
    library.calloc.argtypes = [ctypes.c_size_t, ctypes.c_size_t]
    return library


def _locked_mutex(library: ctypes.PyDLL) -> ctypes.c_void_p:
    """Returns a mutex that stays locked. It is never freed, since threads may wait on it after Python has gone."""
    mutex = ctypes.c_void_p(library.calloc(1, ctypes.sizeof(Block)))
    if not mutex:
        raise MemoryError
    library.pthread_mutex_lock(mutex)
    return mutex


_LIBC = _glibc()
_LOCKED = _locked_mutex(_LIBC) if _LIBC else None


@contextlib.contextmanager
def blocked_if_ended() -> Iterator[None]:
    """Makes this thread wait for ever, and not unwind, if Python ends it within the block."""
    if _LIBC is None:
        yield
        return
    # glibc runs a handler once the unwinding has passed its record. A record that is not on the stack, like this one,
    # counts as passed at once.
    record = Block()
    # The handler waits for the locked mutex. Unlike `pause`, that wait is not ended by a signal.
    _LIBC._pthread_cleanup_push(record, _LIBC.pthread_mutex_lock, _LOCKED)
    try:
        yield
    finally:
        run_the_handler = 0
        _LIBC._pthread_cleanup_pop(record, run_the_handler)
