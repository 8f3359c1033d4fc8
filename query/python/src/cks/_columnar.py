"""The tables of pandas, polars, Arrow and databases, behind one small class."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from ._values import is_a


@dataclass(frozen=True)
class Table:
    """Labelled columns, each of which becomes Python's values only when it is asked for."""

    labels: Sequence[Hashable] = ()
    column: Callable[[int], Sequence[Any]] = lambda _: ()
    rows: Sequence[Hashable] = ()  # their labels, or a range if they have none
    levels: int = 0  # how many of the last columns are the levels of a pandas index
    numbered: bool = False  # whether a column also goes by its number from 1

    @property
    def width(self) -> int:
        return len(self.labels) - self.levels

    def find(self, name: Hashable) -> int:
        """Return the place of a column."""
        for labels in (self.labels[: self.width], self.labels):
            places = [place for place, label in enumerate(labels) if name in (label, str(label))]
            if len(places) > 1:
                raise ValueError(f"several columns are called {name!r}")
            if places:
                return places[0]
        # Where labels are integers, as they count from 0, a number is only ever a label.
        by_number = self.numbered and not any(isinstance(label, int) for label in self.labels)
        if by_number and str(name).isdecimal() and 1 <= int(str(name)) <= self.width:
            return int(str(name)) - 1
        raise ValueError(f"the edges have no {name!r}; they have {list(self.labels)}")

    def usual(self, word: str) -> int | None:
        """Return the place of the one column that has a usual name, in any letter case."""
        if word in self.labels:
            return self.find(word)
        places = [place for place, label in enumerate(self.labels) if str(label).lower() == word]
        return places[0] if len(places) == 1 else None


def of_columns(columns: dict[Hashable, Sequence[Any]]) -> Table:
    return Table(list(columns), list(columns.values()).__getitem__)


def _of_pandas(frame: Any) -> Table:
    index, width = frame.index, frame.shape[1]
    plain = index.nlevels == 1 and index.name is None
    levels = [] if plain else [f"level_{i}" if name is None else name for i, name in enumerate(index.names)]

    def column(place: int) -> Sequence[Any]:
        values = frame.iloc[:, place] if place < width else index.get_level_values(place - width)
        return list(values.astype(object).where(values.notna(), None)) if values.hasnans else values.tolist()

    counted = plain and is_a(index, "pandas", "RangeIndex") and (index.start, index.step) == (0, 1)
    return Table(
        [*frame.columns, *levels], column, range(len(index)) if counted else index, len(levels), True
    )


def _of_polars(frame: Any) -> Table:
    frame = frame.collect() if hasattr(frame, "collect") else frame
    return Table(frame.columns, lambda i: frame.to_series(i).to_list(), range(frame.height), numbered=True)


def _of_arrow(stream: Any) -> Table:
    import pyarrow

    table = stream.read_all() if hasattr(stream, "read_all") else stream
    table = table if hasattr(table, "num_rows") else pyarrow.table(table)
    return Table(
        table.schema.names, lambda i: table.column(i).to_pylist(), range(table.num_rows), numbered=True
    )


def _of_records(labels: Sequence[Hashable], records: Sequence[Sequence[object]]) -> Table:
    return Table(labels, lambda i: [record[i] for record in records], range(len(records)), numbered=True)


# How to tell each kind of table, and how to read it. The first that fits is taken.
_KINDS: list[tuple[Callable[[Any], object], Callable[[Any], Table]]] = [
    (lambda x: is_a(x, "pandas", "DataFrame"), _of_pandas),
    (lambda x: is_a(x, "polars", "DataFrame", "LazyFrame"), _of_polars),
    (  # a DuckDB relation, or any database's cursor
        lambda x: hasattr(x, "fetchall") and getattr(x, "description", None),
        lambda x: _of_records([column[0] for column in x.description], x.fetchall()),
    ),
    (lambda x: is_a(x, "pyarrow", "Table", "RecordBatch", "RecordBatchReader"), _of_arrow),
    (lambda x: hasattr(x, "__arrow_c_stream__") and hasattr(type(x), "schema"), _of_arrow),
    (
        lambda x: is_a(x, "numpy", "ndarray") and x.dtype.names,
        lambda x: _of_records(x.dtype.names, x.tolist()),
    ),
    (  # named tuples, as itertuples gives
        lambda x: isinstance(x, list) and x and len(getattr(x[0], "_fields", ())) > 2,
        lambda x: _of_records(x[0]._fields, x),
    ),
]


def is_table(value: object) -> bool:
    return any(fits(value) for fits, _ in _KINDS)


def table_of(value: object) -> Table:
    """Read a value for which is_table holds."""
    return next(read for fits, read in _KINDS if fits(value))(value)
