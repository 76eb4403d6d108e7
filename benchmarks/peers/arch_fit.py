"""Times one of arch's fits with robust errors, or its simulation. Arguments: spx_study.csv and the name of the work."""
import json
import statistics
import sys
import time

import pandas
from arch import arch_model
from arch.univariate import recursions  # Fails unless the compiled recursions are installed.

returns = 100 * pandas.read_csv(sys.argv[1])["return_cc"].to_numpy()
models = {
    "garch": {},
    "gjr-t": {"o": 1, "dist": "t"},
    "egarch": {"vol": "EGARCH", "o": 1},
    "skewed-t": {"dist": "skewt"},
    "aparch": {"vol": "APARCH", "o": 1},
}


def fit():
    result = arch_model(returns, **models[sys.argv[2]]).fit(disp="off")
    result.std_err  # Computed on first use.
    return result.loglikelihood


if sys.argv[2] == "simulation":
    garch = arch_model(returns).fit(disp="off")

    def work():
        return garch.forecast(horizon=22, method="simulation", simulations=100_000).variance.iloc[-1, -1]
else:
    work = fit

times = []
for _ in range(25):
    start = time.perf_counter()
    value = work()
    times.append(time.perf_counter() - start)
print(json.dumps({"seconds": statistics.median(times[2:]), "value": value}))
