"""Ctrl-C during a call into Java stops that call, and nothing else."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, TypeVar

from pyspark.ml.util import _jvm
from pyspark.ml.wrapper import JavaEstimator, JavaTransformer
from pyspark.sql import DataFrame

M = TypeVar("M", bound=JavaTransformer)


@contextmanager
def on_ctrl_c(react: Callable[[BaseException], None] | None = None) -> Iterator[None]:
    """Sets aside PySpark's handler, which cancels every job of the session.

    What Ctrl-C raises goes to `react`. Spark Connect needs none: it interrupts its own request.
    """
    before = signal.getsignal(signal.SIGINT)
    if not callable(before) or threading.current_thread() is not threading.main_thread():
        yield
        return
    of_pyspark = str(getattr(before, "__module__", "")).startswith("pyspark.")
    handler = signal.default_int_handler if of_pyspark else before

    def on_signal(number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except BaseException as error:
            if react is None:
                raise
            react(error)

    signal.signal(signal.SIGINT, on_signal)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def classic_call() -> Iterator[Any]:
    """Yields Java's `InterruptibleCall`. Ctrl-C stops it, and is raised once it has cleaned up.

    A second Ctrl-C does not wait.
    """
    call = getattr(_jvm(), "coupledml.job.InterruptibleCall")()
    raised: list[BaseException] = []

    def stop(error: BaseException) -> None:
        if raised:
            raise error
        raised.append(error)
        # This thread's connection to Java is busy with the call.
        threading.Thread(target=lambda: call.interrupt(), daemon=True).start()

    try:
        with on_ctrl_c(stop):
            yield call
    except BaseException:
        # Another signal's handler, such as a timeout's, may have left Java running.
        call.interrupt()
        if not raised:
            raise
    if raised:
        raise raised[0]


class InterruptibleEstimator(JavaEstimator[M]):
    """An estimator whose `fit` stops on Ctrl-C."""

    def _fit(self, dataset: DataFrame) -> M:
        with on_ctrl_c():
            return super()._fit(dataset)

    def _fit_java(self, dataset: DataFrame) -> Any:
        self._transfer_params_to_java()
        with classic_call() as call:
            return call.fit(self._java_obj, dataset._jdf)
