"""Coupled Training for pandas and PySpark. The Pipeline stages are in `coupledml.spark`."""

from coupledml._jar import jar_path
from coupledml._model import CoupledWarning, Model, load, to_onnx, train

__all__ = ["CoupledWarning", "Model", "jar_path", "load", "to_onnx", "train"]
