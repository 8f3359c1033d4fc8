"""Each form of a graph in memory gives the same graph, or an error that names the keyword it needs."""

import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any

import duckdb
import igraph
import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
from scipy import sparse

import cks

KARATE = networkx.karate_club_graph()
MULTI = networkx.MultiGraph(KARATE)
TRIPLES = list(KARATE.edges(data="weight"))
WEIGHTS = {frozenset((u, v)): weight for u, v, weight in TRIPLES}
FRAME: pandas.DataFrame = networkx.to_pandas_edgelist(KARATE)
UV = FRAME.rename(columns={"source": "u", "target": "v"})
ARROW = pyarrow.Table.from_pandas(FRAME)
PAIRS = numpy.array(KARATE.edges)
DENSE = networkx.to_numpy_array(KARATE)
SPARSE = networkx.to_scipy_sparse_array(KARATE)
SQUARE: pandas.DataFrame = networkx.to_pandas_adjacency(KARATE)

pytestmark = pytest.mark.filterwarnings("ignore:.*no triangles", "ignore::PendingDeprecationWarning")


def edges_of(graph: object, **options: Any) -> dict[frozenset[object], float | None]:
    """Return each edge of an index of the graph, with any weight."""
    with cks.build(graph, **options) as index:
        rows = index.trussness().to_dict("records")
    return {frozenset((row["source"], row["target"])): row.get("weight") for row in rows}


def pairs(text: str, *weights: float) -> dict[frozenset[object], float | None]:
    """Spell edges between digits, as in "01 12"."""
    ends = [frozenset[object](map(int, pair)) for pair in text.split()]
    return dict(zip(ends, weights or [None] * len(ends), strict=True))


def halved() -> object:
    cells = SPARSE.tocoo()
    return sparse.coo_array((numpy.tile(cells.data / 2, 2), numpy.tile(cells.coords, 2)))


WEIGHTED: dict[str, Callable[[], object]] = {
    "view": lambda: KARATE.edges,
    "view with data": lambda: KARATE.edges(data=True),
    "view with weights": lambda: KARATE.edges(data="weight"),
    "multigraph view": lambda: MULTI.edges,
    "keys and data": lambda: MULTI.edges(keys=True, data=True),
    "keys and weights": lambda: MULTI.edges(keys=True, data="weight"),
    "listed keys and data": lambda: list(MULTI.edges(keys=True, data=True)),
    "triples": lambda: TRIPLES,
    "generator": lambda: (edge for edge in KARATE.edges(data=True)),
    "lists": lambda: list(map(list, TRIPLES)),
    "three rows of floats": lambda: numpy.array(TRIPLES, dtype=float),
    "named tuples": lambda: FRAME.itertuples(),
    "records": lambda: FRAME.to_records(),
    "igraph": lambda: igraph.Graph.from_networkx(networkx.Graph(reversed(list(KARATE.edges(data=True))))),
    "capitals": lambda: FRAME.rename(columns=str.title).assign(Type="Undirected"),
    "other names": lambda: UV[["weight", "u", "v"]],
    "categories": lambda: FRAME.astype("category"),
    "nullable": lambda: FRAME.convert_dtypes(),
    "one column of floats": lambda: FRAME.astype({"source": float}),
    "index": lambda: FRAME.set_index(["source", "target"]).assign(day=1),
    "index with other names": lambda: UV.set_index(["u", "v"]),
    "index with no names": lambda: UV.set_index(["u", "v"]).rename_axis([None, None]),
    "one end in the index": lambda: UV.set_index("u"),
    "series": lambda: UV.groupby(["u", "v"])["weight"].sum().rename("total"),
    "polars": lambda: polars.from_pandas(FRAME),
    "lazy polars": lambda: polars.from_pandas(FRAME).lazy(),
    "arrow": lambda: ARROW,
    "batch": lambda: ARROW.to_batches()[0],
    "reader": lambda: ARROW.to_reader(10),
    "dictionary": lambda: ARROW.set_column(0, "source", ARROW["source"].dictionary_encode()),
    "duckdb": lambda: duckdb.from_df(FRAME),
    "dense": lambda: DENSE,
    "numpy.matrix": lambda: numpy.matrix(DENSE),
    "masked": lambda: numpy.ma.masked_equal(numpy.where(DENSE, DENSE, 99), 99),
    "NaN cells": lambda: numpy.where(DENSE, DENSE, numpy.nan),
    "matrix of lists": lambda: DENSE.tolist(),
    "list of arrays": lambda: list(DENSE),
    "triangle": lambda: numpy.triu(DENSE),
    "labelled": lambda: SQUARE.iloc[::-1],
    "labels from a file": lambda: SQUARE.rename(columns=str),
    "labelled with NA": lambda: SQUARE.mask(SQUARE == 0).convert_dtypes(),
    "duplicates": halved,
    "csr_matrix": lambda: sparse.csr_matrix(SPARSE),
    "blocks": lambda: SPARSE.tobsr((2, 2)),
    **{kind: SPARSE.asformat(kind).copy for kind in ("coo", "csr", "csc", "lil", "dok", "dia")},
}

UNWEIGHTED: dict[str, Callable[[], object]] = {
    "view": lambda: KARATE.edges(range(34)),
    "keys": lambda: MULTI.edges(range(34), keys=True),
    "sets": lambda: set(WEIGHTS),
    "array": lambda: PAIRS,
    "edge_index": lambda: PAIRS.T,
    "nonzero": DENSE.nonzero,
    "two lists": PAIRS.T.tolist,
    "series of pairs": lambda: pandas.Series(list(KARATE.edges)),
    "MultiIndex": lambda: pandas.MultiIndex.from_tuples(KARATE.edges),
    "index alone": lambda: UV.set_index(["u", "v"])[[]],
    "booleans": lambda: DENSE > 0,
    "sparse booleans": lambda: SPARSE > 0,
    "ones": lambda: (DENSE > 0).astype(int).tolist(),
}


@pytest.mark.parametrize(
    ("make", "want"),
    [pytest.param(make, WEIGHTS, id=name) for name, make in WEIGHTED.items()]
    + [pytest.param(make, dict.fromkeys(WEIGHTS), id="plain " + name) for name, make in UNWEIGHTED.items()],
)
def test_karate_club(make: Callable[[], object], want: dict[frozenset[object], float | None]) -> None:
    assert edges_of(make()) == want
    with cks.build(make()) as index:
        assert repr(index.search(16).key_members) == "[0, 1, 2, 3, 7, 13]"


def test_text_nodes_in_every_table() -> None:
    graph = networkx.les_miserables_graph()
    frame, want = networkx.to_pandas_edgelist(graph), edges_of(graph)
    coded = frame.astype({"source": "category", "target": "category"})
    for table in (coded, polars.from_pandas(coded), pyarrow.table(coded), duckdb.from_df(coded)):
        assert edges_of(table) == want
    square = networkx.to_pandas_adjacency(graph)
    assert edges_of(square) == edges_of(polars.from_pandas(square), format="matrix") == want
    assert edges_of(igraph.Graph.from_networkx(graph)) == want
    crossed = pandas.crosstab(frame["source"], frame["target"], frame["weight"], aggfunc="sum")
    assert edges_of(crossed, format="matrix") == want
    with closing(sqlite3.connect(":memory:")) as database:
        frame.to_sql("edges", database)
        assert edges_of(database.execute("select * from edges")) == want


THREE = [[0, 1, 2], [1, 2, 3], [2, 0, 4]]
STORED_ZERO = sparse.coo_array(([5, 0], ([0, 1], [1, 2])), shape=(3, 3))
BY_ITEM = [[1, 0, 0], [1, 1, 0], [0, 1, 1], [0, 0, 0]]


@pytest.mark.filterwarnings("ignore:.*of weight 0 or less")
@pytest.mark.parametrize(
    ("graph", "keyword", "readings"),
    [
        (THREE, "format", {"edgelist": pairs("01 12 02", 2, 3, 4), "matrix": pairs("01 02 12", 1, 2, 3)}),
        (numpy.array(THREE), "format", {"matrix": pairs("01 02 12", 1, 2, 3)}),
        (pandas.DataFrame(THREE), "format", {"matrix": pairs("01 02 12", 1, 2, 3)}),
        ([(0, 1, 1), (1, 0, 1), (1, 1, 0)], "format", {"matrix": pairs("01 02 12")}),
        (numpy.array(THREE[:2]), "format", {"edgelist": pairs("01 12", 2, 3), "columns": pairs("01 12 23")}),
        ([(0, 1, 2), (1, 2, 0)], "format", {"columns": pairs("01 12 02")}),
        (STORED_ZERO, "format", {"edgelist": pairs("01 12", 5, 0), "matrix": pairs("01", 5)}),
        (SQUARE.stack(), "format", {"matrix": WEIGHTS}),
        (pandas.DataFrame(PAIRS.T), "format", {"columns": dict.fromkeys(WEIGHTS)}),
        (networkx.to_dict_of_lists(KARATE), "format", {"adjlist": dict.fromkeys(WEIGHTS)}),
        (KARATE.adj, "format", {"adjlist": WEIGHTS}),
        (polars.DataFrame({"a": [0, 3], "b": [[1, 2], []]}), "format", {"adjlist": pairs("01 02")}),
        (list(MULTI.edges), "weight", {"none": dict.fromkeys(WEIGHTS), "weight": dict.fromkeys(WEIGHTS, 0)}),
        (sparse.csr_array(BY_ITEM), "project", {1: pairs("01 12"), 2: pairs("01 12")}),
        (UV.assign(day=1), "columns", {("u", "v"): WEIGHTS, "u,v": WEIGHTS, (1, 2): WEIGHTS}),
        (UV.assign(key=0).set_index(["u", "v", "key"]), "columns", {("u", "v"): WEIGHTS}),
        (pandas.DataFrame(TRIPLES), "columns", {(0, 1): dict.fromkeys(WEIGHTS)}),
        (UV[["u", "weight"]], "columns", {}),
        (numpy.arange(16).reshape(4, 4), "format", {}),
        (numpy.array(BY_ITEM), "format", {}),
        (sparse.find(SPARSE), "format", {"columns": WEIGHTS}),
        (numpy.ones((9, 5)), "format", {}),
    ],
)
def test_two_readings_need_a_keyword(graph: object, keyword: str, readings: dict[object, object]) -> None:
    with pytest.raises((ValueError, TypeError), match=keyword + "="):
        cks.build(graph)
    for value, want in readings.items():
        assert edges_of(graph, **{keyword: value}) == want


def test_small_inputs_with_one_reading() -> None:
    assert edges_of([(0, 1, 2), (1, 2, 3), (2, 0, 4)]) == pairs("01 12 02", 2, 3, 4)
    assert edges_of([(0, 1, 0.5), (1, 2, 1.5)]) == pairs("01 12", 0.5, 1.5)
    assert edges_of([(0, 1), (1, 2)]) == pairs("01 12")
    assert edges_of(~numpy.eye(3, dtype=bool)) == pairs("01 12 02")
    assert edges_of(1 - numpy.eye(4)) == pairs("01 02 03 12 13 23")
    labelled = pandas.DataFrame([[0, 3], [3, 0]], index=[7, 8], columns=[7, 8])
    assert edges_of(labelled) == pairs("78", 3)


def test_released_readings_stay_with_a_warning() -> None:
    for two in (numpy.array([[0, 1], [2, 3]]), pandas.DataFrame([[0, 1], [2, 3]])):
        with pytest.warns(cks.CKSWarning, match='read as two edges; give format="edgelist"'):
            assert edges_of(two) == pairs("01 23")
        assert edges_of(two, format="edgelist") == pairs("01 23")
        assert edges_of(two, format="columns") == pairs("02 13")
        assert edges_of(two, format="matrix") == pairs("01", 2)
    with pytest.warns(cks.CKSWarning, match="the index was not.*columns="):
        assert edges_of(UV[["u", "v"]].rename_axis("edge")) == dict.fromkeys(WEIGHTS)
    with cks.build(FRAME.astype(float)) as index:
        assert sorted(map(repr, index.search(16, scope="ego").key_members)) == ["16.0", "5.0", "6.0"]


def test_matrix_keeps_lone_nodes_and_is_not_changed() -> None:
    matrix = sparse.coo_array(([1, 2, 0, 4, -4], ([0, 0, 2, 3, 3], [1, 1, 2, 3, 3])), shape=(5, 5))
    for graph in (matrix, matrix.toarray()):
        assert edges_of(graph) == pairs("01", 3)
        with cks.build(graph) as index:
            assert (index.info["nodes"], index.search(4).status) == (5, "no_community")
    assert matrix.data.tolist() == [1, 2, 0, 4, -4]


def test_symmetric_matrix_has_each_edge_once() -> None:
    assert edges_of(SPARSE, repeats="sum") == edges_of(DENSE, repeats="sum") == WEIGHTS
    directed = [[0, 1, 1], [1, 0, 0], [0, 0, 0]]
    assert edges_of(directed, format="matrix", repeats="sum") == pairs("01 02", 2, 1)


def test_float32_weight_meets_its_own_threshold() -> None:
    matrix = (0.7 * (1 - numpy.eye(5))).astype("float32")
    assert list(edges_of(matrix, min_weight=0.7).values()) == [0.7] * 10


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (numpy.full((5, 5), numpy.inf), "infinite cell"),
        (pandas.DataFrame("x", index=list("ab"), columns=list("ab")), "'x', which is no number"),
        ([[0] * 5] * 4 + [[0]], "row 4 has 1 cells"),
        (numpy.array([[0.5, 1, 2]] * 4), "0.5 is no node"),
        (polars.DataFrame({"a": [1, 2], "b": [2, None]}), "row 1 has no value in the column 'b'"),
        (pyarrow.table({"a": [1.0, numpy.nan], "b": [2, 3]}), "row 1 has no value in the column 'a'"),
        ([(1, 2), (pandas.NA, 3)], "row 1 has no value"),
    ],
)
def test_faults_are_named(graph: object, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        cks.build(graph)


def test_doubtful_nodes_get_a_warning() -> None:
    with pytest.warns(cks.CKSWarning, match="'1' and 1 were read as two nodes"):
        cks.build(FRAME.astype({"target": str})).close()
    with pytest.warns(cks.CKSWarning, match="too large to be exact as floats"):
        cks.build(pandas.DataFrame({"a": [2.0**60], "b": [1]})).close()


def test_igraph_name_comes_before_that_of_networkx() -> None:
    graph = igraph.Graph([(0, 1)], vertex_attrs={"_nx_name": [7, 8], "name": [4, 5]})
    assert edges_of(graph) == pairs("45")
    graph.vs["name"] = ["Ann", None]
    with cks.build(graph) as index:
        assert index.search(7).names == {7: "Ann"}
        assert "attributes" not in index.info


def test_open_reads_the_graph_as_build_does(tmp_path: Path) -> None:
    frame, path = UV.assign(day=1), tmp_path / "karate.cks"
    cks.build(frame, path, columns=("u", "v")).close()
    with cks.open(path, graph=frame, columns=("u", "v")) as first, cks.open(path, graph=SPARSE) as second:
        assert first.search(16).key_members == second.search(16).key_members == [0, 1, 2, 3, 7, 13]
    with pytest.raises(TypeError, match="need it"):
        cks.open(path, columns=("u", "v"))
