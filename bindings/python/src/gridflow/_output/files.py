"""Replaces files of one folder all together or not at all, by writing under temporary names and then renaming."""

import contextlib
import errno
import os
import secrets
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import BinaryIO


class _Replacement:
    """One file to write, with temporary names beside it for its new and its earlier content."""

    def __init__(self, path: Path) -> None:
        # A symbolic link stays a link, and the file that it leads to is replaced.
        self.target = Path(os.path.realpath(path))
        stem = f".gridflow-{secrets.token_hex(8)}"
        self.new = self.target.parent / f"{stem}.new"
        self.earlier = self.target.parent / f"{stem}.old"

    def create(self) -> BinaryIO:
        """Opens the file for the new content, which gets the target's permissions if there is a target."""
        _check_replaceable(self.target)
        try:
            self.new.touch(exist_ok=False)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.target)) from None
        stream = self.new.open("wb")
        # The target may not exist yet, and some file systems have no permissions.
        with contextlib.suppress(OSError):
            shutil.copymode(self.target, self.new)
        return stream

    def undo(self) -> None:
        """Leaves the target as it was before any renaming."""
        if self.earlier.exists():
            os.replace(self.earlier, self.target)
        elif not self.new.exists():
            self.target.unlink()


def check_writable(paths: Sequence[Path], folder: Path | None = None) -> None:
    """Raises the OSError that `replacing` would raise at its start, and leaves nothing behind."""
    with _staged(paths, folder):
        pass


@contextlib.contextmanager
def replacing(paths: Sequence[Path], folder: Path | None = None) -> Iterator[list[BinaryIO]]:
    """Yields a stream for each path. The files take their places only if the block ends without an exception.

    `folder` is made if it is missing, and is removed again if the files are not written.
    """
    with _staged(paths, folder) as (replacements, streams):
        yield streams
        for stream in streams:
            stream.flush()
            os.fsync(stream.fileno())
            stream.close()
        _rename_all(replacements)


@contextlib.contextmanager
def _staged(paths: Sequence[Path], folder: Path | None) -> Iterator[tuple[list[_Replacement], list[BinaryIO]]]:
    """Opens a temporary file for each path, and afterwards removes those that were not renamed."""
    replacements = list(map(_Replacement, paths))
    with contextlib.ExitStack() as cleanup:
        if folder is not None and not folder.exists():
            cleanup.callback(_remove_if_empty, folder)
            folder.mkdir()
        streams = []
        for replacement in replacements:
            cleanup.callback(_remove_if_present, replacement.new)
            streams.append(cleanup.enter_context(replacement.create()))
        yield replacements, streams


def _check_replaceable(target: Path) -> None:
    """Refuses a folder, a device, a file that is read-only, and a file that another program has locked."""
    if target.is_file():
        target.open("r+b").close()
    elif target.exists():
        raise FileExistsError(errno.EEXIST, "It exists, and is not an ordinary file", str(target))


def _rename_all(replacements: list[_Replacement]) -> None:
    """Renames the new files into place. Until the last one is renamed, a failure brings the earlier files back."""
    *others, last = replacements
    try:
        for other in others:
            if other.target.exists():
                os.replace(other.target, other.earlier)
            os.replace(other.new, other.target)
        os.replace(last.new, last.target)
    finally:
        is_complete = not last.new.exists()
        for other in others:
            if is_complete:
                _remove_if_present(other.earlier)
            else:
                other.undo()


def _remove_if_present(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def _remove_if_empty(folder: Path) -> None:
    with contextlib.suppress(OSError):
        folder.rmdir()
