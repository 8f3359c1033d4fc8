"""The stored clusters, as answers and as a frame."""

import networkx
import pytest

import cks


def test_clusters_of_joined_cliques() -> None:
    graph = networkx.disjoint_union(networkx.complete_graph(7), networkx.complete_graph(5))
    graph.add_edges_from((0, v) for v in range(7, 11))
    first, second = list(range(7)), [0, *range(7, 12)]
    with cks.build(graph) as index:
        top = index.top(5, scope="cluster")
        assert [(answer.cluster, answer.key_members) for answer in top] == [(1, first), (2, second)]
        assert len(top[1].edges()) == 14
        assert index.search(cluster=2).key_members == index.search(8, scope="cluster").key_members == second
        assert [c.key_members for c in index.search(0, clusters=True).clusters or []] == [first, second]
        frame = index.clusters()
        assert frame.groupby("cluster")["node"].agg(list).tolist() == [first, second]
        assert frame[~frame["main"]][["cluster", "node"]].to_numpy().tolist() == [[2, 0]]
    with cks.build(graph, no_clusters=True) as index, pytest.raises(cks.Error, match="no-clusters"):
        index.search(0, scope="cluster")
