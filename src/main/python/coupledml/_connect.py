"""The calls of `_bridge` over Spark Connect, which can only fit, transform with and save a stage.

Java's `ConnectTrainer` and `ConnectModel` are such stages, and pass each call on to `FrameModel`.
"""

import base64
import sys
import uuid
from contextlib import ExitStack
from typing import Any

from pyspark.ml.param import TypeConverters
from pyspark.ml.util import JavaMLWritable
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame, SparkSession

from coupledml import _session
from coupledml.spark._accessors import param
from coupledml.spark._classpath import attach_jar
from coupledml.spark._connect import ask
from coupledml.spark._interrupt import InterruptibleEstimator, on_ctrl_c


class _ModelStage(JavaModel, JavaMLWritable):
    options = param("options", "of predict, as JSON", TypeConverters.toString)
    evaluation = param("evaluation", "the options of evaluate, as JSON", TypeConverters.toString)
    againstFiles = param("againstFiles", "of a model to compare with", TypeConverters.toString)


class _TrainerStage(InterruptibleEstimator[_ModelStage]):
    options = param("options", "of train, as JSON", TypeConverters.toString)
    unlabeledView = param("unlabeledView", "of more rows", TypeConverters.toString)
    call = param("call", "the user's call", TypeConverters.toString)
    saved = param("saved", "a folder to load", TypeConverters.toString)
    files = param("files", "a pickle's files to load", TypeConverters.toString)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        attach_jar()
        self._java_obj = self._new_java_obj("coupledml.job.ConnectTrainer", self.uid)
        self._set(**params)

    def _create_model(self, java_model: Any) -> _ModelStage:
        return _ModelStage(java_model)


class ConnectModel:
    """A model on the server, with the methods of `JvmModel`."""

    def __init__(self, stage: _ModelStage) -> None:
        self._stage = stage

    @classmethod
    def train(
        cls, rows: DataFrame, unlabeled: DataFrame | None, options: str, call: str, quiet: bool
    ) -> "ConnectModel":
        trainer = _TrainerStage(options=options, call=call)
        with ExitStack() as cleanup:
            if unlabeled is not None:
                view = f"coupledml_{uuid.uuid4().hex}"
                # Dropping a view uncaches every frame with its plan, so this one gets its own.
                unlabeled.where(f"'{view}' IS NOT NULL").createTempView(view)
                cleanup.callback(rows.sparkSession.catalog.dropTempView, view)
                trainer.set(trainer.unlabeledView, view)
            if not quiet:
                print("Training", file=sys.stderr)
            return cls(trainer.fit(rows))

    @classmethod
    def load(cls, spark: SparkSession | None, path: str) -> "ConnectModel":
        return cls._without_rows(saved=path)

    @classmethod
    def of_files(cls, files: bytes) -> "ConnectModel":
        return cls._without_rows(files=base64.b64encode(files).decode())

    @classmethod
    def _without_rows(cls, **params: str) -> "ConnectModel":
        nothing = _session.session().range(0)
        return cls(_TrainerStage(**params).fit(nothing))

    def files(self) -> bytes:
        return base64.b64decode(ask(self._stage, "files"))

    def save(self, spark: SparkSession, path: str, overwrite: bool) -> None:
        writer = self._stage.write()
        with on_ctrl_c():
            (writer.overwrite() if overwrite else writer).save(path)

    def teacher(self) -> "ConnectModel | None":
        files = ask(self._stage, "teacher")
        return self._without_rows(files=files) if files else None

    def summary(self) -> str:
        return ask(self._stage, "summary")

    def page(self) -> str:
        return ask(self._stage, "page")

    def schema(self) -> str:
        return ask(self._stage, "schema")

    def to_onnx(self, level: float | None) -> bytes:
        return base64.b64decode(ask(self._stage, "toOnnx" if level is None else f"toOnnx {level}"))

    def to_sql(self, dialect: str) -> str:
        return ask(self._stage, f"toSql {dialect}")

    def predict_arrow(self, rows: Any, options: str) -> tuple[Any, list[str]]:
        scored = self.predict(_session.to_spark(_session.session(), rows), options)
        # By position, since a class may put dots and backticks into a name.
        places = [f"c{i}" for i in range(len(scored.columns))]
        added = scored.toDF(*places).select(places[rows.num_columns :]).toArrow()
        names = scored.columns[rows.num_columns :]
        return added.rename_columns(names), _session.warnings_in(scored)

    def predict(self, rows: DataFrame, options: str) -> DataFrame:
        return self._stage.transform(rows, {self._stage.options: options})

    def evaluate(self, rows: DataFrame, options: str, against: Any) -> tuple[str, str, str]:
        params: dict[Any, Any] = {self._stage.evaluation: options}
        if against is not None:
            params[self._stage.againstFiles] = base64.b64encode(against.files()).decode()
        with on_ctrl_c():
            figures, page, alarms = self._stage.transform(rows, params).collect()[0]
        return figures, page, alarms
