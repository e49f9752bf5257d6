"""Reads a product's suppliers. Tryton computes each date, so the modules that change dates are honoured."""

import datetime

from trytond.pool import Pool
from trytond.transaction import Transaction

from .faults import DATA_FAULTS, cause_of
from .items import Item, Record, Source
from .prices import assume_unknown_prices, price_starts, read_prices
from .units import in_stock_units, minimum_order, order_multiple


def read_sources(item: Item) -> list[Source]:
    """The suppliers that can be planned with, in Tryton's order. What is amiss goes into the item's notes."""
    sources = []
    for party, records in records_by_party(item.product).items():
        if len(records) > 1:
            item.notes.append(
                f"{party.rec_name} has {len(records)} records: the first gives the prices and order rules"
            )
        schedule = delivery_schedule(records)
        if schedule is None:
            item.notes.append(f"{party.rec_name} has no lead time: left out")
            continue
        try:
            sources.append(_read_source(item, records[0], schedule))
        except DATA_FAULTS as fault:
            item.notes.append(f"{party.rec_name} is left out: {cause_of(fault)}")
    assume_unknown_prices(item, sources)
    return sources


def records_by_party(product: Record) -> dict[Record, list[Record]]:
    """The current company's supplier records for the product. A purchase request names a party, and not a record."""
    records: dict[Record, list[Record]] = {}
    for product_supplier in product.product_suppliers_used(company=Transaction().context["company"]):
        records.setdefault(product_supplier.party, []).append(product_supplier)
    return records


def delivery_schedule(records: list[Record]) -> Record | None:
    """The record that dates a party's deliveries, given its records for a product, or None if none has a lead time.

    Of several records, Tryton puts none on the purchase line, and dates the line by the party's own lead time. The plan
    must use the same date, or the next run would find the delivery too late and order again.
    """
    candidates = list(records)
    if len(records) > 1:
        party_alone = Pool().get("purchase.product_supplier")(party=records[0].party, company=records[0].company)
        candidates.insert(0, party_alone)
    return next((record for record in candidates if record.lead_time_used is not None), None)


def lead_times(schedule: Record, days: list[datetime.date]) -> list[int]:
    """The days until delivery, for an order that is placed on each of these days."""
    return [(schedule.compute_supply_date(day) - day).days for day in days]


def _read_source(item: Item, product_supplier: Record, schedule: Record) -> Source:
    multiple = order_multiple(item, product_supplier)
    minimum = minimum_order(product_supplier, price_starts(product_supplier)[0], multiple)
    return Source(
        product_supplier,
        schedule,
        lead_times=lead_times(schedule, item.days),
        minimum=in_stock_units(item.product, float(minimum)),
        multiple=in_stock_units(item.product, float(multiple)),
        prices=read_prices(item, product_supplier),
    )
