"""Checks what the example prints, and what it leaves in Tryton's database, against the reference."""

import datetime
import itertools
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import reference
from reference import DAYS, Purchase

from sample.catalogue import FIRST_DAY, PRODUCTS

REQUESTS = """
    SELECT template.name, party.name, request.purchase_date, request.supply_date, request.quantity, unit.name
    FROM purchase_request AS request
    JOIN product_product AS product ON product.id = request.product
    JOIN product_template AS template ON template.id = product.template
    JOIN party_party AS party ON party.id = request.party
    JOIN product_uom AS unit ON unit.id = request.unit
    WHERE request.state = 'draft'
"""
HALF_A_CENT = 0.00501

for_each_product = pytest.mark.parametrize("product", PRODUCTS, ids=lambda product: product.name)


def query(example, statement):
    with closing(sqlite3.connect(example.file)) as connection:
        return connection.execute(statement).fetchall()


def section(example, title):
    (found,) = (block for block in example.printed.split("\n\n") if block.startswith(title))
    return found.splitlines()[1:]


def table(example, title):
    _headings, _rule, *rows = section(example, title)
    return [re.split(r" {2,}", row) for row in rows]


def purchases(rows, product):
    day = datetime.date.fromisoformat
    return sorted(
        Purchase(name, supplier, day(ordered), day(arrives), float(packs), unit)
        for name, supplier, ordered, arrives, packs, unit in rows
        if name == product.name
    )


def stored(example, product):
    return purchases(query(example, REQUESTS), product)


def of_tryton(example, product):
    return purchases(table(example, "Orders of Tryton"), product)


def printed_bill(example, name, rule):
    (row,) = (row for row in table(example, "Costs") if row[:2] == [name, rule])
    return [float(figure) for figure in row[2:]]


def runs(misses):
    """The first day, last day and largest miss of each run of days with a miss."""
    for is_missed, run in itertools.groupby(zip(DAYS, misses, strict=True), key=lambda pair: pair[1] > 0):
        days, amounts = zip(*run, strict=True)
        if is_missed:
            yield str(days[0]), str(days[-1]), max(amounts)


@for_each_product
def test_the_printed_requests_are_in_the_database(example, product):
    assert stored(example, product)
    assert stored(example, product) == purchases(table(example, "Purchase requests"), product)


def test_the_comparison_leaves_no_trace(example):
    assert query(example, "SELECT count(*) FROM stock_move WHERE state = 'done'") == [(len(PRODUCTS),)]


@for_each_product
@pytest.mark.parametrize("orders", [stored, of_tryton])
def test_orders_keep_to_the_suppliers_terms(example, product, orders):
    for purchase in orders(example, product):
        assert purchase.unit == product.pack_name
        assert purchase.packs.is_integer()
        assert reference.is_allowed(reference.offer_of(product, purchase), purchase.packs)
        assert purchase.ordered >= FIRST_DAY
        assert purchase.arrives == reference.delivery_day(reference.offer_of(product, purchase), purchase.ordered)


@for_each_product
@pytest.mark.parametrize("orders", [stored, of_tryton])
def test_both_rules_hold_the_minimum_from_the_first_delivery_on(example, product, orders):
    levels = reference.stock(product, orders(example, product))
    assert min(levels[DAYS.index(reference.first_delivery_day(product)) :]) >= product.minimum


def test_the_exceptions_are_exactly_the_misses(example):
    expected = []
    for product in PRODUCTS:
        levels = reference.stock(product, stored(example, product))
        late = [-level for level in levels]
        under = [product.minimum - max(level, 0) for level in levels]
        expected += [(product.name, "late", *run) for run in runs(late)]
        expected += [(product.name, "under", *run) for run in runs(under)]

    listed = []
    for sentence in section(example, "Exceptions"):
        place, miss = sentence.split(": ")
        days = re.findall(r"\d{4}-\d\d-\d\d", place)
        (kind,) = re.findall("late|under", miss)
        (amount,) = re.findall(r"[\d.]+", miss)
        listed.append((place.split(",")[0], kind, days[0], days[-1], float(amount)))
    assert {kind for _, kind, *_ in expected} == {"late", "under"}
    assert sorted(listed) == sorted(expected)


@pytest.mark.parametrize(("rule", "orders"), [("gridflow", stored), ("Tryton", of_tryton)])
def test_orders_cost_what_is_printed(example, rule, orders):
    bills = {product.name: reference.bill(product, orders(example, product)) for product in PRODUCTS}
    bills["all"] = [sum(column) for column in zip(*bills.values(), strict=True)]
    for name, bill in bills.items():
        assert printed_bill(example, name, rule) == pytest.approx(bill, abs=HALF_A_CENT), name


@for_each_product
def test_no_requests_that_leave_the_same_stock_for_the_lookahead_are_cheaper(example, product):
    packs = round(sum(purchase.packs for purchase in reference.in_horizon(stored(example, product))))
    ordering, goods, holding, *_ = reference.bill(product, stored(example, product))
    assert ordering + goods + holding == pytest.approx(reference.least_cost(product, packs), rel=1e-9)


def test_the_last_line_follows_from_the_net_costs(example):
    ours, theirs = (printed_bill(example, "all", rule)[4] for rule in ("gridflow", "Tryton"))
    assert f"is {1 - ours / theirs:.1%} below" in example.printed.splitlines()[-1]


def test_the_manual_shows_what_is_printed(example):
    manual = (Path(__file__).parents[3] / "docs/erp.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```text\n(.*?)```", manual, re.DOTALL)
    for excerpt in shown.split("...\n"):
        assert excerpt in example.printed
