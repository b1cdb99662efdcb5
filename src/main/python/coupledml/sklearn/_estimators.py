"""The regressor and the classifier, which translate scikit-learn's calls for `coupledml.train`."""

import warnings
from dataclasses import KW_ONLY, dataclass
from numbers import Integral
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin
from sklearn.metrics import accuracy_score, r2_score
from sklearn.utils import check_array, check_consistent_length, check_random_state
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

import coupledml
from coupledml.sklearn import _tables
from coupledml.sklearn._labels import class_key, class_name, group_numbers, split_labels

Fitted = TypeVar("Fitted", bound="_CoupledTraining")
COLUMN_PARAMS = (
    "privileged",
    "features",
    "ignore",
    "categorical",
    "numeric",
    "text",
    "local_time",
    "increasing",
    "decreasing",
    "group",
    "by",
)
# It keeps the model's outputs apart from a column of X with a name such as "probability".
PREFIX = "coupledml_"


@dataclass(repr=False, eq=False)
class _CoupledTraining(BaseEstimator):  # type: ignore[misc]
    """The params are the keywords of `coupledml.train`, with `random_state` for `seed`."""

    privileged: Any
    _: KW_ONLY
    features: Any = None
    ignore: Any = None
    categorical: Any = None
    numeric: Any = None
    text: Any = None
    local_time: Any = None
    increasing: Any = None
    decreasing: Any = None
    group: str | int | None = None
    by: str | int | None = None
    missing: Any = None
    decimal: str | None = None
    date_order: str | None = None
    unlabeled_value: Any = None
    labeled_rows: str | None = None
    learner: str = "auto"
    method: str | None = None
    lambdas: Any = None
    nu: float | None = None
    alpha_f: float | None = None
    alpha_g: float | None = None
    select: str | None = None
    no_standardize: bool = False
    folds: int | None = None
    keep_teacher: bool = False
    set: dict[str, Any] | None = None
    random_state: Any = 0
    quiet: bool = True

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        tags.input_tags.string = True
        return tags

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "model_")

    def fit(self: Fitted, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Fitted:
        """Trains on X, which includes the privileged columns. An unlabeled row's y is NaN or None.

        The rows of one group never span the folds that tune the model and measure its quality.
        """
        self.__dict__.pop("model_", None)  # A fit that fails must not leave the last model.
        frame = _tables.as_frame(X)
        labeled, labels = split_labels(y, self.unlabeled_value)
        check_consistent_length(frame, labeled, groups)
        weights = _checked_weights(sample_weight, labeled)
        if not labeled.any():
            raise ValueError("No row of y has a label. Give labels for some of the rows.")
        if frame.shape[1] < 2:
            raise ValueError(
                f"X has {frame.shape[1]} feature(s). Give the privileged columns in X too, "
                "beside those that predict will get."
            )
        _refuse_label_in(frame, y)

        # Older versions of scikit-learn do not find the names in a Polars frame.
        validate_data(self, pd.DataFrame(columns=frame.columns), skip_check_array=True)
        names = self._names_in()
        options = self._options(names)
        frame = _tables.renamed(frame, names)
        if groups is not None and self.group is not None:
            raise ValueError("Both groups and the param group are given. Drop one of the two.")
        if groups is not None:
            options["group"] = _tables.unused_name("groups", frame)
            frame = _tables.with_column(frame, options["group"], group_numbers(groups, labeled))
        if weights is not None:
            options["weight"] = _tables.unused_name("sample_weight", frame)
            frame = _tables.with_column(frame, options["weight"], weights)
        name = getattr(y, "name", None)
        label = _tables.unused_name(name if isinstance(name, str) and name.strip() else "y", frame)

        options |= self._prepare_task(labels)
        frame = _tables.with_column(frame, label, self._label_cells(labeled, labels))
        model = coupledml.train(frame, label, **options)
        self._check_model(model)
        self.model_ = model
        self.privileged_ = [name for name in names if name in model.summary()["privileged"]]
        return self

    def _prepare_task(self, labels: NDArray[Any]) -> dict[str, Any]:
        """Takes what the estimator keeps of the labels, and returns the options that they imply."""
        raise NotImplementedError

    def _label_cells(self, labeled: NDArray[np.bool_], labels: NDArray[Any]) -> NDArray[Any]:
        """The label column that `train` gets."""
        raise NotImplementedError

    def _check_model(self, model: coupledml.Model) -> None:
        """Refuses a model that has read the labels otherwise than scikit-learn does."""

    def _names_in(self) -> list[str]:
        unnamed = (f"x{i}" for i in range(self.n_features_in_))
        return list(getattr(self, "feature_names_in_", unnamed))

    def _options(self, names: list[str]) -> dict[str, Any]:
        params = self.get_params(deep=False)
        options = {name: value for name, value in params.items() if value is not None}
        for param in options.keys() & COLUMN_PARAMS:
            options[param] = _tables.column_names(param, options[param], names)
        options.setdefault("privileged", [])
        seed = options.pop("random_state", None)
        if not isinstance(seed, Integral):
            seed = check_random_state(seed).randint(np.iinfo(np.int32).max)
        return options | {"seed": int(seed)}

    def _outputs(self, X: Any) -> dict[str, NDArray[Any]]:
        """The columns that the model adds, by name."""
        check_is_fitted(self)
        frame = _tables.as_frame(X)
        fitted_with_names = hasattr(self, "feature_names_in_")
        if not (fitted_with_names and _tables.has_names(frame)):
            names = self._names_by_position(frame.shape[1])
            if fitted_with_names or _tables.has_names(frame):
                warnings.warn(
                    "X has feature names now or had them in fit, but not both, so its columns are "
                    "matched by position. Check that their order is the same as in fit.",
                    stacklevel=3,
                )
            frame = _tables.renamed(frame, names)
        scored = self.model_.predict(frame, prefix=PREFIX)
        added = scored.columns[frame.shape[1] :]
        return {name.removeprefix(PREFIX): np.array(scored[name]) for name in added}

    def _names_by_position(self, width: int) -> list[str]:
        every = self._names_in()
        unprivileged = [name for name in every if name not in self.privileged_]
        if width not in (len(every), len(unprivileged)):
            raise ValueError(
                f"X has {width} features, but {type(self).__name__} is expecting {len(every)} "
                f"features as input, or {len(unprivileged)} without the privileged ones."
            )
        return every if width == len(every) else unprivileged

    def _score_labeled(self, metric: Any, X: Any, y: Any, sample_weight: Any) -> float:
        predicted = self.predict(X)
        labeled, labels = split_labels(y, self.unlabeled_value)
        check_consistent_length(predicted, labeled)
        if not labeled.any():
            raise ValueError(
                "No row of y has a label to score. In cross-validation, use cv=LabeledKFold()."
            )
        weights = _checked_weights(sample_weight, labeled)
        weights = None if weights is None else weights[labeled]
        return float(metric(labels, predicted[labeled], sample_weight=weights))


class CoupledTrainingRegressor(RegressorMixin, _CoupledTraining):  # type: ignore[misc]
    """Predicts a number, and learns from privileged columns and unlabeled rows too.

    `privileged` has the names or positions of the columns that only `fit` needs. The other params
    are the keywords of `coupledml.train`, with `random_state` for `seed`. After `fit`, `model_` is
    the `coupledml.Model`, which has the report, intervals, explanations and exports.
    """

    def predict(self, X: Any) -> NDArray[np.float64]:
        """One prediction for each row. X may lack the privileged columns."""
        return self._outputs(X)["prediction"].astype(float)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """R² on the labeled rows."""
        return self._score_labeled(r2_score, X, y, sample_weight)

    def __call__(self, X: Any) -> NDArray[np.float64]:
        """The same as `predict`, since `shap.Explainer` takes any model that it can call."""
        return self.predict(X)

    def _prepare_task(self, labels: NDArray[Any]) -> dict[str, Any]:
        return {"task": "regression"}

    def _label_cells(self, labeled: NDArray[np.bool_], labels: NDArray[Any]) -> NDArray[Any]:
        cells = np.full(len(labeled), np.nan)
        cells[labeled] = check_array(labels, ensure_2d=False, dtype=float, input_name="y")
        return cells


class CoupledTrainingClassifier(ClassifierMixin, _CoupledTraining):  # type: ignore[misc]
    """Predicts a class, and learns from privileged columns and unlabeled rows too.

    `privileged` has the names or positions of the columns that only `fit` needs, and
    `unlabeled_value=-1` makes -1 mark the unlabeled rows. The other params are the keywords of
    `coupledml.train`, with `random_state` for `seed`. After `fit`, `model_` is the
    `coupledml.Model`, which has the report, explanations and exports.
    """

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        # The tag's data set has two columns and needs both, but one of them must be privileged.
        tags.classifier_tags.poor_score = True
        return tags

    def predict(self, X: Any) -> NDArray[Any]:
        """One of `classes_` for each row. X may lack the privileged columns."""
        rows, predicted = pd.factorize(self._outputs(X)["prediction"])
        keys = [class_key(class_name(label)) for label in self.classes_]
        positions = np.array([keys.index(class_key(name)) for name in predicted], dtype=int)
        return np.asarray(self.classes_[positions[rows]])

    def predict_proba(self, X: Any) -> NDArray[np.float64]:
        """The probability of each of `classes_` for each row."""
        outputs = self._outputs(X)
        del outputs["prediction"]
        if len(self.classes_) == 2:
            positive = outputs["probability"].astype(float)
            return np.column_stack([1 - positive, positive])
        by_key = {class_key(name.removeprefix("probability_")): p for name, p in outputs.items()}
        columns = [by_key[class_key(class_name(label))] for label in self.classes_]
        return np.column_stack(columns).astype(float)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """The accuracy on the labeled rows."""
        return self._score_labeled(accuracy_score, X, y, sample_weight)

    def __call__(self, X: Any) -> NDArray[np.float64]:
        """The same as `predict_proba`, since `shap.Explainer` takes any model that it can call."""
        return self.predict_proba(X)

    def _prepare_task(self, labels: NDArray[Any]) -> dict[str, Any]:
        check_classification_targets(labels)
        self.classes_: NDArray[Any] = np.unique(labels)
        names = [class_name(label) for label in self.classes_]
        if len(names) < 2:
            raise ValueError(f"y has only one class, {names[0]!r}. Give labels of two or more.")
        keys = [class_key(name) for name in names]
        for name, key in zip(names, keys, strict=True):
            if (first := names[keys.index(key)]) != name:
                raise ValueError(
                    f"The classes {first!r} and {name!r} of y would be read as one. "
                    "Spell them alike, or rename one."
                )
        return {"task": "classification", **({"positive": names[1]} if len(names) == 2 else {})}

    def _label_cells(self, labeled: NDArray[np.bool_], labels: NDArray[Any]) -> NDArray[Any]:
        cells = np.full(len(labeled), None, dtype=object)
        cells[labeled] = [class_name(label) for label in labels]
        return cells

    def _check_model(self, model: coupledml.Model) -> None:
        learned = {class_key(name) for name in model.summary()["job"]["classes"]}
        for name in map(class_name, self.classes_):
            if class_key(name) not in learned:
                raise ValueError(
                    f"The class {name!r} of y was read as a missing label or as another class. "
                    "Rename it, or give it as unlabeled_value if it marks the unlabeled rows."
                )


def _checked_weights(sample_weight: Any, labeled: NDArray[np.bool_]) -> NDArray[Any] | None:
    if sample_weight is None:
        return None
    weights: NDArray[Any] = check_array(
        sample_weight, ensure_2d=False, dtype=float, input_name="sample_weight"
    )
    if weights.shape != labeled.shape:
        raise ValueError(
            f"sample_weight has the shape {weights.shape}, but y has {len(labeled)} rows. "
            "Give one weight for each row, labeled or not."
        )
    if labeled.any() and not (weights[labeled] > 0).any():
        raise ValueError("No labeled row has a sample_weight above zero. Give some of them weight.")
    return weights


def _refuse_label_in(frame: Any, y: Any) -> None:
    """`coupledml.train` takes the label inside the frame, so it is easily left there."""
    name = getattr(y, "name", None)
    if isinstance(name, str) and list(frame.columns).count(name) == 1:
        if pd.Series(np.asarray(frame[name])).equals(pd.Series(np.asarray(y))):
            raise ValueError(
                f"X has the label {name!r} as a column, so the model would only copy it. "
                "Drop it from X."
            )
