"""Times SciPy's odeint on one problem. Reads JSON from the first argument, and prints JSON."""

import json
import statistics
import sys
import time

import numpy
from scipy.integrate import odeint


# Python's own floats are quicker here than NumPy's.
def hires(y, t):
    y1, y2, y3, y4, y5, y6, y7, y8 = y.tolist()
    binding = 280 * y6 * y8
    return [
        -1.71 * y1 + 0.43 * y2 + 8.32 * y3 + 0.0007,
        1.71 * y1 - 8.75 * y2,
        -10.03 * y3 + 0.43 * y4 + 0.035 * y5,
        8.32 * y2 + 1.71 * y3 - 1.12 * y4,
        -1.745 * y5 + 0.43 * y6 + 0.43 * y7,
        -binding + 0.69 * y4 + 1.71 * y5 - 0.43 * y6 + 0.69 * y7,
        binding - 1.81 * y7,
        1.81 * y7 - binding,
    ]


def robertson(y, t):
    y1, y2, y3 = y.tolist()
    first = -0.04 * y1 + 1e4 * y2 * y3
    third = 3e7 * y2 * y2
    return [first, -first - third, third]


def van_der_pol(y, t):
    y1, y2 = y.tolist()
    return [y2, 1000 * (1 - y1 * y1) * y2 - y1]


job = json.loads(sys.argv[1])
rhs = {"hires": hires, "robertson": robertson, "vanDerPol": van_der_pol}[job["name"]]
times = numpy.linspace(0, job["to"], job["points"])
milliseconds = []
for _ in range(job["runs"]):
    start = time.perf_counter()
    rows = odeint(rhs, job["initial"], times, rtol=job["rtol"], atol=job["atol"], mxstep=100000)
    milliseconds.append(1000 * (time.perf_counter() - start))
print(json.dumps({"cost": statistics.median(milliseconds), "result": rows[-1].tolist()}))
