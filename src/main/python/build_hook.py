"""Builds the jar with Maven, and puts it into the wheel."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = ("target/coupledml.jar", "conf/jvm.options", "conf/launcher.options")


class JarHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        if not is_current(root):
            build(root)
        for source in SHIPPED:
            build_data["force_include"][str(root / source)] = f"coupledml/{Path(source).name}"


def is_current(root: Path) -> bool:
    """A folder's own time shows a file that was removed from it."""
    jar, main = root / SHIPPED[0], root / "src" / "main"
    sources = [root / "pom.xml", *(main / "java").rglob("*"), *(main / "resources").rglob("*")]
    return jar.exists() and all(path.stat().st_mtime <= jar.stat().st_mtime for path in sources)


def build(root: Path) -> None:
    maven = shutil.which("mvn")
    if maven is None:
        raise RuntimeError("Building coupledml needs a JDK (17 or later) and Maven on the PATH.")
    for stale in ("classes", "maven-status"):
        shutil.rmtree(root / "target" / stale, ignore_errors=True)
    subprocess.run([maven, "-B", "-q", "package", "-Dmaven.test.skip=true"], cwd=root, check=True)
