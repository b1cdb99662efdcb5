"""The `coupledml` command: the Java command line, on the Spark that pyspark brings."""

import os
import shlex
import shutil
import sys
from pathlib import Path

from pyspark.find_spark_home import _find_spark_home

from coupledml import jar_path


def main() -> None:
    home = os.environ.get("JAVA_HOME")
    java = shutil.which("java", path=str(Path(home, "bin")) if home else None)
    if java is None:
        sys.exit("coupledml needs Java 17 or later. Put java on the PATH, or set JAVA_HOME.")
    options = [f"@{Path(__file__).with_name('jvm.options')}"]
    if sys.stderr.isatty():
        options.append("-Dcoupledml.terminal=true")
    options += shlex.split(os.environ.get("JAVA_OPTS", ""))
    classpath = os.pathsep.join([jar_path(), str(Path(_find_spark_home(), "jars", "*"))])
    os.execv(java, [java, *options, "-cp", classpath, "coupledml.cli.Main", *sys.argv[1:]])


if __name__ == "__main__":
    main()
