"""A community as a networkx graph. networkx is imported only when one is asked for."""

from __future__ import annotations

import csv
import io
from typing import TYPE_CHECKING

from ._nodes import Nodes

if TYPE_CHECKING:
    import networkx

    from ._answer import Answer


def of_community(answer: Answer, edges: str, nodes: Nodes) -> networkx.Graph:
    """Make the graph from its edges in CSV, and an answer that lists the community and any attributes."""
    import networkx

    graph = networkx.Graph(k=answer.k, key_k=answer.key_k)
    key_members, names, attributes = set(answer.key_members), answer.names or {}, answer.attributes or {}
    for node in answer.community or ():
        data = {"key_member": node in key_members} | ({"name": names[node]} if node in names else {})
        for name, value in attributes.get(node, {}).items():
            while name in data:
                name = "attribute_" + name
            data[name] = value
        graph.add_nodes_from([(node, data)])
    for row in csv.DictReader(io.StringIO(edges, newline="")):
        ends = nodes.node_of(row.pop("source")), nodes.node_of(row.pop("target"))
        graph.add_edge(*ends, **{k: float(v) if k == "weight" else int(v) for k, v in row.items() if v})
    return graph
