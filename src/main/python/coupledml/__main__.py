"""The `coupledml` command: the Java command line, on the Spark that pyspark brings."""

import os
import sys
from pathlib import Path

from pyspark.find_spark_home import _find_spark_home

from coupledml._jar import NO_JAVA, find_java, jar_path, launcher_options, users_options


def main() -> None:
    java = find_java()
    if java is None:
        sys.exit(NO_JAVA)
    options = [f"@{Path(__file__).with_name('jvm.options')}", *launcher_options()]
    options.append("-Dcoupledml.launcher=coupledml")
    if sys.stderr.isatty():
        options.append("-Dcoupledml.terminal=true")
    options += users_options()
    classpath = os.pathsep.join([jar_path(), str(Path(_find_spark_home(), "jars", "*"))])
    os.execv(java, [java, *options, "-cp", classpath, "coupledml.cli.Main", *sys.argv[1:]])


if __name__ == "__main__":
    main()
