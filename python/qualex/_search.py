"""What goes into a search, and what comes out."""

import json
import math
import operator
import sys
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

# Longer than any run, and within what the library's clock can hold.
_FOREVER = 1e15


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
    """optimal, finished, target-reached, time-limit or iteration-limit."""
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


def decode_solution(text: str, labels: Sequence[Hashable]) -> Solution:
    return _solution(json.loads(text), labels)


def decode_ranking(text: str, labels: Sequence[Hashable]) -> Solutions:
    fields = json.loads(text)
    best = _solution(fields["solution"], labels)
    lesser = "finished" if best.status == "optimal" else best.status
    solutions = Solutions(
        replace(
            best,
            vertices=[labels[v] for v in vertices],
            weight=weight,
            status=best.status if weight == best.weight else lesser,
        )
        for vertices, weight in zip(fields["solutions"], fields["weights"], strict=True)
    )
    solutions.truncated = fields["truncated"]
    return solutions


def check_count(top: int | None) -> int:
    if top is not None and operator.index(top) < 1:
        raise ValueError("top must be at least 1")
    return 1 if top is None else min(top, sys.maxsize)


def _solution(fields: dict[str, Any], labels: Sequence[Hashable]) -> Solution:
    elapsed = fields["elapsed"]
    return Solution(
        vertices=[labels[v] for v in fields["vertices"]],
        seconds=elapsed["secs"] + elapsed["nanos"] / 1e9,
        **{
            key: fields[key]
            for key in ("weight", "upper_bound", "lower_bound", "status", "found_by", "iterations")
        },
    )


def encode_settings(
    labels: Sequence[Hashable] = (),
    *,
    time_limit: float | None = None,
    target: float | None = None,
    tolerance: float | None = None,
    start: Iterable[Hashable] | None = None,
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
    if start is not None:
        places = {label: place for place, label in enumerate(labels)}
        try:
            settings["start"] = [places[label] for label in start]
        except KeyError as error:
            raise ValueError(f"start has {error}, which is not a vertex") from None
    return json.dumps(settings)
