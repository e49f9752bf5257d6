import contextlib
import functools
import io
from types import SimpleNamespace

import pytest
from desk import made_of, new_part, new_product

import main
from sample import company, database
from sample.catalogue import FIRST_DAY
from sample.database import Edition


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("tryton")


@pytest.fixture(scope="session")
def example(folder):
    """One run of the whole example: the file of its database, and what it printed."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        file = main.run(folder, seed=0)
    return SimpleNamespace(file=file, printed=printed.getvalue())


@pytest.fixture(scope="session")
def database_of(folder):
    """Gives the name of an edition's database, which holds a company and no products."""

    @functools.cache
    def start(edition):
        name = edition.name.lower()
        database.start(folder, name, edition)
        with database.transaction(name):
            company.add_company()
        return name

    return start


@pytest.fixture
def edition():
    """A test that needs other modules has a parameter of this name."""
    return Edition.FULL


@pytest.fixture
def empty_company(database_of, edition):
    """A transaction on the first day, which is rolled back after the test."""
    name = database_of(edition)
    with database.today_is(FIRST_DAY, name), database.transaction(name), database.undone():
        yield


@pytest.fixture
def product(empty_company):
    """A product with no stock, order point or supplier, of which 30 units are due to a customer on day 5."""
    return new_product("Valve", demand=30)


@pytest.fixture
def leg(empty_company):
    return new_part("Leg")


@pytest.fixture
def table(leg):
    """A product that is made of 4 legs in 3 days, and of which 5 are due to a customer on day 9."""
    return made_of("Table", [company.bom_line(leg, 4)], demand=5)
