"""Writes a graph in memory with what it knows of its edges: their weights, and what keep tests."""

import datetime
import math
import numbers
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

from . import _graphs
from ._errors import warn
from ._nodes import ObjectNodes

_LARGEST = 1e290


class Rows:
    """A graph's edges, each once, and their attributes as columns."""

    def __init__(self, graph: Any, adjacency: _graphs.Adjacency, columns: Sequence[Hashable] | None) -> None:
        self._graph, self._adjacency, self._columns = graph, adjacency, columns

    def names(self) -> list[Hashable]:
        graph = self._graph
        if _graphs.is_a(graph, "pandas", "DataFrame"):
            return list(graph.columns)
        if _graphs.is_a(graph, "igraph", "Graph"):
            return list(graph.es.attributes())
        # Most graphs have none, which this shows without a pass in Python.
        if _graphs.is_a(graph, "networkx", "Graph") and any(
            any(ends.values()) for _, ends in graph.adjacency()
        ):
            return list({name: None for *_, data in graph.edges(data=True) for name in data})
        return []

    def column(self, name: Hashable) -> list[Any]:
        graph = self._graph
        if name not in (names := self.names()):
            raise ValueError(f"the edges have no {name!r}; they have {names}")
        if _graphs.is_a(graph, "pandas", "DataFrame"):
            return list(graph[name].astype(object).where(graph[name].notna(), None))
        if _graphs.is_a(graph, "igraph", "Graph"):
            return list(graph.es[name])
        return [value for *_, value in graph.edges(data=name)]

    def pairs(self) -> Iterator[tuple[Hashable, Hashable]]:
        graph = self._graph
        if _graphs.is_a(graph, "pandas", "DataFrame"):
            return iter(_graphs.rows(graph, self._columns))
        if _graphs.is_a(graph, "igraph", "Graph"):
            nodes = list(self._adjacency)
            return ((nodes[u], nodes[v]) for u, v in graph.get_edgelist())
        if _graphs.is_a(graph, "networkx", "Graph"):
            return iter(graph.edges())
        return ((u, v) for u, ends in self._adjacency.items() for v in ends)

    def table(self, nodes: ObjectNodes, options: dict[str, Any]) -> tuple[list[str], Iterator[bytes]]:
        """Return the flags that read the graph, and its lines. It takes weight out of the options."""
        weight, flags = options.pop("weight", None), list(_graphs.READ_FLAGS)
        cells: dict[str, list[str]] = {}
        if weight == "none" or options.get("repeats") == "count":
            options["weight"] = weight
        elif weight is not None or "weight" in self.names():
            name = "weight" if weight is None else weight
            needed = (
                any(options.get(key) is not None for key in ("repeats", "min_weight")) or weight is not None
            )
            cells = _weights(name, self.column(name), needed)
            flags += [f"--weight={name}"] if cells and needed else []
        for condition in options.get("keep") or ():
            if (name := re.split("!?=|<|>", condition)[0].strip()) not in cells and name != condition.strip():
                cells[name] = [_graphs.quoted(text_of(value) or "") for value in self.column(name)]
        if not cells and options.get("repeats") is None:
            return flags, _graphs.edge_list(self._adjacency, nodes)
        return [*flags, "--header=yes"], self._lines(nodes, cells)

    def _lines(self, nodes: ObjectNodes, cells: dict[str, list[str]]) -> Iterator[bytes]:
        ids = _graphs.cells_of(nodes)
        # No id is padded, so no row can be taken for a repeat of this header.
        yield (",".join(['" from"', '" to"', *map(_graphs.quoted, cells)]) + "\n").encode()
        linked: set[Hashable] = set()
        for (u, v), *rest in zip(self.pairs(), *cells.values(), strict=True):
            linked.update((u, v))
            yield (",".join([ids[u], ids[v], *rest]) + "\n").encode()
        for node, id in ids.items():
            if node not in linked:
                yield f"{id},{id}\n".encode()


def _weights(name: Hashable, values: list[Any], needed: bool) -> dict[str, list[str]]:
    """Return the column of weights, or nothing if they are invalid and nobody has asked for them."""
    cells = []
    for value in values:
        try:
            number = math.nan if value is None else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.inf
        if abs(number) > _LARGEST:
            if needed:
                raise ValueError(f"the weight {value!r} is not a finite number")
            warn(f"the weight {value!r} is not a finite number, so no weights were stored")
            return {}
        cells.append("" if math.isnan(number) else text_of(value) or repr(number))
    return {str(name): cells}


def text_of(value: Any) -> str | None:
    """Return a plain value as a table would have it, "" if it is missing, and None for any other."""
    if type(value).__module__ == "numpy" and getattr(value, "ndim", 1) == 0:
        if value.dtype.kind in "fM":  # a float32 in its own digits, or a time in ISO 8601
            return "" if value != value else str(value)
        value = value.item()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, datetime.date | datetime.time):
        return "" if value != value else value.isoformat()
    if isinstance(value, numbers.Rational) and value.denominator != 1:
        return repr(float(value))
    if isinstance(value, str | numbers.Number):
        return "" if value != value else str(value)
    return "" if value is None else None
