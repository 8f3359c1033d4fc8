"""Each flag of a build does to a frame what it does to the same table in a file, or is refused."""

import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import networkx
import pandas
import polars
import pytest

import cks

KARATE = networkx.karate_club_graph()
EDGES: pandas.DataFrame = networkx.to_pandas_edgelist(KARATE)
LOG = pandas.concat([EDGES.assign(day=1), EDGES[::2].assign(day=2)], ignore_index=True).assign(score=7)
RATINGS = pandas.DataFrame(
    [
        (user, item, 1 + user * item % 5)
        for user in range(12)
        for item in range(9)
        if (user + 1) % (item + 1) == 0
    ],
    columns=["user", "item", "stars"],
)
TWO_MODE = {"columns": ("user", "item"), "project": "user"}


def test_every_flag_is_a_keyword_or_says_what_stands_for_it() -> None:
    code = "import cks._programs as p; p.cks_index()"
    manual = subprocess.check_output([sys.executable, "-c", code, "build", "--help"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^  (?:-\w, )?--([a-z-]+)", manual, re.MULTILINE)}
    assert flags ^ set(cks.BuildOptions.__annotations__) == {"output", "json", "quiet"}


@pytest.mark.parametrize(
    ("frame", "options"),
    [
        (LOG, {"format": "edgelist", "header": "auto", "threads": 1, "memory": "1GB", "no_clusters": True}),
        (LOG, {"columns": ("target", "source"), "weight": "day", "repeats": "sum"}),
        (LOG, {"weight": 4}),
        (LOG, {"weight": "none", "keep": "score=7"}),
        (LOG, {"repeats": "count", "min_weight": 2}),
        (LOG, {"min_weight": 3}),
        (LOG, {"keep": ["day=2", "source<20", "weight>=2"]}),
        (RATINGS, TWO_MODE),
        (RATINGS, TWO_MODE | {"project": 2, "repeats": "count"}),
        (RATINGS, TWO_MODE | {"max_shared": 4}),
        (RATINGS, TWO_MODE | {"weight": "stars", "min_weight": 2}),
        (RATINGS, TWO_MODE | {"keep": "stars>1"}),
    ],
)
@pytest.mark.filterwarnings("ignore::cks.CKSWarning")
def test_frame_equals_its_file(frame: pandas.DataFrame, options: Any, tmp_path: Path) -> None:
    frame.to_csv(tmp_path / "edges.csv", index=False)
    with cks.build(tmp_path / "edges.csv", node_type=int, **options) as want:
        for table in (frame, polars.from_pandas(frame)):
            with cks.build(table, **options) as index:
                pandas.testing.assert_frame_equal(index.trussness(), want.trussness())
                pandas.testing.assert_frame_equal(index.nodes(), want.nodes())
                assert index.info.get("clusters") == want.info.get("clusters")


def test_flags_that_guard_the_old_file(tmp_path: Path) -> None:
    path = tmp_path / "graph.cks"
    path.write_text("notes")
    with pytest.raises(cks.Error, match="force"):
        cks.build(EDGES, path)
    cks.build(EDGES, path, force=True).close()
    with pytest.raises(cks.Error, match="max-shrink"):
        cks.build(EDGES[:20], path, max_shrink=10)


def test_projected_matrix_keeps_the_rows_that_share_nothing() -> None:
    matrix = pandas.DataFrame([[1, 0], [1, 1], [1, 1], [0, 0]], index=[7, 8, 9, 0], columns=["7", "x"])
    with cks.build(matrix, format="matrix", project=1, repeats="count") as index:
        assert index.trussness()["weight"].tolist() == [1, 1, 2]
        assert (index.search(7).key_members, index.search(0).status) == ([7, 8, 9], "no_community")


def test_numbers_as_labels_are_not_taken_for_places() -> None:
    frame = pandas.DataFrame([(5, 9, 1, 2), (6, 9, 2, 3), (7, 9, 1, 3), (8, 0, 3, 4), (8, 0, 3, 5)])
    with cks.build(frame, columns=(2, 3), weight=0, keep="1>0") as index:
        assert index.trussness()["weight"].tolist() == [5, 7, 6]


def test_bad_rows_are_skipped_on_request() -> None:
    frame = polars.DataFrame({"a": [1, 2, 3, None, 3], "b": [2, 3, 1, 9, 4], "weight": [*"1234", "x"]})
    with pytest.warns(cks.CKSWarning) as caught, cks.build(frame, skip_bad_lines=True, min_weight=1) as index:
        assert index.nodes()["node"].tolist() == [1, 2, 3]
    assert "row 3 has no value in the column 'a'" in str(caught[0].message)
    assert "is not a number" in str(caught[1].message)


def test_names_and_attributes_in_any_table(tmp_path: Path) -> None:
    names = {node: f'Member "{node}"' for node in KARATE}
    frame = pandas.DataFrame({"member": names.keys(), "called": names.values()})
    frame.to_csv(tmp_path / "names.csv", index=False)
    clubs = polars.DataFrame(list(KARATE.nodes(data="club")), schema=["member", "club"], orient="row")
    for given in (names, pandas.Series(names), frame, polars.from_pandas(frame), tmp_path / "names.csv"):
        with cks.build(EDGES, names=given, nodes=clubs) as index:
            assert index.search('Member "16"').query == [16]
            last = index.nodes().iloc[-1]
            assert (last["node"], last["name"], last["club"]) == (33, names[33], "Officer")


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (LOG, {"header": True}, "header is not an option of a graph in memory"),
        (LOG, {"separator": ";"}, "how to read a file"),
        (LOG, {"encoding": "utf-8"}, "how to read a file"),
        (LOG, {"sheet": "edges"}, "how to read a file"),
        (LOG, {"output": "graph.cks"}, "give path"),
        (LOG, {"json": True}, "index.info"),
        (LOG, {"quiet": True}, "no progress"),
        (LOG, {"format": "gml"}, "a table has no format 'gml'"),
        (LOG, {"format": "matrix", "columns": (1, 2)}, "columns cannot go with"),
        (LOG, {"project": "day"}, "must be 'source' or 'target'"),
        (LOG, {"max_shared": 3}, "needs --project"),
        (LOG, {"keep": "week=1"}, "no 'week'"),
        (LOG, {"weight": "day", "repeats": "count"}, "reads no --weight"),
        (LOG[["source", "target"]], {"min_weight": 2}, "no weights"),
        (LOG[["source", "target"]], {"repeats": "max"}, "no weights"),
        (LOG, {"names": LOG}, "one column beside the ids"),
        (LOG, {"nodes": [1]}, "nodes takes a path"),
        (KARATE, {"project": 1}, "project has no meaning for a networkx graph"),
    ],
)
def test_keyword_with_no_meaning_is_refused(graph: object, options: Any, message: str) -> None:
    with pytest.raises((TypeError, ValueError, cks.Error), match=message):
        cks.build(graph, **options)
