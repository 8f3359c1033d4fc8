"""The long-lived `cks-search --serve -` behind an index."""

import json
import os
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ._errors import Error, warn
from ._programs import EXIT_UNANSWERED, Process


class Reply(NamedTuple):
    output: str
    notes: str


class Child:
    """Answers command lines, one at a time.

    The process exits when its input closes, and so with its owner however that ends.
    After an interrupt or a fork, the next question starts another.
    """

    def __init__(self, args: Sequence[str]) -> None:
        self._args = [*args, "--serve=-"]
        self._lock = threading.Lock()
        self._process: Process | None = None
        self.closed = False
        self.info: dict[str, Any] = {}
        _children.add(self)
        with self._lock:
            self._start()

    def _start(self) -> Process:
        process = self._process = Process("cks-search", self._args)
        try:
            hello = _parse(_receive(process))
            info = json.loads(hello.output)
            if not self.info:
                self.info = info
                warn(hello.notes)
            self.check_same(info)
        except BaseException:
            self.stop()
            raise
        return process

    def check_same(self, info: dict[str, Any]) -> None:
        """Raise unless info, of the file that is now at the path, is of the build that was opened."""
        if info["build_id"] != self.info["build_id"]:
            raise Error("the index has been rebuilt since it was opened: open it again")

    def ask(self, args: Sequence[str], stdin: str = "") -> Reply:
        """Return what cks-search prints for args."""
        request = json.dumps({"args": args, "input": stdin}).encode() + b"\n"
        with self._lock:
            if self.closed:
                raise Error("the index is closed")
            process = self._process or self._start()
            try:
                with suppress(BrokenPipeError):  # its message says more
                    process.stdin.write(request)
                    process.stdin.flush()
                reply = _receive(process)
            except BaseException:
                self.stop()  # or its reply would be taken for the next question's
                raise
        return _parse(reply)

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()

    def close(self) -> None:
        with self._lock:
            self.closed = True
            self.stop()

    def forget(self) -> None:
        """Leave the process to the parent that this one was forked from."""
        self._lock = threading.Lock()
        process, self._process = self._process, None
        if process:
            process.disown()


def _receive(process: Process) -> bytes:
    line = process.stdout.readline()
    if not line.endswith(b"\n"):
        process.finish()
        raise Error("cks-search has ended")
    return line


def _parse(line: bytes) -> Reply:
    reply = json.loads(line)
    if reply["status"] > EXIT_UNANSWERED:
        raise Error(reply["error"])
    return Reply(reply["output"], reply.get("warnings", ""))


def _after_fork() -> None:
    for child in _children:
        child.forget()


_children: weakref.WeakSet[Child] = weakref.WeakSet()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
