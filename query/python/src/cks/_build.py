"""The two ways to get an index."""

import json
import os
import zlib
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import fields
from pathlib import Path
from typing import Any, Unpack

from . import _attributes, _forms, _options
from ._edge_list import EdgeList
from ._edges import Described, Reading
from ._errors import Error, warn
from ._index import Index
from ._nodes import Nodes, ObjectNodes, TextNodes
from ._options import BuildOptions, StrPath
from ._programs import run
from ._scratch import Scratch


def build(
    graph: object,
    path: StrPath | None = None,
    *,
    node_type: Callable[[str], Hashable] | None = None,
    **options: Unpack[BuildOptions],
) -> Index:
    """Index a networkx or igraph graph, a table, a matrix, edges, or a file or folder.

    The index is kept at path, or else removed when it is closed. A file's nodes are its
    ids, converted by node_type; any other graph's are its own objects. Its weights and
    its nodes' attributes are stored too; nodes gives other attributes in their place.
    """
    nodes: Nodes
    lines: Iterable[bytes] = ()
    described: Described = ()
    _options.check_build(options, in_memory=not isinstance(graph, str | os.PathLike))
    settings = _options.listed(options)
    if isinstance(graph, str | os.PathLike):
        nodes, source = TextNodes(node_type or str), os.path.abspath(graph)
    else:
        if node_type is not None:
            raise TypeError("node_type needs a file: other graphs keep their own nodes")
        reading = Reading(**{field.name: settings.get(field.name) for field in fields(Reading)})
        edges = _forms.read(graph, reading)
        edge_list = EdgeList(edges, reading, settings.get("keep") or ())
        nodes, source, lines, described = edge_list.nodes, "-", edge_list.lines(), edges.attributes
        settings |= edge_list.options
        _warn_of_twins(edge_list.nodes)

    with ExitStack() as undo:
        scratch = Scratch()
        undo.callback(scratch.remove)
        target = scratch.path / "graph.cks" if path is None else Path(path).absolute()
        settings |= _write_tables(scratch.path, settings, described, nodes)
        read = _run_build([f"--output={target}", *_options.flags(settings), source], lines)["nodes"]
        leaves_out = any(settings.get(name) for name in ("keep", "skip_bad_lines", "project"))
        if isinstance(nodes, ObjectNodes) and read != len(nodes.ids) and not leaves_out:
            raise Error(f"cks-index read {read} nodes where the graph has {len(nodes.ids)}")
        if path is not None:
            return Index(target, nodes)
        index = Index(target, nodes, scratch=scratch)
        undo.pop_all()
        return index


def _warn_of_twins(nodes: ObjectNodes) -> None:
    if nodes.twins:
        first, second = nodes.twins[0]
        warn(
            f"{first!r} and {second!r} were read as two nodes (such pairs in all: {len(nodes.twins)}); "
            "if they are one, give all the nodes one type"
        )


def _write_tables(
    folder: Path, settings: Mapping[str, object], described: Described, nodes: Nodes
) -> dict[str, Path | None]:
    """Write the attributes and names that are not in files yet, and return the options that name those."""
    written: dict[str, Path | None] = {}
    attributes, names = settings.get("nodes"), settings.get("names")
    if not isinstance(attributes, str | os.PathLike):
        described = described if attributes is None else _attributes.described_by(attributes, "nodes")
        written["nodes"] = _attributes.write(folder / "nodes.json", described, nodes)
    if not isinstance(names, str | os.PathLike | None):
        written["names"] = _attributes.write_names(
            folder / "names.csv", _attributes.described_by(names, "names"), nodes
        )
    return written


def _run_build(args: list[str], lines: Iterable[bytes]) -> Any:
    with run("cks-index", ["build", "--quiet", "--json", *args]) as process:
        with suppress(BrokenPipeError):  # its message says more
            # Unpacked gzip, whose end tells the whole graph from what a killed process has sent.
            frame = zlib.compressobj(level=0, wbits=zlib.MAX_WBITS + 16)
            process.stdin.writelines(map(frame.compress, lines))
            process.stdin.write(frame.flush())
            process.stdin.close()
        summary = process.stdout.read()
    return json.loads(summary)


def open(
    path: StrPath,
    *,
    node_type: Callable[[str], Hashable] | None = None,
    graph: object = None,
    added: StrPath | None = None,
    format: str | None = None,
    columns: Sequence[Hashable] | None = None,
    project: Hashable | None = None,
    skip_bad_lines: bool = False,
) -> Index:
    """Open an index file.

    Its nodes are its ids, converted by node_type, or the objects of the graph that it was
    built from, which the last four keywords read as they do for build. added is a file of
    edges that arrived after the build.
    """
    reading = Reading(format, columns, project, "none", skip_bad_lines=skip_bad_lines)
    if graph is None:
        if (format, columns, project) != (None, None, None) or skip_bad_lines:
            raise TypeError("format, columns, project and skip_bad_lines say how to read graph, and need it")
        return Index(Path(path).absolute(), TextNodes(node_type or str), added=added)
    if node_type is not None:
        raise TypeError("give node_type or graph, not both")
    nodes = EdgeList(_forms.read(graph, reading), reading).nodes
    nodes.complete = added is None
    index = Index(Path(path).absolute(), nodes, added=added)
    leaves_out = "keep" in index.info or skip_bad_lines or project is not None
    if index.info["nodes"] != len(nodes.ids) and not leaves_out:
        index.close()
        raise Error(f"{path} has {index.info['nodes']} nodes, and the graph has {len(nodes.ids)}")
    return index
