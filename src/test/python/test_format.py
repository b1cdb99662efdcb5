"""A reader that follows docs/model-format.md and shares no code with the library."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

MODELS = Path(__file__).parents[1] / "resources" / "models"
# One needs Spark, and three need the command line's reading of dates and decimal commas.
UNREAD = {"any-regressor", "linear-dates-and-codes", "linear-mixed-columns", "softmax"}
# These need its reading of text, tags, units, timestamps, structs and durations.
UNREAD |= {"auto-text", "auto-further-readings", "linear-durations"}


def read_trees(file):
    content, at, trees = file.read_bytes() if file.exists() else b"", 0, []
    while at < len(content):
        nodes = int.from_bytes(content[at : at + 4], "big")
        slots, lefts = np.frombuffer(content, ">i4", 2 * nodes, at + 4).reshape(2, nodes)
        trees.append((slots, lefts, np.frombuffer(content, ">f8", nodes, at + 4 + 8 * nodes)))
        at += 4 + 16 * nodes
    return trees


def descend(tree, x):
    slots, lefts, values = tree
    node = np.zeros(len(x), int)
    while (inner := slots[node] >= 0).any():
        right = x[np.arange(len(x)), slots[node]] > values[node]
        node = np.where(inner, lefts[node] + right, node)
    return values[node]


def linear(function, x):
    return function["intercept"] + x @ function["coefficients"]


def scaled(predictor, x):
    return (x - predictor["scaling"]["center"]) / predictor["scaling"]["scale"]


def softmax(logits):
    odds = np.exp(np.c_[np.zeros(len(logits)), logits] if logits.shape[1] == 1 else logits)
    return odds / odds.sum(axis=1, keepdims=True)


def atom(kind, fields, x):
    if kind == "rbf":
        return np.exp(-fields["gamma"] * ((x - fields["centre"]) ** 2).sum(axis=1))
    return x[:, fields["column"]] if kind == "column" else x @ fields["direction"]


def network(layers, x):
    for layer in layers:
        sums = x @ np.transpose(layer["weights"]) + layer["biases"]
        x = (sums + np.sqrt(sums**2 + 1)) / 2
    return sums


def outputs(kind, p, x, trees):
    """A row for each row of x."""

    def of(part, rows=x):
        return outputs(part["kind"], part["predictor"], rows, trees)

    match kind:
        case "linear":
            return linear(p, x)[:, None]
        case "logistic":
            return softmax(np.transpose([linear(logit, x) for logit in p["logits"]]))
        case "svm":
            return softmax(p["slope"] * linear(p["decision"], x)[:, None] + p["offset"])
        case "forest":
            own = zip(p["weights"], trees[p.get("firstTree", 0) :], strict=False)
            return sum(weight * descend(tree, x) for weight, tree in own)[:, None]
        case "dictionary":
            atoms = [atom(one["type"], one["fields"], scaled(p, x)) for one in p["atoms"]]
            return linear(p, np.reshape(atoms, (-1, len(x))).T)[:, None]
        case "neural":
            return sum(network(layers, scaled(p, x)) for layers in p["networks"])
        case "neuralClasses":
            return softmax(outputs("neural", p["logits"], x, trees))
        case "kernel":
            basis = p["basis"]
            r = np.linalg.norm((x * basis["scales"])[:, :, None] - basis["centres"], axis=1)
            trends = np.transpose([linear(trend, x) for trend in p["trends"]])
            return trends + ((1 + r) * np.exp(-r)) @ np.transpose(p["weights"])
        case "squashed":
            lines = zip(x.T, p["squashing"]["knots"], p["squashing"]["values"], strict=True)
            return of(p["inner"], np.transpose([np.interp(*line) for line in lines]))
        case "oneVsRest":
            scores = np.hstack([of(part) for part in p["parts"]])
            scores = 1 / (1 + np.exp(-scores)) if p["logOdds"] else scores
            scores = np.c_[1 - scores, scores] if scores.shape[1] == 1 else scores
            scores = scores.clip(1e-9 if p["logOdds"] else 1e-4, 1)
            return scores / scores.sum(axis=1, keepdims=True)
        case "sum":
            return sum(
                weight * of(part) for weight, part in zip(p["weights"], p["parts"], strict=True)
            )
        case "floored":
            return np.clip(of(p["inner"]), p["floor"], p.get("ceiling"))
        case "mixture":
            return outputs("sum", p["mean"], x, trees)


def slots(column, cells):
    if column["kind"] == "NUMBER":
        own = [cells.fillna(column["fills"][0])]
    else:
        own = [cells.str.strip().str.lower() == level for level in column["levels"]]
    return own + [cells.isna()] * len(column["flagged"])


@pytest.mark.parametrize(
    "folder",
    [folder for folder in sorted(MODELS.glob("v*/*")) if folder.name not in UNREAD],
    ids=lambda folder: f"{folder.parent.name}-{folder.name}",
)
def test_the_page_is_enough_to_score_a_stored_model(folder):
    first, last = sorted((folder / "model" / "stages").iterdir())
    encoding = json.loads((first / "encoding.json").read_text())["encoding"]
    model = json.loads((last / "model.json").read_text())
    rows = pd.read_csv(folder / "scored.csv")
    columns = encoding["features"]["columns"]
    x = np.array([slot for one in columns for slot in slots(one, rows[one["name"]])], float).T
    for fence in model.get("fences", []):
        cells = x[:, fence["column"]]
        cells[(cells < fence["low"]) | (cells > fence["high"])] = fence["fill"]

    ours = outputs(model["kind"], model["predictor"], x, read_trees(last / "trees.bin"))
    expected = rows.filter(regex="^probability" if encoding["label"]["classes"] else "^prediction")
    assert ours[:, -expected.shape[1] :] == pytest.approx(expected.to_numpy(), abs=1e-6)
