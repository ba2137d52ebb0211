"""Tables with the damage that real files have. Each gives the optimum or a clear error, and gives
the same from a path, from pandas and from polars."""

import os
import random
import subprocess
import warnings
from collections import Counter

import dimod
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import qualex

pytestmark = pytest.mark.filterwarnings("ignore")

SEEDS = range(int(os.environ.get("QUALEX_WRITER_SEEDS", "40")))
NAMES = [lambda v: f"g{v}", lambda v: f"HLA-{v} b", lambda v: 100 + 7 * v, lambda v: f"{v}x"]


def independent(source, **options):
    return qualex.solve(source, problem="independent-set", **options).weight


def outcome(solve, source, **options):
    try:
        return solve(source, **options)
    except ValueError as error:
        assert "--" not in str(error), error
        return None


def as_r_has_it(name):
    plain = "".join(letter if letter.isalnum() else "." for letter in str(name))
    return "X" + plain if plain[0].isdigit() else plain


def damaged_matrices(square):
    """Each has its labels in the index."""
    size = len(square)
    below = np.tri(size, k=-1, dtype=bool)
    with_row = pd.concat([square, square.sum().to_frame("Total").T])
    return {
        "plain": square,
        "altered headings": square.rename(columns=as_r_has_it),
        "counted headings": square.set_axis([f"V{v + 1}" for v in range(size)], axis=1),
        "row of totals": with_row,
        "column of totals": square.assign(Total=square.sum(axis=1)),
        "both totals": with_row.assign(Total=with_row.sum(axis=1)),
        "blank diagonal": square.mask(np.eye(size, dtype=bool)),
        "lower, blanks": square.mask(below.T),
        "strictly upper, blanks": square.where(below.T),
        "lower, zeros": square.where(below, 0),
        "upper, zeros": square.where(below.T, 0),
        "a missing cell": square.mask(np.eye(size, k=size - 1, dtype=bool)),
        "a lost row": square.iloc[:-1],
    }


def damaged_lists(pairs, rng):
    """Each has the columns a, b and score, or source and target for the first two."""
    count, headed = len(pairs), pairs.rename(columns={"a": "source", "b": "target"})
    days = [f"2020-01-{rng.randint(1, 28):02}" for _ in range(count)]
    total = pd.DataFrame({"a": ["Total"], "score": [pairs.score.sum()]})

    def first(frame, heading, cells):
        return pd.concat([pd.Series(cells, name=heading), frame], axis=1)

    return {
        "pairs": pairs,
        "score first": pairs[["score", "a", "b"]],
        "ids first": first(pairs, "id", rng.sample(range(900, 9000), count)),
        "counts first": first(pairs, "Id", range(count)),
        "dates first": first(pairs, "date", days),
        "years last": pairs.assign(year=[rng.randint(1990, 2020) for _ in range(count)]),
        "headed, ids and dates": first(first(headed, "date", days), "OBJECTID", range(count)),
        "total": pd.concat([pairs.astype({"a": str, "b": str}), total]),
    }


def test_a_damaged_table_gives_its_optimum_or_an_error_from_a_path_and_a_frame(tmp_path):
    wrong, read, path = [], Counter(), tmp_path / "table.csv"
    for seed in SEEDS:
        rng, name = random.Random(seed), NAMES[seed % len(NAMES)]
        size = rng.randint(4, 9)
        line = np.array([0, 9, *(rng.randrange(12) for _ in range(size - 2))]) / 4
        distances, labels = abs(line[:, None] - line), list(map(name, range(size)))
        near = (distances < 0.6) & ~np.eye(size, dtype=bool)
        expected = nx.max_weight_clique(nx.complement(nx.from_numpy_array(near)), None)[1]
        rows = [(labels[u], labels[v], distances[u, v]) for u, v in np.ndindex(size, size) if u < v]
        cases = [
            (kind, frame, True, options)
            for entries, options in [(distances, {"where": "value<0.6"}), (1 * near, {})]
            for kind, frame in damaged_matrices(pd.DataFrame(entries, labels, labels)).items()
        ]
        lists = damaged_lists(pd.DataFrame(rows, columns=["a", "b", "score"]), rng)
        cases += [(kind, frame, False, {"where": "score<0.6"}) for kind, frame in lists.items()]
        for kind, frame, has_index, options in cases:
            frame.to_csv(path, index=has_index)
            sources = [path, frame, pl.read_csv(path, infer_schema_length=None)]
            found = [outcome(independent, source, **options) for source in sources]
            read[kind] += found[0] is not None
            if len(set(found)) > 1 or found[0] not in (None, expected):
                wrong.append((seed, kind, options, found, expected))
    assert not wrong, "\n".join(map(str, wrong))
    refused = {kind for kind, count in read.items() if count < 0.9 * len(SEEDS)}
    assert refused == {"a lost row", "ids first", "dates first"}


def test_a_frame_keeps_its_own_labels_and_finds_its_ends():
    grid = nx.to_pandas_edgelist(nx.grid_2d_graph(1, 3))
    assert qualex.solve(grid, problem="vertex-cover").vertices == [(0, 1)]
    mixed = pd.DataFrame({"a": [3, 2, 1, 3], "b": ["2", "1", "3", "X"]})
    assert qualex.solve(mixed).vertices == [3, "2", "1"]
    edges = pd.DataFrame({"s": list("aab"), "t": list("bcc"), "weight": [1, 2, 3], "n": 4})
    for frame in (edges, edges.set_index(["s", "t"]), pl.DataFrame(edges.to_dict("list")).lazy()):
        assert qualex.solve_max_cut(frame).weight == 5
    keyed = nx.to_pandas_edgelist(nx.MultiGraph([(0, 1), (1, 2)]), edge_key="key")
    with pytest.warns(UserWarning, match="weight='NAME'"):
        assert qualex.solve_max_cut(keyed).weight == 2
    unnamed = pd.DataFrame([(0.9, 5, 6), (0.1, 6, 7)])
    assert independent(unnamed, columns=(1, 2), where="0>0.5") == 2
    assert qualex.solve(pd.DataFrame({"a": [], "b": []})).vertices == []


def test_every_array_of_distances_gives_the_same_graph():
    condensed = pdist(np.array([[0.0], [0], [1], [5], [9], [9]]))
    square, pairs = squareform(condensed), np.triu_indices(6, 1)
    forms = [condensed, square, np.tril(square), np.triu(square).astype(np.float32)]
    forms += [np.ma.masked_greater(square, 3), np.where(np.tri(6), np.nan, square)]
    forms += [
        scipy.sparse.coo_array((condensed, pairs), (6, 6)),
        pd.DataFrame(square).astype("Float64"),
    ]
    assert [independent(form, where="value<2") for form in forms] == [3] * len(forms)
    assert qualex.solve_max_cut(condensed).weight == qualex.solve_max_cut(square).weight
    assert qualex.solve(np.ma.masked_less(np.full((4, 4), 0.1), 0.5)).weight == 1
    assert qualex.solve(np.where(np.eye(3), np.nan, 1.0)).weight == 3
    assert qualex.solve(np.full((3, 3), 0.7, np.float32), where="value>=0.7").weight == 3
    for doubtful in (forms[-2], square + 1):
        with pytest.warns(UserWarning, match="where="):
            qualex.solve(doubtful)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        qualex.solve(square, where="value<2")


def test_other_sources_lose_nothing_in_silence():
    assert qualex.solve_max_cut(nx.path_graph(3).edges).weight == 2
    assert qualex.solve_max_cut(nx.Graph([(0, 1, {"value": 7})])).weight == 7
    assert qualex.solve_qubo(qualex.Graph(nx.empty_graph(3), [1, 2, 3])).weight == 6
    spins = dimod.BinaryPolynomial({(0,): 1, (1,): 1, (0, 1): 3}, "SPIN")
    assert qualex.solve_qubo(spins, minimize=True).weight == -3
    with pytest.raises(ValueError, match="three terms"):
        qualex.solve_qubo([(0, 0, 4), (1, 1, 6), (0, 1, -5)])
    with pytest.raises(ValueError, match="same name"):
        qualex.solve(igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}))


SIGHTINGS = pd.DataFrame(
    {
        "OBJECTID": [11, 52, 93, 94],
        "decimalLongitude": [179.99, -179.99, None, 20.0],
        "decimalLatitude": [-17.0, -17.0, None, 50.0],
        "year": [1990, 2020, 2000, 1990],
        "weight": [1, 2, 9, 1],
    },
    index=list("abcd"),
)


def test_places_are_thinned_alike_from_every_source(tmp_path):
    def thinned(graph, **options):
        return qualex.solve(graph, problem="independent-set", **options).vertices

    SIGHTINGS.to_csv(tmp_path / "in.csv")
    assert thinned(qualex.Graph.from_points(SIGHTINGS, "10km")) == ["b", "d"]
    assert thinned(tmp_path / "in.csv", reading={"radius": "10km"}) == ["b", "d"]
    assert thinned(qualex.Graph.from_points(pl.read_csv(tmp_path / "in.csv"), "7mi")) == [1, 3]
    degrees = SIGHTINGS.dropna()[["decimalLatitude", "decimalLongitude"]].to_numpy()
    assert thinned(qualex.Graph.from_points(degrees, "10km", [1, 2, 1])) == [1, 2]
    by_year = qualex.Graph.from_points(SIGHTINGS, 10, "unit", columns=["year"])
    assert len(thinned(by_year)) == 2
    for points in (degrees[:, ::-1], degrees[:, :1]):
        with pytest.raises(ValueError, match="latitude"):
            qualex.Graph.from_points(points, "1km")


@pytest.mark.skipif("QUALEX_PROGRAM" not in os.environ, reason="no program")
@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_the_program_writes_the_chosen_rows(name, tmp_path):
    (SIGHTINGS.to_csv if name == "in.csv" else SIGHTINGS.to_excel)(tmp_path / name)
    arguments = f"solve {name} --radius 10km --problem independent-set --output-rows out.csv"
    command = [os.environ["QUALEX_PROGRAM"], *arguments.split()]
    report = subprocess.run(
        command, cwd=tmp_path, capture_output=True, text=True, check=True
    ).stdout
    assert (
        "latitude: decimalLatitude; longitude: decimalLongitude; unused: OBJECTID, year" in report
    )
    found = pd.read_csv(tmp_path / "out.csv", index_col=0)
    pd.testing.assert_frame_equal(found, SIGHTINGS.loc[["b", "d"]], check_dtype=False)
