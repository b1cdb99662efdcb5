"""Finds the jar and a Java to run it."""

import os
import re
import shlex
import shutil
from pathlib import Path

NO_JAVA = "coupledml needs Java 17 or later. Put java on the PATH, or set JAVA_HOME."


def jar_path() -> str:
    """The jar inside this package: the value for the `spark.jars` setting."""
    return str(Path(__file__).with_name("coupledml.jar"))


def find_java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=str(Path(home, "bin")) if home else None)


def launcher_options() -> list[str]:
    """For a JVM of our own. The user's options may choose another collector."""
    lines = Path(__file__).with_name("launcher.options").read_text().splitlines()
    users = (os.getenv(name, "") for name in ("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"))
    collector = [] if re.search(r"Use\w*GC", " ".join(users)) else ["-XX:+UseParallelGC"]
    return [line for line in lines if line.startswith("-")] + collector


def users_options() -> list[str]:
    """Those in JAVA_OPTS. They go last, so that they win."""
    return shlex.split(os.environ.get("JAVA_OPTS", ""))
