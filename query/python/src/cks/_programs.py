"""Runs the programs that the wheel holds."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from io import BufferedReader
from pathlib import Path
from typing import IO, cast

from ._errors import Error, message, warn

EXIT_UNANSWERED = 1


class Process:
    """A running program, with pipes to and from it."""

    def __init__(self, name: str, args: Sequence[str]) -> None:
        self._name = name
        self._stderr = tempfile.TemporaryFile()  # noqa: SIM115  a pipe that nobody reads would fill
        try:
            self._popen = subprocess.Popen(
                [_path(name), *args],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._stderr,
                start_new_session=True,  # Ctrl-C is for Python to handle
            )
        except OSError as error:
            self._stderr.close()
            raise Error(f"cannot run {name}, which a wheel of cks holds: {error}") from error
        assert self._popen.stdin
        assert self._popen.stdout
        self.stdin: IO[bytes] = self._popen.stdin
        self.stdout: IO[bytes] = self._popen.stdout

    def finish(self) -> str:
        """Wait for the end and return standard error, or raise it if the program failed."""
        status = self._popen.wait()
        self._stderr.seek(0)
        stderr = self._stderr.read().decode(errors="replace")
        if status not in (0, EXIT_UNANSWERED):
            raise Error(message(stderr) or f"{self._name} ended with status {status}")
        return stderr

    def close(self) -> None:
        """End the program."""
        self._popen.terminate()  # a build then removes its files
        self._popen.wait()
        for file in (self.stdin, self.stdout, self._stderr):
            with suppress(OSError):
                file.close()

    def disown(self) -> None:
        """Close a forked process's copies of the pipes, without their locks and buffers."""
        self._popen.returncode = 0
        for pipe in (self.stdin, self.stdout):
            cast(BufferedReader, pipe).raw.close()
        self._stderr.close()


@contextmanager
def run(name: str, args: Sequence[str]) -> Iterator[Process]:
    """Run a program, whose output the caller reads to the end."""
    process = Process(name, args)
    try:
        yield process
        warn(process.finish())
    finally:
        process.close()


def _path(name: str) -> str:
    return str(Path(__file__).parent / "bin" / (name + ".exe" if os.name == "nt" else name))


def _become(name: str) -> None:
    if os.name == "nt":
        sys.exit(subprocess.call([_path(name), *sys.argv[1:]]))
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    os.execv(_path(name), [name, *sys.argv[1:]])


def cks_index() -> None:
    """The command cks-index."""
    _become("cks-index")


def cks_search() -> None:
    """The command cks-search."""
    _become("cks-search")
