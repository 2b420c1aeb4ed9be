# A project on Tryton's own exports, which name their columns after the fields.
# Import each plan's rules.csv into Order Points, and run Supply Stock.
format: 1

# All moves that are done.
sales:
  path: moves.csv
  item: product/code
  time: effective_date
  quantity: internal_quantity
  period: month
  filter: "`to_location/type` == 'customer'"

# Products, seen from the warehouse. A lead time reads like "30 days, 0:00:00".
stock:
  path: products.csv
  item: code
  sum: quantity
  compute:
    lead_days: as.numeric(sub(" .*", "", `template/product_suppliers/lead_time`))

# Suppliers' moves that are still drafts.
orders:
  path: incoming.csv
  item: product/code
  quantity: internal_quantity
  due: planned_date

fit: {method: pooled, covariates: cost_price}
plan:
  lead_time: lead_days
  lead_time_unit: day
  review_period: 1
  on_hand: quantity
  price: cost_price
  supplier: template/product_suppliers/party/name
  fill_rate: 0.95
  count: demands
erp: {erp: tryton, location: WH, id: order_points/id}
