"""Results go back to pandas and networkx."""

import itertools
from pathlib import Path
from typing import Any

import networkx
import pandas
import pytest

import cks

KARATE = networkx.karate_club_graph()
CORE = (0, 1, 2, 3, 7, 13)

pytestmark = pytest.mark.filterwarnings("ignore:.NA. was read as a node")


def with_lone_nodes(graph: networkx.Graph, *lone: object) -> networkx.Graph:
    graph.add_nodes_from(lone)
    return graph


@pytest.mark.parametrize("model", ["truss", "core"])
@pytest.mark.parametrize(
    "graph",
    [
        KARATE,
        with_lone_nodes(networkx.relaxed_caveman_graph(8, 9, 0.2, seed=3), -1, 1000),
        with_lone_nodes(networkx.complete_graph(["a;b", 'c"', "NA", "", (1, 2), "=d", 2**70]), "x,y"),
    ],
)
def test_answers_from_the_tables_equal_those_of_searches(graph: networkx.Graph, model: Any) -> None:
    with cks.build(graph) as index:
        joined = index.answers(model=model)
        index._added = True  # which makes it search for each node
        pandas.testing.assert_frame_equal(joined, index.answers(model=model))
    assert len(set(map(id, joined["key_members"]))) == len(set(joined["key_members"]))


def test_answers_heed_other_options_and_added_edges(karate: cks.Index, tmp_path: Path) -> None:
    assert karate.answers(scope="ego").at[16, "key_members"] == (5, 6, 16)
    assert karate.answers(k=2).at[16, "community_size"] == 34
    (tmp_path / "added.csv").write_text("source,target\n99,0\n99,1\n")
    with cks.open(karate.path, added=tmp_path / "added.csv") as index:
        assert index.answers().at[16, "as_of_build"]


def test_nodes_join_communities(karate: cks.Index) -> None:
    nodes, communities = karate.nodes().set_index("node"), karate.communities()
    assert nodes["degree"].to_dict() == dict(KARATE.degree)
    assert nodes["coreness"].to_dict() == networkx.core_number(KARATE)
    assert nodes["club"].to_dict() == dict(KARATE.nodes(data="club"))
    row = karate.nodes().merge(communities, on="community").set_index("node").loc[16].to_dict()
    assert (row["trussness"], row["k"], row["key_k"], row["size"], row["key_members"]) == (3, 3, 5, 32, CORE)
    assert communities["parent"].isna().tolist() == (communities["k"] == 2).tolist()
    assert karate.nodes(min_k=5)["node"].tolist() == list(CORE)
    assert karate.communities(model="core")["k"].tolist() == [1, 2, 3, 4]
    assert karate.nodes(connectivity="triangle")["node"].tolist().count(31) == 2
    with pytest.raises(TypeError, match="scope is not an option of nodes"):
        karate.nodes(scope="ego")  # type: ignore[call-arg]


def test_attributes_keep_their_types_and_names() -> None:
    people: dict[str, dict[str, object]] = {
        "NA": {
            "name": "Ann",
            "code": "1e3x",
            "age": 2**60 + 1,
            "height": 1.7,
            "node": "x",
            "key_member": "no",
        },
        "b": {"code": "007", "degree": "PhD"},
    }
    with cks.build(itertools.combinations(["NA", "b", "c"], 2), nodes=people) as index:
        nodes, graph = index.nodes(), index.search("b").to_networkx()
    assert nodes["node"].tolist() == ["NA", "b", "c"]
    assert nodes["name"].tolist() == ["Ann", None, None]
    assert nodes["code"].tolist() == ["1e3x", "007", None]
    assert nodes["age"].tolist() == [2**60 + 1, pandas.NA, pandas.NA]
    assert nodes["height"].dropna().tolist() == [1.7]
    assert (nodes.at[0, "attribute_node"], nodes.at[1, "attribute_degree"]) == ("x", "PhD")
    assert graph.nodes["NA"] == people["NA"] | {"key_member": True, "attribute_key_member": "no"}


def test_bounds_index_has_nodes_and_no_communities() -> None:
    with cks.build(KARATE, level="bounds") as index:
        assert index.nodes()["trussness"].isna().all()
        with pytest.raises(cks.Error, match="bounds"):
            index.communities()


@pytest.mark.parametrize("options", [{}, {"n": 2}, {"explain": True, "levels": True}])
def test_community_as_a_graph(karate: cks.Index, options: Any) -> None:
    graph, truss = karate.search(16, **options).to_networkx(), networkx.k_truss(KARATE, 3)
    assert graph.graph == {"k": 3, "key_k": 5}
    assert dict(graph.nodes(data=True)) == {
        node: {"club": club, "key_member": node in CORE} for node, club in truss.nodes(data="club")
    }
    assert {(*sorted(ends), weight) for *ends, weight in graph.edges(data="weight")} == {
        (*sorted(ends), weight) for *ends, weight in truss.edges(data="weight")
    }
    assert graph.edges[0, 1]["trussness"] == 5


def test_other_answers_as_graphs(karate: cks.Index) -> None:
    assert set(karate.top(1)[0].to_networkx()) == set(CORE)
    assert set(karate.search(16, scope="ego").to_networkx()) == {5, 6, 16}
    assert karate.search(0, model="core").to_networkx().edges[0, 1]["coreness"] == 4
    for cluster in karate.top(scope="cluster"):
        assert len(cluster.to_networkx()) == cluster.community_size
    assert len(karate.search(16, k=9).to_networkx()) == 0
    with pytest.raises(cks.Error, match="finds key-members only"):
        karate.search(16, method="walk").to_networkx()
    with cks.build(networkx.complete_graph([(0, 0), "a,b", 3])) as index:
        graph = index.search(3).to_networkx()
    assert dict(graph.nodes(data=True)) == {node: {"key_member": True} for node in [(0, 0), "a,b", 3]}
    assert graph.edges[3, "a,b"] == {"trussness": 3}
