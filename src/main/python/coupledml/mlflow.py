"""A model as an MLflow `pyfunc`. This needs the extra `coupledml[mlflow]`."""

from typing import Any

import pandas as pd
from mlflow import pyfunc

from coupledml._model import Model

__all__ = ["PythonModel", "log_model"]


class PythonModel(pyfunc.PythonModel):  # type: ignore[misc, name-defined, unused-ignore]
    """Gives the columns that `Model.predict` adds. MLflow stores it as a pickle."""

    def __init__(self, model: Model, **options: Any) -> None:
        self.model = model
        self.options = options

    def predict(self, context: Any, model_input: pd.DataFrame, params: Any = None) -> pd.DataFrame:
        """`params` override the options, such as `interval`."""
        scored = self.model.predict(model_input, **{**self.options, **(params or {})})
        return scored.iloc[:, model_input.shape[1] :]


def log_model(
    model: Model, *, interval: float | None = None, explain: bool = False, **keywords: Any
) -> Any:
    """Logs the model in the active run. The keywords are those of `mlflow.pyfunc.log_model`."""
    wrapped = PythonModel(model, interval=interval, explain=explain)
    return pyfunc.log_model(python_model=wrapped, **keywords)
