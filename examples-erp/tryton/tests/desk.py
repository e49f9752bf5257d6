"""What a planner does in Tryton, through Tryton's own wizards and buttons. Days are counted from the first day."""

import datetime
import math
from decimal import Decimal
from unittest import mock

from trytond.pool import Pool
from trytond.transaction import Transaction

import connector
from sample import company, database
from sample.catalogue import FIRST_DAY, Offer, OpenMove
from sample.company import add_bom, add_made_product, add_outgoing, add_supplier, bom_line, create, find

POLICY = connector.Policy(horizon=14, order_cost=40, yearly_carrying_rate=0.25, time_budget=math.inf)
EVERY_DAY = ()
LOCAL = Offer("Local", 2, {0: "10"}, EVERY_DAY)


def date(day):
    return FIRST_DAY + datetime.timedelta(day)


def on_day(day):
    return database.today_is(date(day), Transaction().database.name)


def change(record, **values):
    type(record).write([record], values)


def unit(name):
    return find("product.uom", name=name)


def new_unit(like, factor, rounding, digits):
    """A unit that holds `factor` of the base unit of another unit's category."""
    # Tryton caches a unit's digits by its id, which SQLite gives out again after a test is rolled back.
    Pool().get("product.uom")._digits_cache.clear()
    sizes = {"factor": factor, "rate": round(1 / factor, 12), "rounding": rounding, "digits": digits}
    return create("product.uom", name="Pack", symbol="pk", category=unit(like).category, **sizes)


def new_product(name, demand, stock_unit=None, purchase_unit=None):
    """A product with a cost price of 10, of which `demand` is due to a customer on day 5."""
    stock_unit = stock_unit or unit("Unit")
    product = company.add_product(name, stock_unit, purchase_unit or stock_unit, Decimal(10))
    add_outgoing(product, [OpenMove(5, demand)])
    return product


def new_part(name, stock_unit=None, lead_time=2):
    """A product that no customer has ordered, and that the local supplier sells for 10."""
    stock_unit = stock_unit or unit("Unit")
    part = company.add_product(name, stock_unit, stock_unit, Decimal(10))
    add_supplier(part, LOCAL._replace(lead_time=lead_time))
    return part


def made_of(name, inputs, demand, batch=1):
    """A product that takes 3 days to make and has a cost price of 100, of which `demand` is due on day 9."""
    product = add_made_product(name, unit("Unit"), Decimal(100))
    add_bom(product, inputs, [bom_line(product, batch)], lead_time=3)
    add_outgoing(product, [OpenMove(9, demand)])
    return product


def new_phantom(units, inputs):
    sizes = {"phantom_unit": unit("Unit"), "phantom_quantity": units}
    return create("production.bom", name="Kit", phantom=True, inputs=inputs, **sizes)


def new_currency(rate):
    """The crown, of which `rate` make a euro. With None it has no rate."""
    create("currency.currency.rate", currency=find("currency.currency", code="EUR"), rate=1, date=FIRST_DAY)
    rates = [] if rate is None else [{"rate": Decimal(rate), "date": FIRST_DAY}]
    return create("currency.currency", name="Crown", code="SEK", symbol="kr", rates=rates)


def add_order_point(product, **quantities):
    return create("stock.order_point", product=product, location=company.warehouse(), **quantities)


def add_request(product, origin):
    party = create("party.party", name="Earlier")
    values = {"quantity": 7, "unit": product.default_uom, "purchase_date": FIRST_DAY, "origin": origin}
    create("purchase.request", product=product, party=party, warehouse=company.warehouse(), **values)


def supply_all(policy=POLICY):
    """The outcomes, in the order of the products' names."""
    return sorted(connector.supply(company.warehouse(), policy), key=lambda outcome: outcome.item.name)


def supply(product, policy=POLICY):
    return next(outcome for outcome in supply_all(policy) if outcome.item.product == product)


def refusing(model, product, error):
    """Stands for a module that refuses the product's requests. Tryton validates a record after it has inserted it."""

    def validate(records):
        if any(record.product == product for record in records):
            raise error

    return mock.patch.object(Pool().get(model), "validate", validate)


def forecast(product, day):
    """The stock that Tryton expects at the end of a day."""
    with Transaction().set_context(locations=[company.warehouse().id], stock_date_end=date(day)):
        return type(product)(product.id).forecast_quantity


def production_requests(product):
    """The first day, the last day and the quantity of each production request."""
    found = Pool().get("production").search([("product", "=", product.id), ("state", "=", "request")])
    return sorted(
        ((each.planned_start_date - FIRST_DAY).days, (each.planned_date - FIRST_DAY).days, each.quantity)
        for each in found
    )


def requests(product):
    """The supplier, the day of the order and the quantity of each draft request."""
    drafts = Pool().get("purchase.request").search([("product", "=", product.id), ("state", "=", "draft")])
    return sorted((draft.party.name, (draft.purchase_date - FIRST_DAY).days, draft.quantity) for draft in drafts)


def run_wizard(name, records, state, answers=None):
    wizard = Pool().get(name, type="wizard")
    session, _, _ = wizard.create()
    ids = [record.id for record in records]
    with Transaction().set_context(active_model=records[0].__name__, active_id=ids[0], active_ids=ids):
        wizard.execute(session, answers or {}, state)


def create_purchases(selected):
    """Turns the selected requests into draft purchases in one go, and returns each request's line."""
    for request in selected:
        _add_accounts(request.product, request.party)
    run_wizard("purchase.request.create_purchase", selected, "start")
    return [find("purchase.request", id=request.id).purchase_line for request in selected]


def create_purchase(request):
    (line,) = create_purchases([request])
    return line


def enter_purchase(product, supplier, quantity, price):
    """Enters a draft purchase that comes from no request, and returns its line."""
    party = find("party.party", name=supplier) or create("party.party", name=supplier)
    _add_accounts(product, party)
    purchase = create("purchase.purchase", party=party, warehouse=company.warehouse())
    change(purchase, invoice_address=party.address_get().id)
    values = {"product": product, "unit": product.purchase_uom, "quantity": quantity, "unit_price": Decimal(price)}
    record = find("purchase.product_supplier", party=party.id, template=product.template.id)
    return create("purchase.line", purchase=purchase, product_supplier=record, **values)


def press(line, *buttons):
    """Presses buttons of the line's purchase. Tryton's queue is not run, so a purchase is processed only on demand."""
    purchase_model = Pool().get("purchase.purchase")
    change(line.purchase, invoice_method="manual")
    for button in buttons:
        getattr(purchase_model, button)([purchase_model(line.purchase.id)])


def place(line):
    press(line, "quote", "confirm", "process")


def moves_of(line):
    return Pool().get("stock.move").search([("origin", "=", str(line))])


def _add_accounts(product, party):
    """A purchase needs an account to charge, and an address."""
    expenses = create("account.account.type", name="Expenses", statement="income", expense=True)
    account = create("account.account", name="Goods", type=expenses)
    category = create("product.category", name="Goods", accounting=True, account_expense=account)
    change(product.template, account_category=category.id)
    create("party.address", party=party)
