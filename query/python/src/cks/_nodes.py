"""Translates between the caller's node objects and an index's ids, which are text."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol

from ._errors import Error


class Nodes(Protocol):
    def id_of(self, node: Hashable) -> str:
        """Return a node's id, or for an unknown node some text that is no id."""

    def node_of(self, id: str) -> Any:
        """Return the node that has an id."""


class TextNodes:
    """The nodes of an index that was built from a file: its ids, converted by a function."""

    def __init__(self, node_type: Callable[[str], Hashable]) -> None:
        self._node_type = node_type

    def id_of(self, node: Hashable) -> str:
        return str(node)

    def node_of(self, id: str) -> Any:
        return self._node_type(id)


class ObjectNodes:
    """Any hashable objects.

    An id is the node's str, so that the index makes sense without Python. Text that a
    reader might trim or split is spelled as a literal, and a repeat gains " #2".
    """

    def __init__(self, nodes: Iterable[Hashable]) -> None:
        self.complete = True  # if not, as with added edges, other ids stay text
        self.twins: list[tuple[Hashable, Hashable]] = []  # such as 7 and "7"
        self.ids: dict[Hashable, str] = {}
        self._nodes: dict[str, Hashable] = {}
        repeats: dict[str, int] = {}
        for node in nodes:
            if node not in self.ids:
                id = text = _plain(node)
                if id in self._nodes and isinstance(node, str) != isinstance(self._nodes[id], str):
                    self.twins.append((self._nodes[id], node))
                while id in self._nodes:
                    repeats[text] = repeats.get(text, 1) + 1
                    id = f"{text} #{repeats[text]}"
                self.ids[node], self._nodes[id] = id, node

    def id_of(self, node: Hashable) -> str:
        id = self.ids.get(node)
        if id is None:
            id = _plain(node)
            while id in self._nodes:  # "16" must not find 16
                id += f" ({type(node).__name__})"
        return id

    def node_of(self, id: str) -> Any:
        try:
            return self._nodes[id]
        except KeyError:
            if self.complete:
                raise Error(f"the index has a node {id!r} that the graph lacks") from None
            return id


def _plain(node: Hashable) -> str:
    # A set's str changes from run to run, with the hashes of its items.
    text = "{" + ", ".join(sorted(map(repr, node))) + "}" if isinstance(node, frozenset) else str(node)
    return text if text and text.isprintable() and text == text.strip() else repr(text)


def fits_a_line(id: str) -> bool:
    """Report whether a line of --queries or --within can hold an id."""
    return bool(id) and id == id.strip(" \ufeff") and not any(c in id for c in "\t\r\n\0")
