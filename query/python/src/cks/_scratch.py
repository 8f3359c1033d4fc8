"""A temporary folder that goes with its owner, however that ends."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# Waits for its input to close. The second try is for a build that was still making files.
_SWEEP = 'read -r _; rm -rf -- "$1" 2>/dev/null || { sleep 1; rm -rf -- "$1"; }'


class Scratch:
    """A new folder, which only the process that made it removes.

    A process that is killed, as a pool's workers are, runs no more Python. So a shell waits
    on a pipe from it, and removes the folder once the owner and its forks have all ended.
    """

    def __init__(self) -> None:
        self.path = Path(tempfile.gettempdir(), f"cks-{os.urandom(8).hex()}").absolute()
        self._owner = os.getpid()
        self._sweeper = _start_sweeper(self.path)  # first, so that the folder is never unwatched
        self._at_exit = None
        if "multiprocessing" in sys.modules and sys.modules["multiprocessing"].parent_process():
            from multiprocessing.util import Finalize

            # A forked worker skips atexit. With this, the folder is gone when join returns.
            self._at_exit = Finalize(None, self.remove, exitpriority=-1)
        try:
            self.path.mkdir(mode=0o700)
        except OSError:
            self.remove()
            raise

    def remove(self) -> None:
        """Remove the folder, or in a forked process let go of it."""
        owned = os.getpid() == self._owner
        if owned:
            shutil.rmtree(self.path, ignore_errors=True)
        if self._at_exit:
            self._at_exit.cancel()
        sweeper, self._sweeper = self._sweeper, None
        if sweeper and sweeper.stdin:
            if owned:
                sweeper.kill()
                sweeper.wait()
            else:
                sweeper.returncode = 0  # it is not this process's to wait for
            sweeper.stdin.close()


def _start_sweeper(path: Path) -> subprocess.Popen[bytes] | None:
    try:
        return subprocess.Popen(
            ["/bin/sh", "-c", _SWEEP, "cks", path],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            cwd="/",
            start_new_session=True,  # it outlives a signal to the owner's whole group
        )
    except OSError:  # there is no shell, as on Windows
        return None
