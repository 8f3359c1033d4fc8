"""Tables as pandas frames. pandas is imported only when one is asked for."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import IO, TYPE_CHECKING, Any

from ._nodes import Nodes

if TYPE_CHECKING:
    import pandas

_ALWAYS = ("node", "status", "exact", "k", "key_k", "community_size", "group_key", "key_members")


def of_edge_text(text: str, nodes: Nodes) -> pandas.DataFrame:
    return of_edges(io.BytesIO(text.encode()), nodes)


def of_edges(csv: IO[bytes], nodes: Nodes) -> pandas.DataFrame:
    """Read a table whose source and target are ids, and whose other cells but weights are integers."""
    import pandas

    # No id, such as NA, is a missing value. Each is translated once.
    types = defaultdict(lambda: "int64", source="object", target="object", weight="float64")
    frame = pandas.read_csv(
        csv, dtype=types, keep_default_na=False, na_values={"weight": [""]}, float_precision="round_trip"
    )
    places, ids = pandas.concat([frame["source"], frame["target"]]).factorize()
    column = _column(list(map(nodes.node_of, ids.tolist())))
    frame["source"] = column.take(places[: len(frame)]).reset_index(drop=True)
    frame["target"] = column.take(places[len(frame) :]).reset_index(drop=True)
    return frame


def of_memberships(csv: IO[bytes], nodes: Nodes) -> pandas.DataFrame:
    """Read the table of clusters."""
    import pandas

    frame = pandas.read_csv(
        csv,
        dtype={"cluster": "int64", "node": "object", "main": "bool", "key_member": "bool"},
        keep_default_na=False,
    )
    frame["node"] = _column(list(map(nodes.node_of, frame["node"].tolist())))
    return frame


def of_rows(rows: Iterable[dict[str, Any]]) -> pandas.DataFrame:
    """Make a frame of answers, with a column for each field that any has."""
    import pandas

    columns: dict[str, list[Any]] = {name: [] for name in _ALWAYS}
    for count, row in enumerate(rows):
        for name in row:
            if name not in columns:
                columns[name] = [None] * count
        for name, column in columns.items():
            column.append(row.get(name))
    return pandas.DataFrame({name: _column(values) for name, values in columns.items()})


def _column(values: Sequence[Any]) -> pandas.Series[Any]:
    """Give values a type of pandas only where that changes none of them."""
    import pandas

    types = set(map(type, values))
    if types in ({int}, {bool}):
        return pandas.Series(values)
    return pandas.Series(values, dtype="Int64" if types == {int, type(None)} else object)
