"""A bound alone, by a relaxation."""

import os
from dataclasses import dataclass
from typing import Any, Literal

from ._cliques import Problem
from ._graphs import Weights, convert
from ._records import Columns, Reading, Where

Relaxation = Literal["auto", "clique-lp", "lovasz", "schrijver"]


@dataclass(frozen=True)
class Bound:
    """What a relaxation proves of the optimum."""

    upper_bound: float | None
    """A value that the optimum does not exceed; None for a vertex cover."""
    lower_bound: float | None
    """A value that a vertex cover is not below; None for the other problems."""
    relaxation: str
    status: str
    """optimal if the bound is within the tolerance of the relaxation's value, or why it ended."""
    iterations: int
    seconds: float


def bound(
    graph: Any,
    weights: Weights = None,
    *,
    relaxation: Relaxation = "auto",
    problem: Problem = "clique",
    tolerance: float | None = None,
    certificate: str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    target: float | None = None,
    threads: int = 1,
    memory_limit: int | None = None,
    columns: Columns = None,
    where: Where = None,
    reading: Reading = None,
) -> Bound:
    """Bound the optimum; with no limit, for at most 10 seconds. The graph is as for `solve`.

    Args:
        tolerance: Stop when the bound is proved this close, relatively, to the relaxation's
            value; 1e-4 by default.
        certificate: A file to write the proof to, with the vertices in the graph's order.
        target: Stop at the first bound this good.
    """
    settings = dict(
        relaxation=relaxation,
        problem=problem,
        tolerance=tolerance,
        time_limit=time_limit,
        max_iterations=max_iterations,
        target=target,
        threads=threads,
        memory_limit=memory_limit,
    )
    path = None if certificate is None else os.fspath(certificate)
    found = convert(graph, weights, problem, columns, where, reading, memory_limit).native.bound(
        settings, path
    )
    upper, lower = (None, found[0]) if problem == "vertex-cover" else (found[0], None)
    return Bound(upper, lower, *found[1:])
