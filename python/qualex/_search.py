"""What goes into a search, and what comes out."""

import json
import math
import operator
import sys
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from . import _native
from ._hooks import Callback, Hook, ProgressLine, callback_hook

# Longer than any run, and within what the library's clock can hold.
_FOREVER = 1e15

# The library's settings as JSON, with the hooks of the callback and of the progress line.
Request = tuple[str, Hook | None, Hook | None]
Vertices = Iterable[Hashable] | None


class Labels(tuple[Hashable, ...]):
    """The labels of a graph that is searched many times."""

    @cached_property
    def places(self) -> dict[Hashable, int]:
        return {label: place for place, label in enumerate(self)}


@dataclass(frozen=True)
class Solution:
    """An answer that has been checked against the input."""

    vertices: list[Any]
    """The chosen vertices or variables, in the caller's own labels."""
    weight: float
    upper_bound: float | None
    """A value that the optimum does not exceed. A maximised QUBO has none without a proof."""
    lower_bound: float
    """A value that the optimum is not below: the weight, except when minimising."""
    status: str
    """optimal, finished, target-reached, time-limit, iteration-limit or interrupted."""
    found_by: str
    iterations: int
    seconds: float

    @property
    def gap(self) -> float | None:
        """The distance between the bounds, relative to the larger in size."""
        if self.upper_bound is None:
            return None
        distance = self.upper_bound - self.lower_bound
        return distance and distance / max(abs(self.upper_bound), abs(self.lower_bound))


class Solutions(list[Solution]):
    """Answers, best first. Only those that are proved best have the status "optimal"."""

    truncated: bool = False
    """Whether the list may be incomplete."""


def search(
    native: Callable[[Request], str],
    labels: Sequence[Hashable],
    *,
    callback: Callback | None = None,
    progress: bool = False,
    **options: Any,
) -> Solutions:
    """Runs a native search that gives one answer or a list, and speaks of vertices by label."""
    line = ProgressLine() if progress else None
    hook = None if callback is None else callback_hook(callback)
    try:
        fields = json.loads(native((encode_settings(labels, **options), hook, line)))
        best = fields.get("solution", fields)
        found = _decode(fields, _solution(best, labels), labels)
        if line:
            bound = best["lower_bound" if best["minimizes"] else "upper_bound"]
            line.draw(best["weight"], bound, _seconds(best), best["status"])
        return found
    except _native.VertexError as error:
        vertices, reason = error.args
        names = " and ".join(repr(labels[v]) for v in vertices)
        noun = "vertex" if len(vertices) == 1 else "vertices"
        raise ValueError(f"{noun} {names} {reason}") from None
    finally:
        if line:
            line.close()


def check_count(top: int | None, default: int = 1) -> int:
    if top is not None and operator.index(top) < 1:
        raise ValueError("top must be at least 1")
    return default if top is None else min(top, sys.maxsize)


def encode_settings(
    labels: Sequence[Hashable] = (),
    *,
    time_limit: float | None = None,
    target: float | None = None,
    tolerance: float | None = None,
    start: Vertices = None,
    include: Vertices = None,
    exclude: Vertices = None,
    **others: str | int | None,
) -> str:
    """The library's `Settings` as JSON. What is None keeps its default."""
    settings: dict[str, Any] = {
        key: value if isinstance(value, str) else operator.index(value)
        for key, value in others.items()
        if value is not None
    }
    if time_limit is not None:
        if not time_limit >= 0:
            raise ValueError("time_limit must not be negative")
        fraction, seconds = math.modf(min(time_limit, _FOREVER))
        settings["time_limit"] = {"secs": int(seconds), "nanos": int(fraction * 1e9)}
    for name, number in (("target", target), ("tolerance", tolerance)):
        if number is not None:
            if not math.isfinite(number):
                raise ValueError(f"{name} must be a finite number")
            settings[name] = float(number)
    places: dict[Hashable, int] = {}
    for name, vertices in (("start", start), ("include", include), ("exclude", exclude)):
        if vertices is not None:
            if isinstance(vertices, str) and name != "start":
                raise TypeError(f"{name} must be a collection of vertices, such as [{vertices!r}]")
            places = places or (labels if isinstance(labels, Labels) else Labels(labels)).places
            try:
                settings[name] = [places[label] for label in vertices]
            except KeyError as error:
                raise ValueError(f"{name} has {error}, which is not a vertex") from None
    return json.dumps(settings)


def _decode(fields: dict[str, Any], best: Solution, labels: Sequence[Hashable]) -> Solutions:
    if "solutions" not in fields:
        return Solutions([best])
    # Optima have no weights of their own.
    weights = fields.get("weights") or [best.weight] * len(fields["solutions"])
    lesser = "finished" if best.status == "optimal" else best.status
    solutions = Solutions(
        replace(
            best,
            vertices=[labels[v] for v in vertices],
            weight=weight,
            status=best.status if weight == best.weight else lesser,
        )
        for vertices, weight in zip(fields["solutions"], weights, strict=True)
    )
    solutions.truncated = fields["truncated"]
    return solutions


def _solution(fields: dict[str, Any], labels: Sequence[Hashable]) -> Solution:
    return Solution(
        [labels[v] for v in fields["vertices"]],
        fields["weight"],
        fields["upper_bound"],
        fields["lower_bound"],
        fields["status"],
        fields["found_by"],
        fields["iterations"],
        _seconds(fields),
    )


def _seconds(fields: dict[str, Any]) -> float:
    return float(fields["elapsed"]["secs"] + fields["elapsed"]["nanos"] / 1e9)
