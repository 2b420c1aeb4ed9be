"""Goes round Tryton and lumpy for three months: see tryton.sh.

Each month it exports the moves, the products and the open orders, runs the
project, imports its rules and runs Tryton's scheduler. The purchase requests
must equal the plan's orders. They are then bought, and the month passes.
"""
import csv
import datetime
import random
import subprocess
import sys
import warnings
from decimal import Decimal
from pathlib import Path

from dateutil.relativedelta import relativedelta
from proteus import Model, Wizard
from trytond.exceptions import UserWarning as TrytonWarning
from trytond.modules.account.tests.tools import create_chart, get_accounts
from trytond.modules.company.tests.tools import create_company, get_company
from trytond.tests.tools import activate_modules

CODES = ['007', '-5A', 'A,1', '1e3'] + [f'P{k}' for k in range(5, 21)]
FIRST_PLAN = datetime.date(2026, 1, 1)


def one(model, **fields):
    found, = Model.get(model).find([(k, '=', v) for k, v in fields.items()])
    return found


def create(model, **fields):
    record = Model.get(model)(**fields)
    record.save()
    return record


class Company:
    def __init__(self, folder):
        self.folder = folder
        with warnings.catch_warnings(action='ignore'):  # of SQLite's limits
            self.config = activate_modules('stock_supply')
        self.today = FIRST_PLAN
        self.config.pool.get('ir.date').today = staticmethod(
            lambda timezone=None: self.today)
        create_company()
        self.company = get_company()
        create_chart(self.company)
        category = create(
            'product.category', name='Parts', accounting=True,
            account_expense=get_accounts(self.company)['expense'])
        suppliers = [create('party.party', name=n) for n in ('North', 'South')]
        self.products = [
            self.new_product(code, category, suppliers[k % 2], 25 + k % 3 * 25)
            for k, code in enumerate(CODES)]
        self.chances = [random.uniform(0.2, 0.9) for _ in CODES]

    def new_product(self, code, category, supplier, days):
        unit = one('product.uom', name='Unit')
        template = Model.get('product.template')(
            name=f'Part {code}', default_uom=unit, type='goods',
            purchasable=True, account_category=category, list_price=Decimal(1))
        template.product_suppliers.new(
            party=supplier, lead_time=datetime.timedelta(days))
        product, = template.products
        product.suffix_code = code
        product.cost_price = Decimal(random.randint(2, 60))
        template.save()
        return template.products[0]

    def move(self, lines, source, target):
        """Does a move for each line of a product, a quantity and a day."""
        ends = [one('stock.location', code=c).id for c in (source, target)]
        self.do(Model.get('stock.move').create([{
            'product': product.id, 'uom': product.default_uom.id,
            'quantity': quantity, 'effective_date': day,
            'from_location': ends[0], 'to_location': ends[1],
            'company': self.company.id, 'currency': self.company.currency.id,
            'unit_price': product.cost_price,
        } for product, quantity, day in lines], self.context()))

    def do(self, moves):
        """Confirms any warning, as that a move has no shipment."""
        try:
            Model.get('stock.move').do(moves, self.context())
        except TrytonWarning as warning:
            user = Model.get('res.user')(self.config.user)
            create('res.user.warning', user=user, name=warning.name)
            Model.get('stock.move').do(moves, self.context())

    def context(self):
        return dict(
            self.config.context, stock_date_end=self.today,
            locations=[one('stock.location', code='WH').id])

    def sales(self, month):
        days = [month + relativedelta(day=d) for d in (3, 17, 31)]
        return [
            (product, random.randint(1, 5), day)
            for product, chance in zip(self.products, self.chances)
            for day in days if random.random() < chance / 2]

    def load_history(self):
        months = [FIRST_PLAN - relativedelta(months=k) for k in range(1, 19)]
        lines = [line for month in months for line in self.sales(month)]
        opening = [
            (product, random.randint(1, 12) + sum(
                line[1] for line in lines if line[0] == product), months[-1])
            for product in self.products]
        self.move(opening, 'SUP', 'STO')
        self.move(lines, 'STO', 'CUS')

    def export(self, name, model, domain, fields):
        rows = Model.get(model).export_data_domain(
            domain, fields, 0, None, None, self.context())
        with open(self.folder / name, 'w', newline='') as file:
            csv.writer(file).writerows([fields] + rows)

    def export_all(self):
        moved = ['product/code', 'internal_quantity']
        self.export(
            'moves.csv', 'stock.move', [('state', '=', 'done')],
            moved + ['effective_date', 'to_location/type'])
        self.export('products.csv', 'product.product', [], [
            'code', 'quantity', 'cost_price', 'order_points/id',
            'template/product_suppliers/party/name',
            'template/product_suppliers/lead_time'])
        self.export(
            'incoming.csv', 'stock.move', [('state', '=', 'draft')],
            moved + ['planned_date', 'purchase/number'])

    def import_rules(self, path):
        with open(path, newline='') as file:
            fields, *rows = csv.reader(file)
        Point = Model.get('stock.order_point')
        Point.import_data(fields, rows, self.config.context)
        return len(Point.find([]))

    def requests(self):
        Wizard('stock.supply').execute('create_')
        return Model.get('purchase.request').find([('state', '=', 'draft')])

    def buy(self, requests):
        Wizard('purchase.request.create_purchase', requests)
        Purchase = Model.get('purchase.purchase')
        for purchase in Purchase.find([('state', '=', 'draft')]):
            purchase.click('quote')
            purchase.click('confirm')

    def pass_month(self):
        month = self.today
        self.today += relativedelta(months=1)
        due = Model.get('stock.move').find(
            [('state', '=', 'draft'), ('planned_date', '<', self.today)])
        for move in due:
            move.effective_date = move.planned_date
            move.save()
        self.do([move.id for move in due])
        self.move(self.sales(month), 'STO', 'CUS')


def plan_orders(folder, plan):
    """Runs the project, and gives what its suppliers' files order."""
    subprocess.run(['Rscript', 'tools/demo.R', folder], check=True)
    code = """for (file in dir(commandArgs(TRUE), full.names = TRUE)) {
      lines <- head(readxl::read_xlsx(file)[c("Item", "Quantity")], -1)
      write.table(lines, sep = ",", row.names = FALSE, col.names = FALSE)
    }"""
    text = subprocess.check_output(
        ['Rscript', '-e', code, plan / 'orders'], text=True)
    return {item: float(n) for item, n in csv.reader(text.splitlines())}


def main(folder):
    random.seed(1)
    company = Company(folder)
    company.load_history()
    for _ in range(3):
        plan = folder / 'plans' / company.today.strftime('%Y-%m')
        company.export_all()
        ours = plan_orders(folder, plan)
        rules = company.import_rules(plan / 'rules.csv')
        requests = company.requests()
        theirs = {r.product.code: r.quantity for r in requests}
        if rules != len(CODES) or not ours or theirs != ours:
            sys.exit(f'{rules} rules ask for {theirs}, and not for {ours}')
        print(
            f'{plan.name}: {rules} rules, and {len(theirs)} purchase requests '
            f'for {sum(theirs.values()):.0f} units, as planned.', flush=True)
        company.buy(requests)
        company.pass_month()


if __name__ == '__main__':
    main(Path(sys.argv[1]))
