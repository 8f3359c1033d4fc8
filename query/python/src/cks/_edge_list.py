"""Writes edges as the CSV that cks-index reads, with their weights and the columns that keep tests."""

import math
import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from typing import Any

from ._edges import Edges, Reading
from ._errors import warn
from ._nodes import ObjectNodes
from ._values import quoted, text_of

# With these, the reader guesses nothing.
_EXACTLY = {
    "format": "edgelist",
    "header": "yes",
    "columns": "1,2",
    "separator": "comma",
    "encoding": "utf-8",
}

# No id is padded, so no row can be taken for a repeat of a header that starts with these.
_ENDS = (" from", " to")

_LARGEST = 1e290
_ROWS_AT_ONCE = 8192


class EdgeList:
    """A graph's nodes, its lines, and the options under which cks-index reads them."""

    def __init__(self, edges: Edges, reading: Reading, keep: Iterable[str] = ()) -> None:
        self._edges, self._side = edges, _projected_side(edges, reading.project)
        self.nodes = ObjectNodes(edges.nodes(self._side))
        self._columns: dict[str, list[str]] = {}
        self.options: dict[str, object] = {
            **_EXACTLY,
            "project": None if self._side is None else self._side + 1,
            "weight": self._add_weights(reading),
            "keep": list(map(self._add_tested, keep)),
        }

    def _add_weights(self, reading: Reading) -> str | None:
        """Add any column of weights, and return the value for --weight."""
        table = self._edges.table
        if reading.ignores_weights:
            return "none"
        place = table.usual("weight") if reading.weight is None else table.find(reading.weight)
        if place is None and reading.needs_weights:
            raise ValueError(
                f'the edges have no weights: give repeats="count", or weight= one of {list(table.labels)}'
            )
        cells = None if place is None else _weights(table.column(place), reading)
        if place is None or cells is None:
            return "none"  # or a column that keep tests might be taken for the weights
        name = _header(table.labels[place])
        self._columns[name] = cells
        return name if reading.needs_weights else None

    def _add_tested(self, condition: str) -> str:
        """Add the column that a condition tests, and return the condition under its header."""
        name = re.split("!?=|<|>", condition)[0]
        if name == condition:  # cks-index says what is wrong with it
            return condition
        place = self._edges.table.find(name.strip())
        header = _header(self._edges.table.labels[place])
        if header not in self._columns:
            self._columns[header] = [
                quoted(text_of(value) or "") for value in self._edges.table.column(place)
            ]
        return header + condition.removeprefix(name)

    def lines(self) -> Iterator[bytes]:
        ends = self._edges.sources, self._edges.targets
        own = _cells(self.nodes)
        cells = [own if self._side in (None, side) else _cells(ObjectNodes(ends[side])) for side in (0, 1)]
        columns = [map(cells[side].__getitem__, ends[side]) for side in (0, 1)]
        rows = chain(zip(*columns, *self._columns.values(), strict=True), self._lone_rows(own))
        lines = map(",".join, chain([map(quoted, (*_ENDS, *self._columns))], rows))
        while batch := list(islice(lines, _ROWS_AT_ONCE)):
            yield ("\n".join(batch) + "\n").encode()

    def _lone_rows(self, cells: dict[Hashable, str]) -> Iterator[Sequence[str]]:
        """Keep each node that is on no edge: by a loop, or under project by a thing that no other shares."""
        edges, side = self._edges, self._side
        if not any(edges.declared):
            return
        linked = edges.linked if side is None else set((edges.sources, edges.targets)[side])
        for number, cell in enumerate(cell for node, cell in cells.items() if node not in linked):
            row = [cell, cell, *repeat("", len(self._columns))]
            if side is not None:
                row[1 - side] = f'" {number}"'
            yield row


def _projected_side(edges: Edges, project: Hashable | None) -> int | None:
    if project is None:
        return None
    label = edges.table.labels[edges.table.find(project)] if edges.table.numbered else project
    for side, end in enumerate(edges.ends):
        if str(label) == str(end):
            return side
    raise ValueError(f"project is {project!r}, and must be {edges.ends[0]!r} or {edges.ends[1]!r}")


def _cells(nodes: ObjectNodes) -> dict[Hashable, str]:
    return {node: id if id.isdecimal() else quoted(id) for node, id in nodes.ids.items()}


def _header(label: Hashable) -> str:
    """Return a column's name, which a flag must not take for a number or a condition."""
    text = re.sub("[!=<>]", "_", str(label).strip())
    return f"column {text}" if text.isdecimal() or text in ("", "from", "to", "none") else text


def _weights(values: Iterable[Any], reading: Reading) -> list[str] | None:
    """Return the cells of weights, or None if they are invalid and nobody has asked for them."""
    cells = []
    for value in values:
        text = text_of(value)
        try:
            number = 0.0 if text == "" else float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.inf
        if abs(number) <= _LARGEST:
            cells.append(repr(number) if text is None or (text and isinstance(value, str)) else text)
        elif number != number:
            cells.append("")
        elif not reading.needs_weights:
            warn(f"the weight {value!r} is not a finite number, so no weights were stored")
            return None
        elif reading.skip_bad_lines:
            cells.append("invalid")
        else:
            raise ValueError(f"the weight {value!r} is not a finite number")
    return cells
