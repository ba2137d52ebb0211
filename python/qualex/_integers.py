"""The heaviest clique for integer weights of any size, from a solver that works in floats."""

import math
import sys
from functools import partial

from ._graphs import LabelledGraph
from ._search import search

# Below this every sum of integers is exact in floating point.
_EXACT_SUMS = 2**53

# Within this ratio, no vertex is so light that the solver's tolerance hides it.
_SPREAD = 10**9


def heaviest_clique(graph: LabelledGraph, weights: list[int]) -> list[int]:
    """Branches on the heaviest vertex until floats can tell the rest apart."""
    best: list[int] = []
    stack = [(best, {v: weight for v, weight in enumerate(weights) if weight > 0})]

    def total(vertices: list[int]) -> int:
        return sum(weights[v] for v in vertices)

    while stack:
        chosen, candidates = stack.pop()
        rest, is_exact = _nearly_heaviest(graph, candidates)
        best = max(best, chosen + rest, key=total)
        if not is_exact and total(chosen) + total(rest) + total(rest) // 10**11 > total(best):
            top = max(candidates, key=candidates.__getitem__)
            around = {v: weights[v] for v in graph.native.neighbors(top) if v in candidates}
            del candidates[top]
            stack += [(chosen, candidates), ([*chosen, top], around)]
    return best


def _nearly_heaviest(graph: LabelledGraph, candidates: dict[int, int]) -> tuple[list[int], bool]:
    """A clique of the candidates within a relative 1e-12 of the best, and whether it is exact."""
    unit = math.gcd(*candidates.values()) or 1
    units = [candidates.get(v, 0) // unit for v in range(len(graph.labels))]
    # Past the range of a float, only the leading digits are passed on.
    scale = 1 << max(sum(units).bit_length() - 900, 0)
    floats = [max(value / scale, 1e-30) if value else 0.0 for value in units]
    native, places = graph.native.with_weights(floats), range(len(units))
    is_exact = sum(units) < _EXACT_SUMS
    if is_exact or max(candidates.values()) > _SPREAD * min(candidates.values()):
        return search(native.solve, places, method="exact")[0].vertices, is_exact
    # Rounding may hide which is best, so integers decide among all that are close to it.
    close = (found.vertices for found in search(partial(native.solve_all, sys.maxsize), places))
    return max(close, key=lambda vertices: sum(units[v] for v in vertices)), True
