"""A model as an MLflow `pyfunc`. This needs the extra `coupledml[mlflow]`."""

import re
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
import pyspark
from mlflow import pyfunc
from mlflow.models import ModelSignature
from mlflow.types import ColSpec, ParamSchema, ParamSpec, Schema
from mlflow.types.schema import AnyType

from coupledml._model import Model
from coupledml._wheel import write_wheel

__all__ = ["PythonModel", "log_model"]

_PARAM_TYPES = {"interval": "double", "explain": "boolean", "threshold": "double"}
_TYPES_BY_DTYPE_KIND = {"b": "boolean", "i": "long", "u": "long", "f": "double"}


class PythonModel(pyfunc.PythonModel):  # type: ignore[misc, name-defined, unused-ignore]
    """Gives the columns that `Model.predict` adds.

    MLflow stores it as a pickle, so the class and its attributes must keep their names.
    """

    def __init__(self, model: Model, **options: Any) -> None:
        self.model = model
        self.options = options

    def predict(self, context: Any, model_input: pd.DataFrame, params: Any = None) -> pd.DataFrame:
        """`params` override the options, such as `interval`."""
        rows = model_input
        if _holds_whole_columns(rows, self.model):
            rows = pd.DataFrame(rows.iloc[0].to_dict())
        scored = self.model.predict(rows, **{**self.options, **(params or {})})
        return scored.iloc[:, rows.shape[1] :]


def _holds_whole_columns(rows: pd.DataFrame, model: Model) -> bool:
    """MLflow makes `{"ward": ["east", "west"]}` one row if every value is a list of texts.

    That is right only for a model whose columns all hold tags.
    """
    if len(rows) != 1 or not all(map(_is_list_of_texts, rows.iloc[0])):
        return False
    summary = model.summary()
    columns = (summary.get("job") or {}).get("columns", [])
    tags = {one["name"] for one in columns if re.match(r"list of \d+ tag", one["readAs"])}
    return not tags.issuperset(summary["features"])


def _is_list_of_texts(cell: Any) -> bool:
    return isinstance(cell, list) and all(isinstance(item, str) for item in cell)


def log_model(
    model: Model,
    *,
    interval: float | None = None,
    explain: bool = False,
    threshold: float | None = None,
    **keywords: Any,
) -> Any:
    """Logs the model in the active run, with its signature and a wheel of this package.

    The options are those of `Model.predict`, and become the defaults of the signature's params.
    The keywords are those of `mlflow.pyfunc.log_model`. With `pip_requirements` or `conda_env`
    the environment is the caller's, and no wheel is logged.
    """
    wrapped = PythonModel(
        model,
        interval=None if interval is None else float(interval),
        explain=bool(explain),
        threshold=None if threshold is None else float(threshold),
    )
    if keywords.get("signature") is not False:
        keywords["signature"] = _signature(wrapped, keywords.get("signature"))
    with TemporaryDirectory() as folder:
        if keywords.get("pip_requirements") is None and keywords.get("conda_env") is None:
            wheel = write_wheel(Path(folder))
            keywords["code_paths"] = [*(keywords.get("code_paths") or []), str(wheel)]
            extra = keywords.pop("extra_pip_requirements", None)
            keywords["pip_requirements"] = _requirements(wheel, extra)
        return pyfunc.log_model(python_model=wrapped, **keywords)


def _signature(wrapped: PythonModel, given: ModelSignature | None) -> ModelSignature:
    """Keeps each part that the caller's signature has, and supplies the others.

    The inputs have the type Any, because the model reads each cell itself. MLflow's other types
    would refuse an int64 for a double, a pandas category for a string, and a date with a zone.
    """
    features = wrapped.model.summary()["features"]
    # Scoring no rows gives the new columns' types, and refuses options that the model lacks.
    added = wrapped.predict(None, pd.DataFrame(columns=features))
    any_type = AnyType()  # type: ignore[no-untyped-call, unused-ignore]
    inputs = Schema([ColSpec(any_type, name) for name in features])
    outputs = Schema([ColSpec(_type_of(cells), str(name)) for name, cells in added.items()])
    params = ParamSchema(
        [ParamSpec(name, _PARAM_TYPES[name], value) for name, value in wrapped.options.items()]
    )
    if given is None:
        return ModelSignature(inputs, outputs, params)
    return ModelSignature(given.inputs or inputs, given.outputs or outputs, given.params or params)


def _type_of(cells: pd.Series) -> str:
    dtype = cells.cat.categories.dtype if cells.dtype == "category" else cells.dtype
    return _TYPES_BY_DTYPE_KIND.get(dtype.kind, "string")


def _requirements(wheel: Path, extra: str | list[str] | None) -> list[str]:
    """MLflow would infer `coupledml==0.1.0`, and the name on PyPI is not ours.

    It copies `code_paths` into `code`, runs pip in the model's folder, and adds its own pin.
    """
    pins = [f"{name}=={version(name)}" for name in ("cloudpickle", "numpy", "pandas", "pyarrow")]
    # A platform's own PySpark may have no metadata, and a version such as 4.0.0+vendor.
    spark = ".".join(re.findall(r"\d+", pyspark.__version__)[:3])
    more = [f"-r {extra}"] if isinstance(extra, str) else extra or []
    return [f"code/{wheel.name}", *pins, f"pyspark=={spark}", *more]
