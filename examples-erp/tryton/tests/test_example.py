"""Checks what the example prints, and what it leaves in Tryton's database, against the reference."""

import dataclasses
import datetime
import itertools
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import reference
from desk import POLICY, supply
from reference import DAYS, Line

from sample import company
from sample.catalogue import BY_NAME, FIRST_DAY, HORIZON, LOOKAHEAD, PRODUCTS

REQUESTS = """
    SELECT template.name, source, ordered, arrives, request.quantity, unit.name
    FROM (
        SELECT product, party.name AS source, purchase_date AS ordered, supply_date AS arrives, quantity, unit
        FROM purchase_request JOIN party_party AS party ON party.id = purchase_request.party
        WHERE state = 'draft'
        UNION ALL
        SELECT product, 'production', planned_start_date, planned_date, quantity, unit
        FROM production
        WHERE state = 'request'
    ) AS request
    JOIN product_product AS product ON product.id = request.product
    JOIN product_template AS template ON template.id = product.template
    JOIN product_uom AS unit ON unit.id = request.unit
"""
HALF_A_CENT = 0.00501


def query(example, statement):
    with closing(sqlite3.connect(example.file)) as connection:
        return connection.execute(statement).fetchall()


def section(example, title):
    (found,) = (block for block in example.printed.split("\n\n") if block.startswith(title))
    return found.splitlines()[1:]


def table(example, title):
    _headings, _rule, *rows = section(example, title)
    return [re.split(r" {2,}", row) for row in rows]


def lines(rows):
    day = datetime.date.fromisoformat
    return sorted(
        Line(name, source, day(ordered), day(arrives), float(quantity), unit)
        for name, source, ordered, arrives, quantity, unit in rows
    )


def stored(example):
    return lines(query(example, REQUESTS))


def of_tryton(example):
    return lines(table(example, "Orders of Tryton"))


def printed_figures(example, title, rule):
    (row,) = (row for row in table(example, title) if row[0] == rule)
    return [float(figure) for figure in row[1:]]


def runs(misses):
    """The first day, last day and largest miss of each run of days with a miss."""
    for is_missed, run in itertools.groupby(zip(DAYS, misses, strict=True), key=lambda pair: pair[1] > 0):
        days, amounts = zip(*run, strict=True)
        if is_missed:
            yield str(days[0]), str(days[-1]), max(amounts)


def test_the_printed_requests_are_in_the_database(example):
    assert {line.product for line in stored(example)} == set(BY_NAME)
    assert stored(example) == lines(table(example, "Requests"))


def test_the_comparison_leaves_no_trace(example):
    assert query(example, "SELECT count(*) FROM stock_move WHERE state = 'done'") == [(len(PRODUCTS),)]
    assert query(example, "SELECT DISTINCT state FROM production") == [("request",)]


@pytest.mark.parametrize("orders", [stored, of_tryton])
def test_orders_keep_to_the_suppliers_terms_and_the_lead_times(example, orders):
    for line in orders(example):
        product = BY_NAME[line.product]
        assert line.quantity.is_integer()
        assert line.ordered >= FIRST_DAY
        if line.is_made:
            assert (line.arrives - line.ordered).days == product.lead_time
        else:
            assert line.unit == product.pack_name
            assert reference.is_allowed(reference.offer_of(line), line.quantity)
            assert line.arrives == reference.delivery_day(reference.offer_of(line), line.ordered)


@pytest.mark.parametrize("orders", [stored, of_tryton])
def test_both_rules_hold_the_minimum_from_the_first_delivery_on(example, orders):
    for product in PRODUCTS:
        levels = reference.stock(product, orders(example))
        assert min(levels[DAYS.index(reference.first_delivery_day(product)) :]) >= product.minimum, product.name


@pytest.mark.parametrize("orders", [stored, of_tryton])
def test_both_rules_place_orders_of_several_lines(example, orders):
    purchases = [(line.source, line.ordered) for line in orders(example) if not line.is_made]
    assert len(set(purchases)) < len(purchases)


def test_the_exceptions_are_exactly_the_misses(example):
    expected = []
    for product in PRODUCTS:
        levels = reference.stock(product, stored(example))
        late = [-level for level in levels]
        under = [product.minimum - max(level, 0) for level in levels]
        expected += [(product.name, "late", *run) for run in runs(late)]
        expected += [(product.name, "under", *run) for run in runs(under)]

    listed = []
    for sentence in section(example, "Exceptions"):
        place, miss = sentence.split(": ")
        miss, _, _cause = miss.partition(";")
        days = re.findall(r"\d{4}-\d\d-\d\d", place)
        (kind,) = re.findall("late|under", miss)
        (amount,) = re.findall(r"[\d.]+", miss)
        listed.append((place.split(",")[0], kind, days[0], days[-1], float(amount)))
    assert {kind for _, kind, *_ in expected} == {"late", "under"}
    assert sorted(listed) == sorted(expected)


@pytest.mark.parametrize(("rule", "orders"), [("gridflow", stored), ("Tryton", of_tryton)])
def test_orders_cost_what_is_printed(example, rule, orders):
    assert printed_figures(example, "Costs", rule) == pytest.approx(reference.costs(orders(example)), abs=HALF_A_CENT)
    assert printed_figures(example, "Days", rule) == reference.days_with_an_exception(orders(example))


@pytest.mark.parametrize("name", ["Bolt M8", "Bearing 6204", "Epoxy resin", "Gear motor", "Hydraulic hose"])
def test_for_a_lone_product_no_requests_that_leave_the_same_stock_are_cheaper(empty_company, name):
    entry = BY_NAME[name]
    company.enter_bought(entry, seed=0)
    policy = dataclasses.replace(POLICY, horizon=HORIZON, lookahead=LOOKAHEAD)
    requests = supply(company.find("product.product", name=name), policy).requests
    bought = [Line(name, each.party.name, each.purchase_date, each.supply_date, each.quantity, "") for each in requests]
    bought = reference.in_horizon(bought)

    packs = round(sum(line.quantity for line in bought))
    cost = sum(policy.order_cost + reference.goods_cost(line) for line in bought)
    cost += reference.holding_cost(entry, bought)
    assert packs > 0
    assert cost == pytest.approx(reference.least_cost(entry, packs, policy.order_cost), rel=1e-9)


def test_the_last_line_follows_from_the_net_costs(example):
    ours, theirs = (printed_figures(example, "Costs", rule)[-1] for rule in ("gridflow", "Tryton"))
    assert f"is {1 - ours / theirs:.1%} below" in example.printed.splitlines()[-1]


def test_the_manual_shows_what_is_printed(example):
    manual = (Path(__file__).parents[3] / "docs/erp.md").read_text(encoding="utf-8")
    (shown,) = re.findall(r"```text\n(.*?)```", manual, re.DOTALL)
    for excerpt in shown.split("...\n"):
        assert excerpt in example.printed
