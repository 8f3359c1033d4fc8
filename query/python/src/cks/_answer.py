"""An answer of cks-search, in the caller's nodes."""

from __future__ import annotations

import io
import json
from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from typing import TYPE_CHECKING, Any, Literal

from . import _frames, _networkx
from ._errors import Error
from ._nodes import Nodes
from ._tables import CLASSES, IDS, Fields

if TYPE_CHECKING:
    import networkx
    import pandas


@dataclass(repr=False)
class Answer(Fields):
    """The fields of cks-search --json. One that was not asked for, or is not known, is None.

    An answer is true if its status is "ok".
    """

    key_members: list[Any] = field(default_factory=list)

    # Asks the index for this answer in another output. It is not pickled.
    _source: tuple[Callable[..., str], Nodes] | None = field(default=None, init=False, compare=False)

    def __bool__(self) -> bool:
        return self.status == "ok"

    def __repr__(self) -> str:
        known = (f"{name}={value!r}" for name in FIELDS if (value := getattr(self, name)) is not None)
        return f"Answer({', '.join(known)})"

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in FIELDS}

    def render(
        self, output: Literal["svg", "graphml", "text"], sample: int | None = None, color: str | None = None
    ) -> str:
        """Return the answer as cks-search prints it, with those flags. The index must be open."""
        return self._open_source()[0](output, sample=sample, color=color)

    def edges(self) -> pandas.DataFrame:
        """Return all the community's edges, with their levels. The index must be open."""
        ask, nodes = self._open_source()
        return _frames.of_edges(io.BytesIO(ask("edges").encode()), nodes)

    def to_networkx(self) -> networkx.Graph:
        """Return the community as a graph. The index must be open.

        Its edges have their level and any weight, and its nodes key_member and any name and attributes.
        """
        ask, nodes = self._open_source()
        edges = ask("edges")
        listed = parse(json.loads(ask("json", community=True, attributes=True, n=None)), nodes)
        return _networkx.of_community(listed, edges, nodes)

    def _open_source(self) -> tuple[Callable[..., str], Nodes]:
        if self._source is None:
            raise Error("a copy of an answer has no index to ask")
        return self._source

    def _repr_svg_(self) -> str | None:
        """Give a notebook the picture. With None it shows the repr."""
        try:
            return self.render("svg") if self else None
        except Error:
            return None


FIELDS = dict.fromkeys(f.name for f in fields(Answer) if f.init)


def parse(record: dict[str, Any], nodes: Nodes, query: list[Any] | None = None) -> Answer:
    """Make an answer from decoded JSON. query stands in for ids that the index may not know."""
    if query and "unknown" in record:
        return replace(parse(record | {"query": []}, nodes), query=query)
    return Answer(**_members(Answer, record, "", nodes))


def _members(kind: type, record: dict[str, Any], prefix: str, nodes: Nodes) -> dict[str, Any]:
    """Convert the members of an object, but for any that a later program has added."""
    known = vars(kind)["__dataclass_fields__"]
    return {name: _convert(value, prefix + name, nodes) for name, value in record.items() if name in known}


def _convert(value: Any, path: str, nodes: Nodes) -> Any:
    if value is None:  # an empty list
        return []
    if path not in IDS and path not in CLASSES:
        return value
    if isinstance(value, list):
        if value and isinstance(value[0], str):
            return list(map(nodes.node_of, value))
        return [_convert(item, path, nodes) for item in value]
    if path in CLASSES:
        return CLASSES[path](**_members(CLASSES[path], value, path + ".", nodes))
    return {nodes.node_of(id): text for id, text in value.items()}
