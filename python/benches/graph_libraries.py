"""qualex beside networkx and igraph on the same graphs, on one thread, conversion included."""

import time
from collections.abc import Callable
from statistics import geometric_mean, median
from typing import Any

import igraph
import networkx as nx

import qualex

Solver = Callable[[Any], float]


def timed(solver: Solver, graph: Any) -> tuple[float, float]:
    began = time.perf_counter()
    return solver(graph), time.perf_counter() - began


def compare(name: str, graphs: dict[str, Any], theirs: Solver, ours: Solver) -> None:
    print(f"| graph | {name}, s | qualex, s | ratio |\n| --- | --- | --- | --- |")
    ratios = []
    for title, graph in graphs.items():
        expected, their_time = timed(theirs, graph)
        runs = [timed(ours, graph) for _ in range(3)]
        assert all(weight == expected for weight, _ in runs)
        our_time = median(seconds for _, seconds in runs)
        print(f"| {title} | {their_time:.2f} | {our_time:.4f} | {their_time / our_time:.1f} |")
        if their_time >= 1:
            ratios.append(their_time / our_time)
    print(f"\nGeometric mean over {len(ratios)} that take 1 s: {geometric_mean(ratios):.1f}\n")


def random_graphs(shapes: list[tuple[int, float]]) -> dict[str, Any]:
    return {f"G({n}, {p})": nx.gnp_random_graph(n, p, seed=1) for n, p in shapes}


def main() -> None:
    weighted = random_graphs([(125, 0.9), (150, 0.8), (200, 0.7), (300, 0.5), (700, 0.25)])
    for graph in weighted.values():
        nx.set_node_attributes(graph, {v: (v + 1) % 200 + 1 for v in graph}, "weight")
    compare(
        "networkx",
        weighted,
        lambda graph: nx.max_weight_clique(graph)[1],
        lambda graph: qualex.max_weight_clique(graph)[1],
    )
    plain = random_graphs([(70, 0.9), (150, 0.7), (400, 0.5), (1200, 0.25), (4000, 0.05)])
    compare(
        "igraph",
        {title: igraph.Graph.from_networkx(graph) for title, graph in plain.items()},
        lambda graph: graph.clique_number(),
        lambda graph: qualex.solve(graph, method="exact").weight,
    )


if __name__ == "__main__":
    main()
