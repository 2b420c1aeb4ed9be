template:
  bootstrap: 5

reference:
  - title: A company's month
    contents: [new_project, run_project, lumpy-project, track_record]
  - title: Read and write
    contents:
      - read_demand
      - demand
      - add_item_data
      - add_open_orders
      - add_customer_orders
      - mark_stockouts
      - replace_items
      - write_results
      - lumpy-tables
  - title: Forecast a series
    contents: [forecast_hes, forecast_ma, forecast_adida]
  - title: Forecast a catalogue
    contents:
      - fit_demand
      - forecast.lumpy_fit
      - update.lumpy_fit
      - autoplot.lumpy_fit
  - title: Choose a method
    contents:
      - classify_demand
      - backtest
      - lumpy-functions
      - global_method
      - compare_methods
      - accuracy.lumpy_fit
      - metrics
  - title: Plan stock
    contents:
      - plan_stock
      - lumpy-terms
      - lumpy-plan
      - update.lumpy_plan
      - optimise_stock
      - stock_curve
      - plan_transfers
      - optimise_network
      - backtest_stock
      - demand_quantiles
      - simulate.lumpy_fit
  - title: Review and hand over
    contents:
      - review_stock
      - review_orders
      - accuracy.lumpy_plan
      - explain_item
      - project_stock
      - tidy.lumpy_plan
      - write_plan
      - write_orders
      - write_rules
      - explore_stock
  - title: Experiments and the paper
    contents: [simulate_demand, run_experiment, reproduce_paper, paper_tables]
  - title: Other tools and many machines
    contents: [as_forecast, HES, forecast_files, forecast_partition]
  - title: Limits, options and conditions
    contents: [lumpy-limits]

articles:
  - title: For planners
    navbar: For planners
    contents: [lumpy, stock, seasons, workflows]
  - title: For researchers
    navbar: For researchers
    contents: [methods, pooled, policies, stationary, obsolescence, peers]
