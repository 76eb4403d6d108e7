"""Times arch's model confidence set. Arguments: a CSV file of losses, the draws and the block length."""
import json
import statistics
import sys
import time

import pandas
from arch.bootstrap import MCS

losses = pandas.read_csv(sys.argv[1])
result = {}
for method in ("R", "max"):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        mcs = MCS(losses, size=0.1, reps=int(sys.argv[2]), block_size=int(sys.argv[3]), method=method, seed=1)
        mcs.compute()
        times.append(time.perf_counter() - start)
    result[method] = {"seconds": statistics.median(times), "p_values": mcs.pvalues["Pvalue"].to_dict()}
print(json.dumps(result))
