"""Puts cks-index and cks-search in the wheel, and their Go sources in the source distribution."""

import json
import os
import shutil
import subprocess
import sysconfig
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The programs link no C library, so a wheel takes the oldest tags of its system. Go 1.26 needs macOS 12.
PLATFORMS = {
    ("linux", "amd64"): "manylinux_2_5_x86_64.manylinux1_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}

# Whatever the user has set, the programs must run on every machine that their tag names.
GO_SETTINGS = {"CGO_ENABLED": "0", "GOAMD64": "v1", "GOARM64": "v8.0", "GOWORK": "off"}

# The folder of the Go module within a source distribution.
MODULE = "go"


class GoPrograms(BuildHookInterface):  # type: ignore[type-arg,unused-ignore]
    """Needs Go for a wheel, and nothing for a source distribution."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        unpacked = Path(self.root, MODULE).is_dir()
        module = Path(self.root, MODULE if unpacked else "../..").resolve()
        if not (module / "cmd" / "cks-search").is_dir():
            raise RuntimeError("cks needs its Go sources: build it from a clone or a source distribution")
        if self.target_name == "sdist":
            for path in sources(module):
                build_data["force_include"][str(path)] = f"{MODULE}/{path.relative_to(module).as_posix()}"
            return

        programs = Path(self.root, "src", "cks", "bin") if version == "editable" else Path(self.scratch.name)
        platform = compile_programs(module, programs, ["-buildvcs=false"] if unpacked else [])
        if version != "editable":
            build_data["force_include"][str(programs)] = "cks/bin"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def sources(module: Path) -> Iterator[Path]:
    """Yield the files that the programs are compiled from."""
    yield from (module / "go.mod", module / "go.sum")
    for folder in ("cmd", "index", "internal", "query", "store"):
        for path in sorted((module / folder).rglob("*")):
            is_kept = {"testdata", "python"}.isdisjoint(path.relative_to(module).parts)
            if is_kept and path.is_file() and not path.name.endswith(("_test.go", ".test", ".cks")):
                yield path


def compile_programs(module: Path, folder: Path, flags: list[str]) -> str:
    """Compile them for this machine, and return its platform tag."""
    if not shutil.which("go"):
        raise RuntimeError("building cks needs Go on the PATH")
    host = json.loads(subprocess.check_output(["go", "env", "-json", "GOHOSTOS", "GOHOSTARCH"], cwd=module))
    system, processor = host["GOHOSTOS"], host["GOHOSTARCH"]
    subprocess.run(
        ["go", "build", *flags, "-ldflags=-s -w", "-o", f"{folder}{os.sep}", "./cmd/..."],
        cwd=module,
        env=os.environ | GO_SETTINGS | {"GOOS": system, "GOARCH": processor},
        check=True,
    )
    own = sysconfig.get_platform().replace("-", "_").replace(".", "_")
    return PLATFORMS.get((system, processor), own)
