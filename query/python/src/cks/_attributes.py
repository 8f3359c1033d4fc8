"""Writes what is known of the nodes, as the tables of --nodes and --names."""

import json
from collections.abc import Hashable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._columnar import is_table, table_of
from ._edges import Described
from ._errors import warn
from ._nodes import Nodes
from ._values import is_a, quoted, text_of

_LONGEST = 8192


def described_by(source: Any, keyword: str) -> Described:
    """Return the attributes in a mapping, or in a table by its column id, its index or its first column."""
    if isinstance(source, Mapping):
        return source.items()
    if is_a(source, "pandas", "Series"):
        source = source.to_frame().rename_axis("id")
    if not is_table(source):
        raise TypeError(f"{keyword} takes a path, a table or a mapping, not a {type(source).__name__}")
    table = table_of(source)
    columns = {label: table.column(place) for place, label in enumerate(table.labels[: table.width])}
    if "id" in columns or (isinstance(table.rows, range) and columns):
        ids = columns.pop("id" if "id" in columns else table.labels[0])
    else:
        ids = list(table.rows)
    return ((id, {label: values[row] for label, values in columns.items()}) for row, id in enumerate(ids))


def write(path: Path, described: Described, nodes: Nodes) -> Path | None:
    """Write the plain values as JSON, and return the path if there were any."""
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
    return path if records else None


def write_names(path: Path, described: Iterable[tuple[Hashable, object]], nodes: Nodes) -> Path:
    """Write each node's name as CSV. Of several values, that is the one called name."""
    lines = ["id,name\n"]
    for node, name in described:
        if isinstance(name, Mapping):
            if len(name) != 1 and "name" not in name:
                raise ValueError(
                    f"names needs one column beside the ids, or one called name, not {list(name)}"
                )
            name = name["name"] if "name" in name else next(iter(name.values()))
        lines.append(f"{quoted(nodes.id_of(node))},{quoted(text_of(name) or '')}\n")
    path.write_text("".join(lines), encoding="utf-8", errors="replace")
    return path
