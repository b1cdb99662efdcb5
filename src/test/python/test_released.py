"""The released Python names, keywords and defaults are still there. See docs/compatibility.md."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import coupledml
from pyspark.ml import Estimator
from pyspark.ml.evaluation import Evaluator
from pyspark.ml.param import Param

ROOT = Path(__file__).parents[3]
RELEASED = ROOT / "src/test/resources/released/python.txt"
CURRENT = ROOT / "target/released/python.txt"


def is_ours(value: Any) -> bool:
    return value.__module__.startswith("coupledml")


def describe_function(name: str, function: Any) -> Iterator[str]:
    """One fact for each argument, so that a function may gain optional ones."""
    arguments = inspect.signature(function).parameters.values()
    required = []
    for position, argument in enumerate(arguments):
        if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            yield f"{name} takes {argument.kind.description} arguments"
        elif argument.name != "self":
            place = f"at {position}" if argument.kind != argument.KEYWORD_ONLY else "by keyword"
            yield f"{name} takes {argument.replace(annotation=argument.empty)} {place}"
            if argument.default is argument.empty:
                required.append(argument.name)
    yield f"{name} requires ({', '.join(required)})"


def describe_class(name: str, cls: type) -> Iterator[str]:
    own = [base for base in cls.__mro__ if is_ours(base)]
    for parent in {parent for base in own for parent in base.__bases__ if not is_ours(parent)}:
        yield f"{name} is a {parent.__name__}"
    for member in {member for base in own for member in vars(base)}:
        if member.startswith("_") and member not in ("__init__", "_repr_html_"):
            continue
        value = getattr(cls, member)
        if callable(value):
            yield from describe_function(f"{name}.{member}", value)
        else:
            yield f"{name}.{member} is a {'Param' if isinstance(value, Param) else 'value'}"
    if issubclass(cls, Estimator | Evaluator):
        # A default that is a Java array stays opaque here; the Java listing holds it.
        defaults = {
            param.name: value
            for param, value in cls().extractParamMap().items()
            if isinstance(value, int | float | str | list)
        }
        stage = cls(**defaults)
        for keyword in defaults:
            if stage.isSet(keyword):
                yield f"{name} takes {keyword}={stage.getOrDefault(keyword)!r}"


def describe_package() -> Iterator[str]:
    found = [module.name for module in pkgutil.walk_packages(coupledml.__path__, "coupledml.")]
    yield from (f"{name} runs" for name in found if name.endswith(".__main__"))
    for module in map(importlib.import_module, ["coupledml", *(n for n in found if "._" not in n)]):
        for member in module.__all__:
            name, value = f"{module.__name__}.{member}", getattr(module, member)
            yield name
            if inspect.isclass(value):
                yield from describe_class(name, value)
            elif callable(value):
                yield from describe_function(name, value)


def test_released_names_are_kept(spark: Any) -> None:
    current = set(describe_package())
    CURRENT.parent.mkdir(parents=True, exist_ok=True)
    CURRENT.write_text("".join(f"{fact}\n" for fact in sorted(current)))
    released = RELEASED.read_text().splitlines()
    assert released
    lost = "\n".join(fact for fact in released if fact not in current)
    if lost:
        raise AssertionError(
            f"Released, but now missing or changed:\n{lost}\n"
            f"Restore these. {CURRENT} shows what there is now."
        )
