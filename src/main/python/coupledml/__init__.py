"""Coupled Training for PySpark. The stages are in `coupledml.spark`."""

from pathlib import Path

__all__ = ["jar_path"]


def jar_path() -> str:
    """The jar inside this package: the value for the `spark.jars` setting."""
    return str(Path(__file__).with_name("coupledml.jar"))
