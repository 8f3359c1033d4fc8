"""Reads a graph from a table: edges in two of its columns, lists of neighbours, or a matrix."""

import csv
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace

from . import _matrices, _rows
from ._columnar import Table, table_of
from ._edges import Edges, Reading
from ._errors import warn
from ._values import is_missing


def of_table(graph: object, reading: Reading) -> Edges:
    table = table_of(graph)
    found = reading.format or (_layout(table, reading) if reading.columns is None else "edgelist")
    if found in ("matrix", "columns") and reading.columns is not None:
        raise TypeError(f'columns cannot go with format="{found}"')
    if found == "matrix":
        return _matrices.of_dense(_cells(table), _labels(table, reading), reading)
    if found == "columns":
        return _rows.of_items(_cells(table), reading)
    ends = _guessed_ends(table) if reading.columns is None else _named_ends(table, reading.columns)
    sources, targets = map(table.column, ends)
    if {_kind(sources), _kind(targets)} == {int, float} and reading.project is None:
        sources, targets = _rows.whole(sources), _rows.whole(targets)
    edges = Edges(sources, targets, table, (table.labels[ends[0]], table.labels[ends[1]]))
    return of_lists(edges) if found == "adjlist" else edges


def of_lists(edges: Edges) -> Edges:
    """Make an edge for each neighbour, where each target is a list of them."""
    rows: list[int] = []
    targets: list[Hashable] = []
    for row, neighbors in enumerate(edges.targets):
        if isinstance(neighbors, Iterable) and not isinstance(neighbors, str | bytes):
            targets += neighbors.tolist() if hasattr(neighbors, "tolist") else neighbors
            rows += [row] * (len(targets) - len(rows))
        elif not is_missing(neighbors):
            raise ValueError(f"the neighbours of {edges.sources[row]!r} are {neighbors!r}, not a list")
    return replace(edges.take(rows), targets=targets, declared=(edges.sources, ()))


def _kind(values: Sequence[object]) -> type | None:
    return next((type(value) for value in values if value is not None), None)


def _cells(table: Table) -> list[Sequence[object]]:
    return [list(row) for row in zip(*map(table.column, range(table.width)), strict=True)]


def _is_square(table: Table) -> bool:
    """Report whether the rows and columns have the same labels, though a file made text of some."""
    columns = table.labels[: table.width]
    return 0 < len(table.rows) == len(columns) and set(map(str, table.rows)) == set(map(str, columns))


def _layout(table: Table, reading: Reading) -> str:
    if not _is_square(table):
        return "edgelist"
    if table.width <= _rows.WIDEST and set(table.rows) == set(range(table.width)):  # any frame's labels
        return _rows.layout(_cells(table), table.width, reading)
    return "matrix"


def _labels(table: Table, reading: Reading) -> _matrices.Labels:
    rows, columns = list(table.rows), table.labels[: table.width]
    if reading.project is not None:
        return rows, columns
    if _is_square(table):
        if set(rows) != set(columns):
            columns = list(map({str(row): row for row in rows}.__getitem__, map(str, columns)))
    elif isinstance(table.rows, range):
        _matrices.numbered(len(rows), len(columns), reading)
        if not all(isinstance(label, str) for label in columns):
            raise ValueError("the matrix's rows and columns have different labels: set or name its index")
        rows = list(columns)
    return rows, columns


def _named_ends(table: Table, columns: Sequence[Hashable]) -> tuple[int, int]:
    names = next(csv.reader([columns])) if isinstance(columns, str) else list(columns)
    places = list(map(table.find, names))
    if len(places) != 2 or places[0] == places[1]:
        raise ValueError(_ask(table))
    return places[0], places[1]


def _guessed_ends(table: Table) -> tuple[int, int]:
    source, target, weight = map(table.usual, ("source", "target", "weight"))
    others = [place for place in range(len(table.labels)) if place != weight]
    if len(others) == 2:
        return others[0], others[1]
    if source is not None and target is not None:
        return source, target
    if table.width == 2 and weight is None:  # a released program may count on this reading
        warn(f"the two columns were read as the nodes, and the index was not; {_ask(table)}")
        return 0, 1
    raise ValueError(f'{_ask(table)}. If it is a matrix, give format="matrix"')


def _ask(table: Table) -> str:
    labels = ", ".join(map(repr, table.labels[:20])) + (", ..." if len(table.labels) > 20 else "")
    return f"name the two columns of nodes with columns=(A, B); the table has [{labels}]"
