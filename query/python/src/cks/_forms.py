"""The forms in which a graph may be in memory. Each has a row of FORMS, and a function that reads it."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from . import _columnar, _matrices, _rows, _tabular
from ._edges import Edges, Reading
from ._errors import warn
from ._values import is_a, is_missing


def _of_networkx(graph: Any, reading: Reading) -> Edges:
    edges = _of_edge_view(graph.edges, reading)
    return replace(edges, declared=(graph, ()), attributes=graph.nodes(data=True))


def _of_edge_view(view: Any, reading: Reading) -> Edges:
    sources, targets, data = [], [], []
    for u, v, item in view(data=True):  # a list of tuples would keep the garbage collector busy
        sources.append(u)
        targets.append(v)
        data.append(item)
    return Edges(sources, targets, _rows.of_dictionaries(data))


def _of_data_view(view: Any, reading: Reading) -> Edges:
    columns = _rows.items(list(view))
    if getattr(view, "keys", False):
        del columns[2:3]
    return _rows.of_items(columns, replace(reading, weight="weight"))  # what is left is no key


def _of_igraph(graph: Any, reading: Reading) -> Edges:
    columns = {label: graph.vs[label] for label in graph.vs.attributes()}
    original = columns.pop("_nx_name", None)
    names = columns.pop("name", None)
    if original and not _are_names(names):  # a networkx node's attribute, then
        columns |= {"name": names} if names else {}
        names = original
    if names and not _are_names(names):
        label = "_nx_name" if original else "name"
        raise ValueError(
            f'the vertices\' names repeat or are missing: delete graph.vs["{label}"] to use their numbers'
        )
    nodes, pairs, labels = names or range(graph.vcount()), graph.get_edgelist(), graph.es.attributes()
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return Edges(
        [nodes[u] for u, _ in pairs],
        [nodes[v] for _, v in pairs],
        _columnar.Table(labels, lambda place: graph.es[labels[place]]),
        declared=(nodes, ()),
        attributes=zip(nodes, rows, strict=False),  # with no columns there are no rows
    )


def _are_names(names: list[Hashable] | None) -> bool:
    return names is not None and len(set(names)) == len(names) and None not in names


def _of_mapping(graph: Mapping[Hashable, Any], reading: Reading) -> Edges:
    if reading.format is None:
        raise TypeError(
            f"want a graph, not a {type(graph).__name__}: if it gives each node's neighbours, give "
            'format="adjlist", and if it holds columns, make a frame of it'
        )
    edges = _tabular.of_lists(Edges(list(graph), list(graph.values())))
    if not all(isinstance(neighbors, Mapping) for neighbors in graph.values()):
        return edges
    data = [item for neighbors in graph.values() for item in neighbors.values()]
    table = _rows.of_items([edges.sources, edges.targets, data], replace(reading, weight="weight")).table
    return replace(edges, table=table)


def _is_array(graph: object) -> bool:
    return hasattr(graph, "__array__") and getattr(graph, "ndim", 0) == 2


def _is_series_of_pairs(graph: Any) -> bool:
    return is_a(graph, "pandas", "Series") and graph.index.nlevels == 2 and graph.dtype.kind in "biuf"


def _is_of(module: str, *names: str) -> Callable[[object], bool]:
    return lambda graph: is_a(graph, module, *names)


class Form(NamedTuple):
    name: str
    fits: Callable[[Any], bool]
    read: Callable[[Any, Reading], Edges]
    formats: tuple[str, ...] = ()  # the values that format may have
    keywords: tuple[str, ...] = ()  # which of columns and project it takes


_NEEDS = {"columns": "a pandas frame, another table or a file", "project": "rows, a matrix or a file"}
_VIEWS = "networkx.classes.reportviews"
_ENTRIES, _SHAPES = ("edgelist", "matrix"), ("edgelist", "columns", "matrix")

# The first form that fits is taken.
FORMS = [
    Form("a networkx graph", _is_of("networkx", "Graph"), _of_networkx),
    Form("a view of edges", _is_of(_VIEWS, "OutEdgeView"), _of_edge_view),
    Form("a view of edges", _is_of(_VIEWS, "OutEdgeDataView"), _of_data_view),
    Form("an igraph graph", _is_of("igraph", "Graph"), _of_igraph),
    Form(
        "a sparse matrix",
        _is_of("scipy.sparse", "spmatrix", "sparray"),
        _matrices.of_sparse,
        _ENTRIES,
        ("project",),
    ),
    Form("a series", _is_series_of_pairs, _matrices.of_series, _ENTRIES, ("project",)),
    Form("a table", _columnar.is_table, _tabular.of_table, (*_SHAPES, "adjlist"), ("columns", "project")),
    Form("an array", _is_array, _rows.of_array, _SHAPES, ("project",)),
    Form("a mapping", lambda graph: isinstance(graph, Mapping), _of_mapping, ("adjlist",), ("project",)),
    Form("a list", lambda graph: isinstance(graph, list), _rows.of_list, _SHAPES, ("project",)),
]


def read(graph: object, reading: Reading) -> Edges:
    """Return the edges of any graph that build takes, but a file."""
    form = next((form for form in FORMS if form.fits(graph)), None)
    if form is None:
        if isinstance(graph, bytes) or not isinstance(graph, Iterable):
            raise TypeError(f"want a graph, a table, a matrix, edges or a path, not a {type(graph).__name__}")
        return read(graph.tolist() if hasattr(graph, "tolist") else list(graph), reading)
    if reading.format == "auto":
        reading = replace(reading, format=None)
    if reading.format not in (None, *form.formats):
        raise TypeError(f"{form.name} has no format {reading.format!r}, only {['auto', *form.formats]}")
    for keyword, need in _NEEDS.items():
        if getattr(reading, keyword) is not None and keyword not in form.keywords:
            raise TypeError(f"{keyword} has no meaning for {form.name}: it needs {need}")
    return _complete(form.read(graph, reading), reading)


def _complete(edges: Edges, reading: Reading) -> Edges:
    """Refuse the rows that lack a node, or leave them out."""
    try:
        nodes = edges.linked
    except TypeError as error:
        raise TypeError(f'{error}, so it is no node; for lists of neighbours give format="adjlist"') from None
    odd = [node for node in nodes if type(node) not in (int, str)]
    if any(isinstance(node, float) and node.is_integer() and not _rows.is_exact(node) for node in odd):
        warn("some ids are too large to be exact as floats, so nodes may have merged: use integers or text")
    missing = set(filter(is_missing, odd))
    if not missing:
        return edges
    lacking = [(u in missing, v in missing) for u, v in zip(edges.sources, edges.targets, strict=True)]
    first = next(row for row, lacks in enumerate(lacking) if any(lacks))
    label = edges.table.rows[first] if len(edges.table.rows) else first
    problem = f"row {label} has no value in the column {edges.ends[lacking[first].index(True)]!r}"
    if not reading.skip_bad_lines:
        raise ValueError(f"{problem}; skip_bad_lines=True leaves out each row that lacks a node")
    kept = [row for row, lacks in enumerate(lacking) if not any(lacks)]
    warn(f"{problem} (rows left out in all: {len(lacking) - len(kept)})")
    declared = [[node for node in side if not is_missing(node)] for side in edges.declared]
    return replace(edges.take(kept), declared=(declared[0], declared[1]))
