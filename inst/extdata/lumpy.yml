# An example project, of simulated files. Copy this folder, and give the copy to
# run_project(). In R, ?"lumpy-project" describes every key.
format: 1

sales: {path: simulated_sales.csv, item: part, time: date, quantity: quantity}
stock: {path: simulated_stock.csv, item: part, sum: on_hand}
items: {path: simulated_items.csv, item: part}
orders:
  path: simulated_orders.csv
  item: part
  quantity: open_quantity
  due: due_date

fit: {method: pooled, covariates: price}
plan:
  lead_time: lead_time
  review_period: 1
  on_hand: on_hand
  price: price
  pack_size: pack_size
  supplier: supplier
  fill_rate: 0.95
  count: demands
erp: {erp: odoo, version: 18}
