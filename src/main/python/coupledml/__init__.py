"""Coupled Training for pandas and PySpark. The Pipeline stages are in `coupledml.spark`."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from coupledml._jar import jar_path

if TYPE_CHECKING:
    from coupledml._evaluation import AlarmError, Evaluation
    from coupledml._model import CoupledWarning, Model, load, to_onnx, train

__all__ = [
    "AlarmError",
    "CoupledWarning",
    "Evaluation",
    "Model",
    "jar_path",
    "load",
    "to_onnx",
    "train",
]


def __getattr__(name: str) -> Any:
    """The command line and `jar_path` should not wait for pandas to load."""
    if name in __all__:
        return getattr(import_module("coupledml._model"), name)
    raise AttributeError(f"module 'coupledml' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
