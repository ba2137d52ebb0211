"""Spread many graphs, and many seeds of one graph, over a Dask cluster.

With no argument it starts a cluster on this machine; otherwise give a scheduler's address.
Needs dask[distributed], and qualex on every worker.
"""

import sys

import numpy as np
from distributed import Client

import qualex


def solve_random_graph(seed: int) -> qualex.Solution:
    """Making or reading a graph on the worker saves sending it there."""
    rng = np.random.default_rng(seed)
    return qualex.solve(np.triu(rng.random((120, 120)) < 0.6), rng.integers(1, 100, 120))


def main(address: str | None) -> None:
    local = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with Client(address) if address else Client(**local) as client:
        solutions = client.gather(client.map(solve_random_graph, range(20)))
        print("many graphs:", [int(solution.weight) for solution in solutions])
        assert all(solution.status == "optimal" for solution in solutions)

        hard = np.triu(np.random.default_rng(0).random((600, 600)) < 0.9)
        shared = client.scatter(hard, broadcast=True)
        options = {"method": "mnts", "max_iterations": 20_000}
        runs = client.gather(
            [client.submit(qualex.solve, shared, seed=s, **options) for s in range(8)]
        )
        print("many seeds:", sorted(int(run.weight) for run in runs))
        assert (
            runs[3].vertices
            == qualex.solve(hard, seed=3, method="mnts", max_iterations=20_000).vertices
        )


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else None)
