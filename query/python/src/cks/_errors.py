"""What the programs' errors and warnings become."""

import re
import sys
import warnings
from types import FrameType

_PREFIX = re.compile(r"^cks-(index|search): (warning: )?", re.MULTILINE)


class Error(Exception):
    """A failure, with the program's message."""


class UnknownNodeError(Error, LookupError):
    """A query names a node that the graph lacks, or a name that several nodes have."""


class CKSWarning(UserWarning):
    """Something to check about the input."""


def message(stderr: str) -> str:
    """Return what a program wrote, without its name."""
    return _PREFIX.sub("", stderr).strip()


def warn(stderr: str) -> None:
    """Issue each line as a warning, from the first caller outside this package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("cks", "contextlib"):
        level, frame = level + 1, frame.f_back
    for line in message(stderr).splitlines():
        warnings.warn(line, CKSWarning, stacklevel=level)
