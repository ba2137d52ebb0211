"""Random weighted graphs and models through every writer of the usual packages, and back through
every function and command. Each gives the optimum or a clear error, and never another number."""

import itertools
import json
import os
import random
import subprocess
from collections import Counter
from pathlib import Path

import dimod
import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
import rustworkx as rx
import scipy.io
import scipy.sparse
from dimod.serialization import coo

import qualex

pytestmark = pytest.mark.filterwarnings("ignore")

SEEDS = range(int(os.environ.get("QUALEX_WRITER_SEEDS", "40")))
NAMES = [
    lambda v: v,
    lambda v: v + 1,
    lambda v: 10 * v + 7,
    lambda v: f"x{v}",
    lambda v: f"gene{v + 1}",
    lambda v: ["a b", "é&", "c,d", 'q"r', "<s>", "t;u", "007", "p", "e", "=1"][v],
    lambda v: ["c", "n", "v", "from", "to", "weight", "1", "h", "source", "min"][v],
    lambda v: (v // 3, v % 3),
]


def random_graph(seed):
    """Every vertex has an edge, since a list of edges cannot show one that has none."""
    rng = random.Random(seed)
    size, name = rng.randint(2, 9), NAMES[seed % len(NAMES)]
    draw = rng.choice(
        [
            lambda: rng.randint(1, 9),
            lambda: rng.choice([-3, -1, 1, 2, 5]),
            lambda: float(rng.randint(1, 4)),
            lambda: np.float64(rng.randint(-999, 2000) / 8 + 1 / 16),
        ]
    )
    graph = nx.Graph()
    graph.add_nodes_from(map(name, range(size)))
    pairs = [(v, rng.randrange(v)) for v in range(1, size)]
    pairs += [pair for pair in itertools.combinations(range(size), 2) if rng.random() < 0.35]
    for u, v in pairs:
        graph.add_edge(name(u), name(v), weight=draw())
    return graph


def subsets(items):
    items = list(items)
    return (s for size in range(len(items) + 1) for s in itertools.combinations(items, size))


def optima(graph):
    inside = {s: graph.subgraph(s) for s in subsets(graph)}
    return {
        "independent-set": max(len(s) for s, part in inside.items() if not part.edges),
        "max-cut": max(nx.cut_size(graph, s, weight="weight") for s in inside),
        "edge-clique": max(part.size("weight") for s, part in inside.items() if len(s) <= 3),
    }


def workbook(rows, path):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(
            [f" {x}" if x == "=1" else str(x) if isinstance(x, tuple) else x for x in row]
        )
    book.save(path)


def dump(data, path):
    with open(path, "w") as out:
        json.dump(data, out)


def forms_of(graph):
    """The objects that hold the graph, and the writers of files that do, by their names."""
    numbered = nx.convert_node_labels_to_integers(graph)
    texts = nx.relabel_nodes(graph, str)
    other = igraph.Graph.from_networkx(texts, vertex_attr_hashable="name")
    rust = rx.networkx_converter(numbered)
    edges, square = nx.to_pandas_edgelist(texts), nx.to_pandas_adjacency(texts)
    dense, triples = nx.to_numpy_array(graph), list(numbered.edges(data="weight"))
    sparse, as_text = scipy.sparse.coo_array(dense), lambda data: {"weight": str(data["weight"])}
    objects = {
        "networkx": graph,
        "directed": graph.to_directed(),
        "multigraph": nx.MultiGraph(graph),
        "view": graph.edges(data=True),
        "igraph": other,
        "rustworkx": rust,
        "frame": edges,
        "reordered frame": edges[["weight", "target", "source"]],
        "square frame": square.iloc[::-1],
        "dense": dense,
        "sparse": sparse,
        "triples": triples,
        "array of triples": np.array(triples),
        "dict": nx.get_edge_attributes(graph, "weight"),
        "dimod": dimod.BQM({}, nx.get_edge_attributes(graph, "weight"), 0, "SPIN"),
    }
    writers = {
        "nx.edgelist": lambda path: nx.write_edgelist(graph, path),
        "nx-comma.csv": lambda path: nx.write_edgelist(numbered, path, delimiter=","),
        "nx-tab.txt": lambda path: nx.write_edgelist(graph, path, delimiter="\t"),
        "nx-weighted.txt": lambda path: nx.write_weighted_edgelist(graph, path),
        "nx-both-ways.txt": lambda path: nx.write_weighted_edgelist(graph.to_directed(), path),
        "nx-multiline.adjlist": lambda path: nx.write_multiline_adjlist(graph, path),
        "nx-multiline.txt": lambda path: nx.write_multiline_adjlist(graph, path),
        "nx.graphml": lambda path: nx.write_graphml(texts, path),
        "nx.gexf": lambda path: nx.write_gexf(texts, path),
        "nx.gml": lambda path: nx.write_gml(texts, path),
        "nx.net": lambda path: nx.write_pajek(numbered, path),
        "nx.json": lambda path: dump(nx.node_link_data(graph), path),
        "nx-adjacency.json": lambda path: dump(nx.adjacency_data(graph), path),
        "nx-cytoscape.json": lambda path: dump(nx.cytoscape_data(graph), path),
        "nx-dicts.json": lambda path: dump(nx.to_dict_of_dicts(texts), path),
        "nx.tex": lambda path: nx.write_latex(numbered, path),
        "ig.ncol": other.write_ncol,
        "ig-lgl.txt": other.write_lgl,
        "ig.graphml": other.write_graphml,
        "ig.graphmlz": other.write_graphmlz,
        "ig.gml": other.write_gml,
        "ig.net": other.write_pajek,
        "ig-dot.txt": other.write_dot,
        "ig-leda.txt": other.write_leda,
        "ig-pickle.txt": other.write_pickle,
        "ig-adjacency.txt": lambda path: other.write_adjacency(path, attribute="weight"),
        "ig-flow.txt": lambda path: other.write_dimacs(path, 0, 1, "weight"),
        "rx.txt": lambda path: rust.write_edge_list(path, weight_fn=lambda d: str(d["weight"])),
        "rx.json": lambda path: rx.node_link_json(rust, path, edge_attrs=as_text),
        "pd.csv": edges.to_csv,
        "pd-plain.csv": lambda path: edges.to_csv(path, index=False),
        "pd-bare.csv": lambda path: edges.to_csv(path, index=False, header=False),
        "pd-german.csv": lambda path: edges.to_csv(path, sep=";", decimal=","),
        "pd.tsv": lambda path: edges[["weight", "source", "target"]].to_csv(path, sep="\t"),
        "pd.json": edges.to_json,
        "pd.html": edges.to_html,
        "pd.xlsx": edges.replace("=1", " =1").to_excel,
        "pd-unnamed.csv": pd.DataFrame(triples).to_csv,
        "pd-square.csv": square.to_csv,
        "pd-square-shuffled.csv": square.iloc[::-1].to_csv,
        "pd-square-headed.csv": lambda path: square.to_csv(path, index=False),
        "pd-square-corner.csv": lambda path: square.to_csv(path, index_label="name"),
        "pd-square.xlsx": square.rename(index={"=1": "z"}, columns={"=1": "z"}).to_excel,
        "np-dense.txt": lambda path: np.savetxt(path, dense),
        "np-upper.csv": lambda path: np.savetxt(path, np.triu(dense), "%.10g", ","),
        "np-triples.txt": lambda path: np.savetxt(path, np.array(triples)),
        "sp.mtx": lambda path: scipy.io.mmwrite(path, sparse),
        "sp-general.mtx": lambda path: scipy.io.mmwrite(path, sparse, symmetry="general"),
        "sp-array.mtx": lambda path: scipy.io.mmwrite(path, dense),
        "sp.npz": lambda path: scipy.sparse.save_npz(path, sparse),
        "book.xlsx": lambda path: workbook(graph.edges(data="weight"), path),
        "book-dense.xlsx": lambda path: workbook(dense.tolist(), path),
    }
    if len(triples) == 3:  # These are a matrix too.
        del objects["array of triples"], writers["pd-unnamed.csv"]
    return objects, writers


def written(writers, folder):
    for name, write in writers.items():
        try:
            write(str(folder / name))
        except Exception:  # Not every writer takes every label.
            continue
        yield name, folder / name


def command(*arguments):
    """The program is built apart from the package. CI names it."""
    run = subprocess.run([os.environ["QUALEX_PROGRAM"], *arguments, "--json"], capture_output=True)
    if run.returncode == 1 and run.stderr.startswith((b"error: ", b"warning: ")):
        raise ValueError(run.stderr.decode())
    return json.loads(run.stdout)["weight"]


FUNCTIONS = {
    "independent-set": lambda source: qualex.solve(source, problem="independent-set").weight,
    "max-cut": lambda source: qualex.solve_max_cut(source).weight,
    "edge-clique": lambda source: qualex.solve_edge_clique(source, 3).weight,
    "qubo": lambda source, **how: qualex.solve_qubo(source, minimize=True, **how).weight,
}
COMMANDS = {
    "independent-set": lambda path: command("solve", path, "--problem", "independent-set"),
    "max-cut": lambda path: command("max-cut", path),
    "edge-clique": lambda path: command("edge-clique", path, "--max-size", "3"),
    "qubo": lambda path, vartype: command("qubo", path, "--minimize", "--vartype", vartype),
}
BY_COMMAND = pytest.param(
    COMMANDS, marks=pytest.mark.skipif("QUALEX_PROGRAM" not in os.environ, reason="no program")
)


class Tally:
    def __init__(self):
        self.read, self.tried, self.wrong = Counter(), Counter(), []

    def check(self, name, seed, expected, solve, *arguments, **options):
        self.tried[name] += 1
        try:
            found = solve(*arguments, **options)
        except (ValueError, TypeError):
            return
        self.read[name] += 1
        if found != pytest.approx(expected, rel=1e-5):
            self.wrong.append((name, seed, found, float(expected)))

    def mostly_refused(self):
        return {name for name, count in self.tried.items() if self.read[name] < 0.6 * count}


@pytest.mark.parametrize("solvers", [FUNCTIONS, BY_COMMAND], ids=["functions", "commands"])
def test_a_graph_keeps_its_optima(solvers, tmp_path):
    tally = Tally()
    for seed in SEEDS:
        graph = random_graph(seed)
        (objects, writers), expected = forms_of(graph), optima(graph)
        sources = [*written(writers, tmp_path), *(objects.items() if solvers is FUNCTIONS else ())]
        for (name, source), problem in itertools.product(sources, expected):
            tally.check(name, (seed, problem), expected[problem], solvers[problem], source)
    assert not tally.wrong, "\n".join(map(str, tally.wrong))
    not_read = {"nx.tex", "pd.json", "pd.html", "sp.npz", "nx-adjacency.json", "nx-dicts.json"}
    not_read |= {f"ig-{kind}.txt" for kind in ("lgl", "dot", "leda", "pickle", "flow")}
    assert tally.mostly_refused() == not_read | {"nx-multiline.adjlist", "nx-multiline.txt"}


@pytest.mark.parametrize("solvers", [FUNCTIONS, BY_COMMAND], ids=["functions", "commands"])
def test_a_model_keeps_its_least_energy(solvers, tmp_path):
    tally = Tally()
    for seed in SEEDS:
        graph, rng, vartype = (
            random_graph(seed),
            random.Random(-seed),
            ["binary", "spin"][seed // 8 % 2],
        )
        linear = {v: rng.choice([-7, -2, -0.5, 1, 3]) for v in graph}
        model = dimod.BQM(linear, nx.get_edge_attributes(graph, "weight"), 0, vartype.upper())
        numbered, _ = model.relabel_variables_as_integers(inplace=False)
        terms = {**{(v, v): bias for v, bias in linear.items()}, **model.quadratic}
        upper = np.diag(list(linear.values())) + np.triu(nx.to_numpy_array(graph))
        frame = pd.DataFrame(
            [(str(u), str(v), q) for (u, v), q in terms.items()], columns=["i", "j", "q"]
        )
        nx.set_node_attributes(graph, linear, "weight")
        texts = nx.relabel_nodes(graph, str)
        writers = {
            "dimod.coo": lambda path, m=numbered: Path(path).write_text(coo.dumps(m, True)),
            "dimod.json": lambda path, m=model: dump(m.to_serializable(), path),
            "dimod.bqm": lambda path, m=model: Path(path).write_bytes(m.to_file().read()),
            "terms.csv": lambda path, f=frame: f.to_csv(path, index=False),
            "terms.tsv": lambda path, f=frame: f.to_csv(path, sep="\t", index=False, header=False),
            "terms.xlsx": frame.replace("=1", " =1").to_excel,
            "upper.txt": lambda path, q=upper: np.savetxt(path, q),
            "symmetric.csv": lambda path, q=upper: pd.DataFrame((q + q.T) / 2).to_csv(path),
            "upper.mtx": lambda path, q=upper: scipy.io.mmwrite(path, scipy.sparse.coo_array(q)),
            "symmetric.mtx": lambda path, q=upper: scipy.io.mmwrite(path, (q + q.T) / 2),
            "graph.graphml": lambda path, g=texts: nx.write_graphml(g, path),
            "graph.gml": lambda path, g=texts: nx.write_gml(g, path),
        }
        objects = {"dimod": model, "dict": terms, "frame": frame, "upper": upper, "networkx": graph}
        objects["rows"] = [(str(u), str(v), q) for (u, v), q in terms.items()]
        least = dimod.ExactSolver().sample(model).first.energy
        for name, source in [
            *written(writers, tmp_path),
            *(objects.items() if solvers is FUNCTIONS else ()),
        ]:
            tally.check(name, seed, least, solvers["qubo"], source, vartype=vartype)
    assert not tally.wrong, "\n".join(map(str, tally.wrong))
    assert tally.mostly_refused() == {"dimod.bqm"}
