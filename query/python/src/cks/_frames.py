"""The programs' tables as pandas frames. pandas is imported only when one is asked for."""

from __future__ import annotations

import csv
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any

from ._nodes import Nodes

if TYPE_CHECKING:
    import pandas

_ALWAYS = ("node", "status", "exact", "k", "key_k", "community_size", "group_key", "key_members")
_NODE_TYPES = {"degree": "int64", "mean_support": "float64", "skew": "float64", "bound": "int64"}


def of_edges(table: IO[bytes], nodes: Nodes) -> pandas.DataFrame:
    """Read a table whose source and target are ids, and whose other cells but weights are integers."""
    import pandas

    frame = _read(table, {"source": "object", "target": "object", "weight": "float64"}, optional=["weight"])
    places, ids = pandas.concat([frame["source"], frame["target"]]).factorize()
    column = _nodes(ids.tolist(), nodes)  # each is translated once
    frame["source"] = column.take(places[: len(frame)]).reset_index(drop=True)
    frame["target"] = column.take(places[len(frame) :]).reset_index(drop=True)
    return frame


def of_memberships(table: IO[bytes], nodes: Nodes) -> pandas.DataFrame:
    """Read the table of clusters."""
    frame = _read(table, {"node": "object", "main": "bool", "key_member": "bool"})
    frame["node"] = _nodes(frame["node"].tolist(), nodes)
    return frame


def of_communities(table: IO[bytes], nodes: Nodes) -> pandas.DataFrame:
    """Read the table of communities, with a tuple of nodes for each one's key-members."""
    frame = _read(table, {"parent": "Int64", "key_members": "object", "group_key": "object"}, ["parent"])
    places, lists = frame["key_members"].factorize()  # equal lists share one tuple
    tuples = [tuple(map(nodes.node_of, ids)) for ids in csv.reader(map(str, lists), delimiter=";")]
    frame["key_members"] = _column([tuples[place] for place in places])
    return frame.rename(columns={"id": "community"})


def of_nodes(table: IO[bytes], nodes: Nodes, info: Mapping[str, Any]) -> pandas.DataFrame:
    """Read the table of nodes, whose last columns are the attributes that info describes."""
    frame = _read(table, _NODE_TYPES, others="object")
    attributes = info.get("attributes", [])
    of_attributes = zip(frame.columns[len(frame.columns) - len(attributes) :], attributes, strict=True)
    are_numbers = {"name": False, "trussness": True, "community": True, "coreness": True}
    are_numbers |= {name: attribute["type"] == "number" for name, attribute in of_attributes}
    for name, is_number in are_numbers.items():
        cells = frame[name].tolist()
        frame[name] = _numbers(cells) if is_number else _column([cell or None for cell in cells])
    frame["id"] = _nodes(frame["id"].tolist(), nodes)
    taken = "attribute_node"
    while taken in frame.columns:
        taken = "attribute_" + taken
    frame = frame.rename(columns={"id": "node", "node": taken})
    return frame if info["named"] else frame.drop(columns="name")


def of_join(table: IO[bytes], communities: pandas.DataFrame, model: str, nodes: Nodes) -> pandas.DataFrame:
    """Join the table of nodes to their communities, which gives what of_rows would of all their answers."""
    homes = _read(table, {"id": "object", "community": "float64"}, ["community"], only=["id", "community"])
    places, used = homes["community"].fillna(-1).astype("int64").factorize()
    fields = ["k", "key_k", "community_size", "group_key", "key_members"]
    found = communities.set_index("community").rename(columns={"size": "community_size"})[fields]
    rows = dict(zip(found.index, found.itertuples(index=False, name=None), strict=True))
    common: dict[str, object] = {"exact": True, "method": "exact", "connectivity": "edge"}
    common |= {} if model == "truss" else {"model": model}
    distinct = of_rows(
        {**common, "status": "ok", **dict(zip(fields, rows[community], strict=True))}
        if community != -1
        else {**common, "status": "no_community", "key_members": ()}
        for community in used.tolist()
    )
    frame, ids = distinct.take(places).reset_index(drop=True), homes["id"].tolist()
    frame["node"] = _nodes(ids, nodes)
    if -1 in used:
        alone = zip(ids, homes["community"].isna().tolist(), strict=True)
        frame["note"] = _column([f"{id} has no edges" if is_alone else None for id, is_alone in alone])
    return frame


def of_rows(rows: Iterable[dict[str, Any]]) -> pandas.DataFrame:
    """Make a frame of answers, with a column for each field that any has."""
    import pandas

    columns: dict[str, list[object]] = {name: [] for name in _ALWAYS}
    for count, row in enumerate(rows):
        for name in row:
            if name not in columns:
                columns[name] = [None] * count
        for name, column in columns.items():
            column.append(row.get(name))
    return pandas.DataFrame({name: _column(values) for name, values in columns.items()})


def _read(
    table: IO[bytes],
    types: Mapping[str, str],
    optional: Sequence[str] = (),
    others: str = "int64",
    only: list[str] | None = None,
) -> pandas.DataFrame:
    """Read CSV in which only an empty cell of an optional column is missing, and no id such as NA."""
    import pandas

    return pandas.read_csv(
        table,
        dtype=defaultdict(lambda: others, types),
        usecols=only,
        keep_default_na=False,
        na_values={name: [""] for name in optional},
        float_precision="round_trip",
    )


def _nodes(ids: Sequence[str], nodes: Nodes) -> pandas.Series[Any]:
    return _column(list(map(nodes.node_of, ids)))


def _numbers(cells: Sequence[str]) -> pandas.Series[Any]:
    import pandas

    try:
        return _column([int(cell) if cell else None for cell in cells])
    except ValueError:
        return pandas.Series([float(cell or "nan") for cell in cells])


def _column(values: Sequence[object]) -> pandas.Series[Any]:
    """Give values a type of pandas only where that changes none of them."""
    import pandas

    types = set(map(type, values))
    if types in ({int}, {int, type(None)}):
        try:
            return pandas.Series(values, dtype="int64" if types == {int} else "Int64")
        except (OverflowError, TypeError):
            return pandas.Series(values, dtype=None if types == {int} else object)
    return pandas.Series(values, dtype=bool if types == {bool} else object)
