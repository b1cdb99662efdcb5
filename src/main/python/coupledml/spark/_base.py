"""How the Python stages reach their Java twins, which hold the defaults and do the work."""

import html
import json
from collections.abc import Callable
from typing import Any, TypeVar, cast

from pyspark.ml import PipelineModel
from pyspark.ml.linalg import Vector
from pyspark.ml.param import Param
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable, _jvm
from pyspark.ml.wrapper import JavaModel, JavaParams
from pyspark.sql.utils import is_remote

from coupledml.spark import _connect
from coupledml.spark._classpath import attach_jar
from coupledml.spark._interrupt import InterruptibleEstimator

PACKAGE = "coupledml.spark"
NO_JAR = (
    "Spark cannot find coupledml. Start the session with "
    '.config("spark.jars", coupledml.jar_path()); if one has run already, restart Python first. '
    "A Spark Connect server needs the jar in its own spark.jars."
)


class Summary(dict[str, Any]):
    """What `report.json` holds. In a notebook it shows as the full report."""

    def __init__(self, text: str, page: str | Callable[[], str]) -> None:
        super().__init__(json.loads(text))
        self._page = page

    def to_html(self) -> str:
        """The report as one self-contained page."""
        if not isinstance(self._page, str):
            self._page = self._page()
        return self._page

    def _repr_html_(self) -> str:
        page = html.escape(self.to_html())
        return f'<iframe sandbox srcdoc="{page}" width="100%" height="900"></iframe>'

    def __reduce__(self) -> tuple[Any, ...]:
        return Summary, (json.dumps(self), self.to_html())


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _java_loader_class(cls, clazz: type[Any]) -> str:
        return f"{PACKAGE}.{clazz.__name__}"


class JavaTwin(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    """A stage that saves and loads through the Java class of the same name."""

    @classmethod
    def read(cls) -> JavaMLReader[Any]:
        """The reader of saved stages of this class."""
        attach_jar()
        return super().read() if is_remote() else _Reader(cls)

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # Spark Connect takes a class's module for its Java package.
        if cls.__module__.startswith(f"{PACKAGE}._") and cls.__module__ != __name__:
            cls.__module__ = PACKAGE

    def __init__(self, java_obj: Any = None) -> None:
        super().__init__(java_obj)
        if is_remote():
            self._setDefault(**_connect.defaults(type(self)))

    @property
    def _paramMap(self) -> dict[Param[Any], Any]:
        return self._values

    @_paramMap.setter
    def _paramMap(self, values: dict[Param[Any], Any]) -> None:
        self._values = _connect.ParamValues(values) if is_remote() else values

    def _start(self, params: dict[str, Any]) -> None:
        unknown = [name for name in params if not self.hasParam(name)]
        if unknown:
            raise TypeError(f"{type(self).__name__} has no param {unknown[0]!r}.")
        attach_jar()
        try:
            self._java_obj = self._new_java_obj(f"{PACKAGE}.{type(self).__name__}", self.uid)
        except TypeError as error:
            raise RuntimeError(NO_JAR) from error
        if not is_remote():
            self._transfer_params_from_java()
        self._set(**params)


class FittedModel(JavaModel, JavaTwin):
    """A fitted f(X). It reads only `featuresCol`, never W or the label."""

    def summary(self) -> Summary:
        """How training went, and whether W helped."""
        if is_remote():
            return Summary(_connect.ask(self, "summary"), lambda: _connect.ask(self, "page"))
        assert self._java_obj is not None
        # These outlive the session, unlike the model's own ways into Java.
        summary, render = self._java_obj.summary(), _jvm().coupledml.report.HtmlReport.of
        return Summary(summary.toJson(), lambda: str(render(summary)))

    def teacher(self) -> PipelineModel:
        """The teacher of a model that was just fitted with `keepTeacher`.

        It may hold training rows, so it is not saved with this model. Save it apart.
        """
        if is_remote():
            raise NotImplementedError(
                "Spark Connect cannot fetch a pipeline from Java. "
                "Use coupledml.train(..., keep_teacher=True).teacher."
            )
        assert self._java_obj is not None
        return PipelineModel._from_java(self._java_obj.teacher())

    def _numeric(self, name: str) -> Any:
        return _connect.numeric(self, name) if is_remote() else self._call_java(name)


class LinearFunctionModel(FittedModel):
    """A model that is one linear function of X."""

    @property
    def coefficients(self) -> Vector:
        """The coefficients on the columns as they came."""
        return cast(Vector, self._numeric("coefficients"))

    @property
    def intercept(self) -> float:
        """The intercept."""
        return cast(float, self._numeric("intercept"))


M = TypeVar("M", bound=FittedModel)


class EstimatorTwin(InterruptibleEstimator[M], JavaTwin):
    """An estimator that takes its params as keywords."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)
