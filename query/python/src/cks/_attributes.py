"""Writes the nodes' attributes as the table of --nodes."""

import json
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._edges import text_of
from ._errors import warn
from ._graphs import Adjacency, is_a
from ._nodes import Nodes

_LONGEST = 8192

# Each node, with its attributes by name.
Described = Iterable[tuple[Hashable, Mapping[Any, Any]]]


def of_graph(graph: Any, adjacency: Adjacency) -> Described:
    """Return the attributes that a graph has of its own."""
    if is_a(graph, "networkx", "Graph"):
        return list(graph.nodes(data=True))
    if is_a(graph, "igraph", "Graph"):
        columns = {name: graph.vs[name] for name in graph.vs.attributes() if name != "name"}
        rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
        return zip(adjacency, rows, strict=False)  # with no columns there are no rows
    return ()


def of_table(table: Any) -> Described:
    """Return those of a mapping, or of a frame by its column id, its index or its first column."""
    if isinstance(table, Mapping):
        return table.items()
    if not is_a(table, "pandas", "DataFrame"):
        raise TypeError(f"nodes takes a path, a pandas frame or a mapping, not a {type(table).__name__}")
    if "id" in table.columns or is_a(table.index, "pandas", "RangeIndex"):
        table = table.set_index("id" if "id" in table.columns else table.columns[0])
    rows = table.astype(object).where(table.notna(), None).to_dict("records")
    return zip(table.index.tolist(), rows, strict=True)


def write(path: Path, described: Described, nodes: Nodes) -> bool:
    """Write the plain values as JSON, and report whether there were any."""
    records, passed = [], set()
    for node, attributes in described:
        record = {}
        for key, value in attributes.items():
            text = text_of(value)
            if text is None:  # a list or the like, such as a position, is no attribute
                continue
            if "\0" in text or len(text.encode(errors="replace")) > _LONGEST:
                passed.add(str(key))
            elif text.strip():
                record["attribute_id" if key == "id" else str(key)] = text
        if record:
            records.append({"id": nodes.id_of(node), **record})
    if passed:
        warn(
            f"the values of {', '.join(sorted(passed))} that are too long, or hold a zero byte, were left out"
        )
    path.write_text(json.dumps(records), encoding="utf-8")
    return bool(records)
