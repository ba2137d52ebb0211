"""What a call on a prepared graph costs beyond the search, and `top` beside `find_cliques`."""

import heapq
import time
from statistics import median

import networkx as nx
import numpy as np

import qualex


def overhead(density: float, include: list[int] | None) -> tuple[float, float]:
    """The median microseconds of the library's own clock, and of the rest of a Python call."""
    graph = qualex.Graph(nx.gnp_random_graph(100, density, seed=1))
    inside, outside = [], []
    for weights in np.random.default_rng(1).random((3000, 100)):
        began = time.perf_counter()
        found = qualex.solve(graph, weights, include=include)
        outside.append(time.perf_counter() - began - found.seconds)
        inside.append(found.seconds)
    return 1e6 * median(inside), 1e6 * median(outside)


def top_ten(weights: list[int]) -> tuple[float, float]:
    """The seconds of networkx and of qualex, from the same networkx graph."""
    graph = nx.gnp_random_graph(200, 0.5, seed=1)
    began = time.perf_counter()
    totals = (sum(weights[v] for v in clique) for clique in nx.find_cliques(graph))
    expected = heapq.nlargest(10, totals)
    middle = time.perf_counter()
    found = qualex.solve_all(graph, weights, top=10)
    ended = time.perf_counter()
    assert [solution.weight for solution in found] == expected and not found.truncated
    return middle - began, ended - middle


def main() -> None:
    print("| call | in Rust, µs | the rest, µs |\n| --- | --- | --- |")
    for density, include in ((0.1, None), (0.5, None), (0.5, [0])):
        inside, outside = overhead(density, include)
        name = f"G(100, {density})" + (", one vertex included" if include else "")
        print(f"| {name} | {inside:.0f} | {outside:.0f} |")
    print("\n| weights | `find_cliques`, s | `top=10`, s | ratio |\n| --- | --- | --- | --- |")
    for name, weights in (("unit", [1] * 200), ("1 to 200", list(range(1, 201)))):
        theirs, ours = top_ten(weights)
        print(f"| {name} | {theirs:.2f} | {ours:.4f} | {theirs / ours:.0f} |")


if __name__ == "__main__":
    main()
