# A large stiff model under SciPy's BDF, given the pattern of its Jacobian.
# Arguments: "brusselator", side, alpha, rtol; or "network", size, rtol.
# Prints the CPU seconds, and two values at the end.
import sys
import time

import numpy as np
import scipy.sparse as sp
from scipy.integrate import solve_ivp


def brusselator(side, alpha):
    side = int(side)
    cells = side * side
    ring = sp.diags([1, 1, -2, 1, 1], [1 - side, -1, 0, 1, side - 1], (side, side), dtype=float)
    spread = (alpha * cells * sp.kronsum(ring, ring)).tocsr()
    a, b = np.array(np.divmod(np.arange(cells), side)) / side

    def rates(_t, y):
        u, v = y[:cells], y[cells:]
        reaction = u * u * v - 3.4 * u
        return np.concatenate([1 + reaction - u + spread @ u, spread @ v - reaction])

    start = np.concatenate([22 * b * (1 - b) ** 1.5, 27 * a * (1 - a) ** 1.5])
    pattern = sp.bmat([[spread, sp.eye(cells)], [sp.eye(cells), spread]])
    return rates, 11.5, start, pattern, [0, cells]


def network(size):
    size = int(size)

    def spread(k, root):
        return k * np.sqrt(root) % 1

    nodes, cross = np.arange(size), np.arange(1, size // 10 + 1)
    tree = nodes[1:]
    ends = (
        np.concatenate([tree, (spread(cross, 3) * size).astype(int)]),
        np.concatenate([spread(tree, 11) * tree, spread(cross, 5) * size]).astype(int),
    )
    conductances = np.concatenate([10 ** (2 * spread(tree, 2) - 1), np.ones(len(cross))])
    links = sp.coo_matrix((conductances, ends), (size, size))
    links = links + links.T
    capacity = 10 ** (6 * spread(nodes + 1, 7) - 4)
    leak = 0.1 * (nodes % 10 == 0)
    matrix = (sp.diags(1 / capacity) @ (links - sp.diags(np.ravel(links.sum(1)) + leak))).tocsr()
    source = (20 * leak + 1000 * (nodes == 0)) / capacity
    return lambda _t, T: matrix @ T + source, 1000, np.full(size, 20.0), matrix, [0, -1]


*arguments, rtol = map(float, sys.argv[2:])
model = {'brusselator': brusselator, 'network': network}[sys.argv[1]]
rates, end, start, pattern, shown = model(*arguments)
began = time.process_time()
solution = solve_ivp(rates, (0, end), start, 'BDF', rtol=rtol, atol=rtol / 1000, jac_sparsity=pattern)
print(time.process_time() - began, *solution.y[shown, -1])
