"""Builds cks-index and cks-search with Go, and puts them in the wheel."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags


class GoPrograms(BuildHookInterface):  # type: ignore[type-arg,unused-ignore]
    """The programs are static, so one wheel serves every Python of its platform."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        module = Path(self.root, "..", "..").resolve()
        if self.target_name != "wheel" or not (module / "cmd" / "cks-search").is_dir():
            raise RuntimeError("cks needs its whole repository: run python -m build --wheel in a checkout")
        if not shutil.which("go"):
            raise RuntimeError("building cks needs Go on the PATH")

        self.scratch = tempfile.TemporaryDirectory()
        programs = Path(self.root, "src", "cks", "bin") if version == "editable" else Path(self.scratch.name)
        subprocess.run(
            ["go", "build", "-ldflags=-s -w", "-o", f"{programs}{os.sep}", "./cmd/..."],
            cwd=module,
            env=os.environ | {"CGO_ENABLED": "0", "GOOS": "", "GOARCH": ""},  # as the wheel's tag says
            check=True,
        )
        if version != "editable":
            build_data["force_include"][str(programs)] = "cks/bin"
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{next(iter(platform_tags()))}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
