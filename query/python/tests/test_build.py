"""Every kind of graph goes in, and its own nodes come out."""

import datetime
import itertools
import tempfile
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import igraph
import networkx
import pandas
import pytest

import cks

KARATE = networkx.karate_club_graph()
EDGES = list(KARATE.edges)
CORE = [0, 1, 2, 3, 7, 13]
FRAME = pandas.DataFrame(EDGES, columns=["from", "to"])


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (KARATE, {}),
        (networkx.DiGraph(EDGES), {}),
        (networkx.MultiGraph(EDGES + EDGES + [(5, 5)]), {}),
        (igraph.Graph(EDGES), {}),
        (igraph.Graph(EDGES, directed=True), {}),
        (igraph.Graph.TupleList(reversed(EDGES)), {}),
        (FRAME, {}),
        (networkx.to_pandas_edgelist(KARATE)[["weight", "target", "source"]], {}),
        (FRAME.assign(day=1), {"columns": ("from", "to")}),
        (FRAME.to_numpy(), {}),
        (iter(EDGES), {"threads": 1}),
    ],
)
def test_kinds_of_graph(graph: Any, options: cks.BuildOptions) -> None:
    with cks.build(graph, **options) as index:
        answer = index.search(16)
        assert (index.info["nodes"], index.info["edges"]) == (34, 78)
    assert (answer.k, answer.key_k, answer.key_members) == (3, 5, CORE)
    assert {type(node) for node in answer.key_members} == {int}


class Twin:
    def __str__(self) -> str:
        return "twin"


AWKWARD: list[list[Hashable]] = [
    [1, "1", "1 #2", "01", 1.5, "1.0", -5, "-5", 2**70, "1e3"],
    ["", " ", " a", "a ", "a", "a\tb", "a\nb", "a\r", "\0", "\ufeffa", "\ud800", "\u2028", "''"],
    [
        "a,b",
        'say "x"',
        '"',
        "a;b",
        "#x",
        "%x",
        "--json",
        "-",
        "=1+1",
        "<b>&",
        "a\\",
        "é",
        "e\u0301",
        "雪",
        "٣",
    ],
    ["source", "target", "NA", "null", "NULL", "nan", "None", "\\N", "remove", "A", "a"],
    [(0, 1), (1, 0), ("a", (1,)), frozenset("ab"), b"\xff", datetime.date(2020, 1, 2), Twin(), Twin(), True],
    [1.0, 2.0, 3.0, 1e300],
]


@pytest.mark.filterwarnings("ignore::cks.CKSWarning")  # of ids that look alike, or like missing values
@pytest.mark.parametrize("nodes", AWKWARD)
def test_nodes_come_back_as_they_went_in(nodes: list[Hashable]) -> None:
    def identities(found: Any) -> list[tuple[str, str]]:
        return sorted((type(node).__name__, repr(node)) for node in found)

    want = identities(nodes)
    with cks.build(itertools.combinations(nodes, 2)) as index:
        singles = [index.search(node) for node in nodes]
        assert index.search_many(nodes) == singles
        for node, answer in zip(nodes, singles, strict=True):
            assert answer.query[0] is node
            assert identities(answer.key_members) == want
        assert index.search(nodes[0], within=nodes[:3]).key_k == 3
        edges = index.trussness()
        assert identities({*edges["source"].tolist(), *edges["target"].tolist()}) == want
        assert singles[0].edges()["trussness"].tolist() == [len(nodes)] * len(edges)
        assert identities(index.answers()["node"].tolist()) == want


def test_isolated_node_stays() -> None:
    graph = networkx.complete_graph(3)
    graph.add_node("alone")
    with cks.build(graph) as index:
        answer = index.search("alone")
    assert not answer
    assert (answer.status, answer.k, answer.key_members) == ("no_community", None, [])


def test_file_with_names(tmp_path: Path) -> None:
    edges, names = tmp_path / "edges.csv", tmp_path / "names.csv"
    edges.write_text('day,"a,b",c\nmon,1,2\nmon,2,3\ntue,1,3\n')
    names.write_text("id,name\n1,Ada\n")
    with cks.build(edges, columns=["a,b", "c"], header=True, names=names) as index:
        assert index.search(1).key_members == ["1", "2", "3"]
    with cks.build(str(edges), columns=[2, 3], names=names, node_type=int) as index:
        answer = index.search("Ada")
        assert (answer.query, answer.key_members, answer.names) == ([1], [1, 2, 3], {1: "Ada"})
        assert index.search_many(["Eve"])[0].query == ["Eve"]


def test_ids_that_no_line_can_hold(tmp_path: Path) -> None:
    path = tmp_path / "edges.csv"
    path.write_text('source,target\n"a\tb",a\na,b\nb,"a\tb"\n')
    with cks.build(path) as index:
        assert [answer.query for answer in index.search_many(["a\tb", "a", ""])] == [["a\tb"], ["a"], [""]]
        with pytest.raises(ValueError, match="within cannot list"):
            index.search("a", within=["a\tb"])


def test_kept_index_opens_again(tmp_path: Path) -> None:
    path, added = tmp_path / "karate.cks", tmp_path / "added.csv"
    cks.build(KARATE, path).close()
    added.write_text("source,target\n99,0\n99,1\n")
    with cks.open(path) as texts, cks.open(path, graph=KARATE) as own:
        assert texts.search("16").key_members == [str(node) for node in CORE]
        assert own.search(16).key_members == CORE
    with cks.open(path, node_type=int, added=added) as index:
        assert (index.search(99).method, index.search(16).as_of_build) == ("walk", True)
    with pytest.raises(cks.Error, match="has 34 nodes, and the graph has 3"):
        cks.open(path, graph=networkx.path_graph(3))
    with (
        cks.open(path, graph=networkx.path_graph(range(1, 35))) as index,
        pytest.raises(cks.Error, match="node '0' that the graph lacks"),
    ):
        index.search(16)


@pytest.mark.parametrize(
    ("graph", "options", "error", "message"),
    [
        ("missing.csv", {}, cks.Error, r"missing\.csv"),
        ([], {}, cks.Error, "no edges"),
        (EDGES, {"level": "rough"}, cks.Error, "exact"),
        (EDGES, {"separator": ";"}, TypeError, "separator is not an option"),
        (EDGES, {"columns": (0, 1)}, TypeError, "needs a pandas frame"),
        (EDGES, {"node_type": str}, TypeError, "needs a file"),
        ([(1, 2), (1, 2, 0.5)], {}, ValueError, "item 1 is"),
        (["ab", "bc"], {}, ValueError, "item 0 is 'ab'"),
        ([(1, float("nan"))], {}, ValueError, "lacks a node"),
        ({1: [2]}, {}, TypeError, "not a dict"),
        (FRAME.assign(day=1), {}, ValueError, "name the two columns"),
        (
            pandas.DataFrame({"a": [1, None], "b": [2, 3]}),
            {},
            ValueError,
            "row 1 has no value in the column 'a'",
        ),
        (igraph.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}), {}, ValueError, "names repeat"),
    ],
)
def test_bad_input(
    graph: Any,
    options: Any,
    error: type[Exception],
    message: str,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(error, match=message):
        cks.build(graph, **options)
    assert list(tmp_path.iterdir()) == []


def test_warnings_reach_the_caller() -> None:
    with pytest.warns(cks.CKSWarning, match="no triangle") as caught:
        cks.build(networkx.path_graph(40)).close()
    assert caught[0].filename == __file__
