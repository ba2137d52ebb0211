import itertools
import pickle

import networkx as nx
import numpy as np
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
