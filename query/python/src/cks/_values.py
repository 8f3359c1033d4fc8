"""The caller's values, and their text in a table."""

import datetime
import numbers
import struct
import sys
from typing import Any

# A float32 has at most this many significant digits of its own.
_SINGLE_DIGITS = 9


def is_a(value: object, module: str, *names: str) -> bool:
    """Report whether a value is of one of a library's classes."""
    # A library that is not loaded made no value, so none is imported here.
    library = sys.modules.get(module)
    return isinstance(value, tuple(getattr(library, name, ()) for name in names))


def is_missing(value: object) -> bool:
    """Report whether a value is None, NaN or the like."""
    try:
        return value is None or bool(value != value)
    except TypeError:  # pandas.NA is neither true nor false
        return True


def is_number(value: object) -> bool:
    return isinstance(value, numbers.Number) or is_a(value, "numpy", "bool_")


def text_of(value: Any) -> str | None:
    """Return a plain value as a table would have it, "" if it is missing, and None for any other."""
    if type(value) in (int, str):
        return str(value)
    if is_a(value, "numpy", "generic", "ndarray") and value.ndim == 0:
        if value.dtype.kind in "fM":  # a float32 in its own digits, or a time in ISO 8601
            return "" if is_missing(value) else str(value)
        value = value.item()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return "" if value != value else _digits(value)
    if isinstance(value, datetime.date | datetime.time):
        return "" if is_missing(value) else value.isoformat()
    if isinstance(value, numbers.Rational) and value.denominator != 1:
        return repr(float(value))
    if isinstance(value, str | numbers.Number):
        return "" if is_missing(value) else str(value)
    return "" if value is None or value is getattr(sys.modules.get("pandas"), "NA", None) else None


def _digits(number: float) -> str:
    """Spell a widened float32 as it was written, or its 0.7 would fail a threshold of 0.7."""
    text = repr(number)
    if len(text) > 15 and not number.is_integer() and _single(number) == number:
        shorter = (f"{number:.{digits}g}" for digits in range(1, _SINGLE_DIGITS + 1))
        return next(short for short in shorter if _single(float(short)) == number)
    return text


def _single(number: float) -> float:
    return float(struct.unpack("f", struct.pack("f", number))[0])


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
