"""What is particular to pandas and polars. The library's readers give the cells their roles."""

import re
import warnings
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from . import _native
from ._matrices import could_be_matrix, records_of_matrix
from ._records import Columns, Records, Request, reader_options

# A column's heading, and the column itself: a Series of pandas or polars, or an Index.
Column = tuple[str, Any]

_TESTED_DIGITS = r"^(\s*(?:abs\()?)(\d+)(?=\)?\s*[<>])"


def is_frame(source: Any) -> bool:
    return hasattr(source, "iloc") and hasattr(source, "columns") or _is_polars(source)


def records_of(frame: Any, request: Request) -> Records:
    columns, weight = _columns_of(frame), request.edge_weight
    request = replace(
        request,
        columns=request.ends and [_by_heading(end, columns) for end in request.ends],
        where=[_tested_by_heading(condition, columns) for condition in request.conditions],
        edge_weight=None if weight is None else _by_heading(weight, columns),
    )
    if not _is_polars(frame) and request.columns is None and not request.reading:
        if _is_square(frame, request):
            return _of_square(frame, request)
        # A column's number does not count the index.
        if not any(re.match(_TESTED_DIGITS, condition) for condition in request.conditions):
            columns = _with_index(frame, columns)
    content, names, roles = _read_cells(columns, request.purpose, reader_options(request))
    records = Records.of_native(content, names)
    ends = [columns[place][1].to_list() for place, role in roles if role == "end"]
    if not ends:
        headings = dict(columns) if _is_polars(frame) else frame.columns
        # A QUBO answers in positions, unless it is given labels.
        own = _own_labels(names, chain(headings, columns[0][1].to_list()))
        places = range(len(names))
        return replace(
            records, labels=places if request.purpose == "qubo" else [own[v] for v in places]
        )
    in_order = chain.from_iterable(zip(*ends, strict=True)) if len(ends) == 2 else ()
    own = _own_labels(names, in_order)
    records = replace(records, labels=[own[place] for place in range(len(names))], is_open=True)
    return records.reordered(list(own.values()))


def graph_of_points(
    frame: Any, radius: float | str, chosen: Columns
) -> tuple[_native.Graph, Sequence[Hashable]]:
    """The labels are those of the index, or the places of the rows where there is none."""
    columns = _columns_of(frame)
    if chosen is None and [heading for heading, _ in columns] == list(
        map(str, range(len(columns)))
    ):
        # A frame without headings is an array.
        chosen = range(len(columns))
    names = chosen.split(",") if isinstance(chosen, str) else chosen or ()
    options = {"radius": radius, "coordinates": [_by_heading(name, columns) for name in names]}
    graph, numbers, _ = _read_cells(columns, "graph", options)
    index = range(len(columns[0][1])) if _is_polars(frame) else frame.index.tolist()
    return graph, [index[int(str(number)) - 1] for number in numbers]


def _columns_of(frame: Any) -> list[Column]:
    if _is_polars(frame):
        return [(column.name, column) for column in frame.lazy().collect().get_columns()]
    return [(_text(heading), column) for heading, column in frame.items()]


def _read_cells(
    columns: list[Column], goal: str, options: dict[str, Any]
) -> tuple[Any, list[Hashable], list[tuple[int, str]]]:
    """What the reader has found, its names of the vertices, and the role of each column."""
    cells = [(heading, _cells(column)) for heading, column in columns]
    content, names, roles, doubts = _native.read_frame(cells, goal, options)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=5)
    return content, names, roles


def _by_heading(name: Hashable, columns: list[Column]) -> str:
    """In a file, digits are a column's number from 1. In a frame, they are rather a heading."""
    text = _text(name)
    return f'"{text}"' if text.isdecimal() and text in dict(columns) else text


def _tested_by_heading(condition: str, columns: list[Column]) -> str:
    return re.sub(
        _TESTED_DIGITS, lambda found: found[1] + _by_heading(found[2], columns), condition
    )


def _is_polars(source: Any) -> bool:
    return type(source).__module__.startswith("polars") and hasattr(source, "lazy")


def _is_square(frame: Any, request: Request) -> bool:
    """Whether it has the same labels down its side as along its top, and numbers between them."""
    labels = set(frame.columns)
    if not frame.shape[0] == frame.shape[1] == len(labels) or labels != set(frame.index):
        return False
    if labels == {0, 1} and request.purpose != "qubo":
        return could_be_matrix(frame.to_numpy())
    if labels and _native.may_be_total(_text(frame.columns[-1])):
        return False
    return labels != {0, 1, 2} or not any(isinstance(entry, str) for entry in frame.iloc[0])


def _of_square(frame: Any, request: Request) -> Records:
    """Such a frame is an array already, which is far quicker to read than its cells."""
    is_single = all(dtype == np.float32 for dtype in frame.dtypes)
    rows = frame.loc[frame.columns].astype(np.float32 if is_single else "Float64")
    entries = rows.to_numpy(np.float32 if is_single else np.float64, na_value=np.nan)
    records = records_of_matrix(entries, request)
    # As in a file, a triangle stands for the whole.
    records = replace(records, kind="list")
    return records if request.purpose == "qubo" else replace(records, labels=list(frame.columns))


def _with_index(frame: Any, columns: list[Column]) -> list[Column]:
    """An index has the ends of edges after `groupby`, and the names of the rows in a matrix."""
    index = frame.index
    if index.nlevels > 1:
        levels = enumerate(index.names)
        return [
            (_text(name or f"level {at}"), index.get_level_values(at)) for at, name in levels
        ] + columns
    is_numeric = all(dtype.kind in "biuf" for dtype in frame.dtypes)
    is_counted = index.name is None and index.tolist() == list(range(len(index)))
    is_pivot = frame.columns.name is not None and index.name is not None
    if is_numeric and is_pivot and set(frame.columns) != set(index):
        raise ValueError("a matrix needs the same labels on both axes: reindex it with their union")
    is_about_square = abs(frame.shape[0] - frame.shape[1]) <= 1 and frame.shape[1] > 2
    if is_numeric and is_about_square and not is_counted:
        return [("", index), *columns]
    return columns if index.name is None else [*columns, (_text(index.name), index)]


def _cells(column: Any) -> Any:
    """An array of numbers, or a list of texts."""
    values = column.to_numpy()
    if values.dtype.kind in "biu" and np.can_cast(values.dtype, np.int64):
        return np.ascontiguousarray(values, np.int64)
    has_large_ids = values.dtype.kind == "f" and "int" in str(column.dtype).lower()
    if values.dtype.kind == "f" and not has_large_ids:
        return np.ascontiguousarray(values, np.float32 if values.itemsize <= 4 else np.float64)
    return [cell if type(cell) is str else _text(cell) for cell in column.to_list()]


def _text(cell: Any) -> str:
    """As a file would have it, so that 2, 2.0 and "2" are one vertex."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType"):
        return ""
    if isinstance(cell, float | np.floating):
        return "" if cell != cell else str(int(cell)) if cell.is_integer() else str(cell)
    return str(int(cell)) if isinstance(cell, bool | np.bool_) else str(cell)


def _own_labels(names: Sequence[Hashable], cells: Iterable[Any]) -> dict[int, Hashable]:
    """The frame's own object for each of the reader's names, in the order of first appearance."""
    places = {str(name): place for place, name in enumerate(names)}
    own: dict[int, Hashable] = {}
    for cell in dict.fromkeys(cells):
        text = _text(cell).replace("\n", " ").replace("\r", " ")
        if text in places:
            own.setdefault(places[text], cell)
    return own | {place: name for place, name in enumerate(names) if place not in own}
