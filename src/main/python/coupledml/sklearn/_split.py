"""Cross-validation that tests on labeled rows only."""

import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.model_selection import (
    BaseCrossValidator,
    GroupKFold,
    KFold,
    StratifiedGroupKFold,
    StratifiedKFold,
)
from sklearn.utils import check_consistent_length

from coupledml import CoupledWarning
from coupledml.sklearn._labels import group_numbers, split_labels


class LabeledKFold(BaseCrossValidator):  # type: ignore[misc]
    """K folds of the labeled rows. Unlabeled rows are in every training fold and in no test fold.

    A row is unlabeled if its y is NaN, None or `unlabeled_value`. `stratify=True` keeps the shares
    of the classes. If `split` is given `groups`, the labeled rows of a group stay in one fold.
    """

    __metadata_request__split = {"groups": True}

    def __init__(
        self,
        n_splits: int = 5,
        *,
        shuffle: bool = False,
        random_state: Any = None,
        stratify: bool = False,
        unlabeled_value: Any = None,
    ) -> None:
        self.n_splits = n_splits
        self.shuffle = shuffle
        self.random_state = random_state
        self.stratify = stratify
        self.unlabeled_value = unlabeled_value
        self._splitter(grouped=False)  # scikit-learn's splitters refuse bad arguments at once.

    def get_n_splits(self, X: Any = None, y: Any = None, groups: Any = None) -> int:
        """The number of folds."""
        return self.n_splits

    def split(
        self, X: Any, y: Any = None, groups: Any = None
    ) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
        """The positions of each fold's training rows and test rows."""
        labeled, labels = split_labels(y, self.unlabeled_value)
        check_consistent_length(X, labeled, groups)
        if len(labels) < self.n_splits:
            raise ValueError(
                f"n_splits is {self.n_splits}, but y has only {len(labels)} labeled rows. "
                "Give fewer splits."
            )
        if self.unlabeled_value is None and _has_placeholder(labels):
            warnings.warn(
                "LabeledKFold takes -1 in y for a label. If it marks the unlabeled rows, "
                "give unlabeled_value=-1 to LabeledKFold too.",
                CoupledWarning,
                stacklevel=2,
            )
        positions = np.flatnonzero(labeled)
        labeled_groups = None if groups is None else group_numbers(groups, labeled)[positions]
        for _, fold in self._splitter(groups is not None).split(positions, labels, labeled_groups):
            yield np.delete(np.arange(len(labeled)), positions[fold]), positions[fold]

    def _splitter(self, grouped: bool) -> Any:
        if grouped:
            kind = StratifiedGroupKFold if self.stratify else GroupKFold
        else:
            kind = StratifiedKFold if self.stratify else KFold
        return kind(self.n_splits, shuffle=self.shuffle, random_state=self.random_state)


def _has_placeholder(labels: NDArray[Any]) -> bool:
    """Whether -1 stands beside two or more class numbers, as in semi-supervised scikit-learn."""
    if labels.dtype.kind not in "if":
        return False
    values = np.unique(labels)
    return bool(len(values) > 2 and values[0] == -1 and (values == np.round(values)).all())
