"""The child process: one to an index, and gone with its owner."""

import gc
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import networkx
import pytest

import cks

TRIANGLE = [(1, 2), (2, 3), (1, 3)]
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def pid(index: cks.Index) -> int:
    assert index._child._process
    return index._child._process._popen.pid


def running(process: int) -> bool:
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def python(code: str, folder: Path) -> str:
    environment = os.environ | {"TMPDIR": str(folder)}
    return subprocess.run(
        [sys.executable, "-c", code], env=environment, stdout=subprocess.PIPE, text=True
    ).stdout


def test_threads_share_one_child(karate: cks.Index) -> None:
    before, nodes = pid(karate), list(range(34)) * 10
    with ThreadPoolExecutor(4) as pool:
        assert [a.query[0] for a in pool.map(lambda n: karate.search(n, rank=n % 2 == 0), nodes)] == nodes
    assert pid(karate) == before


@linux
def test_closing_or_dropping_leaves_nothing() -> None:
    closed, dropped = cks.build(TRIANGLE), cks.build(TRIANGLE)
    remains = [(pid(index), index.path.parent) for index in (closed, dropped)]
    closed.close()
    closed.close()
    del dropped
    gc.collect()
    assert not any(running(process) or folder.exists() for process, folder in remains)
    for use in (lambda: closed.search(1), closed.trussness):
        with pytest.raises(cks.Error, match="closed"):
            use()


@linux
def test_child_and_folder_end_with_a_killed_owner(tmp_path: Path) -> None:
    code = f"import cks, os; i = cks.build({TRIANGLE}); print(i._child._process._popen.pid, flush=True)"
    child = int(python(code + "; os.kill(os.getpid(), 9)", tmp_path))
    deadline = time.monotonic() + 60
    while running(child) or any(tmp_path.iterdir()):
        assert time.monotonic() < deadline
        time.sleep(0.01)


@linux
def test_forked_process_has_its_own_child_and_spares_the_parents(tmp_path: Path) -> None:
    code = f"""
import cks, os, sys
index = cks.build({TRIANGLE})
before = index._child._process
if os.fork() == 0:
    print(index.search(2).query, index._child._process is before)
    sys.exit()
os.wait()
print(index.search(1).query, index._child._process is before, index.path.exists())
"""
    assert python(code, tmp_path) == "[2] False\n[1] True True\n"
    assert list(tmp_path.iterdir()) == []


WORKERS = f"""
import multiprocessing, os, sys
import cks

kept = []

def work(_=None):
    kept.append(cks.build({TRIANGLE}))
    return kept[-1].search(1).k

if __name__ == "__main__":
    context, use = multiprocessing.get_context(sys.argv[1]), sys.argv[2]
    work()
    if use == "process":
        worker = context.Process(target=work)
        worker.start()
        worker.join()
        assert worker.exitcode == 0
    else:
        with context.Pool(2) as pool:
            assert pool.map(work, range(4)) == [3] * 4
            if use == "joined pool":
                pool.close()
                pool.join()
    if use != "terminated pool":
        folders = [name for name in os.listdir(os.environ["TMPDIR"]) if name.startswith("cks-")]
        assert folders == [kept[0].path.parent.name], folders
    print(kept[0].path.exists())
"""


@linux
@pytest.mark.parametrize("use", ["process", "joined pool", "terminated pool"])
@pytest.mark.parametrize("start", ["fork", "spawn", "forkserver"])
def test_workers_leave_no_folder_and_spare_the_parents(start: str, use: str, tmp_path: Path) -> None:
    script, folder = tmp_path / "workers.py", tmp_path / "tmp"
    script.write_text(WORKERS)
    folder.mkdir()
    # Standard error stays open until the last folder has been removed.
    done = subprocess.run(
        [sys.executable, script, start, use],
        env=os.environ | {"TMPDIR": str(folder)},
        capture_output=True,
        text=True,
    )
    assert (done.stdout, done.stderr) == ("True\n", "")
    assert list(folder.iterdir()) == []


def test_no_optional_library_is_imported(tmp_path: Path) -> None:
    code = f"import cks, sys; print(cks.build({TRIANGLE}).search(1).k, end=' ')"
    code += "; print(set(sys.modules) & {'pandas', 'networkx', 'igraph', 'numpy', 'pyarrow'})"
    assert python(code, tmp_path) == "3 set()\n"


@linux
def test_interrupted_search_leaves_no_reply_for_the_next(karate: cks.Index) -> None:
    def interrupt(*_: object) -> None:
        raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, interrupt)
    signal.setitimer(signal.ITIMER_REAL, 0.2)
    with pytest.raises(KeyboardInterrupt):
        karate.search(0, method="rw-b", iterations=2**31 - 1)
    signal.signal(signal.SIGALRM, previous)
    assert karate.search(16).query == [16]


@linux
def test_lost_child_is_an_error_once(karate: cks.Index) -> None:
    os.kill(pid(karate), signal.SIGKILL)
    with pytest.raises(cks.Error, match="status -9"):
        karate.search(16)
    assert karate.search(16).k == 3


@linux
def test_one_index_never_mixes_builds(tmp_path: Path) -> None:
    with cks.build(TRIANGLE, tmp_path / "live.cks") as index:
        cks.build(networkx.complete_graph(5), index.path).close()
        assert index.search(1).k == 3
        with pytest.raises(cks.Error, match="rebuilt since it was opened"):
            index.trussness()


def test_file_that_is_no_index() -> None:
    with pytest.raises(cks.Error, match="not a CKS index"):
        cks.open(__file__)


def test_a_process_that_dies_midway_replaces_no_index(tmp_path: Path) -> None:
    path = tmp_path / "kept.cks"
    cks.build([(1, 2), (2, 3), (1, 3)], path).close()
    program = """
import os, sys, cks
from cks._edge_list import EdgeList
whole = EdgeList.lines
def lines(self):
    yield from whole(self)
    os._exit(0)
EdgeList.lines = lines
cks.build([(i, i + 1) for i in range(100_000)], sys.argv[1])
"""
    subprocess.run([sys.executable, "-c", program, path], check=True)
    while (tmp_path / ".kept.cks.lock").exists():  # the build that it has left behind
        time.sleep(0.01)
    with cks.open(path) as index:
        assert index.info["edges"] == 3
