"""Writes splits of public tables with few labels, and a scikit-learn peer's test error on each.

The tables ship inside scikit-learn, statsmodels and plotnine. W is what would be measured later
or at more cost than X. `jobs/bench tables` runs this script and reads what it prints.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import statsmodels.api as sm
from plotnine import data as plotnine_data
from sklearn import datasets
from sklearn.ensemble import RandomForestRegressor
from sklearn.linear_model import LogisticRegressionCV, RidgeCV

Array = Any
LABEL_COUNTS = (40, 100, 200)
NOISE_COLUMNS = 20
MOST_UNLABELED = 3000
MOST_TEST = 3000


@dataclass(frozen=True)
class Table:
    name: str
    x: Array
    w: Array
    y: Array


def table(name: str, frame: Any, label: str, privileged: list[str], ignore: list[str]) -> Table:
    frame = frame.drop(columns=ignore).dropna()
    x = pd.get_dummies(frame.drop(columns=[label, *privileged]))
    w = pd.get_dummies(frame[privileged])
    return Table(name, x.to_numpy(float), w.to_numpy(float), frame[label].to_numpy(float))


def tables() -> Iterator[Table]:
    diabetes = datasets.load_diabetes(as_frame=True).frame
    yield table("diabetes", diabetes, "target", [f"s{i}" for i in range(1, 7)], [])
    cancer = datasets.load_breast_cancer(as_frame=True).frame
    worst = [name for name in cancer if name.startswith("worst")]
    yield table("breast cancer", cancer, "target", worst, [])
    diamonds = plotnine_data.diamonds.assign(price=np.log(plotnine_data.diamonds.price))
    yield table("diamonds", diamonds, "price", ["carat", "x", "y", "z"], [])
    midwest = plotnine_data.midwest
    kept = [name for name in midwest if name.startswith("perc")] + ["state", "inmetro", "area"]
    poverty = [name for name in kept if "povert" in name]
    yield table("midwest", midwest[kept], "percollege", [*poverty, "percprof"], [])
    housing = plotnine_data.txhousing.assign(sales=np.log(plotnine_data.txhousing.sales))
    housing = housing.assign(listings=np.log1p(housing.listings))
    yield table("txhousing", housing, "sales", ["listings", "inventory"], ["volume", "date"])
    election = sm.datasets.anes96.load_pandas().data
    yield table("anes96", election, "vote", ["PID", "selfLR", "ClinLR", "DoleLR"], ["popul"])
    health = sm.datasets.randhie.load_pandas().data
    health = health.assign(mdvis=np.log1p(health.mdvis))
    yield table("randhie", health, "mdvis", ["physlm", "disea", "hlthg", "hlthf", "hlthp"], [])
    schools = sm.datasets.star98.load_pandas().data
    schools = schools.assign(NABOVE=schools.NABOVE / (schools.NABOVE + schools.NBELOW))
    yield table("star98", schools, "NABOVE", ["LOWINC", "PCTAF"], ["NBELOW"])


def as_classes(source: Table) -> Table:
    """A numeric label becomes whether it is above its median."""
    cut = 0.5 if np.isin(source.y, (0, 1)).all() else np.median(source.y)
    return Table(source.name, source.x, source.w, (source.y > cut).astype(float))


def scaled(x: Array, rows: Array) -> Array:
    """Standardizes as coupledml does, which spares 0/1 columns, so that only the method differs."""
    deviation = x[rows].std(axis=0)
    spared = np.isin(x, (0, 1)).all(axis=0) | (deviation == 0)
    return (x - x[rows].mean(axis=0)) / np.where(spared, 1, deviation)


def ridge(x: Array, y: Array, x_test: Array) -> Array:
    return RidgeCV(alphas=np.logspace(-2, 4, 25)).fit(x, y).predict(x_test)


def logistic_ridge(x: Array, y: Array, x_test: Array) -> Array:
    folds = min(10, int(np.bincount(y.astype(int)).min()))
    model = LogisticRegressionCV(
        Cs=np.logspace(-3, 2, 11), cv=folds, scoring="neg_log_loss", solver="newton-cholesky"
    )
    return model.fit(x, y).predict_proba(x_test)[:, 1]


def forest(x: Array, y: Array, x_test: Array) -> Array:
    columns = -(-x.shape[1] // 3)
    model = RandomForestRegressor(
        max_depth=12, min_samples_leaf=4, max_features=columns, random_state=0
    )
    return model.fit(x, y).predict(x_test)


@dataclass(frozen=True)
class Peer:
    predict: Callable[[Array, Array, Array], Array]
    seeds: int
    classes: bool = False
    kinds: tuple[str, ...] = ("real", "noise")


PEERS = {
    "linear": Peer(ridge, seeds=10),
    "logistic": Peer(logistic_ridge, seeds=5, classes=True),
    "forest": Peer(forest, seeds=2, kinds=("real",)),
}


def write_split(
    source: Table, labels: int, seed: int, noise: bool, peer: Peer, file: Path
) -> float:
    """Writes one split, and returns the peer's test error on it."""
    random = np.random.default_rng(seed)
    order = random.permutation(len(source.y))
    test_rows = min(MOST_TEST, len(order) // 4)
    test, training = order[:test_rows], order[test_rows : test_rows + labels + MOST_UNLABELED]
    w = random.normal(size=(len(order), NOISE_COLUMNS)) if noise else source.w
    part = np.r_[np.zeros(labels), np.ones(len(training) - labels), np.full(test_rows, 2)]
    rows = np.r_[training, test]
    np.savetxt(file, np.c_[part, source.y[rows], source.x[rows], w[rows]], "%.9g", ",")
    x = scaled(source.x, training)
    predicted = peer.predict(x[training[:labels]], source.y[training[:labels]], x[test])
    return float(np.mean((predicted - source.y[test]) ** 2))


def main(learner: str, folder: Path) -> None:
    peer = PEERS[learner]
    warnings.simplefilter("ignore", FutureWarning)
    for source in map(as_classes, tables()) if peer.classes else tables():
        for labels in (count for count in LABEL_COUNTS if 3 * count <= len(source.y)):
            for kind in peer.kinds:
                for seed in range(peer.seeds):
                    file = folder / f"{source.name}-{labels}-{kind}-{seed}.csv"
                    error = write_split(source, labels, seed, kind == "noise", peer, file)
                    name = f"{source.name}, {labels} labels"
                    print(name, kind, file, source.x.shape[1], error, sep="\t")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
