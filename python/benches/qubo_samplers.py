"""The time to the best known value, beside TabuSampler of dwave-samplers, on one thread.

The argument is a folder of QUBO files with a reference.tsv (columns file and best).
"""

import csv
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean, median

import dimod
import numpy as np
from dwave.samplers import TabuSampler

import qualex

SECONDS = 5
SEEDS = range(3)


def times_to_best(path: Path, best: float) -> tuple[float, float]:
    """The median seconds of each solver, from a model in its own form to the value."""
    rows = np.loadtxt(path, skiprows=1, dtype=int)
    matrix = np.zeros((rows[:, :2].max(),) * 2)
    matrix[rows[:, 0] - 1, rows[:, 1] - 1] = matrix[rows[:, 1] - 1, rows[:, 0] - 1] = rows[:, 2]
    model = dimod.BinaryQuadraticModel(-matrix, "BINARY")
    theirs, ours = [], []
    for seed in SEEDS:
        began = time.perf_counter()
        TabuSampler().sample(model, timeout=1000 * SECONDS, energy_threshold=-best, seed=seed)
        middle = time.perf_counter()
        solution = qualex.solve_qubo(matrix, time_limit=SECONDS, target=best, seed=seed)
        assert solution.weight >= best
        theirs.append(middle - began)
        ours.append(time.perf_counter() - middle)
    return median(theirs), median(ours)


def main(folder: Path) -> None:
    groups = defaultdict(list)
    for row in csv.DictReader((folder / "reference.tsv").read_text().splitlines(), delimiter="\t"):
        times = times_to_best(folder / row["file"], float(row["best"]))
        groups[row["file"].split("_")[0]].append(times)
    groups["all"] = [times for group in groups.values() for times in group]
    print("| instances | TabuSampler, ms | qualex, ms | ratio | qualex sooner on |")
    print("| --- " * 5 + "|")
    for name, group in groups.items():
        theirs, ours = (1000 * geometric_mean(column) for column in zip(*group, strict=True))
        sooner = f"{sum(a > b for a, b in group)} of {len(group)}"
        print(f"| {name} | {theirs:.2f} | {ours:.2f} | {theirs / ours:.1f} | {sooner} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
