"""Finds the jar and a Java to run it."""

import os
import shutil
from pathlib import Path

NO_JAVA = "coupledml needs Java 17 or later. Put java on the PATH, or set JAVA_HOME."


def jar_path() -> str:
    """The jar inside this package: the value for the `spark.jars` setting."""
    return str(Path(__file__).with_name("coupledml.jar"))


def find_java() -> str | None:
    home = os.environ.get("JAVA_HOME")
    return shutil.which("java", path=str(Path(home, "bin")) if home else None)
