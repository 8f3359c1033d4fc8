"""The two ways to get an index."""

import json
import os
from collections.abc import Callable, Hashable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Unpack

from . import _attributes, _graphs, _options
from ._edges import Rows
from ._errors import Error
from ._index import Index
from ._nodes import Nodes, ObjectNodes, TextNodes
from ._options import BuildOptions, IndexOptions, StrPath
from ._programs import run
from ._scratch import Scratch


def build(
    graph: Any,
    path: StrPath | None = None,
    *,
    node_type: Callable[[str], Hashable] | None = None,
    **options: Unpack[BuildOptions],
) -> Index:
    """Index a networkx or igraph graph, a pandas frame, pairs of nodes, or a file or folder.

    The index is kept at path, or else removed when it is closed. A file's nodes are its
    ids, converted by node_type; any other graph's are its own objects. Its weights and
    its nodes' attributes are stored too; nodes gives other attributes in their place.
    """
    nodes: Nodes
    lines: Iterable[bytes] = ()
    described: _attributes.Described = ()
    settings = _options.listed(options)
    if isinstance(graph, str | os.PathLike):
        _options.check(options, BuildOptions.__annotations__, "build")
        nodes, source = TextNodes(node_type or str), [os.path.abspath(graph)]
    else:
        if node_type is not None:
            raise TypeError("node_type needs a file: other graphs keep their own nodes")
        columns = settings.pop("columns", None)
        _options.check(settings, IndexOptions.__annotations__, "a build from memory")
        adjacency = _graphs.adjacency(graph, columns)
        nodes, described = ObjectNodes(adjacency), _attributes.of_graph(graph, adjacency)
        flags, lines = Rows(graph, adjacency, columns).table(nodes, settings)
        source = [*flags, "-"]
    if not isinstance(table := settings.get("nodes"), str | os.PathLike | None):
        described, settings["nodes"] = _attributes.of_table(table), None

    with ExitStack() as undo:
        scratch = Scratch()
        undo.callback(scratch.remove)
        target = scratch.path / "graph.cks" if path is None else Path(path).absolute()
        table = scratch.path / "nodes.json"
        if settings.get("nodes") is None and _attributes.write(table, described, nodes):
            settings["nodes"] = table
        read = _run_build([f"--output={target}", *_options.flags(settings), *source], lines)["nodes"]
        if isinstance(nodes, ObjectNodes) and read != len(nodes.ids) and not settings.get("keep"):
            raise Error(f"cks-index read {read} nodes where the graph has {len(nodes.ids)}")
        if path is not None:
            return Index(target, nodes)
        index = Index(target, nodes, scratch=scratch)
        undo.pop_all()
        return index


def _run_build(args: list[str], lines: Iterable[bytes]) -> Any:
    with run("cks-index", ["build", "--quiet", "--json", *args]) as process:
        with suppress(BrokenPipeError):  # its message says more
            process.stdin.writelines(lines)
            process.stdin.close()  # not after a failure, or half a graph would be indexed
        summary = process.stdout.read()
    return json.loads(summary)


def open(
    path: StrPath,
    *,
    node_type: Callable[[str], Hashable] | None = None,
    graph: Any = None,
    added: StrPath | None = None,
) -> Index:
    """Open an index file.

    Its nodes are its ids, converted by node_type, or the objects of the graph that it was
    built from. added is a file of edges that arrived after the build.
    """
    if graph is None:
        return Index(Path(path).absolute(), TextNodes(node_type or str), added=added)
    if node_type is not None:
        raise TypeError("give node_type or graph, not both")
    nodes = ObjectNodes(_graphs.adjacency(graph), complete=added is None)
    index = Index(Path(path).absolute(), nodes, added=added)
    if index.info["nodes"] != len(nodes.ids) and "keep" not in index.info:
        index.close()
        raise Error(f"{path} has {index.info['nodes']} nodes, and the graph has {len(nodes.ids)}")
    return index
