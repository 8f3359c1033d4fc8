"""The two ways to get an index."""

import json
import os
import shutil
import tempfile
from collections.abc import Callable, Hashable, Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, Unpack

from . import _graphs, _options
from ._errors import Error
from ._index import Index
from ._nodes import Nodes, ObjectNodes, TextNodes
from ._options import BuildOptions, IndexOptions, StrPath
from ._programs import run


def build(
    graph: Any,
    path: StrPath | None = None,
    *,
    node_type: Callable[[str], Hashable] | None = None,
    **options: Unpack[BuildOptions],
) -> Index:
    """Index a networkx or igraph graph, a pandas frame, pairs of nodes, or a file or folder.

    The index is kept at path, or else removed when it is closed. A file's nodes are its
    ids, converted by node_type; any other graph's are its own objects.
    """
    nodes: Nodes
    lines: Iterable[bytes] = ()
    if isinstance(graph, str | os.PathLike):
        _options.check(options, BuildOptions.__annotations__, "build")
        nodes, source = TextNodes(node_type or str), [os.path.abspath(graph)]
    else:
        if node_type is not None:
            raise TypeError("node_type needs a file: other graphs keep their own nodes")
        columns = options.pop("columns", None)
        _options.check(options, IndexOptions.__annotations__, "a build from memory")
        adjacency = _graphs.adjacency(graph, columns)
        nodes, source = ObjectNodes(adjacency), [*_graphs.READ_FLAGS, "-"]
        lines = _graphs.edge_list(adjacency, nodes)

    with ExitStack() as undo:
        scratch = None
        if path is None:
            scratch = tempfile.mkdtemp(prefix="cks-")
            undo.callback(shutil.rmtree, scratch)
            path = os.path.join(scratch, "graph.cks")
        target = Path(path).absolute()
        args = ["build", "--quiet", "--json", f"--output={target}", *_options.flags(options), *source]
        with run("cks-index", args) as process:
            with suppress(BrokenPipeError):  # its message says more
                process.stdin.writelines(lines)
                process.stdin.close()  # not after a failure, or half a graph would be indexed
            summary = process.stdout.read()
        if isinstance(nodes, ObjectNodes) and (read := json.loads(summary)["nodes"]) != len(nodes.ids):
            raise Error(f"cks-index read {read} nodes where the graph has {len(nodes.ids)}")
        index = Index(target, nodes, scratch=scratch)
        undo.pop_all()
        return index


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
    if index.info["nodes"] != len(nodes.ids):
        index.close()
        raise Error(f"{path} has {index.info['nodes']} nodes, and the graph has {len(nodes.ids)}")
    return index
