"""`train`, `predict` and `evaluate` on pandas, Polars and Spark frames."""

import json
import os
import sys
import warnings
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar, cast

import pandas as pd
from pyspark.ml import Transformer
from pyspark.ml.wrapper import JavaWrapper
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.utils import is_remote

from coupledml import _pandas, _polars, _session
from coupledml._arguments import check_train
from coupledml._bridge import JvmModel, as_json, texts
from coupledml._connect import ConnectModel
from coupledml._evaluation import AlarmError, Evaluation
from coupledml.spark import Summary

Frame = TypeVar("Frame")
Location = str | os.PathLike[str]
NOT_FOR_FRAMES = {"data", "encoding", "no_header", "separator", "sheet", "verbose"}
OUR_PACKAGES = ("coupledml", "coupledml.sklearn")
SWITCHES = ("keep_teacher", "no_standardize", "overwrite", "quiet")


class CoupledWarning(UserWarning):
    """Something to know before trusting a model or its predictions."""


class Model:
    """What `train` and `load` return."""

    def __init__(self, fitted: JvmModel | ConnectModel) -> None:
        self._fitted = fitted
        self._summary = fitted.summary()
        self._schema = json.loads(fitted.schema())

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the saved model's files, so later releases open it."""
        with _session.plain_errors():
            return _unpickle, (self._fitted.files(),)

    def __repr__(self) -> str:
        summary = self.summary()
        return f"<{summary['learner']} model of {summary['label']!r}. {summary['explanation']}>"

    def summary(self) -> Summary:
        """What `report.json` holds. In a notebook it shows as the full report."""
        return Summary(self._summary, self._fitted.page)

    @cached_property
    def teacher(self) -> "Model | None":
        """The model of X and W that `keep_teacher=True` kept, or None.

        It may hold training rows, so `save`, pickles and MLflow leave it out. Save it apart.
        """
        with _session.plain_errors():
            teacher = self._fitted.teacher()
            return None if teacher is None else Model(teacher)

    def predict(
        self,
        frame: Frame,
        prefix: str = "",
        *,
        interval: float | None = None,
        explain: bool = False,
        threshold: float | None = None,
    ) -> Frame:
        """The frame with `prediction` added, and for classes the probabilities.

        `interval=0.9` adds `lower` and `upper`. `explain=True` adds `baseline` and each column's
        contribution. For two classes, `threshold` replaces the model's own.
        """
        _require_frame(frame)
        options = as_json(
            {
                "prefix": prefix,
                "interval": interval,
                "explain": bool(explain),
                "threshold": threshold,
            }
        )
        if isinstance(frame, DataFrame):
            return cast(Frame, self._scored(frame, options))
        rows = _polars.to_pandas(frame) if _polars.is_frame(frame) else cast(pd.DataFrame, frame)
        added = self._new_columns(rows, options)
        if _polars.is_frame(frame):
            return cast(Frame, _polars.with_columns(frame, added))
        return cast(Frame, rows.assign(**{name: cells.array for name, cells in added.items()}))

    def _scored(self, rows: DataFrame, options: str) -> DataFrame:
        with _session.plain_errors():
            scored = self._fitted.predict(rows, options)
            _warn(_session.warnings_in(scored))
        return scored

    def _new_columns(self, frame: pd.DataFrame, options: str) -> pd.DataFrame:
        # Java gets only the model's columns, unless it must look for one under another spelling.
        names, columns = frame.columns.map(str), self._schema["columns"]
        inputs = frame.loc[:, names.isin(columns)] if {*columns} <= {*names} else frame
        with _session.plain_errors():
            rows = _pandas.to_arrow(inputs, self._schema["kinds"])
            added, messages = self._fitted.predict_arrow(rows, options)
        _warn(messages)
        cells: pd.DataFrame = added.to_pandas()
        if self._schema["order"]:
            cells[cells.columns[0]] = _pandas.ordered(cells.iloc[:, 0], self._schema["order"])
        elif self._schema["classes"]:
            cells[cells.columns[0]] = _pandas.typed(cells.iloc[:, 0], self._schema["classes"])
        for name in cells.columns.intersection(names):
            raise ValueError(
                f"The frame already has a column {name!r}. "
                "Give the new columns other names, such as with prefix='new_'."
            )
        return cells

    def evaluate(
        self,
        frame: Any,
        *,
        by: str | None = None,
        against: "Model | Location | None" = None,
        against_column: str | None = None,
        weight: str | None = None,
        group: str | None = None,
        threshold: float | None = None,
        interval: float | None = None,
        out: Location | None = None,
        overwrite: bool = False,
        fail_on_alarm: bool = False,
    ) -> Evaluation:
        """The quality on the frame's labeled rows, the drift, and the teacher's expected error.

        The options are those of the `evaluate` command. `against` is a model or its folder, and
        `fail_on_alarm=True` raises an `AlarmError` if there is any alarm, after writing `out`.
        """
        rows = _polars.to_pandas(frame) if _polars.is_frame(frame) else frame
        spark = _spark(rows)
        options = {
            "by": by,
            "against": None if against is None or isinstance(against, Model) else _located(against),
            "against_column": against_column,
            "weight": weight,
            "group": group,
            "threshold": threshold,
            "interval": interval,
            "out": None if out is None else _located(out),
            "overwrite": bool(overwrite),
            "fail_on_alarm": bool(fail_on_alarm),
        }
        other = against._fitted if isinstance(against, Model) else None
        kinds = against._schema["kinds"] if isinstance(against, Model) else {}
        with _session.plain_errors():
            rows = _in_spark(spark, rows, kinds | self._schema["kinds"])
            figures, page, alarms = self._fitted.evaluate(rows, as_json(options), other)
        evaluation = Evaluation(figures, page)
        _warn(evaluation["warnings"])
        if fail_on_alarm and alarms:
            raise AlarmError(alarms, evaluation)
        return evaluation

    def save(self, folder: Location, overwrite: bool = False) -> None:
        """Writes the folder that the `train` command writes, without the teacher."""
        with _session.plain_errors():
            self._fitted.save(_session.session(), _located(folder), overwrite)

    def to_onnx(
        self, file: Location, overwrite: bool = False, *, interval: float | None = None
    ) -> None:
        """Writes the model, column encoding included, to a file on this machine."""
        level = None if interval is None else float(interval)
        with _session.plain_errors():
            _write(file, self._fitted.to_onnx(level), overwrite)

    def to_sql(self, dialect: str = "spark") -> str:
        """An additive, linear or logistic model as SQL over its own columns, to follow `SELECT`.

        The dialect is "spark", or "ansi" for PostgreSQL and DuckDB.
        """
        with _session.plain_errors():
            return self._fitted.to_sql(str(dialect))


def _unpickle(files: bytes) -> Model:
    """Pickles name this function, so it must keep its name and module."""
    with _session.plain_errors():
        return Model(_service().of_files(files))


def train(
    frame: Any,
    label: str,
    privileged: str | Iterable[str],
    *,
    unlabeled: Any = None,
    out: Location | None = None,
    overwrite: bool = False,
    master: str | None = None,
    **options: Any,
) -> Model:
    """Trains on a pandas, Polars or Spark frame, in which an unlabeled row has no label.

    The options are those of the `train` command, such as `learner="linear"`, `group="patient"`,
    `keep_labels=200`, `lambdas=[1, 10]` or `set={"numTrees": 50}`. The default learner is `auto`.
    """
    check_train(label, privileged, options)
    frame, unlabeled = (
        _polars.to_pandas(rows) if _polars.is_frame(rows) else rows for rows in (frame, unlabeled)
    )
    for name in NOT_FOR_FRAMES & options.keys():
        raise ValueError(f"{name} is for the command line, and does not apply to a frame. Drop it.")
    if master is not None and _session.running():
        raise ValueError(
            "master cannot change the Spark session that is running. "
            "Drop master, or stop the session first."
        )
    options = {"label": label, "privileged": privileged, **options}
    options = {name: _plain(value) for name, value in options.items()}
    call = ", ".join(f"{name}={value!r}" for name, value in options.items())
    quiet = bool(options.get("quiet"))
    spark = _spark(frame, master, quiet)
    options |= {"out": None if out is None else _located(out), "overwrite": overwrite}
    options |= {name: bool(options.get(name)) or None for name in SWITCHES}
    options["lambda"] = texts(options.get("lambda")) + texts(options.pop("lambdas", None))
    call += "" if unlabeled is None else ", unlabeled=unlabeled"
    call = f"coupledml.train(frame, {call})"
    with _session.plain_errors():
        rows = _in_spark(spark, frame)
        more = None if unlabeled is None else _in_spark(spark, unlabeled)
        model = Model(_service().train(rows, more, as_json(options), call, quiet))
    _warn(model.summary()["warnings"])
    return model


def load(folder: Location) -> Model:
    """Reads what `Model.save` or the `train` command wrote.

    A folder on this machine needs no Spark session, and none is started.
    """
    path = os.fspath(folder)
    here = os.path.abspath(os.path.expanduser(path))
    # On a cluster, a path without a scheme may be one of its default file system.
    on_cluster = {"PYSPARK_GATEWAY_PORT", "HADOOP_CONF_DIR"} & os.environ.keys()
    local = ":/" not in path and (os.path.exists(here) or not on_cluster)
    with _session.plain_errors():
        if local and not (_session.uses_connect() or _session.running()):
            return Model(JvmModel.load(None, here))
        return Model(_service().load(_session.session(), _located(folder)))


def to_onnx(fitted: Transformer, file: Location, overwrite: bool = False) -> None:
    """Writes a model stage, or a `PipelineModel` of a `ColumnEncoder` and one, as ONNX."""
    if is_remote():
        raise NotImplementedError(
            "Spark Connect cannot send a pipeline to Java. "
            "Save it, and call coupledml.load(folder).to_onnx(file)."
        )
    for stage in getattr(fitted, "stages", [fitted]):
        if not isinstance(stage, JavaWrapper):
            raise ValueError(f"The stage {stage.uid} is Python code, and cannot be exported.")
    with _session.plain_errors():
        in_java = fitted._to_java()  # type: ignore[attr-defined]
        content = JavaWrapper._new_java_obj("coupledml.spark.Pipelines.toOnnx", in_java)
    _write(file, content, overwrite)


def _spark(frame: Any, master: str | None = None, quiet: bool = True) -> SparkSession:
    if isinstance(frame, DataFrame):
        return frame.sparkSession
    if isinstance(frame, pd.DataFrame) and not (quiet or _session.running()):
        print("Starting Spark", file=sys.stderr)
    _require_frame(frame)
    return _session.session(master)


def _service() -> type[JvmModel] | type[ConnectModel]:
    return ConnectModel if _session.uses_connect() else JvmModel


def _require_frame(frame: Any) -> None:
    if not (isinstance(frame, pd.DataFrame | DataFrame) or _polars.is_frame(frame)):
        raise ValueError(f"Give a pandas, Polars or Spark DataFrame, not a {type(frame).__name__}.")


def _in_spark(spark: SparkSession, frame: Any, kinds: dict[str, str] | None = None) -> DataFrame:
    _require_frame(frame)
    if isinstance(frame, DataFrame):
        return frame
    return _session.to_spark(spark, _pandas.to_arrow(frame, kinds))


def _plain(value: Any) -> Any:
    """Any collection but text and a mapping as a list."""
    many = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    return list(value) if many else value


def _located(folder: Location) -> str:
    """A local Java keeps the working directory that Python had when it started."""
    path, spark = os.fspath(folder), SparkSession.active()
    local = not is_remote() and str(spark.sparkContext.master).startswith("local")
    return os.path.abspath(os.path.expanduser(path)) if local and ":/" not in path else path


def _write(file: Location, content: bytes, overwrite: bool) -> None:
    try:
        with open(file, "wb" if overwrite else "xb") as out:
            out.write(content)
    except FileExistsError:
        raise ValueError(f"{file} already exists. Give another name, or overwrite=True.") from None


def _warn(messages: Iterable[str]) -> None:
    caller = 2
    while sys._getframe(caller - 1).f_globals.get("__package__") in OUR_PACKAGES:
        caller += 1
    for message in messages:
        warnings.warn(message, CoupledWarning, stacklevel=caller)
