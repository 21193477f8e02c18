"""Times Python's arch for bench/arch.mjs. Reads one case as JSON, and prints {"ms", "objective"}."""
import json
import statistics
import sys
import time

import numpy as np
from arch import arch_model

case = json.load(sys.stdin)
returns = np.array(case["returns"])
start = np.array(case["start"]) if case.get("start") else None


def fit():
    # The backcast is as near as arch comes to our first variance.
    result = arch_model(returns, **case["model"]).fit(disp="off", starting_values=start, backcast=returns.var())
    result.std_err  # arch computes these on first use, as we do.
    return result


objective = fit().loglikelihood
times = []
for _ in range(9):
    began = time.perf_counter()
    fit()
    times.append(1000 * (time.perf_counter() - began))
print(json.dumps({"ms": statistics.median(times), "objective": objective}))
