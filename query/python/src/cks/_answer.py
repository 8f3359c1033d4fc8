"""An answer of cks-search, in the caller's nodes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Literal

from . import _frames
from ._errors import Error
from ._nodes import Nodes

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class Level:
    """One rung of the ladder of a query's communities."""

    k: int
    community_size: int
    key_k: int


@dataclass(frozen=True)
class Class:
    """One class of a community under triangle connectivity."""

    size: int
    key_k: int
    key_members: list[Any]
    members: list[Any] | None = None


@dataclass(frozen=True)
class Explanation:
    """How the key-members are tied to each other and to the query."""

    ties: list[int]
    edges: int
    density: float
    diameter: int
    groups: list[list[Any]]
    paths: list[list[Any]]
    diameter_at_least: bool = False


@dataclass(repr=False)
class Answer:
    """The fields of cks-search --json. One that was not asked for, or is not known, is None.

    An answer is true if its status is "ok".
    """

    query: list[Any]
    status: Literal["ok", "no_community", "unknown_node"]
    method: str
    exact: bool
    connectivity: str
    key_members: list[Any] = field(default_factory=list)
    k: int | None = None
    highest_k: int | None = None
    key_k: int | None = None
    community_size: int | None = None
    group_key: str | None = None
    scores: list[float] | None = None
    key_member_count: int | None = None
    scope: str | None = None
    scope_size: int | None = None
    within_size: int | None = None
    within_unknown: int | None = None
    levels: list[Level] | None = None
    classes: list[Class] | None = None
    community: list[Any] | None = None
    scope_members: list[Any] | None = None
    explanation: Explanation | None = None
    names: dict[Any, str] | None = None
    unknown: list[dict[str, Any]] | None = None
    fallback_reason: str | None = None
    as_of_build: bool | None = None
    note: str | None = None

    # Asks the index for this answer in another output. It is not pickled.
    _source: tuple[Callable[[str], str], Nodes] | None = field(default=None, init=False, compare=False)

    def __bool__(self) -> bool:
        return self.status == "ok"

    def __repr__(self) -> str:
        known = (f"{name}={value!r}" for name in FIELDS if (value := getattr(self, name)) is not None)
        return f"Answer({', '.join(known)})"

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in FIELDS}

    def render(self, output: Literal["svg", "graphml", "text"]) -> str:
        """Return the answer as cks-search prints it. The index must be open."""
        return self._open_source()[0](output)

    def edges(self) -> pandas.DataFrame:
        """Return all the community's edges, with their trussness. The index must be open."""
        ask, nodes = self._open_source()
        return _frames.of_edge_text(ask("edges"), nodes)

    def _open_source(self) -> tuple[Callable[[str], str], Nodes]:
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
    node = nodes.node_of

    def listed(ids: list[str] | None) -> list[Any]:
        return list(map(node, ids or ()))

    values = {name: value for name, value in record.items() if name in FIELDS}
    values["query"] = query if query and "unknown" in values else listed(values.get("query"))
    for name in ("key_members", "community", "scope_members"):
        if name in values:
            values[name] = listed(values[name])
    if "names" in values:
        values["names"] = {node(id): name for id, name in values["names"].items()}
    if "levels" in values:
        values["levels"] = [Level(x["k"], x["community_size"], x["key_k"]) for x in values["levels"]]
    if "classes" in values:
        values["classes"] = [
            Class(x["size"], x["key_k"], listed(x["key_members"]), listed(x.get("members")) or None)
            for x in values["classes"]
        ]
    if x := values.get("explanation"):
        groups, paths = ([listed(ids) for ids in x[name] or ()] for name in ("groups", "paths"))
        at_least = x.get("diameter_at_least", False)
        values["explanation"] = Explanation(
            x["ties"] or [], x["edges"], x["density"], x["diameter"], groups, paths, at_least
        )
    return Answer(**values)
