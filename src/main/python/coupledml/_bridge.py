"""Calls Java's `FrameModel`, the service behind `train`, `load` and `Model`.

`_connect` offers the same calls over Spark Connect.
"""

import json
import sys
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import pyarrow as pa
from pyspark.sql import DataFrame, SparkSession

from coupledml import _session
from coupledml.spark._base import NO_JAR
from coupledml.spark._interrupt import classic_call

# Java turns one batch at a time into objects, so these bound its memory.
BATCH_ROWS = 20_000
BATCH_BYTES = 4_000_000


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


class JvmModel:
    """A model in this process's JVM. Only a call that takes a Spark frame or session needs one."""

    def __init__(self, java: Any) -> None:
        self._java = java

    @classmethod
    def train(
        cls, rows: DataFrame, unlabeled: DataFrame | None, options: str, call: str, quiet: bool
    ) -> "JvmModel":
        _service()
        more = None if unlabeled is None else unlabeled._jdf
        with _progress(quiet) as log, classic_call() as java:
            return cls(java.train(rows._jdf, more, options, call, log))

    @classmethod
    def load(cls, spark: SparkSession | None, path: str) -> "JvmModel":
        """Without a session, the path is a folder on this machine."""
        _service()
        with classic_call() as java:
            return cls(java.load(None if spark is None else spark._jsparkSession, path))

    @classmethod
    def of_files(cls, files: bytes) -> "JvmModel":
        return cls(_service().ofFiles(files))

    def files(self) -> bytes:
        return bytes(self._java.files())

    def save(self, spark: SparkSession, path: str, overwrite: bool) -> None:
        with classic_call() as java:
            java.save(self._java, spark._jsparkSession, path, bool(overwrite))

    def teacher(self) -> "JvmModel | None":
        teacher = self._java.teacher()
        return None if teacher is None else JvmModel(teacher)

    def summary(self) -> str:
        return str(self._java.summary())

    def page(self) -> str:
        return str(self._java.page())

    def schema(self) -> str:
        return str(self._java.schema())

    def to_onnx(self, level: float | None) -> bytes:
        return bytes(self._java.toOnnx(level))

    def to_sql(self, dialect: str) -> str:
        return str(self._java.toSql(dialect))

    def predict_arrow(self, rows: Any, options: str) -> tuple[Any, list[str]]:
        """An Arrow table of the new columns, and the warnings."""
        with classic_call() as java:
            answer = java.predictArrow(self._java, _streams(rows), options)
        parts = [pa.ipc.open_stream(stream).read_all() for stream in _items(answer.streams())]
        return pa.concat_tables(parts), _items(answer.warnings())

    def predict(self, rows: DataFrame, options: str) -> DataFrame:
        _service()
        return DataFrame(self._java.predict(rows._jdf, options), rows.sparkSession)

    def evaluate(self, rows: DataFrame, options: str, against: Any) -> tuple[str, str, str]:
        """The figures as JSON, the page, and the alarms in words."""
        _service()
        other = None if against is None else against._java
        with classic_call() as java:
            answer = java.evaluate(self._java, rows._jdf, options, other)
        return answer.figures(), answer.page(), answer.alarms()


def _service() -> Any:
    """Starts the JVM if need be, and gives the jar to a session that has started since."""
    from py4j.java_gateway import JavaClass

    service = getattr(_session.jvm(), "coupledml.job.FrameModel")
    if not isinstance(service, JavaClass):
        raise RuntimeError(NO_JAR)
    return service


def _items(java_list: Any) -> list[Any]:
    """Py4J's own iteration ends with an exception, which takes many more calls."""
    return [java_list.get(i) for i in range(java_list.size())]


def _streams(rows: Any) -> list[bytes]:
    """A table as Arrow streams of bounded size, of which there is at least one."""
    size = max(1, min(BATCH_ROWS, BATCH_BYTES * len(rows) // max(1, rows.nbytes)))
    streams = []
    for start in range(0, max(1, len(rows)), size):
        sink = pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, rows.schema) as writer:
            writer.write_table(rows.slice(start, size))
        streams.append(sink.getvalue().to_pybytes())
    return streams


@contextmanager
def _progress(quiet: bool) -> Iterator[Any]:
    """Yields a Java writer and relays its text, since a notebook shows only what Python writes."""
    log = _session.jvm().java.io.StringWriter()
    if quiet:
        yield log
        return
    done = threading.Event()

    def relay() -> None:
        shown, last = 0, False
        while not last:
            last = done.wait(0.3)
            text = log.toString()
            sys.stderr.write(text[shown:])
            shown = len(text)

    thread = threading.Thread(target=relay, daemon=True)
    thread.start()
    try:
        yield log
    finally:
        done.set()
        thread.join()
