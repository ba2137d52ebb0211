"""QUBO, maximum cut and maximum edge-weight clique."""

from __future__ import annotations

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypedDict, overload

import numpy as np
import numpy.typing as npt

from . import _native
from ._graphs import is_matrix, is_networkx, matrix_entries
from ._hooks import Callback
from ._search import Solution, Solutions, Vertices, check_count, search
from ._tables import is_frame, is_square

if TYPE_CHECKING:
    from typing_extensions import Unpack

# Rows of two indices and a value.
Entries = npt.NDArray[np.float64]
Triple = tuple[Hashable, Hashable, float]


class Limits(TypedDict, total=False):
    """The options of `qualex.solve` that apply to a quadratic problem."""

    method: Literal["auto", "bqp-pts"]
    time_limit: float | None
    max_iterations: int | None
    target: float | None
    seed: int
    threads: int
    start: Vertices
    include: Vertices
    exclude: Vertices
    callback: Callback | None
    progress: bool
    memory_limit: int | None


@overload
def solve_qubo(
    matrix: Any,
    *,
    minimize: bool = ...,
    offset: float = ...,
    labels: Iterable[Hashable] | None = ...,
    top: None = ...,
    **limits: Unpack[Limits],
) -> Solution: ...
@overload
def solve_qubo(
    matrix: Any,
    *,
    minimize: bool = ...,
    offset: float = ...,
    labels: Iterable[Hashable] | None = ...,
    top: int,
    **limits: Unpack[Limits],
) -> Solutions: ...
def solve_qubo(
    matrix: Any,
    *,
    minimize: bool = False,
    offset: float = 0.0,
    labels: Iterable[Hashable] | None = None,
    top: int | None = None,
    **limits: Unpack[Limits],
) -> Solution | Solutions:
    """Maximise, or minimise, x @ Q @ x + offset over binary x; with no limit, for 10 seconds.

    The solution's vertices are the variables that are 1.

    Args:
        matrix: Q as a square NumPy or SciPy matrix, or a dict from pairs of labels to
            numbers. It need not be symmetric.
        labels: The names of the rows of a matrix, such as `frame.columns`; by default their
            numbers. For a dict, variables that it may leave out.
        top: Return a list of this many of the best distinct assignments found.
        limits: `method`, `time_limit`, `max_iterations`, `target`, `seed`, `threads`, `start`,
            `include`, `exclude`, `callback`, `progress` and `memory_limit`, as for `solve`.
    """
    known = None if labels is None else list(labels)
    if isinstance(matrix, Mapping):
        names, entries = _from_triples(
            ((i, j, q) for (i, j), q in matrix.items()), dict.fromkeys(known or ())
        )
    else:
        places, entries = _from_matrix(matrix)
        names = places if known is None else known
        if not len(places) == len(names) == len(set(known or ()) or names):
            raise ValueError(f"expected {len(places)} different labels")
    found = rank_assignments(names, entries, minimize, offset, check_count(top), **_checked(limits))
    return found[0] if top is None else found


def rank_assignments(
    labels: Sequence[Hashable],
    terms: Entries,
    minimize: bool,
    offset: float,
    count: int,
    **options: Any,
) -> Solutions:
    # The library counts an entry on both sides of the diagonal.
    entries = terms.astype(np.float64)
    entries[:, 2] /= 1 + (entries[:, 0] != entries[:, 1])
    objective = bool(minimize), float(offset)
    native = partial(_native.solve_qubo, len(labels), entries.tobytes(), objective, count)
    return search(native, labels, **options)


@overload
def solve_max_cut(
    graph: Any, *, weight: Hashable = ..., top: None = ..., **limits: Unpack[Limits]
) -> Solution: ...
@overload
def solve_max_cut(
    graph: Any, *, weight: Hashable = ..., top: int, **limits: Unpack[Limits]
) -> Solutions: ...
def solve_max_cut(
    graph: Any, *, weight: Hashable = "weight", top: int | None = None, **limits: Unpack[Limits]
) -> Solution | Solutions:
    """Split the vertices so that the edges between the sides weigh the most.

    The graph is as for `solve_edge_clique`, and the options as for `solve_qubo`. The solution's
    vertices are the side that does not have the first vertex.
    """
    labels, edges = _weighted_edges(graph, weight)
    native = partial(_native.solve_max_cut, len(labels), edges.tobytes(), check_count(top))
    found = search(native, labels, **_checked(limits))
    return found[0] if top is None else found


def solve_edge_clique(
    graph: Any, max_size: int, *, weight: Hashable = "weight", **limits: Unpack[Limits]
) -> Solution:
    """Choose at most `max_size` vertices whose edges weigh the most; with no limit, for 10 seconds.

    The graph is a symmetric matrix, a networkx graph with the edge attribute `weight`, or
    (u, v, weight) tuples. Weights may be negative. Any pair may be chosen: one that is not
    listed weighs 0. An edge given in both directions counts once. The options are as for
    `solve_qubo`, but there is only one method.
    """
    if operator.index(max_size) < 0:
        raise ValueError("max_size must not be negative")
    labels, edges = _weighted_edges(graph, weight)
    native = partial(_native.solve_edge_clique, len(labels), max_size, edges.tobytes())
    return search(native, labels, **_checked(limits))[0]


def _checked(limits: Limits) -> Limits:
    if limits.get("method", "auto") not in ("auto", "bqp-pts"):
        raise ValueError("the method must be auto or bqp-pts")
    return limits


def _weighted_edges(graph: Any, weight: Hashable) -> tuple[Sequence[Hashable], Entries]:
    if is_networkx(graph):
        labels, edges = _from_triples(_undirected(graph.edges(data=weight, default=1)), graph)
    elif is_frame(graph) and not is_square(graph):
        labels, edges = _from_triples(_undirected(graph.itertuples(index=False)))
    elif is_matrix(graph) or is_frame(graph):
        labels, edges = _from_matrix(graph.loc[graph.columns] if is_frame(graph) else graph)
        labels = graph.columns.tolist() if is_frame(graph) else labels
        mirrored = edges[np.lexsort((edges[:, 0], edges[:, 1]))][:, [1, 0, 2]]
        if not np.array_equal(edges, mirrored):
            raise ValueError("the matrix of edge weights must be symmetric")
        edges = edges[edges[:, 0] < edges[:, 1]]
    else:
        labels, edges = _from_triples(_undirected(graph))
    return labels, edges


def _undirected(triples: Iterable[Triple]) -> list[Triple]:
    """Repeats in one direction add up, as parallel edges do; the two directions must agree."""
    totals: dict[tuple[Hashable, Hashable], float] = {}
    for u, v, value in triples:
        totals[u, v] = totals.get((u, v), 0.0) + float(value)
    edges: dict[tuple[Hashable, Hashable], float] = {}
    for (u, v), value in totals.items():
        if (v, u) not in edges:
            edges[u, v] = value
        elif edges[v, u] != value:
            raise ValueError(f"the edge {u!r} {v!r} has two different weights")
    return [(u, v, value) for (u, v), value in edges.items()]


def _from_matrix(matrix: Any) -> tuple[Sequence[Hashable], Entries]:
    size, rows, columns, values = matrix_entries(matrix)
    return range(size), np.column_stack([rows, columns, values])


def _from_triples(
    triples: Iterable[Triple], known: Iterable[Hashable] = ()
) -> tuple[Sequence[Hashable], Entries]:
    places = {label: place for place, label in enumerate(known)}
    entries = [
        (places.setdefault(u, len(places)), places.setdefault(v, len(places)), float(value))
        for u, v, value in triples
    ]
    return list(places), np.array(entries, dtype=np.float64).reshape(-1, 3)
