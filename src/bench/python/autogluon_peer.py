"""Prints AutoGluon's test error on each split whose stem is an argument, for AccuracyBench.

It sees the labeled rows and X. It runs with its default preset, but without its neural networks,
which would need PyTorch.
"""

import sys
import tempfile

import pandas as pd
from autogluon.tabular import TabularPredictor
from errors import error


def test_error(stem: str) -> float:
    train, test = (
        pd.read_csv(f"{stem}.{part}.csv", low_memory=False) for part in ("train", "test")
    )
    train = train.dropna(subset="y")[[name for name in train if not name.startswith("w_")]]
    names = [] if pd.api.types.is_numeric_dtype(train.y) else sorted(set(train.y))
    with tempfile.TemporaryDirectory() as folder:
        model = TabularPredictor(
            "y",
            problem_type={0: "regression", 2: "binary"}.get(len(names), "multiclass"),
            # By default it would choose its models by accuracy, which ignores the probabilities.
            eval_metric="log_loss" if names else "mean_squared_error",
            path=f"{folder}/model",
            verbosity=0,
        ).fit(train, excluded_model_types=["NN_TORCH", "FASTAI"])
        predicted = model.predict_proba(test)[names] if names else model.predict(test)
    return error(predicted.to_numpy(), test.y, names)


if __name__ == "__main__":
    for split in sys.argv[1:]:
        print(test_error(split))
