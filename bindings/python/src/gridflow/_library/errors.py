"""Turns the library's error codes into exceptions."""

from .enums import ErrorCode


class Error(Exception):
    """A call was refused. The message names the place and the cause, and `code` gives the kind of error."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return str(self.args[1])


def check(code: int, subject: str) -> None:
    """Raises an `Error` about `subject` unless `code` is success, for a call that keeps no message of its own."""
    if code:
        raise Error(ErrorCode(code), f"{subject}: {ErrorCode(code)!s}")
