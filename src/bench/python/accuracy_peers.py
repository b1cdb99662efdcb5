"""Splits each table of a folder, and prints the test errors of the peers for AccuracyBench.

The arguments are the folder of tables, a folder for the splits, and the names of peers. A table has
the label y, and privileged columns whose names start with w_. Each line holds the stem of a split's
files, its text columns of X, the error of CatBoost on the labels, and that of each named peer.
"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from catboost import CatBoostClassifier, CatBoostRegressor
from errors import error
from interpret.glassbox import ExplainableBoostingClassifier, ExplainableBoostingRegressor

LABELS = (60, 200)
MOST_UNLABELED, MOST_TEST = 4000, 2500
SETTINGS = {"iterations": 300, "learning_rate": 0.05, "verbose": 0, "allow_writing_files": False}

# CatBoost's own dictionary asks for more rows of a word than 60 labels have.
WORDS = {
    "tokenizers": [{"tokenizer_id": "Space", "lowercasing": "true"}],
    "dictionaries": [{"dictionary_id": "Word", "occurrence_lower_bound": "1"}],
    "feature_calcers": ["BoW:top_tokens_count=200"],
}


def free_text(cells: pd.Series) -> bool:
    present = cells.dropna()
    if pd.api.types.is_numeric_dtype(cells) or present.nunique() < 0.5 * len(present):
        return False
    return bool(present.astype(str).str.split().str.len().mean() >= 2.5)


def catboost(train: pd.DataFrame, y: pd.Series, rows: pd.DataFrame, classes: bool) -> Any:
    """The number, or each class's probability in sorted order."""
    words = [name for name in train if not pd.api.types.is_numeric_dtype(train[name])]
    texts = [name for name in words if free_text(train[name])]
    train, rows = (
        frame.assign(**{name: frame[name].fillna("").astype(str) for name in words})
        for frame in (train, rows)
    )
    model = (CatBoostClassifier if classes else CatBoostRegressor)(
        cat_features=[name for name in words if name not in texts],
        **({"text_features": texts, **WORDS} if texts else {}),
        **SETTINGS,
    ).fit(train, y)
    return model.predict_proba(rows) if classes else model.predict(rows)


def ebm(train: pd.DataFrame, y: pd.Series, rows: pd.DataFrame, classes: bool) -> Any:
    """The same from InterpretML's EBM with its defaults. It cannot read free text."""
    kept = [name for name in train if not free_text(train[name])]
    words = [name for name in kept if not pd.api.types.is_numeric_dtype(train[name])]
    train, rows = (
        frame[kept].assign(**{name: frame[name].fillna("").astype(object) for name in words})
        for frame in (train, rows)
    )
    model = (ExplainableBoostingClassifier if classes else ExplainableBoostingRegressor)(
        feature_types=["nominal" if name in words else "continuous" for name in kept], n_jobs=-1
    ).fit(train, y.to_numpy())
    return model.predict_proba(rows) if classes else model.predict(rows)


def pseudo_labels(train: pd.DataFrame, known: Any, names: list[str]) -> pd.Series:
    """The known labels, and for the other rows those that CatBoost predicts from X and W."""
    both = train.drop(columns="y")
    taught = catboost(both[known], train.y[known], both, bool(names))
    if names:
        # Each row gets one class, drawn with the teacher's probabilities.
        draws = np.random.default_rng(0).random((len(train), 1))
        taught = np.array(names)[(taught.cumsum(axis=1)[:, :-1] < draws).sum(axis=1)]
    return train.y.where(known, taught)


def compare(table: pd.DataFrame, labels: int, stem: Path, peers: list[str]) -> None:
    held = min(MOST_TEST, len(table) // 4)
    test, train = table[:held], table[held : held + labels + MOST_UNLABELED]
    names = [] if pd.api.types.is_numeric_dtype(table.y) else sorted(set(train.y))
    known = np.arange(len(train)) < labels
    if names:
        known |= train.groupby("y").cumcount().to_numpy() < 2
        test = test[test.y.isin(names)]
    x = [name for name in table if name != "y" and not name.startswith("w_")]
    labeled = (train[known][x], train.y[known], test[x], bool(names))
    fits: dict[str, Callable[[], Any]] = {
        "catboost": lambda: catboost(*labeled),
        "ebm": lambda: ebm(*labeled),
        "pseudo-labels": lambda: catboost(
            train[x], pseudo_labels(train, known, names), test[x], bool(names)
        ),
    }
    errors = [error(fits[peer](), test.y, names) for peer in ["catboost", *peers]]

    train.assign(y=train.y.where(known)).to_csv(f"{stem}.train.csv", index=False)
    test.to_csv(f"{stem}.test.csv", index=False)
    text = ",".join(name for name in x if free_text(train[name]))
    print(stem, text, *errors, sep="\t")


if __name__ == "__main__":
    for path in sorted(Path(sys.argv[1]).glob("*.csv*")):
        shuffled = pd.read_csv(path, low_memory=False).sample(frac=1, random_state=0)
        for count in LABELS:
            stem = Path(sys.argv[2], f"{path.name.split('.')[0]}-{count}")
            compare(shuffled, count, stem, sys.argv[3:])
