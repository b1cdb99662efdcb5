"""The Java classes that run `train` and `predict` on a frame, and how Connect reaches them."""

import json
import sys
import threading
from collections.abc import Iterable, Mapping
from typing import Any

from pyspark.ml.param import TypeConverters
from pyspark.ml.util import JavaMLWritable, _jvm
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql.utils import is_remote

from coupledml.spark import _connect
from coupledml.spark._accessors import param
from coupledml.spark._base import NO_JAR
from coupledml.spark._classpath import attach_jar
from coupledml.spark._interrupt import InterruptibleEstimator, classic_call, on_ctrl_c


def as_json(options: Mapping[str, Any]) -> str:
    """Keywords as Java's `NamedOptions` reads them. None and an empty collection mean not given."""
    named = [(name.replace("_", "-"), texts(value)) for name, value in options.items()]
    return json.dumps({name: given for name, given in named if given})


def texts(value: Any) -> list[str]:
    """Values go as text, so that Java reads the label 3 or a NumPy number as it prints."""
    if isinstance(value, Mapping):
        return [f"{key}={_text(item)}" for key, item in value.items()]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_text(item) for item in value]
    return [] if value is None else [_text(value)]


def _text(value: Any) -> str:
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(map(str, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


class FrameModel(JavaModel, JavaMLWritable):
    options = param("options", "of predict, as JSON", TypeConverters.toString)
    evaluation = param("evaluation", "the options of evaluate, as JSON", TypeConverters.toString)
    againstFiles = param("againstFiles", "of a model to compare with", TypeConverters.toString)

    def attribute(self, name: str) -> str:
        return _connect.ask(self, name) if is_remote() else self._call_java("attribute", name)

    def predict_rows(self, columns: str, options: str) -> Any:
        """Scores a few rows in Java without a Spark job. Connect has no such call."""
        assert self._java_obj is not None
        return json.loads(self._java_obj.predictRows(columns, options))

    def evaluate(self, rows: DataFrame, options: str, against: "FrameModel | None") -> Row:
        """The figures as JSON, the page, and the alarms in words."""
        params: dict[Any, Any] = {self.evaluation: options}
        if against is not None:
            params[self.againstFiles] = against.attribute("files")
        if is_remote():
            with on_ctrl_c():
                return self.transform(rows, params).collect()[0]
        asking = self.copy(params)
        asking._transfer_params_to_java()
        with classic_call() as call:
            answer = call.transform(asking._java_obj, rows._jdf)
        return DataFrame(answer, rows.sparkSession).collect()[0]

    def save_folder(self, path: str, overwrite: bool) -> None:
        writer = self.write().overwrite() if overwrite else self.write()
        if is_remote():
            with on_ctrl_c():
                writer.save(path)
        else:
            with classic_call() as call:
                call.save(writer._jwrite, path)


class FrameTrainer(InterruptibleEstimator[FrameModel]):
    options = param("options", "of train, as JSON", TypeConverters.toString)
    unlabeledView = param("unlabeledView", "of more rows", TypeConverters.toString)
    call = param("call", "the user's call", TypeConverters.toString)
    saved = param("saved", "a folder to load", TypeConverters.toString)
    files = param("files", "a pickle's files to load", TypeConverters.toString)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        attach_jar()
        try:
            self._java_obj = self._new_java_obj("coupledml.job.FrameTrainer", self.uid)
        except TypeError:
            raise RuntimeError(NO_JAR) from None
        self._set(**params)

    def _create_model(self, java_model: Any) -> FrameModel:
        return FrameModel(java_model)

    def fit_with_progress(self, rows: DataFrame) -> FrameModel:
        """Relays Java's progress, since a notebook shows only what Python writes."""
        if is_remote():
            print("Training", file=sys.stderr)
            return self.fit(rows)
        done = threading.Event()

        def relay() -> None:
            shown, last = 0, False
            while not last:
                last = done.wait(0.3)
                text = self._call_java("progress")
                sys.stderr.write(text[shown:])
                shown = len(text)

        thread = threading.Thread(target=relay, daemon=True)
        thread.start()
        try:
            return self.fit(rows)
        finally:
            done.set()
            thread.join()


def load_model(spark: SparkSession, path: str) -> FrameModel:
    if is_remote():
        # Connect loads only classes that have a public Python twin, but it fits any estimator.
        return FrameTrainer(saved=path).fit(spark.range(0))
    attach_jar()
    try:
        with classic_call() as call:
            return FrameModel(call.load(path))
    except TypeError:
        raise RuntimeError(NO_JAR) from None


def unpack_model(spark: SparkSession, files: str) -> FrameModel:
    """The model in a ZIP archive of its saved files, in Base64."""
    if is_remote():
        return FrameTrainer(files=files).fit(spark.range(0))
    attach_jar()
    try:
        return FrameModel(_jvm().coupledml.job.FrameModel.ofFiles(files))
    except TypeError:
        raise RuntimeError(NO_JAR) from None
