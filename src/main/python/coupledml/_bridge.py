"""The Java classes that run `train` and `predict` on a frame."""

import sys
import threading
from typing import Any

from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.util import JavaMLWritable
from pyspark.ml.wrapper import JavaModel
from pyspark.sql import DataFrame
from pyspark.sql.utils import is_remote

from coupledml.spark import _connect
from coupledml.spark._base import NO_JAR, param
from coupledml.spark._interrupt import InterruptibleEstimator, classic_call, on_ctrl_c


class FrameModel(JavaModel, JavaMLWritable):
    prefix: Param[str] = param("prefix", "of the new columns", TypeConverters.toString)

    def attribute(self, name: str) -> str:
        return _connect.ask(self, name) if is_remote() else self._call_java("attribute", name)

    def save_folder(self, path: str, overwrite: bool) -> None:
        writer = self.write().overwrite() if overwrite else self.write()
        if is_remote():
            with on_ctrl_c():
                writer.save(path)
        else:
            with classic_call() as call:
                call.save(writer._jwrite, path)


class FrameTrainer(InterruptibleEstimator[FrameModel]):
    flags: Param[list[str]] = param("flags", "the flags of train", TypeConverters.toListString)
    unlabeledView: Param[str] = param("unlabeledView", "of more rows", TypeConverters.toString)
    call: Param[str] = param("call", "the user's call", TypeConverters.toString)
    saved: Param[str] = param("saved", "a folder to load", TypeConverters.toString)

    def __init__(self, **params: Any) -> None:
        super().__init__()
        try:
            self._java_obj = self._new_java_obj("coupledml.cli.FrameTrainer", self.uid)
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
