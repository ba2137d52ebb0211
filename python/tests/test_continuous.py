"""The Lanczos points, the climb on the simplex, and the points of the relaxations."""

import dataclasses
import doctest
import json
import pickle

import networkx as nx
import numpy as np
import pytest

import qualex


def test_the_examples_run():
    failed, tried = doctest.testmod(qualex._spectral)
    assert (failed, tried) == (0, 2)


def test_lanczos_points_lie_on_the_plane_and_need_no_matrix():
    graph = nx.fast_gnp_random_graph(6000, 0.002, seed=1)
    found = qualex.stationary_points(graph, steps=12)
    assert found.eigenvalues.shape == (12,) and found.points.shape == (len(found.mu), 6000)
    assert len(found.mu) > 0 and np.allclose(found.scores.sum(axis=1), 1, atol=1e-2)
    assert qualex.solve(graph, method="lanczos", steps=12).weight >= 3
    with pytest.raises(ValueError, match="steps"):
        qualex.stationary_points(graph, steps=0)


def test_the_climb_follows_its_start():
    graph, weights = nx.path_graph("abcd"), dict(a=1, b=3, c=2, d=2)
    found = qualex.motzkin_straus(graph, weights, start=[0, 0, 0.4, 0.6])
    assert found.x.sum() == pytest.approx(1) and found.value == pytest.approx(1 - 1 / 4)
    assert found.vertices == ["c", "d"]
    with pytest.raises(ValueError, match="negative"):
        qualex.motzkin_straus(graph, weights, start=[1, -1, 1, 1])


def test_a_bound_has_both_sides_of_its_relaxation():
    graph = nx.cycle_graph(7)
    linear = qualex.bound(graph, problem="independent-set", relaxation="clique-lp")
    assert np.allclose(linear.point, 0.5, atol=1e-2) and linear.matrix is None
    assert len(linear.cliques) == 7 and linear.multipliers.sum() == pytest.approx(3.5, abs=1e-2)
    dense = pickle.loads(pickle.dumps(qualex.bound(graph, relaxation="lovasz")))
    assert np.trace(dense.primal) == pytest.approx(1) and dense.point is None
    assert np.linalg.eigvalsh(dense.primal)[0] > -1e-9
    assert dense.primal.sum() == pytest.approx(dense.upper_bound, rel=1e-3)
    assert np.linalg.eigvalsh(dense.matrix)[-1] == pytest.approx(dense.upper_bound)
    assert json.dumps(dataclasses.asdict(dense))
