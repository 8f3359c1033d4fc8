"""Keyword arguments, and the flags that they stand for."""

import csv
import io
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict

from . import _tables

StrPath = str | os.PathLike[str]

REPEATED = ("keep", *_tables.REPEATED)


class IndexOptions(TypedDict, total=False):
    """The flags of cks-index build that suit any graph."""

    level: Literal["exact", "bounds"]
    threads: int | None
    memory: int | str | None
    max_shrink: float | None
    force: bool
    no_clusters: bool
    weight: Hashable | None
    repeats: Literal["max", "sum", "count"] | None
    min_weight: float | None
    keep: str | Iterable[str] | None
    nodes: Any


class BuildOptions(IndexOptions, total=False):
    """The flags of cks-index build, with _ for -. Those added here say how to read a file."""

    columns: Sequence[Hashable] | None
    format: str | None
    header: Literal["auto", "yes", "no"] | bool
    separator: str | None
    encoding: str | None
    names: StrPath | None
    skip_bad_lines: bool
    sheet: str | None
    project: str | None
    max_shared: int | None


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
