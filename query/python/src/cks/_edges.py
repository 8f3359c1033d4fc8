"""The one shape that every graph in memory is read into."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

from ._columnar import Table

# Each node, with its attributes by name.
Described = Iterable[tuple[Hashable, Mapping[Any, object]]]


@dataclass(frozen=True)
class Reading:
    """The keywords that say how to read a graph."""

    format: str | None = None
    columns: Sequence[Hashable] | None = None
    project: Hashable | None = None
    weight: Hashable | None = None
    repeats: str | None = None
    min_weight: float | None = None
    skip_bad_lines: bool | None = None

    @property
    def ignores_weights(self) -> bool:
        return self.weight == "none" or (self.weight is None and self.repeats == "count")

    @property
    def needs_weights(self) -> bool:
        asked = (self.weight, self.repeats, self.min_weight)
        return not self.ignores_weights and any(value is not None for value in asked)


@dataclass(frozen=True)
class Edges:
    """Rows of two nodes, and a table with what else is known of each row."""

    sources: Sequence[Hashable]
    targets: Sequence[Hashable]
    table: Table = field(default_factory=Table)
    ends: tuple[Hashable, Hashable] = (1, 2)  # what project and messages call the two
    declared: tuple[Iterable[Hashable], Iterable[Hashable]] = ((), ())  # each end's nodes, edges or not
    attributes: Described = ()

    @cached_property
    def linked(self) -> set[Hashable]:
        """The nodes that are on an edge."""
        return {*self.sources, *self.targets}

    def nodes(self, side: int | None = None) -> dict[Hashable, None]:
        """Return the nodes of one end, or of both, in the order in which they first appear."""
        if side is not None:
            return dict.fromkeys(chain(self.declared[side], (self.sources, self.targets)[side]))
        nodes = dict.fromkeys(chain(*self.declared))
        if not self.linked <= nodes.keys():
            nodes |= dict.fromkeys(chain.from_iterable(zip(self.sources, self.targets, strict=True)))
        return nodes

    def take(self, rows: Sequence[int]) -> Self:
        """Return the edges at some places, which may repeat."""

        def taken(values: Sequence[Any]) -> list[Any]:
            return [values[row] for row in rows]

        table = replace(self.table, column=lambda place: taken(self.table.column(place)), rows=())
        return replace(self, sources=taken(self.sources), targets=taken(self.targets), table=table)
