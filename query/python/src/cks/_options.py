"""Keyword arguments, and the flags that they stand for."""

import csv
import io
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from . import _tables

StrPath = str | os.PathLike[str]

REPEATED = ("keep", *_tables.REPEATED)


# What stands for the flags of cks-index build that are no keywords.
_INSTEAD = {"output": "give path", "json": "index.info has the summary", "quiet": "a build shows no progress"}

_ONLY_FOR_FILES = ("header", "separator", "encoding", "sheet")


class BuildOptions(TypedDict, total=False):
    """The flags of cks-index build, with _ for -."""

    level: Literal["exact", "bounds"]
    threads: int | None
    memory: int | str | None
    max_shrink: float | None
    force: bool
    no_clusters: bool
    format: str | None
    header: Literal["auto", "yes", "no"] | bool
    columns: Sequence[Hashable] | None
    separator: str | None
    encoding: str | None
    sheet: str | None
    project: Hashable | None
    max_shared: int | None
    keep: str | Iterable[str] | None
    weight: Hashable | None
    repeats: Literal["max", "sum", "count"] | None
    min_weight: float | None
    nodes: object
    names: object
    skip_bad_lines: bool


class ExportOptions(TypedDict, total=False):
    """The flags of cks-index export that choose a table's rows."""

    model: Literal["truss", "core"]
    connectivity: Literal["edge", "triangle"]
    min_k: int | None


def check(options: Mapping[str, object], known: Iterable[str], where: str) -> None:
    """Refuse a keyword that is not known."""
    for name in options:
        if name not in known:
            raise TypeError(f"{name} is not an option of {where}; those are {', '.join(known)}")


def check_build(options: Mapping[str, object], *, in_memory: bool) -> None:
    """Refuse a keyword that a build does not know, or that has no meaning for its graph."""
    for name, value in options.items():
        if name in _INSTEAD:
            raise TypeError(f"{name} is not an option of build: {_INSTEAD[name]}")
        if in_memory and name in _ONLY_FOR_FILES and value not in (None, "auto"):
            raise TypeError(f"{name} is not an option of a graph in memory: it says how to read a file")
    check(options, BuildOptions.__annotations__, "build")


def flags(options: Mapping[str, object]) -> list[str]:
    """Return the flags for options. The program checks their values."""
    return [
        f"--{name.replace('_', '-')}={_text(name, item)}"
        for name, value in options.items()
        if value is not None
        for item in (value if name in REPEATED and isinstance(value, list) else [value])
    ]


def listed(options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the options with a list for each that may be repeated, and has one value or several."""
    settings = dict(options)
    for name in REPEATED:
        if (value := settings.get(name)) is not None:
            settings[name] = (
                list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
            )
    return settings


def _text(name: str, value: object) -> str:
    if name == "header" and isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, list | tuple):
        record = io.StringIO()
        csv.writer(record, lineterminator="").writerow(value)
        return record.getvalue()
    return str(value)
