import itertools
import pickle

import networkx as nx
import numpy as np
import pandas
import pytest
import scipy.sparse

import qualex


def test_qubo_reaches_the_optimum_of_a_matrix_that_is_not_symmetric():
    matrix = np.random.default_rng(1).integers(-9, 9, (9, 9))
    optimum = max(np.array(x) @ matrix @ x for x in itertools.product([0, 1], repeat=9))
    for form in (matrix, scipy.sparse.coo_array(matrix), dict(np.ndenumerate(matrix))):
        solution = qualex.solve_qubo(form, max_iterations=2000)
        assert solution.weight == optimum
        assert matrix[np.ix_(solution.vertices, solution.vertices)].sum() == optimum


def test_edge_clique_reaches_the_optimum():
    upper = np.triu(np.random.default_rng(2).integers(-9, 9, (9, 9)), 1)
    subsets = (s for size in range(1, 5) for s in itertools.combinations(range(9), size))
    optimum = max(upper[np.ix_(subset, subset)].sum() for subset in subsets)
    graph = nx.from_numpy_array(upper + upper.T)
    for form in (upper + upper.T, graph, list(graph.edges(data="weight"))):
        assert qualex.solve_edge_clique(form, 4, max_iterations=5000).weight == optimum
    with pytest.raises(ValueError, match="symmetric"):
        qualex.solve_edge_clique(upper, 4)


def test_the_stationary_points_are_stationary():
    adjacency = nx.to_numpy_array(nx.gnp_random_graph(40, 0.5, seed=1))
    found = pickle.loads(pickle.dumps(qualex.stationary_points(adjacency)))
    assert found.points.shape == (len(found.mu), 40) and len(found.mu) > 10
    assert np.allclose(found.scores.sum(axis=1), 1)
    # A x - mu x is a multiple of the plane's normal, which is all ones here.
    gradients = found.points @ adjacency - found.mu[:, None] * found.points
    assert np.allclose(gradients, gradients[:, :1])


def test_a_qubo_can_be_minimised_ranked_and_labelled():
    matrix = np.random.default_rng(3).integers(-9, 9, (7, 7))
    values = sorted(np.array(x) @ matrix @ x + 2 for x in itertools.product([0, 1], repeat=7))
    frame = pandas.DataFrame(matrix, index=list("abcdefg"), columns=list("abcdefg"))
    for form in (scipy.sparse.csr_matrix(matrix), frame):
        ranked = qualex.solve_qubo(form, minimize=True, offset=2, labels=frame.columns, top=5)
        assert [solution.weight for solution in ranked] == values[:5] and not ranked.truncated
        assert [s.status == "optimal" for s in ranked] == [v == values[0] for v in values[:5]]
    chosen = ranked[0].vertices
    assert frame.loc[chosen, chosen].to_numpy().sum() + 2 == values[0]


def test_the_maximum_cut_is_that_of_networkx_by_brute_force():
    graph = nx.relabel_nodes(nx.gnp_random_graph(9, 0.6, seed=4), str)
    nx.set_edge_attributes(graph, {edge: at % 7 - 2 for at, edge in enumerate(graph.edges)}, "w")
    sides = (s for size in range(9) for s in itertools.combinations(graph, size))
    optimum = max(nx.cut_size(graph, side, weight="w") for side in sides)
    cut = qualex.solve_max_cut(graph, weight="w")
    assert cut.weight == nx.cut_size(graph, cut.vertices, weight="w") == optimum
    assert len(qualex.solve_max_cut(graph, top=3)) == 3
    for frame in (nx.to_pandas_edgelist(graph), nx.to_pandas_adjacency(graph, weight="w")):
        assert nx.cut_size(graph, qualex.solve_max_cut(frame).vertices, weight="w") == optimum
