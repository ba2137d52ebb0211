"""The records of each kind of graph, without importing the package that made it."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from numbers import Integral, Real
from typing import Any

import numpy as np

from . import _tables
from ._matrices import could_be_matrix, records_of_matrix
from ._records import Records, Request, numbers


def records_of(source: Any, request: Request) -> Records:
    """For anything but a path or a `qualex.Graph`."""
    if _tables.is_frame(source):
        return _tables.records_of(source, request)
    if request.reading:
        raise ValueError("reading needs a table: a DataFrame or the path of a file")
    is_matrix = _is_matrix(source, request)
    if request.columns is not None or request.where is not None and not is_matrix:
        raise ValueError("columns and where need a table: a DataFrame or the path of a file")
    if is_matrix:
        return records_of_matrix(source, request)
    if _is_networkx(source):
        return _of_networkx(source, request)
    if hasattr(source, "get_edgelist"):
        return _of_igraph(source, request)
    if hasattr(source, "node_indices"):
        return _of_rustworkx(source, request)
    if is_dimod(source) and request.purpose != "graph":
        return _of_dimod(source)
    if type(source).__module__.startswith("networkx") and "Edge" in type(source).__name__:
        return _of_edge_view(source, request)
    if isinstance(source, Mapping) and request.purpose != "graph":
        return _of_terms(source, request)
    if (
        isinstance(source, Mapping)
        or hasattr(source, "columns")
        or not isinstance(source, Iterable)
    ):
        raise TypeError(f"expected a graph, a matrix, pairs or a path, not {type(source).__name__}")
    return _of_rows(_rows_of(source) if isinstance(source, np.ndarray) else list(source), request)


def is_plain_matrix(source: Any, request: Request) -> bool:
    """Whether it is a matrix without labels, and the request has nothing that needs a table."""
    is_table = _tables.is_frame(source) or request.reading or request.columns is not None
    return not is_table and _is_matrix(source, request)


def is_dimod(source: Any) -> bool:
    return hasattr(source, "to_numpy_vectors") and hasattr(source, "vartype")


def _is_networkx(source: Any) -> bool:
    return hasattr(source, "adjacency") and hasattr(source, "nodes")


def _is_matrix(source: Any, request: Request) -> bool:
    """Square is a matrix, except for a few pairs or triples that cannot be one."""
    if hasattr(source, "tocoo"):
        return True
    if isinstance(source, np.ndarray):
        if source.shape == (2, 2) and request.purpose != "qubo":
            return could_be_matrix(source)
        widths = (2,) if request.purpose == "graph" else (2, 3)
        is_numeric = source.dtype.kind in "biufc" or all(isinstance(x, Real) for x in source.flat)
        is_list = source.ndim == 2 and source.shape[1] in widths
        return not is_list or len(source) == source.shape[1] and is_numeric
    if request.purpose == "qubo" and isinstance(source, Sequence):
        _refuse_three_terms(source)
        return (
            all(
                hasattr(row, "__len__")
                and len(row) == len(source)
                and all(isinstance(q, Real) for q in row)
                for row in source
            )
            and len(source) > 0
        )
    return (
        isinstance(source, list)
        and len(source) > 2
        and all(isinstance(row, list) and len(row) == len(source) for row in source)
        and not any(isinstance(entry, str) for entry in source[0])
    ) or (request.purpose == "qubo" and hasattr(source, "__array__"))


def _attribute(payloads: Iterable[Any], request: Request) -> list[Any] | None:
    """The weight in each edge's attributes, or the payload itself. An edge without one weighs 1."""
    if not request.needs_edge_weights:
        return None
    name = request.edge_weight
    is_usual = name == "weight"

    def weight_of(payload: Any) -> Any:
        if not isinstance(payload, Mapping):
            return payload if is_usual else None
        names = ("weight", "value", "bias") if is_usual else (name,)
        return next((payload[known] for known in names if known in payload), None)

    weights = [weight_of(payload) for payload in payloads]
    missing = sum(weight is None for weight in weights)
    if missing and not is_usual and missing == len(weights):
        raise ValueError(f"no edge has the attribute {name!r}")
    if missing and request.purpose == "qubo":
        return None
    return [1 if weight is None else weight for weight in weights]


def _of_vertices(payloads: Iterable[Any], request: Request) -> list[Any]:
    other = "bias" if request.purpose == "qubo" else request.vertex_weight
    attributes = (payload if isinstance(payload, Mapping) else {} for payload in payloads)
    return [data.get(request.vertex_weight, data.get(other)) for data in attributes]


def _of_networkx(graph: Any, request: Request) -> Records:
    own = _of_vertices((data for _, data in graph.nodes(data=True)), request)
    if request.purpose == "graph":
        # The rows are far quicker to go through than the edges.
        places = {label: place for place, label in enumerate(graph)}
        rows = dict(graph.adjacency())
        heads = np.repeat([places[label] for label in rows], [len(row) for row in rows.values()])
        tails = map(places.__getitem__, chain.from_iterable(rows.values()))
        ends = np.column_stack([heads, np.fromiter(tails, np.uint32, len(heads))])
        return Records(list(places), ends, vertex_weights=own)
    edges = list(graph.edges(data=True))
    weights = _attribute((edge[2] for edge in edges), request)
    return replace(
        Records.of_pairs((edge[:2] for edge in edges), graph, weights),
        vertex_weights=own,
        is_open=False,
        kind="list" if graph.is_directed() else "undirected",
        # dimod's to_networkx_graph leaves these on the graph.
        offset=float(getattr(graph, "offset", 0.0)),
        vartype=graph.vartype.name.lower() if hasattr(graph, "vartype") else None,
    )


def _of_igraph(graph: Any, request: Request) -> Records:
    names = graph.vs.attributes()
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.uint32).reshape(-1, 2)
    weights = _attribute((edge.attributes() for edge in graph.es), request)
    labels = graph.vs["name"] if "name" in names else range(graph.vcount())
    if len(set(labels)) < len(labels):
        raise ValueError("two vertices have the same name: rename one, or delete the attribute")
    return Records(
        labels,
        ends,
        None if weights is None else numbers(weights),
        graph.vs[request.vertex_weight] if request.vertex_weight in names else None,
        "list" if graph.is_directed() else "undirected",
    )


def _of_rustworkx(graph: Any, request: Request) -> Records:
    weights = _attribute(graph.edges(), request)
    return replace(
        Records.of_pairs(graph.edge_list(), graph.node_indices(), weights),
        vertex_weights=_of_vertices(graph.nodes(), request),
        is_open=False,
        kind="list" if hasattr(graph, "in_degree") else "undirected",
    )


def _of_dimod(model: Any) -> Records:
    labels = list(model.variables)
    linear, (rows, columns, biases), offset = model.to_numpy_vectors(labels)
    ends, vartype = np.column_stack([rows, columns]), model.vartype.name.lower()
    return Records(
        labels, ends, numbers(biases), linear.tolist(), "undirected", False, float(offset), vartype
    )


def _of_terms(terms: Mapping[Any, Any], request: Request) -> Records:
    """A key is a pair, or for a QUBO also one variable, or none for the constant."""
    keys = [tuple(key) if isinstance(key, tuple | frozenset) else (key,) for key in terms]
    sizes = (0, 1, 2) if request.purpose == "qubo" else (2,)
    for key, variables in zip(terms, keys, strict=True):
        if len(variables) not in sizes:
            raise ValueError(f"the key {key!r} is not a pair")
    labels = dict.fromkeys(chain.from_iterable(keys))
    for key in terms:
        if isinstance(key, tuple) and key in labels:
            raise ValueError(
                f"the key {key!r} is a variable or a pair: write a variable v as (v, v)"
            )
    values = numbers(terms.values())
    is_constant = np.array([not key for key in keys], dtype=bool)
    pairs = ((key[0], key[-1]) for key in keys if key)
    weights = values[~is_constant] if request.needs_edge_weights else None
    return replace(
        Records.of_pairs(pairs, labels, weights),
        offset=float(values[is_constant].sum()),
        # dimod's polynomials are such mappings.
        vartype=terms.vartype.name.lower() if hasattr(terms, "vartype") else None,
    )


def _of_edge_view(view: Any, request: Request) -> Records:
    """A view may add keys and data to each pair."""
    edges = list(view)
    has_data = "Data" in type(view).__name__
    weights = _attribute((edge[-1] if has_data and edge[2:] else None for edge in edges), request)
    pairs = [edge[:2] for edge in edges]
    return Records.of_pairs(pairs, dict.fromkeys(chain.from_iterable(pairs)), weights)


def _rows_of(table: np.ndarray[Any, Any]) -> list[Any]:
    rows: list[Any] = table.tolist()
    # A column of real weights has made reals of the ids too.
    if table.shape[1] == 3 and table.dtype.kind == "f" and (table[:, :2] % 1 == 0).all():
        return [(int(u), int(v), weight) for u, v, weight in rows]
    return rows


def _of_rows(rows: list[Any], request: Request) -> Records:
    widths = {
        0 if isinstance(row, str) or not hasattr(row, "__len__") else len(row) for row in rows
    }
    if widths - {2} and (request.purpose == "graph" or widths != {3}):
        more = "" if request.purpose == "graph" else ", or each a pair with its weight"
        raise ValueError(f"each edge must be a pair of vertices{more}")
    has_weights = widths == {3}
    pairs = [tuple(row)[:2] for row in rows] if has_weights else rows
    labels: dict[Hashable, None] = dict.fromkeys(chain.from_iterable(pairs))
    _refuse_coordinates(pairs, labels)
    weights = _attribute((row[2] if has_weights else None for row in rows), request)
    return Records.of_pairs(pairs, labels, weights)


def _refuse_three_terms(rows: Sequence[Any]) -> None:
    """Three tuples that each begin with two ids in order are a square too."""
    if len(rows) == 3 and all(isinstance(row, tuple) and len(row) == 3 for row in rows):
        are_ids = all(isinstance(end, Integral) for row in rows for end in row[:2])
        if (
            are_ids
            and all(0 <= i <= j for i, j, _ in rows)
            and list(zip(*rows, strict=True)) != list(rows)
        ):
            raise ValueError(
                "these rows could be Q or three terms: give Q as an array, or terms as a dict"
            )


def _refuse_coordinates(pairs: Sequence[Any], labels: Collection[Hashable]) -> None:
    """Real numbers may be the names of sections, but those come again on both sides."""
    reals = [label for label in labels if isinstance(label, float)]
    if any(real != real for real in reals):
        raise ValueError("a vertex is missing in a row of the table")
    if all(real.is_integer() for real in reals) or not all(
        isinstance(x, int | float) for x in labels
    ):
        return
    firsts, seconds = zip(*pairs, strict=True)
    if (
        set(firsts).isdisjoint(seconds)
        or min(reals) < 0
        or 2 * len(labels) > 3 * len(pairs) + 1
        or any(u == v for u, v in pairs)
    ):
        raise ValueError(
            "these pairs look like coordinates, not vertices: Graph.from_points takes points,"
            " and as strings they are names"
        )
