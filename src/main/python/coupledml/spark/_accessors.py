"""Declares a param with its getter and setter, typed for editors and mypy."""

from collections.abc import Callable
from typing import Any, Protocol, TypeVar, cast

from pyspark.ml.param import Param, Params
from pyspark.ml.wrapper import JavaEstimator

S = TypeVar("S")
T = TypeVar("T")
In = TypeVar("In", contravariant=True)
Out = TypeVar("Out", covariant=True)


class Getter(Protocol[Out]):
    def __get__(self, stage: object, owner: type) -> Callable[[], Out]: ...


class BoundSetter(Protocol[In, Out]):
    def __call__(self, value: In) -> Out: ...


class Setter(Protocol[In]):
    def __get__(self, stage: S, owner: type) -> BoundSetter[In, S]: ...


def param(name: str, doc: str, converter: Callable[[Any], T]) -> Param[T]:
    return Param(Params._dummy(), name, doc, typeConverter=converter)


def to_estimator(value: Any) -> JavaEstimator[Any]:
    return cast(JavaEstimator[Any], value)


def accessors(declared: Param[T]) -> tuple[Getter[T], Setter[T]]:
    name = declared.name

    def getter(self: Params) -> Any:
        return self.getOrDefault(name)

    def setter(self: Params, value: T) -> Params:
        return self._set(**{name: value})

    for verb, method in (("get", getter), ("set", setter)):
        method.__name__ = method.__qualname__ = verb + name[0].upper() + name[1:]
        method.__doc__ = f"{verb.title()}s `{name}`: {declared.doc}."
    return cast(Getter[T], getter), cast(Setter[T], setter)
