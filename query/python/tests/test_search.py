"""Answers and frames, held to networkx."""

import copy
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import networkx
import pandas
import pytest

import cks

KARATE = networkx.karate_club_graph()


def command(name: str, *args: str) -> bytes:
    return subprocess.check_output([sys.executable, "-c", f"import cks._programs as p; p.{name}()", *args])


def edge_set(frame: pandas.DataFrame) -> set[frozenset[Any]]:
    return set(map(frozenset, zip(frame["source"], frame["target"], strict=True)))


@pytest.mark.parametrize(
    "graph",
    [
        KARATE,
        networkx.les_miserables_graph(),
        networkx.triangular_lattice_graph(4, 5),
        networkx.gnp_random_graph(60, 0.3, seed=1),
        networkx.powerlaw_cluster_graph(300, 6, 0.7, seed=2),
        networkx.relaxed_caveman_graph(8, 9, 0.2, seed=3),
    ],
)
def test_trussness_and_answers_are_those_of_networkx(graph: Any) -> None:
    graph.remove_edges_from(list(networkx.selfloop_edges(graph)))
    with cks.build(graph) as index:
        edges, answers = index.trussness(), index.answers()
        trusses = {k: networkx.k_truss(graph, k) for k in range(2, index.info["max_trussness"] + 2)}
        for k, truss in trusses.items():
            want = set(map(frozenset, truss.edges))
            assert edge_set(edges[edges["trussness"] >= k]) == edge_set(index.trussness(k)) == want
    assert len(edges) == graph.number_of_edges()
    assert set(answers["node"]) == set(graph)
    for row in answers.to_dict("records"):
        k = max(k for k, truss in trusses.items() if row["node"] in truss)
        community = networkx.node_connected_component(trusses[k], row["node"])
        key_k = max(k for k, truss in trusses.items() if community & set(truss))
        assert (row["k"], row["community_size"], row["key_k"]) == (k, len(community), key_k)
        assert set(row["key_members"]) == community & set(trusses[key_k])


def test_every_search_flag_is_an_option() -> None:
    manual = command("cks_search", "--help").decode().split("\nServing")[0]
    flags = set(re.findall(r"^  (?:-\w, )?--?([a-z-]+)", manual, re.MULTILINE))
    options = {*cks.SearchOptions.__annotations__, *cks.BuildOptions.__annotations__}
    methods = {"index", "graph", "added", "queries", "all", "top", "output", "json", "raw-csv"}
    methods |= {"skip", "peak", "sample", "color"}  # of top and render
    rest = {"quiet", "help", "version", "completion", "serve"}
    assert {name.replace("_", "-") for name in cks.SearchOptions.__annotations__} <= flags
    assert flags - {name.replace("_", "-") for name in options} <= methods | rest


@pytest.mark.parametrize(
    "options",
    [
        {"connectivity": "triangle", "explain": True, "community": True},
        {"scope": "circle", "max_size": 8, "community": True},
        {"scope": "ego", "levels": True, "rank": True},
        {"k": 3, "n": 2, "method": "exact"},
        {"k": 9},
        {"method": "rw-tb-rf", "hops": 1, "iterations": 5, "alpha": 0.5, "refine": 0},
    ],
)
def test_answer_has_every_field_of_the_command(karate: cks.Index, options: Any) -> None:
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    try:
        output = command("cks_search", "-qi", str(karate.path), "--json", *flags, "0")
    except subprocess.CalledProcessError as unanswered:
        output = unanswered.output
    answer = karate.search(0, **options)
    for name, value in json.loads(output).items():
        if name in ("query", "key_members", "community", "scope_members"):
            assert getattr(answer, name) == list(map(int, value))
        elif name not in ("levels", "classes", "explanation"):
            assert getattr(answer, name) == value
    if answer:
        assert answer._repr_svg_()


def test_nested_fields(karate: cks.Index) -> None:
    answer = karate.search(16, levels=True, explain=True)
    assert answer.levels == [cks.Level(3, 32, 5), cks.Level(2, 34, 5)]
    assert answer.explanation
    assert (answer.explanation.groups, answer.explanation.paths) == ([answer.key_members], [[16, 5, 0]])
    classes = karate.search(0, connectivity="triangle", k=3, explain=True, community=True).classes
    assert classes
    assert [0, 4, 5, 6, 10, 16] in [c.members for c in classes]


def test_group_batch_and_within(karate: cks.Index) -> None:
    group, unknown, single = karate.search_many([[16, 33], "nobody", 16])
    assert (group, single) == (karate.search(16, 33), karate.search(16))
    assert (unknown.status, unknown.query) == ("unknown_node", ["nobody"])
    assert [a.query for a in karate.search_many(i % 34 for i in range(2500))] == [
        [i % 34] for i in range(2500)
    ]
    assert karate.search(16, within=iter([5, 6, 33])).key_members == [5, 6, 16]
    with pytest.warns(cks.CKSWarning, match="1 of 3 entries are unknown"):
        karate.search(16, within=[5, 6, 99])


def test_top(karate: cks.Index) -> None:
    first, second = karate.top(2)
    assert (first.key_k, first.group_key) == (5, karate.search(16).group_key)
    assert second.key_k == 4
    for peak in karate.top(connectivity="triangle") + karate.top():
        assert set().union(*edge_set(peak.edges())) == set(peak.key_members)


def test_errors_carry_the_programs_message_and_leave_the_child_working(karate: cks.Index) -> None:
    with pytest.raises(cks.UnknownNodeError, match='unknown node "99"'):
        karate.search(0, 99)
    with pytest.raises(cks.UnknownNodeError, match=r"16 \(str\)"):
        karate.search("16")
    with pytest.raises(cks.Error, match="hops"):
        karate.search(16, method="exact", hops=2)
    with pytest.raises(cks.Error, match="hops"):
        karate.answers(method="exact", hops=2)
    with pytest.raises(TypeError, match="serve is not an option"):
        karate.search(16, serve=1)  # type: ignore[call-arg]
    assert karate.search(16).k == 3


def test_bounds_index_walks_and_has_no_trussness() -> None:
    with cks.build(KARATE, level="bounds") as index:
        answer = index.search(16)
        assert not answer.exact
        assert answer.fallback_reason
        with pytest.raises(cks.Error, match="no trussness"):
            index.trussness()


def test_outputs() -> None:
    with cks.build(KARATE) as index:
        answer = index.search(16)
        assert ElementTree.fromstring(answer._repr_svg_() or "").tag.endswith("svg")
        assert "16" in networkx.parse_graphml(answer.render("graphml"))
        assert len(networkx.parse_graphml(answer.render("graphml", sample=9))) == 9
        assert ">Officer<" in answer.render("svg", color="club")
        assert index.top(1, skip=1, scope="cluster") == index.top(2, scope="cluster")[1:] != []
        assert edge_set(answer.edges()) == set(map(frozenset, networkx.k_truss(KARATE, 3).edges))
        assert pickle.loads(pickle.dumps(answer)) == copy.deepcopy(answer) == answer
    assert answer._repr_svg_() is None
    assert "k=3, key_k=5, community_size=32, key_members=[0, 1, 2, 3, 7, 13]" in repr(answer)


def test_parquet_export_opens_in_pandas(karate: cks.Index, tmp_path: Path) -> None:
    pytest.importorskip("pyarrow")
    path = tmp_path / "communities.parquet"
    path.write_bytes(
        command("cks_index", "export", str(karate.path), "--what=communities", "--output=parquet")
    )
    root, answer = pandas.read_parquet(path).iloc[0], karate.search(16)
    assert (root["size"], root["group_key"]) == (34, answer.group_key)
    assert pandas.isna(root["parent"])
    assert list(root["key_members"]) == list(map(str, answer.key_members))


def test_examples_in_the_manual(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    manual = (Path(__file__).parents[3] / "docs" / "python.md").read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", manual, re.DOTALL)
    assert examples
    monkeypatch.chdir(tmp_path)
    for example in examples:
        exec(example, {})


def test_coreness_equals_igraphs() -> None:
    import igraph

    for seed, size in enumerate((30, 300, 3000)):
        graph = networkx.compose(
            networkx.gnm_random_graph(size, 2 * size, seed=seed),
            networkx.powerlaw_cluster_graph(size // 2, 6, 0.5, seed=seed),
        )
        coreness = igraph.Graph(size, list(graph.edges)).coreness()
        with cks.build(graph) as index:
            answers = index.answers(model="core").set_index("node")
            assert answers["k"].fillna(0).to_dict() == dict(enumerate(coreness))
            (peak,) = index.top(1, model="core")
            assert (peak.model, peak.key_k) == ("core", max(coreness))
            assert set(peak.edges()["coreness"]) == {max(coreness)}
