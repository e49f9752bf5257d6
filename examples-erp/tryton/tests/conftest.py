import contextlib
import io
from types import SimpleNamespace

import pytest

import main


@pytest.fixture(scope="session")
def example(tmp_path_factory):
    """One run of the whole example: the file of its database, and what it printed."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        file = main.run(tmp_path_factory.mktemp("tryton"), seed=0)
    return SimpleNamespace(file=file, printed=printed.getvalue())
