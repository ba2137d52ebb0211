"""Turning each kind of graph into the library's, without importing the package that made it."""

import os
import warnings
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from numbers import Integral
from typing import Any, cast

import numpy as np
import numpy.typing as npt

from . import _native, _tables
from ._search import Labels
from ._tables import Columns, Where

Weights = str | Mapping[Any, float] | Iterable[float] | None


@dataclass
class LabelledGraph:
    native: _native.Graph
    labels: Sequence[Hashable]

    def with_weights(self, weights: Weights) -> "LabelledGraph":
        return LabelledGraph(self.native.with_weights(_in_order(weights, self.labels)), self.labels)


class Graph:
    """A graph that is converted once, for many searches. It never changes, and can be pickled.

    It takes what `solve` takes. A search uses its weights unless it is given others, and a
    sequence of those goes by the order of `labels`. Pairs of integers are put in increasing order.
    """

    def __init__(
        self, graph: Any, weights: Weights = None, *, columns: Columns = None, where: Where = None
    ) -> None:
        converted = convert(graph, weights, columns=columns, where=where, sorts_ids=True)
        self._converted = LabelledGraph(converted.native, Labels(converted.labels))

    @property
    def labels(self) -> tuple[Any, ...]:
        """The vertices."""
        return tuple(self._converted.labels)

    @property
    def weights(self) -> list[float]:
        """The weight of each."""
        return self._converted.native.weights()

    def __len__(self) -> int:
        return len(self._converted.labels)

    def __repr__(self) -> str:
        return f"<qualex.Graph of {len(self)} vertices>"

    def __getstate__(self) -> tuple[Sequence[Hashable], npt.NDArray[np.uint32], list[float]]:
        ends = np.frombuffer(self._converted.native.pairs(), np.uint32)
        return self._converted.labels, ends, self.weights

    def __setstate__(self, state: tuple[Sequence[Hashable], npt.ArrayLike, list[float]]) -> None:
        labels, ends, weights = state
        self._converted = _from_ends(labels, ends).with_weights(weights)


def convert(
    graph: Any,
    weights: Weights,
    problem: str = "clique",
    columns: Columns = None,
    where: Where = None,
    sorts_ids: bool = False,
) -> LabelledGraph:
    if isinstance(weights, np.ndarray) and weights.ndim == 1:
        weights = weights.tolist()
    elif hasattr(weights, "iloc"):
        weights = _by_index(weights)
    elif weights is not None and not isinstance(weights, str | Mapping):
        weights = list(weights)
    if isinstance(graph, Graph) and columns is None and where is None:
        if isinstance(weights, str) and weights != "unit":
            raise ValueError("a qualex.Graph has no attributes: give the name when it is made")
        return graph._converted if weights is None else graph._converted.with_weights(weights)
    is_path, is_frame = isinstance(graph, str | os.PathLike), _tables.is_frame(graph)
    is_selection = columns is not None or where is not None
    if is_selection and not is_path and not is_frame:
        raise ValueError("columns and where need a table: a DataFrame or the path of a file")
    attribute = weights if isinstance(weights, str) and weights != "unit" else None
    own: list[Any] | None = None
    if is_networkx(graph):
        converted = _from_networkx(graph)
        own = [data.get(attribute or "weight") for _, data in graph.nodes(data=True)]
    elif hasattr(graph, "get_edgelist"):
        names = graph.vs.attributes()
        labels = graph.vs["name"] if "name" in names else range(graph.vcount())
        converted = _from_ends(labels, array("I", chain.from_iterable(graph.get_edgelist())))
        own = graph.vs[attribute or "weight"] if (attribute or "weight") in names else None
    elif hasattr(graph, "node_indices"):
        converted = _from_pairs(list(graph.node_indices()), graph.edge_list())
        payloads = [node if isinstance(node, Mapping) else {} for node in graph.nodes()]
        own = [payload.get(attribute or "weight") for payload in payloads]
    elif is_path:
        ends = [str(column) for column in _tables.two_columns(columns) or ()]
        tests = _tables.conditions(where)
        native, labels, doubts = _native.Graph.read(os.fspath(graph), problem, ends, tests)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=3)
        converted = LabelledGraph(native, labels)
    elif is_frame and not is_selection and _tables.is_square(graph):
        converted = _from_matrix(graph.loc[graph.columns].to_numpy(), graph.columns.tolist())
    elif is_frame:
        pairs, vertices = _tables.edges_of(graph, columns, where)
        converted = _from_edge_list(pairs, weights, sorts_ids, vertices)
    elif is_matrix(graph) and (np.shape(graph) != (2, 2) or _could_be_matrix(graph)):
        converted = _from_matrix(graph)
    elif type(graph).__module__.startswith("networkx") and "Edge" in type(graph).__name__:
        # A view may add keys and data to each pair.
        converted = _from_edge_list([edge[:2] for edge in graph], weights, sorts_ids)
    else:
        converted = _from_edge_list(graph, weights, sorts_ids)
    if attribute is not None and converted.labels and (own is None or None in own):
        raise ValueError(f"not every vertex has the attribute {attribute!r}")
    if weights is None or attribute is not None:
        weights = None if own is None else [1.0 if weight is None else weight for weight in own]
    return converted if weights is None else converted.with_weights(weights)


def is_networkx(graph: Any) -> bool:
    return hasattr(graph, "adjacency") and hasattr(graph, "nodes")


def is_matrix(graph: Any) -> bool:
    """Square is a matrix, except that a list of two pairs is two edges."""
    if hasattr(graph, "tocoo"):
        return True
    if isinstance(graph, np.ndarray):
        return not (graph.ndim == 2 and graph.shape[1] == 2 and graph.shape[0] != 2)
    return (
        isinstance(graph, list)
        and len(graph) > 2
        and all(isinstance(row, list) and len(row) == len(graph) for row in graph)
    )


def matrix_entries(
    matrix: Any,
) -> tuple[int, npt.NDArray[Any], npt.NDArray[Any], npt.NDArray[np.float64]]:
    """The order of a square matrix, and the rows, columns and values of its non-zero entries."""
    is_sparse = hasattr(matrix, "tocoo")
    matrix = matrix.tocsr(copy=True) if is_sparse else np.asarray(matrix)
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but its shape is {matrix.shape}")
    if is_sparse:
        matrix.sum_duplicates()
        matrix.eliminate_zeros()
    rows, columns = (
        matrix.nonzero()
        if is_sparse
        else np.divmod(np.flatnonzero(matrix != 0), max(len(matrix), 1))
    )
    values = np.asarray(matrix.data if is_sparse else matrix[rows, columns], dtype=np.float64)
    if not np.isfinite(values).all():
        raise ValueError("the entries of the matrix must be finite")
    return matrix.shape[0], rows, columns, values


def _could_be_matrix(square: Any) -> bool:
    return hasattr(square, "tocoo") or _tables.could_be_matrix(square)


def _by_index(series: Any) -> dict[Any, float]:
    if not series.index.is_unique:
        raise ValueError("the index of the weights has a vertex twice")
    return dict(zip(series.index.tolist(), series.tolist(), strict=True))


def _from_matrix(matrix: Any, labels: Sequence[Hashable] | None = None) -> LabelledGraph:
    size, rows, columns, _ = matrix_entries(matrix)
    # The diagonal of a matrix is not a loop.
    return _from_ends(labels or range(size), np.column_stack([rows, columns])[rows != columns])


def _from_pairs(labels: Sequence[Hashable], pairs: Iterable[Any]) -> LabelledGraph:
    places = {label: place for place, label in enumerate(labels)}
    return _from_ends(labels, array("I", map(places.__getitem__, chain.from_iterable(pairs))))


def _from_ends(labels: Sequence[Hashable], ends: npt.ArrayLike) -> LabelledGraph:
    pairs = np.ascontiguousarray(ends, dtype=np.uint32).tobytes()
    return LabelledGraph(_native.Graph(len(labels), pairs), labels)


def _from_networkx(graph: Any) -> LabelledGraph:
    places = {label: place for place, label in enumerate(graph)}
    rows = dict(graph.adjacency())
    heads = np.repeat([places[label] for label in rows], [len(row) for row in rows.values()])
    tails = map(places.__getitem__, chain.from_iterable(rows.values()))
    ends = np.column_stack([heads, np.fromiter(tails, np.uint32, len(heads))])
    return _from_ends(list(places), ends)


def _from_edge_list(
    edges: Any, weights: Weights, sorts_ids: bool, vertices: Iterable[Any] = ()
) -> LabelledGraph:
    """The weights name the vertices too, so those without an edge are not lost."""
    if isinstance(edges, Mapping) or hasattr(edges, "columns") or not isinstance(edges, Iterable):
        raise TypeError(f"expected a graph, a matrix, pairs or a path, not {type(edges).__name__}")
    pairs = edges.tolist() if isinstance(edges, np.ndarray) else list(edges)
    if any(isinstance(pair, str) or len(pair) != 2 for pair in pairs):
        raise ValueError("each edge must be a pair of vertices")
    ends = list(chain(vertices, chain.from_iterable(pairs)))
    labels: Sequence[Hashable]
    if isinstance(weights, list):
        labels = range(len(weights))
        if not all(isinstance(end, Integral) and int(end) in labels for end in set(ends)):
            raise ValueError("a list of n weights needs the vertices 0 to n - 1: use a dict")
    else:
        labels = list(dict.fromkeys(chain(ends, weights if isinstance(weights, Mapping) else ())))
        if sorts_ids and all(isinstance(label, Integral) for label in labels):
            labels = sorted(labels, key=lambda label: int(cast(Integral, label)))
    return _from_pairs(labels, pairs)


def _in_order(weights: Weights, labels: Sequence[Hashable]) -> list[float]:
    if isinstance(weights, list):
        return weights
    if weights is None or isinstance(weights, str):
        return [1.0] * len(labels)
    if not isinstance(weights, Mapping):
        return list(weights)
    try:
        return [weights[label] for label in labels]
    except KeyError as error:
        raise ValueError(f"there is no weight for vertex {error}") from None
