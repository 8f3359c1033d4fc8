"""Reads a matrix, in which a cell that is neither 0 nor missing is an edge."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import compress, repeat
from typing import Any

from ._columnar import of_columns
from ._edges import Edges, Reading
from ._values import is_number

Labels = tuple[Sequence[Hashable], Sequence[Hashable]]  # of the rows, and of the columns


def of_dense(rows: Iterable[Sequence[object]], labels: Labels, reading: Reading) -> Edges:
    sources: list[Hashable] = []
    targets: list[Hashable] = []
    values: list[object] = []
    for node, row in zip(labels[0], rows, strict=True):
        if len(row) != len(labels[1]):
            raise ValueError(f"the matrix's row {node!r} has {len(row)} cells, not {len(labels[1])}")
        targets += compress(labels[1], row)
        values += filter(None, row)
        sources += repeat(node, len(targets) - len(sources))
    return of_cells(Edges(sources, targets, declared=labels), values, reading)


def of_sparse(matrix: Any, reading: Reading) -> Edges:
    """Read a matrix of scipy, in which entries for one cell add up."""
    if matrix.ndim != 2:
        raise ValueError(f"a matrix has 2 dimensions, not {matrix.ndim}")
    # Blocks and diagonals are padded with zeros, which nobody meant as entries.
    cells = matrix.tocoo(copy=True)
    if matrix.format in ("bsr", "dia"):
        cells.eliminate_zeros()
    if reading.format != "edgelist":
        cells = cells.tocsr().tocoo()
    labels = numbered(matrix.shape[0], matrix.shape[1], reading)
    return of_entries(
        Edges(cells.row.tolist(), cells.col.tolist(), declared=labels), cells.data.tolist(), reading
    )


def of_series(series: Any, reading: Reading) -> Edges:
    """Read numbers under a two-level index, as groupby and stack make them."""
    sources, targets = (series.index.get_level_values(level).tolist() for level in (0, 1))
    first, second = (i + 1 if name is None else name for i, name in enumerate(series.index.names))
    values = series.astype(object).where(series.notna(), None).tolist()
    declared = (sources, targets) if reading.format == "matrix" else ((), ())
    return of_entries(
        Edges(sources, targets, ends=(first, second), declared=declared), values, reading, series.name
    )


def of_entries(edges: Edges, values: Sequence[object], reading: Reading, name: Hashable = None) -> Edges:
    """Read listed entries, where one that is 0 may be an edge of no weight, or no edge."""
    if reading.format is None and not all(values):
        for u, v, value in zip(edges.sources, edges.targets, values, strict=True):
            if not value and (u != v or reading.project is not None):
                raise ValueError(
                    f'the entry for {u!r} and {v!r} is {value!r}: give format="matrix" if that is no edge, '
                    'or format="edgelist" if every entry is one'
                )
    if reading.format == "edgelist":
        return _weighted(edges, values, name)
    return of_cells(edges, values, reading, name)


def of_cells(edges: Edges, values: Sequence[Any], reading: Reading, name: Hashable = None) -> Edges:
    """Keep the cells that are edges. Their values are weights, unless all are 1."""
    kinds = {type(value): value for value in values}
    for value in kinds.values():
        if not (value is None or is_number(value)):
            raise ValueError(f"the matrix has the cell {value!r}, which is no number")
    if math.inf in values:
        raise ValueError("the matrix has an infinite cell: make it 0 if it is no edge")
    kept = [place for place, value in enumerate(values) if value and value == value]
    if reading.repeats in ("sum", "count") and reading.project is None:
        kept = _once(edges, values, kept)
    if len(kept) < len(values):
        edges, values = edges.take(kept), [values[place] for place in kept]
    if not reading.needs_weights and all(value == 1 for value in values):
        return edges
    return _weighted(edges, values, name)


def _once(edges: Edges, values: Sequence[object], kept: list[int]) -> list[int]:
    """Keep half of a symmetric matrix, whose two cells for a pair are one edge."""
    places = {(edges.sources[place], edges.targets[place]): place for place in kept}
    mirrors = {place: places.get((v, u)) for (u, v), place in places.items()}
    if len(places) < len(kept) or any(m is None or values[m] != values[p] for p, m in mirrors.items()):
        return kept
    return [place for place, mirror in mirrors.items() if mirror is not None and place <= mirror]


def _weighted(edges: Edges, values: Sequence[object], name: Hashable) -> Edges:
    columns: dict[Hashable, Sequence[object]] = {"weight": values}
    return replace(edges, table=of_columns(columns if name is None else columns | {name: values}))


def numbered(height: int, width: int, reading: Reading) -> Labels:
    """Return the nodes of a matrix that has no labels."""
    if height != width and reading.project is None:
        raise ValueError(
            f"a matrix of {height} rows and {width} columns has two kinds of node: "
            "give project=1 to join its rows, or project=2 to join its columns"
        )
    return range(height), range(width)
