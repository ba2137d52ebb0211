"""The cut after 5 s on one thread, beside SimulatedAnnealingSampler of dwave-samplers.

The argument is a folder of Gset's files. Both solvers get the same renumbered QUBO. The annealing
makes one read, of as many sweeps as a trial shows to fit.
"""

import csv
import sys
import time
from pathlib import Path
from statistics import mean
from typing import Any

import dimod
import numpy as np
from dwave.samplers import SimulatedAnnealingSampler

from qualex.sampler import QualexSampler

SECONDS = 5
BEST_KNOWN = Path(__file__).parents[2] / "validation/data/best_known.tsv"


def read_model(path: Path) -> Any:
    """The QUBO whose energy is minus the cut."""
    u, v, w = np.loadtxt(path, skiprows=1, dtype=int, unpack=True)
    n = max(u.max(), v.max())
    places = np.random.default_rng(1).permutation(n)
    u, v = places[u - 1], places[v - 1]
    linear = -np.bincount(u, w, n) - np.bincount(v, w, n)
    return dimod.BinaryQuadraticModel.from_numpy_vectors(linear, (u, v, 2.0 * w), 0, "BINARY")


def cut_and_seconds(sampler: Any, model: Any, **parameters: float) -> tuple[int, float]:
    began = time.perf_counter()
    energy = sampler.sample(model, seed=1, **parameters).first.energy
    return round(-energy), time.perf_counter() - began


def main(folder: Path) -> None:
    print(
        "| graph | best known | annealing | its seconds | qualex | ratio |\n" + "| --- " * 6 + "|"
    )
    table = (line for line in BEST_KNOWN.read_text("utf-8").splitlines() if line[0] != "#")
    shares = []
    for row in csv.DictReader(table, delimiter="\t"):
        for path in folder.glob(f"{row['instance']}.*") if row["set"] == "max-cut" else ():
            model, annealer, best = read_model(path), SimulatedAnnealingSampler(), int(row["best"])
            short, long = (cut_and_seconds(annealer, model, num_sweeps=k)[1] for k in (100, 2100))
            sweeps = int(2000 * SECONDS / (long - short))
            theirs, seconds = cut_and_seconds(annealer, model, num_sweeps=sweeps)
            ours, _ = cut_and_seconds(QualexSampler(), model, time_limit=SECONDS)
            shares.append((theirs / best, ours / best))
            cells = (row["instance"], best, theirs, f"{seconds:.1f}", ours, f"{ours / theirs:.4f}")
            print("|", " | ".join(map(str, cells)), "|")
    annealing, here = (f"{100 * mean(column):.2f}%" for column in zip(*shares, strict=True))
    print(f"| mean | | {annealing} | | {here} | |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
