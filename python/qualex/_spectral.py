"""The stationary points of QUALEX-MS as arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt

from . import _native
from ._graphs import Weights, convert


@dataclass(frozen=True, eq=False)
class StationaryPoints:
    """The points of the trust-region problem by falling multiplier, one to a row."""

    labels: list[Any]
    """The vertex of each column."""
    eigenvalues: npt.NDArray[np.float64]
    """The spectrum of the projected matrix, in increasing order."""
    mu: npt.NDArray[np.float64]
    kinds: list[str]
    """minimum, root or degenerate."""
    points: npt.NDArray[np.float64]
    """x, on the plane where x @ sqrt(weights) is 1."""
    scores: npt.NDArray[np.float64]
    """x * sqrt(weights), which is what the greedy takes. Each row adds up to 1."""


def stationary_points(
    graph: Any, weights: Weights = None, *, heavier_than: float | None = None, threads: int = 1
) -> StationaryPoints:
    """The points from which QUALEX-MS would look for a clique, in double precision.

    The graph and weights are as for `solve`, but every weight must be positive, and there is no
    preprocessing. `heavier_than` sets the radius; by default it is the weight Meta-NBIW finds.
    """
    converted = convert(graph, weights)
    settings = dict(precision="double", threads=threads)
    values, mu, kinds, raw = _native.stationary_points(converted.native, heavier_than, settings)
    points = np.frombuffer(raw, dtype=np.float64).reshape(len(mu), len(values)).copy()
    scores = points * np.sqrt(converted.native.weights())
    labels = list(converted.labels)
    return StationaryPoints(labels, np.array(values), np.array(mu), kinds, points, scores)
