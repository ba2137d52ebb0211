import pickle
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pytest

import qualex


def weighted(n, density, seed):
    graph = nx.relabel_nodes(nx.gnp_random_graph(n, density, seed=seed), lambda v: f"v{v}")
    weights = np.random.default_rng(seed).integers(1, 30, n).tolist()
    nx.set_node_attributes(graph, dict(zip(graph, weights, strict=True)), "weight")
    return graph


def total(graph, vertices):
    return sum(graph.nodes[v]["weight"] for v in vertices)


@pytest.mark.parametrize(
    ("problem", "n", "density"),
    [
        ("clique", 60, 0.5),
        ("clique", 900, 0.01),
        ("independent-set", 40, 0.3),
        ("vertex-cover", 30, 0.1),
    ],
)
def test_the_lists_are_those_of_find_cliques(problem, n, density):
    graph, is_cover = weighted(n, density, 1), problem == "vertex-cover"
    cliques = nx.find_cliques(graph if problem == "clique" else nx.complement(graph))
    answers = [frozenset(graph.nodes - c if is_cover else c) for c in cliques]
    weights = sorted((total(graph, answer) for answer in answers), reverse=not is_cover)
    top = qualex.solve_all(graph, problem=problem, top=20)
    assert [s.weight for s in top] == weights[:20] and not top.truncated
    assert {frozenset(s.vertices) for s in top} <= set(answers)
    for target in (weights[50], None):
        least = weights[0] if target is None else target
        listed = qualex.solve_all(graph, problem=problem, target=target)
        good = {a for a in answers if (total(graph, a) - least) * (-1 if is_cover else 1) >= 0}
        assert {frozenset(s.vertices) for s in listed} == good and len(listed) == len(good)
    assert qualex.solve_all(graph, problem=problem, target=-1 if is_cover else 10**6) == []


def test_vertices_are_included_and_excluded_by_their_labels():
    graph = weighted(30, 0.5, 2)
    rest = graph.subgraph(set(graph["v3"]) - {"v0", "v1"})
    found = qualex.solve(graph, include=["v3"], exclude={"v0", "v1"})
    assert found.weight == found.upper_bound == nx.max_weight_clique(rest)[1] + total(graph, ["v3"])
    u, v = next(nx.non_edges(graph))
    with pytest.raises(ValueError, match=f"vertices '({u}|{v})' and '({u}|{v})' are both included"):
        qualex.solve(graph, include=[u, v])
    with pytest.raises(ValueError, match="exclude has 'w', which is not a vertex"):
        qualex.solve(graph, exclude=["w"])
    with pytest.raises(TypeError, match="collection"):
        qualex.solve(graph, include="v3")
    model = {("a", "a"): -1, ("b", "b"): 2, ("a", "b"): -3}
    assert qualex.solve_qubo(model, include=["a"]).vertices == ["a"]
    assert qualex.solve_edge_clique([("a", "b", 3), ("b", "c", 1)], 2, exclude=["a"]).weight == 1


def test_a_prepared_graph_takes_new_weights_and_keeps_its_own():
    graph = weighted(40, 0.5, 3)
    prepared = pickle.loads(pickle.dumps(qualex.Graph(graph)))
    rows = np.random.default_rng(3).random((12, 40))
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda weights: qualex.solve(prepared, weights).vertices, rows))
    assert found == [qualex.solve(graph, weights).vertices for weights in rows]
    assert qualex.solve(prepared).weight == nx.max_weight_clique(graph)[1]
    assert qualex.bound(prepared, "unit").upper_bound >= qualex.solve(prepared, "unit").weight
    assert (prepared.labels, len(prepared)) == (tuple(graph), 40)
    for weights in ([1, 2], "weight", {"v1": 2}):
        with pytest.raises(ValueError):
            qualex.solve(prepared, weights)


def test_a_list_of_weights_goes_by_the_numbers_of_prepared_pairs():
    pairs, weights = [(3, 2), (1, 0), (2, 2)], [1, 2, 9, 4]
    prepared = pickle.loads(pickle.dumps(qualex.Graph(pairs)))
    for problem in ("clique", "vertex-cover"):
        expected = qualex.solve(pairs, weights, problem=problem).vertices
        assert qualex.solve(prepared, weights, problem=problem).vertices == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_a_callback_hears_each_new_best_and_can_stop_the_run(threads):
    graph, heard = qualex.Graph(nx.gnp_random_graph(400, 0.9, seed=1)), []

    def enough(progress):
        heard.append(progress)
        return progress.weight >= 48

    def stop(_):
        raise StopIteration

    options = {"method": "exact", "threads": threads}
    found = qualex.solve(graph, callback=enough, **options)
    assert found.status == "interrupted" and found.weight >= heard[-1].weight >= 48
    assert all(a.weight < b.weight <= b.bound for a, b in zip(heard, heard[1:], strict=False))
    assert 0 < heard[-1].seconds <= found.seconds
    assert qualex.solve_all(graph, top=3, callback=stop, **options).truncated
    with pytest.raises(ZeroDivisionError):
        qualex.solve(graph, callback=lambda _: 1 / 0, **options)


def test_the_progress_line_is_drawn_on_request(capsys):
    qualex.solve([(0, 1)])
    assert capsys.readouterr().err == ""
    qualex.solve([(0, 1)], progress=True)
    assert capsys.readouterr().err.endswith("best 2  bound 2  optimal\n")
