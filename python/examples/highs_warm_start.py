"""Hand a clique to HiGHS as a warm start, and see what it saves. Needs highspy."""

import time

import highspy
import numpy as np
import numpy.typing as npt

import qualex

SECONDS = 5.0


def hide_clique(n: int, density: float, size: int, seed: int) -> npt.NDArray[np.bool_]:
    """A random graph with a clique among vertices of low degree, where local searches miss it."""
    rng = np.random.default_rng(seed)
    member = rng.permutation(n) < size
    across = density - 2 * (1 - density) * (size - 1) / (n - size)
    chance = np.array([density, across, 1.0])[np.add.outer(member, member, dtype=int)]
    upper = np.triu(rng.random((n, n)) < chance, 1)
    return np.asarray(upper | upper.T)


def run_highs(adjacent: npt.NDArray[np.bool_], start: list[int] | None) -> tuple[int, float]:
    """The largest clique that the MIP has at the time limit, and the seconds until it had it."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", SECONDS)
    chosen = [highs.addBinary(obj=1.0) for _ in adjacent]
    for u, v in np.argwhere(np.triu(~adjacent, 1)):
        highs.addConstr(chosen[u] + chosen[v] <= 1)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = [float(v in start) for v in range(len(adjacent))]
        highs.setSolution(solution)
    began, first_seen = time.perf_counter(), {0: 0.0}

    def record(event: highspy.HighsCallbackEvent) -> None:
        size = round(event.data_out.objective_function_value)
        first_seen.setdefault(size, time.perf_counter() - began)

    highs.cbMipImprovingSolution.subscribe(record)
    highs.run()
    return max(first_seen.items())


def main() -> None:
    adjacent = hide_clique(n=400, density=0.7, size=29, seed=1)
    start = qualex.solve(adjacent, time_limit=1)
    print(f"qualex: {start.weight:.0f} vertices in {start.seconds:.1f} s")
    cold, warm = run_highs(adjacent, None), run_highs(adjacent, start.vertices)
    for name, (size, seconds) in (("cold", cold), ("warm", warm)):
        print(f"HiGHS for {SECONDS:.0f} s, {name}: {size} vertices, after {seconds:.2f} s")
    print(f"the warm start is worth {warm[0] - cold[0]} vertices in the same time")
    assert warm[0] >= start.weight


if __name__ == "__main__":
    main()
