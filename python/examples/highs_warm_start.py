"""Hand a clique to HiGHS as a warm start, and see what it saves. Needs highspy and networkx."""

import random
import time

import highspy
import networkx as nx

import qualex


def run_highs(graph: nx.Graph, start: list[int] | None) -> tuple[float, int, float]:
    """Solve the clique MIP, and return its optimum, simplex iterations and seconds."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0.0)
    chosen = [highs.addBinary(obj=weight) for _, weight in graph.nodes(data="weight")]
    for u, v in nx.non_edges(graph):
        highs.addConstr(chosen[u] + chosen[v] <= 1)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    if start is not None:
        solution = highspy.HighsSolution()
        solution.col_value = [float(v in start) for v in graph]
        highs.setSolution(solution)
    began = time.perf_counter()
    highs.run()
    info = highs.getInfo()
    return info.objective_function_value, info.simplex_iteration_count, time.perf_counter() - began


def main() -> None:
    graph, rng = nx.gnp_random_graph(110, 0.85, seed=1), random.Random(1)
    nx.set_node_attributes(graph, {v: rng.randint(1, 100) for v in graph}, "weight")
    start = qualex.solve(graph, time_limit=1)
    print(f"qualex: weight {start.weight:.0f} in {start.seconds:.3f} s")
    cold, warm = run_highs(graph, None), run_highs(graph, start.vertices)
    for name, (weight, iterations, seconds) in (("cold", cold), ("warm", warm)):
        print(f"HiGHS, {name}: {weight:.0f} in {iterations} simplex iterations, {seconds:.2f} s")
    print(f"the warm start saves {1 - warm[1] / cold[1]:.0%} of the iterations")
    assert round(cold[0]) == round(warm[0]) >= start.weight


if __name__ == "__main__":
    main()
