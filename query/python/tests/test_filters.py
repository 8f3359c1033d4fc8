"""Weights and attributes carry over, and searches filter by them."""

import datetime
from pathlib import Path
from typing import Any

import igraph
import networkx
import pandas
import pytest

import cks

KARATE = networkx.karate_club_graph()


def weights(index: cks.Index) -> dict[frozenset[Any], float]:
    frame = index.trussness()
    rows = zip(frame["source"], frame["target"], frame["weight"], strict=True)
    return {frozenset((u, v)): weight for u, v, weight in rows}


@pytest.mark.parametrize("kind", ["networkx", "igraph", "frames"])
def test_filters_equal_a_fresh_graph(kind: str) -> None:
    people = pandas.DataFrame({"club": dict(KARATE.nodes(data="club"))}).rename_axis("member").reset_index()
    left = KARATE.subgraph(n for n, club in KARATE.nodes(data="club") if club == "Mr. Hi" and n != 3).copy()
    left.remove_edges_from([(u, v) for u, v, weight in left.edges(data="weight") if weight < 3])
    graph = {
        "networkx": KARATE,
        "igraph": igraph.Graph.from_networkx(KARATE),
        "frames": networkx.to_pandas_edgelist(KARATE),
    }[kind]
    with cks.build(graph, nodes=people if kind == "frames" else None) as index, cks.build(left) as fresh:
        assert weights(index) == {frozenset((u, v)): w for u, v, w in KARATE.edges(data="weight")}
        answer = index.search(1, min_weight=3, where="club=Mr. Hi", without=3, attributes=True)
        assert answer.key_members == fresh.search(1).key_members
        assert (answer.attributes or {})[1]["club"] == "Mr. Hi"
        assert (answer.in_common or {})["club"] == {"value": "Mr. Hi", "share": 1}
        assert answer.edges()["weight"].min() >= 3
        assert index.search(1, where=["club!=Officer"], without={0, 2}).key_k == 3


def test_parallel_edges_combine() -> None:
    graph = networkx.MultiGraph()
    graph.add_edges_from([("a", "b", {"min": 0.1}), ("b", "a", {"min": 0.7}), ("b", "c", {"min": True})])
    graph.add_edge("a", "c", min=2)
    graph.add_node("alone")
    ab, bc, ac = (frozenset(pair) for pair in ("ab", "bc", "ac"))
    with cks.build(graph, weight="min", repeats="sum") as index:
        assert weights(index) == {ab: 0.8, bc: 1, ac: 2}
        assert index.info["nodes"] == 4
    with cks.build(list(graph.edges()), repeats="count") as index:
        assert weights(index) == {ab: 2, bc: 1, ac: 1}
    with cks.build(KARATE, weight="none") as index:
        assert "weights" not in index.info
    with pytest.raises(ValueError, match=r"no 'km'; they have \['min'\]"):
        cks.build(graph, weight="km")


def test_keep_takes_a_frames_columns() -> None:
    days = pandas.to_datetime(["2024-03-01", "2024-03-01", "2024-03-01", "2024-03-09"])
    log = pandas.DataFrame({"source": [1, 2, 3, 3], "target": [2, 3, 1, 4], "day": days})
    with cks.build(log, keep="day<2024-03-05", repeats="count") as index:
        assert (index.info["nodes"], index.info["edges"]) == (3, 3)


def test_invalid_weights_that_nobody_asked_for_are_left_out() -> None:
    graph = networkx.complete_graph(3)
    graph.add_edge(0, 1, weight="heavy")
    with pytest.warns(cks.CKSWarning, match="no weights were stored"), cks.build(graph) as index:
        assert "weights" not in index.info
    with pytest.raises(ValueError, match="not a finite number"):
        cks.build(graph, weight="weight")


def test_any_attribute_is_safe(tmp_path: Path) -> None:
    graph: Any = networkx.complete_graph([(0, 0), "0", 'q"'])
    born = datetime.date(1990, 5, 1)
    graph.add_node((0, 0), id=7, source="a,\nb", target=True, pos=(1, 2), born=born, score=float("nan"))
    with cks.build(graph) as index:
        answer = index.search("0", where="born<2000-01-01", attributes=True)
        want = {"attribute_id": 7, "source": "a,\nb", "target": "true", "born": "1990-05-01"}
        assert answer.attributes == {(0, 0): want, "0": {}}
    path = tmp_path / "edges.csv"
    path.write_text("source,target\n1,2\n2,3\n3,1\n")
    with cks.build(path, nodes={1: {"age": 30}, 2: {"age": 9}}, node_type=int) as index:
        assert index.search(3, where="age>18").key_members == [1, 3]
