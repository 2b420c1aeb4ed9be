"""The peer's half of statsforecast.R: a Parquet file in, and one out.

The result has each model's forecasts, and in `seconds` its fastest time with
one job or two. A first call compiles the models, and is not timed.
"""
import sys
import time

import pandas
from statsforecast import StatsForecast, models

MODELS = {
    'croston': models.CrostonClassic(alias='croston'),
    'tsb': models.TSB(0.1, 0.1, alias='tsb'),
    'tuned': models.CrostonOptimized(alias='tuned'),
    'imapa': models.IMAPA(alias='imapa'),
}


def timed(model, sales, jobs):
    start = time.perf_counter()
    found = StatsForecast([model], 'MS', n_jobs=jobs).forecast(df=sales, h=1)
    return time.perf_counter() - start, found


def main(source, target):
    sales = pandas.read_parquet(source)
    sales['ds'] = pandas.to_datetime(sales['ds'])
    results = []
    for name, model in MODELS.items():
        timed(model, sales.head(600), 1)
        runs = [timed(model, sales, jobs) for jobs in (1, 2)]
        seconds, found = min(runs, key=lambda run: run[0])
        results.append(pandas.DataFrame({
            'model': name, 'seconds': seconds, 'item': found['unique_id'],
            'forecast': found[name].astype(float)}))
    pandas.concat(results).to_parquet(target, index=False)


if __name__ == '__main__':
    main(*sys.argv[1:])
