"""Builds the jar with Maven, and puts it into the wheel."""

import os
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        subprocess.run(
            ["bash", str(root / "jobs" / "build")],
            check=True,
            stdout=subprocess.DEVNULL,
            env={**os.environ, "COUPLEDML_NO_ARCHIVE": "1"},
        )
        for source in ("target/coupledml.jar", "conf/jvm.options"):
            build_data["force_include"][str(root / source)] = f"coupledml/{Path(source).name}"
