"""Turns a graph in memory into an edge list for cks-index."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ._nodes import ObjectNodes

# With these, the reader guesses nothing. There is no header, since a row like it would be skipped.
READ_FLAGS = ["--format=edgelist", "--header=no", "--columns=1,2", "--separator=comma", "--encoding=utf-8"]

# These unpack like pairs when they have two items.
_NO_PAIRS = (str, bytes, dict)

# Each node, with its neighbours. An edge may be under either end, or both.
Adjacency = Mapping[Hashable, Iterable[Hashable]]


def adjacency(graph: Any, columns: Sequence[Hashable] | None = None) -> Adjacency:
    """Return the adjacency of any graph that build takes, but a file."""
    if is_a(graph, "pandas", "DataFrame"):
        return _of_pairs(rows(graph, columns))
    if columns is not None:
        raise TypeError("columns needs a pandas frame or a file")
    if is_a(graph, "networkx", "Graph"):
        return dict(graph.adjacency())
    if is_a(graph, "igraph", "Graph"):
        return _of_igraph(graph)
    if is_a(graph, "numpy", "ndarray"):
        return _of_pairs(graph.tolist())
    if isinstance(graph, Mapping | bytes) or not isinstance(graph, Iterable):
        kind = type(graph).__name__
        raise TypeError(f"want a networkx or igraph graph, a pandas frame, pairs or a path, not a {kind}")
    return _of_pairs(graph)


def edge_list(graph: Adjacency, nodes: ObjectNodes) -> Iterator[bytes]:
    """Yield the graph as CSV. A loop keeps each node that has no neighbour listed."""
    cell = cells_of(nodes).__getitem__
    for node, neighbors in graph.items():
        start = cell(node) + ","
        ends = ("\n" + start).join(map(cell, neighbors)) or cell(node)
        yield f"{start}{ends}\n".encode()


def cells_of(nodes: ObjectNodes) -> dict[Hashable, str]:
    return {node: id if id.isdecimal() else quoted(id) for node, id in nodes.ids.items()}


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def is_a(graph: object, module: str, name: str) -> bool:
    # A library that is not loaded made no graph, so none is imported here.
    return module in sys.modules and isinstance(graph, getattr(sys.modules[module], name))


def _of_igraph(graph: Any) -> Adjacency:
    lists = graph.get_adjlist()
    if "name" not in graph.vs.attributes():
        return dict(enumerate(lists))
    names = graph.vs["name"]
    if len(set(names)) < len(names) or None in names:
        raise ValueError(
            'the vertices\' names repeat or are missing: delete graph.vs["name"] to use their numbers'
        )
    return {name: [names[i] for i in neighbors] for name, neighbors in zip(names, lists, strict=True)}


def rows(frame: Any, columns: Sequence[Hashable] | None) -> Iterable[tuple[Hashable, Hashable]]:
    present = list(frame.columns)
    if columns is None:
        columns = present if len(present) == 2 else ["source", "target"]
    if isinstance(columns, str) or len(set(columns)) != 2 or [present.count(c) for c in columns] != [1, 1]:
        raise ValueError(f"name the two columns of nodes with columns=(A, B); the frame has {present}")
    for column in columns:
        if (missing := frame[column].isna()).any():
            raise ValueError(f"row {missing.idxmax()} has no value in the column {column!r}")
    return zip(frame[columns[0]].tolist(), frame[columns[1]].tolist(), strict=True)


def _of_pairs(pairs: Iterable[Any]) -> Adjacency:
    graph: dict[Hashable, list[Hashable]] = {}
    for place, pair in enumerate(pairs):
        try:
            if isinstance(pair, _NO_PAIRS):
                raise TypeError
            u, v = pair
        except (TypeError, ValueError):
            raise ValueError(f"item {place} is {pair!r}, not a pair of nodes") from None
        if u is None or v is None or u != u or v != v:
            raise ValueError(f"item {place}, {pair!r}, lacks a node")
        graph.setdefault(u, []).append(v)
        graph.setdefault(v, [])
    return graph
