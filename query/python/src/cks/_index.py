"""An open index."""

from __future__ import annotations

import json
import os
import tempfile
import weakref
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, Unpack

from . import _answer, _frames, _options
from ._answer import Answer
from ._child import Child
from ._errors import Error, UnknownNodeError, message, warn
from ._nodes import Nodes, fits_a_line
from ._options import ExportOptions, StrPath
from ._programs import Process, run
from ._scratch import Scratch
from ._tables import EXTRAS, SearchOptions

if TYPE_CHECKING:
    import pandas

# Queries in one request: enough to keep all cores busy, and few enough for a small reply.
_BATCH = 1000

# Under these settings, a node's answer is one community that the index stores.
_STORED = {
    "model": ("truss", "core"),
    "connectivity": ("edge",),
    "scope": ("graph",),
    "method": ("auto", "exact"),
}


class Index:
    """An index and the process that answers from it. Get one from build or open.

    Threads may share it, and take turns. A forked process starts a child of its own.
    """

    def __init__(
        self, path: Path, nodes: Nodes, *, added: StrPath | None = None, scratch: Scratch | None = None
    ) -> None:
        self.path = path
        self._nodes = nodes
        self._added = bool(added)
        self._source = _options.flags({"index": path, "added": added and os.path.abspath(added)})
        self._child = Child(self._source)
        self._finalize = weakref.finalize(self, _release, self._child, scratch)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<cks.Index of {self.info['nodes']} nodes and {self.info['edges']} edges>"

    def close(self) -> None:
        """End the child process, and remove the file if it was temporary."""
        self._finalize()

    @property
    def info(self) -> Mapping[str, Any]:
        """The fields of cks-index info --json."""
        return self._child.info

    def search(self, *nodes: Hashable, **options: Unpack[SearchOptions]) -> Answer:
        """Answer for one node, for several as a group, or with none for a chosen cluster.

        An unknown node raises UnknownNodeError.
        """
        if not nodes and options.get("cluster") is None:
            raise TypeError("search needs a node or a cluster")
        answer = self._search(list(nodes), _checked(options))
        if answer.status == "unknown_node":
            notes = self._child.ask(["--quiet=false", "--json", "--", *map(self._nodes.id_of, nodes)]).notes
            raise UnknownNodeError(message(notes).splitlines()[-1])
        return answer

    def search_many(
        self, queries: Iterable[Hashable | list[Any] | set[Any]], **options: Unpack[SearchOptions]
    ) -> list[Answer]:
        """Answer each query, a node or a list of nodes, on all cores. An unknown node is a status."""
        if isinstance(queries, str):
            raise TypeError("search_many takes a list of queries, not one string")
        settings = _checked(options)
        groups = [list(query) if isinstance(query, list | set) else [query] for query in queries]
        if not all(groups):
            raise ValueError(f"query {groups.index([])} has no node")
        answers: list[Answer] = []
        for start in range(0, len(groups), _BATCH):
            batch = groups[start : start + _BATCH]
            ids = [list(map(self._nodes.id_of, group)) for group in batch]
            if all(fits_a_line(id) for group in ids for id in group):
                lines = "".join("\t".join(group) + "\t\n" for group in ids)  # with a tab, nothing else splits
                records = _records(self._ask(settings, ["--json", "--queries=-"], lines))
                answers += [self._parse(r, group, settings) for r, group in zip(records, batch, strict=True)]
            else:
                answers += [self._search(group, settings) for group in batch]
        return answers

    def top(self, count: int = 10, skip: int = 0, **options: Unpack[SearchOptions]) -> list[Answer]:
        """Return the densest peaks of the graph, or with scope="cluster" its largest clusters."""
        settings = _checked(options)
        records = _records(self._ask(settings, ["--json", f"--top={count}", f"--skip={skip}"]))
        if settings.get("scope") == "cluster":
            return [self._parse(r, [], settings | {"cluster": r["cluster"]}) for r in records]
        peaks = [_answer.parse(r, self._nodes) for r in records]
        for peak in peaks:
            # Under edge connectivity, any one of its nodes has the peak as its community.
            query = peak.key_members[:1] if peak.connectivity == "edge" else peak.key_members[:]
            peak._source = partial(self._render, query, settings | {"k": peak.key_k, "n": None}), self._nodes
        return peaks

    def nodes(self, **options: Unpack[ExportOptions]) -> pandas.DataFrame:
        """Return each node's degree, trussness, coreness, community and so on, and any attributes."""
        with self._export("nodes", options) as process:
            return _frames.of_nodes(process.stdout, self._nodes, self.info)

    def communities(self, **options: Unpack[ExportOptions]) -> pandas.DataFrame:
        """Return community, parent, k, key_k, size, key_members and group_key of each community."""
        with self._export("communities", options) as process:
            return _frames.of_communities(process.stdout, self._nodes)

    def clusters(self, **options: Unpack[ExportOptions]) -> pandas.DataFrame:
        """Return cluster, node, main and key_member for each membership of a cluster."""
        with self._export("clusters", options) as process:
            return _frames.of_memberships(process.stdout, self._nodes)

    def trussness(self, min_k: int | None = None) -> pandas.DataFrame:
        """Return source, target, support, trussness and any weight of each edge, or of the min_k-truss's."""
        with self._export("edges", {"min_k": 2 if min_k is None else min_k}) as process:
            return _frames.of_edges(process.stdout, self._nodes)

    def answers(self, **options: Unpack[SearchOptions]) -> pandas.DataFrame:
        """Return every node's answer, a row each. Rows with the same key-members share one tuple."""
        settings = _checked(options)
        # An index with coreness has the trees of both models.
        if "max_coreness" in self.info and not self._added and _are_stored(settings):
            model = options.get("model") or "truss"
            with self._export("nodes", {"model": model}) as process:
                return _frames.of_join(process.stdout, self.communities(model=model), model, self._nodes)
        with (
            self._flags(settings) as flags,
            self._scan("cks-search", [*self._source, *flags, "--quiet", "--json", "--all"]) as process,
        ):
            return _frames.of_rows(self._rows(process.stdout))

    def _rows(self, lines: Iterable[bytes]) -> Iterator[dict[str, Any]]:
        shared: dict[str, tuple[Any, ...]] = {}
        for line in lines:
            record = json.loads(line)
            ids = record.pop("key_members", [])
            if (key := "\0".join(ids)) not in shared:
                shared[key] = tuple(map(self._nodes.node_of, ids))
            record.pop("names", None)
            row = {k: v for k, v in vars(_answer.parse(record, self._nodes)).items() if v is not None}
            row["node"], row["key_members"] = row.pop("query")[0], shared[key]
            yield row

    def _export(self, table: str, options: ExportOptions) -> AbstractContextManager[Process]:
        _options.check(options, ExportOptions.__annotations__, table)
        flags = [f"--what={table}", "--raw-csv", *_options.flags(options)]
        return self._scan("cks-index", ["export", *flags, str(self.path)])

    @contextmanager
    def _scan(self, program: str, args: Sequence[str]) -> Iterator[Process]:
        """Run a program whose output is too long for a reply, and which opens the file anew."""
        if self._child.closed:
            raise Error("the index is closed")
        with run(program, args) as process:
            try:
                yield process
            except (ValueError, Error):
                # Output that makes no sense may be that of a failure, or of another build.
                if not process.stdout.read(1):
                    process.finish()
                self._check_build()
                raise
        self._check_build()

    def _check_build(self) -> None:
        with run("cks-index", ["info", "--json", str(self.path)]) as process:
            info = process.stdout.read()
        self._child.check_same(json.loads(info))

    def _search(self, query: list[Any], settings: dict[str, Any]) -> Answer:
        output = self._ask(settings, ["--json", "--", *map(self._nodes.id_of, query)])
        return self._parse(json.loads(output), query, settings)

    def _parse(self, record: dict[str, Any], query: list[Any], settings: dict[str, Any]) -> Answer:
        answer = _answer.parse(record, self._nodes, query)
        if answer.method in ("exact", "tcp") and settings.get("n"):
            settings = settings | {"n": None, "rank": True}  # n cuts only the list, where it steers a walk
        answer._source = partial(self._render, query, settings), self._nodes
        return answer

    def _render(self, query: list[Any], settings: dict[str, Any], output: str, **added: object) -> str:
        if output != "text":
            settings = {name: value for name, value in settings.items() if name not in EXTRAS}
        settings = settings | added
        if "attributes" not in self.info:
            settings.pop("attributes", None)
        raw = ["--raw-csv"] if output == "edges" else []
        return self._ask(settings, [f"--output={output}", *raw, "--", *map(self._nodes.id_of, query)])

    def _ask(self, settings: dict[str, Any], args: Sequence[str], stdin: str = "") -> str:
        with self._flags(settings) as flags:
            reply = self._child.ask([*flags, *args], stdin)
        if reply.notes:
            warn(reply.notes)
        return reply.output

    @contextmanager
    def _flags(self, settings: dict[str, Any]) -> Iterator[list[str]]:
        if settings.get("without") is not None:
            settings = settings | {"without": list(map(self._nodes.id_of, settings["without"]))}
        if settings.get("within") is None:
            yield _options.flags(settings)
            return
        ids = list(map(self._nodes.id_of, settings["within"]))
        for id in ids:
            if not fits_a_line(id):
                raise ValueError(f"within cannot list the id {id!r}: it is empty, padded or not one line")
        with tempfile.TemporaryDirectory(prefix="cks-") as folder:
            path = Path(folder, "within")
            path.write_text("".join(id + "\t\n" for id in ids), encoding="utf-8")
            yield _options.flags(settings | {"within": path})


def _checked(options: SearchOptions) -> dict[str, Any]:
    _options.check(options, SearchOptions.__annotations__, "a search")
    settings = _options.listed(options)
    if (within := options.get("within")) is not None:
        if isinstance(within, str | os.PathLike):
            raise TypeError("within takes the nodes themselves, as a list or a set")
        settings["within"] = list(within)  # a picture reads it again
    return settings


def _are_stored(settings: Mapping[str, object]) -> bool:
    return all(
        value is None or value in _STORED.get(name, ()) or (value is False and name in EXTRAS)
        for name, value in settings.items()
    )


def _records(output: str) -> list[dict[str, Any]]:
    return [json.loads(line) for line in output.split("\n")[:-1]]


def _release(child: Child, scratch: Scratch | None) -> None:
    child.close()
    if scratch:
        scratch.remove()
