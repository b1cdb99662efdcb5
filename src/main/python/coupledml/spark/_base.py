"""How the Python stages reach their Java twins, which hold the defaults and do the work."""

import html
import json
from typing import Any, TypeVar, cast

from pyspark.ml.linalg import Vector
from pyspark.ml.param import Param, Params
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql.utils import is_remote

S = TypeVar("S", bound=Params)
PACKAGE = "coupledml.spark"


def param(name: str, doc: str, converter: Any = None) -> Param[Any]:
    return Param(Params._dummy(), name, doc, typeConverter=converter)


class Summary(dict[str, Any]):
    """What `report.json` holds. In a notebook it shows as the full report."""

    def __init__(self, text: str, page: str) -> None:
        super().__init__(json.loads(text))
        self._page = page

    def to_html(self) -> str:
        """The report as one self-contained page."""
        return self._page

    def _repr_html_(self) -> str:
        page = html.escape(self._page)
        return f'<iframe sandbox srcdoc="{page}" width="100%" height="900"></iframe>'


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _java_loader_class(cls, clazz: type[Any]) -> str:
        return f"{PACKAGE}.{clazz.__name__}"


class JavaTwin(JavaParams, JavaMLWritable, JavaMLReadable[Any]):
    """A stage that saves and loads through the Java class of the same name."""

    @classmethod
    def read(cls) -> JavaMLReader[Any]:
        """The reader of saved stages of this class."""
        return _Reader(cls)

    def _start(self, params: dict[str, Any]) -> None:
        unknown = [name for name in params if not self.hasParam(name)]
        if unknown:
            raise TypeError(f"{type(self).__name__} has no param {unknown[0]!r}.")
        try:
            self._java_obj = self._new_java_obj(f"{PACKAGE}.{type(self).__name__}", self.uid)
        except TypeError as error:
            raise RuntimeError(
                "Spark cannot find coupledml. Start the session with "
                '.config("spark.jars", coupledml.jar_path()).'
            ) from error
        # Over Spark Connect there is no Java object, and the server supplies the defaults.
        if not is_remote():
            self._transfer_params_from_java()
        self._set(**params)


class FittedModel(JavaModel, JavaTwin):
    """A fitted f(X). It reads only `featuresCol`, never W or the label."""

    def summary(self) -> Summary:
        """How training went, and whether W helped."""
        assert self._java_obj is not None
        summary = self._java_obj.summary()
        page = self._new_java_obj("coupledml.report.HtmlReport.of", summary)
        return Summary(summary.toJson(), str(page))


class LinearFunctionModel(FittedModel):
    """A model that is one linear function of X."""

    @property
    def coefficients(self) -> Vector:
        """The coefficients on the columns as they came."""
        return cast(Vector, self._call_java("coefficients"))

    @property
    def intercept(self) -> float:
        """The intercept."""
        return cast(float, self._call_java("intercept"))


M = TypeVar("M", bound=FittedModel)


class EstimatorTwin(JavaEstimator[M], JavaTwin):
    """An estimator that takes its params as keywords."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._start(params)
