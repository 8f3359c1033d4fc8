"""Reads rows with no labels, from lists or an array. Their shape says what they are."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _matrices
from ._columnar import Table, of_columns
from ._edges import Edges, Reading
from ._errors import warn
from ._values import is_a, is_missing, is_number

# These unpack like an edge when they have two items.
_NO_EDGES = (str, bytes, Mapping)

# No edge has more items than a multigraph's: two nodes, a key and data.
WIDEST = 4

_READINGS = {
    "edgelist": "each row is an edge",
    "columns": "the first row has the sources and the second the targets",
    "matrix": "each cell that is not 0 is an edge",
}


def of_list(rows: Sequence[Any], reading: Reading) -> Edges:
    match reading.format or layout(rows[:WIDEST], len(rows), reading):
        case "matrix":
            labels = _matrices.numbered(len(rows), len(rows[0]) if rows else 0, reading)
            return _matrices.of_dense(rows, labels, reading)
        case "columns":
            return of_items(list(map(_plain, rows)), reading)
        case _:
            return of_items(items(rows), reading)


def of_array(graph: object, reading: Reading) -> Edges:
    import numpy

    # A mask is kept, and a masked cell becomes None. The rows of a numpy.matrix become flat.
    array: Any = graph if is_a(graph, "numpy.ma", "MaskedArray") else numpy.asarray(graph)
    found = reading.format or layout(array[:WIDEST].tolist(), len(array), reading)
    if found == "matrix":
        labels = _matrices.numbered(len(array), array.shape[1], reading)
        return _matrices.of_dense((row.tolist() for row in array), labels, reading)
    columns = (array if found == "columns" else array.T).tolist()
    if array.dtype.kind == "f" and len(columns) == 3:  # the weights have made floats of the nodes
        for node in (*columns[0], *columns[1]):
            if not is_missing(node) and not node.is_integer():
                raise ValueError(f"{node} is no node: an array of floats has two nodes and then a weight")
        columns[:2] = map(whole, columns[:2])
    return of_items(columns, reading)


def layout(head: Sequence[Any], height: int, reading: Reading) -> str:
    """Return the format of some rows, from the first few and their number. Raise if two fit."""
    listed = all(isinstance(row, list | tuple | range) or getattr(row, "ndim", 0) == 1 for row in head)
    if not listed or len({len(row) for row in head}) != 1:
        return "edgelist"
    width, tuples = len(head[0]), isinstance(head[0], tuple)  # which are how people write edges
    head = list(map(_plain, head))
    cells = [cell for row in head for cell in row]
    numeric = all(cell is None or is_number(cell) for cell in cells)
    square = numeric and height == width
    if square and (width > WIDEST or all(isinstance(cell, bool) for cell in cells)):
        return "matrix"
    if width == 2:
        if height == 2 and not tuples:  # a released program may count on this reading
            warn(f"2 rows of 2 were read as two edges; {_choice(_READINGS)}")
        return "edgelist"
    binary = numeric and set(cells) <= {0, 1}
    like_adjacency = square and (binary or _is_symmetric_or_loopless(head))
    if like_adjacency and width == WIDEST:
        return "matrix"
    two_mode = numeric and (binary or reading.project is not None)
    fitting = {
        "edgelist": width == 3,
        "columns": height == 2 and all(len(set(map(type, row))) == 1 for row in head),
        "matrix": like_adjacency or (not tuples and (square or two_mode)),
    }
    formats = [name for name, fits in fitting.items() if fits]
    if len(formats) > 1:
        raise ValueError(f"{height} rows of {width} can be read in several ways: {_choice(formats)}")
    return "columns" if formats == ["columns"] else "edgelist"  # which refuses rows that are too wide


def _choice(formats: Iterable[str]) -> str:
    return "give " + ", or ".join(f'format="{name}" if {_READINGS[name]}' for name in formats)


def _is_symmetric_or_loopless(rows: Sequence[Sequence[object]]) -> bool:
    symmetric = list(map(tuple, rows)) == list(zip(*rows, strict=True))
    return symmetric or all(is_missing(row[i]) or row[i] == 0 for i, row in enumerate(rows))


def _plain(row: Any) -> Sequence[Any]:
    return list(row.tolist() if hasattr(row, "tolist") else row)


def items(rows: Sequence[Any]) -> list[Sequence[Any]]:
    """Turn edges into columns: the sources, the targets, and any further items."""
    if not set(map(type, rows)) <= {tuple, list}:
        for place, row in enumerate(rows):
            if isinstance(row, _NO_EDGES) or not isinstance(row, Iterable):
                raise ValueError(f"item {place} is {row!r}, not a pair of nodes")
        # numpy's items are nodes as they are, but a tensor's would be told apart by identity.
        rows = [tuple(row if is_a(row, "numpy", "ndarray") else _plain(row)) for row in rows]
    width = len(rows[0]) if rows else 2
    if len(set(map(len, rows))) > 1:
        place = next(place for place, row in enumerate(rows) if len(row) != width)
        raise ValueError(f"item {place} is {rows[place]!r}, but item 0 has {width} parts")
    return [[row[i] for row in rows] for i in range(width)]


def of_items(columns: Sequence[Sequence[Any]], reading: Reading) -> Edges:
    """Read sources and targets, and then nothing, weights, dictionaries, or keys and dictionaries."""
    if len(set(map(len, columns))) > 1:
        raise ValueError(f"the rows of sources and targets differ in length: {list(map(len, columns))}")
    described = 2 < len(columns) <= WIDEST and all(isinstance(item, Mapping) for item in columns[-1])
    if described:
        return Edges(columns[0], columns[1], of_dictionaries(columns[-1]))
    if len(columns) not in (2, 3):
        raise ValueError(
            f"an edge is two nodes and perhaps a weight or a dictionary, not {len(columns)} items; "
            + _choice(["matrix", "columns"])
        )
    if len(columns) == 2:
        return Edges(columns[0], columns[1])
    if reading.weight is None and not reading.ignores_weights and _may_be_keys(*columns):
        raise ValueError(
            "the edges' third items may be a multigraph's keys: "
            'give weight="none" if they are, or weight="weight" if they are weights'
        )
    return Edges(columns[0], columns[1], of_columns({"weight": columns[2]}))


def of_dictionaries(data: Sequence[Mapping[Hashable, object]]) -> Table:
    labels = list({label: None for item in filter(None, data) for label in item})
    return Table(labels, lambda place: [item.get(labels[place]) for item in data])


def _may_be_keys(sources: Sequence[Hashable], targets: Sequence[Hashable], third: Sequence[object]) -> bool:
    """Report whether the third items count each pair's edges from 0, as networkx does for most."""
    if set(map(type, third)) != {int} or 0 not in third:
        return False
    return 2 * third.count(0) > len(set(map(frozenset, zip(sources, targets, strict=True))))


def is_exact(node: float) -> bool:
    """Report whether a float is an integer that no other would be rounded to."""
    return node.is_integer() and abs(node) < 2**53


def whole(nodes: Sequence[Any]) -> list[Any]:
    """Turn the floats that stand for integer ids back into integers."""
    return [int(node) if isinstance(node, float) and is_exact(node) else node for node in nodes]
