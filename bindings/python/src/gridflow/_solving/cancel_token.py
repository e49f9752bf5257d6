"""Defines `CancelToken`, which stops solves from outside."""

from .._library import lib
from .._library.errors import check
from .._library.handle import Handle


class CancelToken(Handle):
    """A flag that stops the solves of every solver that was given it. Any thread or callback may use a token."""

    _free = lib.gridflow_cancel_token_free
    _settable = ("cancelled", "is_cancelled", "cancel", "reset")
    _remedy = "call cancel() or reset()"

    def __init__(self) -> None:
        super().__init__(lib.gridflow_cancel_token_new, subject="a new cancel token")

    def cancel(self) -> None:
        """Ends running and later solves as `Status.CANCELLED`, with the best answer so far."""
        check(lib.gridflow_cancel_token_cancel(self._pointer), "the cancel token")

    def reset(self) -> None:
        """Lets later solves run again."""
        check(lib.gridflow_cancel_token_reset(self._pointer), "the cancel token")

    @property
    def cancelled(self) -> bool:
        """Whether `cancel` has been called since the token was made or last reset."""
        return bool(lib.gridflow_cancel_token_is_cancelled(self._pointer))
