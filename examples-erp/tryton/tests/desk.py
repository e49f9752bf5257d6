"""What a buyer does in Tryton, through Tryton's own wizards and buttons. Days are counted from the first day."""

import datetime
from decimal import Decimal

from trytond.pool import Pool
from trytond.transaction import Transaction

import connector
from sample import company, database
from sample.catalogue import FIRST_DAY, Offer, OpenMove
from sample.company import add_outgoing, create, find

POLICY = connector.Policy(horizon=14, order_cost=40, yearly_carrying_rate=0.25)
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


def supply(product, policy=POLICY):
    outcomes = connector.supply(company.warehouse(), policy)
    return next(outcome for outcome in outcomes if outcome.item.product == product)


def requests(product):
    """The supplier, the day of the order and the quantity of each draft request."""
    drafts = Pool().get("purchase.request").search([("product", "=", product.id), ("state", "=", "draft")])
    return sorted((draft.party.name, (draft.purchase_date - FIRST_DAY).days, draft.quantity) for draft in drafts)


def run_wizard(name, record, state, answers=None):
    wizard = Pool().get(name, type="wizard")
    session, _, _ = wizard.create()
    with Transaction().set_context(active_model=record.__name__, active_id=record.id, active_ids=[record.id]):
        wizard.execute(session, answers or {}, state)


def create_purchase(request):
    """Turns a request into a draft purchase, and returns the purchase's line."""
    _add_accounts(request.product, request.party)
    run_wizard("purchase.request.create_purchase", request, "start")
    return find("purchase.request", id=request.id).purchase_line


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
