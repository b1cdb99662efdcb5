"""The test error of a peer, computed as our report computes it."""

from typing import Any

import numpy as np
import pandas as pd


def error(predicted: Any, y: pd.Series, names: list[str]) -> float:
    """The mean squared error, or the Brier score. For two classes it counts only one of them."""
    if not names:
        return float(np.mean((predicted - y) ** 2))
    truth = np.array([y == name for name in names]).T
    return float(((predicted - truth) ** 2).sum(axis=1).mean() / (2 if len(names) == 2 else 1))
