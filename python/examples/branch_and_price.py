"""Colour graphs by branch-and-price on HiGHS, with qualex for the pricing. Needs highspy.

The master covers the vertices with as few independent sets as it can. A new column is an
independent set whose duals add up to more than 1. The table shows what two things save: a warm
start, and taking several columns from each call.
"""

import itertools
import math
import time
from dataclasses import dataclass, field

import highspy
import numpy as np
import numpy.typing as npt

import qualex

EPSILON = 1e-6

Matrix = npt.NDArray[np.bool_]
Column = frozenset[int]


def warm_start(graph: qualex.Graph, degrees: npt.NDArray[np.int_]) -> list[Column]:
    """A colouring: again and again, the independent set of the rest with the most edges at it."""
    classes: list[Column] = []
    while len(coloured := frozenset().union(*classes)) < len(graph):
        found = qualex.solve(graph, degrees + 1, problem="independent-set", exclude=coloured)
        classes.append(frozenset(found.vertices))
    return classes


@dataclass
class Search:
    """At each node two vertices either share a colour, or get an edge."""

    top: int
    best: list[Column] = field(default_factory=list)
    masters: int = 0
    nodes: int = 0

    def colour(self, adjacent: Matrix, is_warm: bool) -> list[Column]:
        alone = [frozenset([v]) for v in range(len(adjacent))]
        self.best = warm_start(qualex.Graph(adjacent), adjacent.sum(axis=1)) if is_warm else alone
        self.branch(adjacent, alone, self.best)
        return self.best

    def branch(self, adjacent: Matrix, groups: list[Column], inherited: list[Column]) -> None:
        """Each of `groups` must have one colour, and is a vertex of the pricing graph."""
        self.nodes += 1
        members = np.array([[v in group for v in range(len(adjacent))] for group in groups])
        conflicts = members @ adjacent @ members.T
        inside = ([at for at, group in enumerate(groups) if group <= old] for old in inherited)
        sets = [[at] for at in range(len(groups))]
        sets += [s for s in inside if len(s) > 1 and not conflicts[np.ix_(s, s)].any()]
        values = self.generate(qualex.Graph(conflicts), sets)
        if math.ceil(values.sum() - EPSILON) >= len(self.best):
            return
        columns = [frozenset().union(*(groups[at] for at in chosen)) for chosen in sets]
        rounded: list[Column] = []
        for at in np.argsort(-values):
            rounded += filter(None, [columns[at].difference(*rounded)])
        self.best = min(self.best, rounded, key=len)
        together = np.zeros(conflicts.shape)
        for chosen, value in zip(sets, values, strict=True):
            together[np.ix_(chosen, chosen)] += value
        pairs = [p for p in itertools.combinations(range(len(groups)), 2) if not conflicts[p]]
        for shares in (True, False):
            if math.ceil(values.sum() - EPSILON) >= len(self.best):
                return
            a, b = (groups[at] for at in max(pairs, key=together.__getitem__))
            if shares:
                self.branch(adjacent, [g for g in groups if g not in (a, b)] + [a | b], columns)
            else:
                apart = adjacent.copy()
                apart[min(a), min(b)] = apart[min(b), min(a)] = True
                self.branch(apart, groups, columns)

    def generate(self, graph: qualex.Graph, sets: list[list[int]]) -> npt.NDArray[np.float64]:
        """Adds to `sets` until the master is optimal, and returns its values."""
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        for _ in range(len(graph)):
            highs.addRow(1, highspy.kHighsInf, 0, [], [])
        while new := sets[highs.getNumCol() :]:
            for chosen in new:
                highs.addCol(1, 0, highspy.kHighsInf, len(chosen), chosen, [1] * len(chosen))
            highs.run()
            self.masters += 1
            # A vertex without a dual still gets a little weight, so that the columns are maximal.
            duals = np.maximum(highs.getSolution().row_dual, 1e-12)
            found = qualex.solve_all(
                graph, duals, problem="independent-set", top=self.top, target=1 + EPSILON / 100
            )
            assert not found.truncated
            sets += [column.vertices for column in found]
        return np.array(highs.getSolution().col_value)


def random_graph(n: int, density: float, seed: int) -> Matrix:
    upper = np.triu(np.random.default_rng(seed).random((n, n)) < density, 1)
    return np.asarray(upper | upper.T)


def main() -> None:
    graphs = [random_graph(45, 0.6, seed) for seed in range(6)]
    print("| warm start | columns a call | colours | nodes | master LPs | seconds |")
    print("| --- " * 6 + "|")
    colours, masters = set(), {}
    for is_warm, top in itertools.product((False, True), (1, 10)):
        search, began = Search(top), time.perf_counter()
        colourings = [search.colour(adjacent, is_warm) for adjacent in graphs]
        seconds = time.perf_counter() - began
        for adjacent, classes in zip(graphs, colourings, strict=True):
            assert sorted(itertools.chain(*classes)) == list(range(len(adjacent)))
            assert not any(adjacent[np.ix_([*same], [*same])].any() for same in classes)
        colours.add(counts := " ".join(str(len(classes)) for classes in colourings))
        masters[is_warm, top] = search.masters
        cells = ("yes" if is_warm else "no", top, counts, search.nodes, search.masters)
        print("|", " | ".join(map(str, cells)), f"| {seconds:.2f} |")
    assert len(colours) == 1 and masters[True, 10] < masters[False, 1]


if __name__ == "__main__":
    main()
