"""A reader that follows docs/model-format.md and shares no code with the library.

The library only trains the models of which none is stored, and gives the expected scores.
"""

import json
import re
import shutil
from collections import Counter
from functools import reduce
from itertools import pairwise
from pathlib import Path

import coupledml
import numpy as np
import pandas as pd
import pytest

MODELS = Path(__file__).parents[1] / "resources" / "models"
# Its predictor is one of Spark's own models.
UNREAD = {"any-regressor"}
DAY_ZERO = pd.Timestamp("1899-12-30")
EMOJI = re.compile(
    "[\U0001f1e6-\U0001f1ff]{2}"
    "|[\u2300-\u23ff\u2600-\u27bf\u2b00-\u2bff\U0001f000-\U0001f3fa\U0001f400-\U0001faff]"
)
TICKS = {"SECONDS": 1, "MILLISECONDS": 1e3, "MICROSECONDS": 1e6, "NANOSECONDS": 1e9}
PERIODS = {"HOUR": 1, "SEASON": 365.2425}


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


def term_input(source, x):
    values = x[:, source["slot"]]
    return (values - 2) / source["period"] % 1 if source["period"] else values


def bins(side, x):
    if side["indicators"]:
        return np.c_[x[:, side["indicators"]] > 0.5, np.ones(len(x))].argmax(axis=1)
    return np.searchsorted(side["edges"], term_input(side["input"], x))


def additive(function, x):
    total = np.full(len(x), function["intercept"], float)
    for curve in function["curves"]:
        total += np.interp(term_input(curve["input"], x), curve["knots"], curve["values"])
    for term in function["linearTerms"]:
        total += x[:, term["from"] : term["from"] + len(term["weights"])] @ term["weights"]
    for pair in function["pairs"]:
        width = 1 + len(pair["second"]["edges"]) + len(pair["second"]["indicators"])
        total += np.take(pair["values"], bins(pair["first"], x) * width + bins(pair["second"], x))
    return total


def projected(piece, x):
    read, offsets = x[:, piece["slots"]], piece["offsets"]
    if not offsets:
        return read * piece["weights"]
    return read @ np.reshape(piece["weights"], (-1, len(offsets))) + offsets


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
        case "projected":
            return of(
                p["inner"], np.hstack([projected(one, x) for one in p["projection"]["pieces"]])
            )
        case "exponential":
            return p["scale"] * np.exp(np.minimum(of(p["inner"]), p["ceiling"])) - p["shift"]
        case "trend":
            held = x.copy()
            held[:, p["slot"]] = np.minimum(x[:, p["slot"]], p["last"])
            return of(p["inner"], held) + p["slope"] * (x - held)[:, [p["slot"]]]
        case "additive":
            return additive(p, x)[:, None]
        case "additiveClasses":
            return softmax(np.transpose([additive(logit, x) for logit in p["logits"]]))
    raise ValueError(f"The reader lacks the predictor {kind}.")


def day_number(column, cell):
    reading = column.get("reading", {"clock": "UTC", "firstYear": 1950})
    if reading["clock"].startswith("UNIX_"):
        return float(cell) / TICKS[reading["clock"].removeprefix("UNIX_")] / 86400 + 25569
    if reading["clock"] != "UTC":
        cell = re.sub(r"( [A-Z]+|[-+]\d\d:\d\d)$", "", cell)
    if short := re.fullmatch(r"(\d+/\d+/)(\d\d)", str(cell)):
        first = reading["firstYear"]
        cell = f"{short[1]}{first + (int(short[2]) - first) % 100}"
    moment = pd.to_datetime(cell, dayfirst=column["spelling"]["dayFirst"])
    return (moment - DAY_ZERO) / pd.Timedelta(days=1)


def number(column, cell):
    """Reads the spellings that the tables of these tests use."""
    if column["kind"] in ("DATE", "TIMESTAMP"):
        return day_number(column, cell)
    if column["kind"] == "TIME_OF_DAY":
        return (pd.Timestamp(f"2000-01-01 {cell}") - pd.Timestamp("2000")) / pd.Timedelta(hours=1)
    text = str(cell).removesuffix(column.get("unit", ""))
    if text.startswith("PT"):
        return pd.Timedelta(text.removeprefix("PT").lower()).total_seconds()
    return float(text.replace(",", ".") if column["spelling"]["decimalComma"] else text)


def numbers(column, cell):
    """The cell's numeric slots, with NaN for a missing one."""
    if cell is None:
        return np.full(len(column["fills"]), np.nan)
    if column["kind"] == "STRUCT":
        return pd.json_normalize(json.loads(cell)).reindex(columns=column["fields"]).iloc[0]
    if column["kind"] == "POINT":
        pair = [float(text.replace(",", ".")) for text in re.findall(r"-?\d+[.,]\d+", cell)]
        return pair[::-1] if cell.upper().startswith("POINT") else pair
    return cell if column["kind"] == "VECTOR" else [number(column, cell)]


def cycle_slots(cycle, day):
    if cycle == "WEEKDAY":
        weekday = np.floor(day - 2) % 7
        return [3, 0.25] if np.isnan(day) else [weekday, weekday > 4]
    angle = 2 * np.pi * (day - 2) / PERIODS[cycle]
    return [0, 0] if np.isnan(day) else np.round(4096 * np.r_[np.sin(angle), np.cos(angle)]) / 4096


def key(column, cell):
    text = cell.strip().lower()
    return f"{float(text):.15g}" if column["kind"] == "CODE" else text


def key_hash(text):
    def take_in(state, value):
        z = (31 * state + value + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    units = np.frombuffer(text.encode("utf-16-be"), ">u2").tolist()
    return reduce(take_in, [len(units), *units], 0)


def term_weights(vocabulary, text):
    words = re.findall(r"[^\W_]+", text.lower())
    counts = Counter(words + [" ".join(pair) for pair in pairwise(words)] + EMOJI.findall(text))
    found = [1 + np.log(counts[term]) if term in counts else 0 for term in vocabulary["terms"]]
    weights = np.multiply(found, vocabulary["idf"])
    return weights / (np.linalg.norm(weights) or 1)


def slots(column, cell):
    """The slots of one cell, which is None if it is missing."""
    kind = column["kind"]
    if kind == "TEXT":
        own = term_weights(column["vocabulary"], cell or "")
    elif kind == "TAGS":
        tags = [key(column, tag) for tag in (cell or "").split(column["separator"])]
        own = [level in tags for level in column["levels"]]
    elif column["buckets"]:
        bucket = -1 if cell is None else key_hash(key(column, cell)) % column["buckets"]
        own = np.arange(column["buckets"]) == bucket
    elif kind in ("CATEGORY", "CODE"):
        own = [cell is not None and key(column, cell) == level for level in column["levels"]]
    else:
        values = np.array(numbers(column, cell), float)
        missing = np.isnan(values)
        cycles = [cycle_slots(cycle, values[0]) for cycle in column.get("cycles", [])]
        if kind == "TIME_OF_DAY":
            cycles = [cycle_slots("HOUR", 2 + values[0] / 24)]
        filled = np.where(missing, column["fills"], values)
        return np.hstack([filled, missing[column["flagged"]], *cycles])
    return np.hstack([own, [cell is None] * len(column["flagged"])])


def stage_file(folder, name):
    (file,) = folder.glob(f"model/stages/*/{name}")
    return file


def stored(folder, name):
    return json.loads(stage_file(folder, name).read_text())


def encoded(features, rows):
    def cell(value):
        is_missing = np.ndim(value) == 0 and (
            pd.isna(value) or str(value) in features["missing"]["extra"]
        )
        return None if is_missing else value

    return np.hstack(
        [
            [slots(column, cell(value)) for value in rows[column["name"]]]
            for column in features["columns"]
        ]
    ).astype(float)


def assert_scores(folder, scored):
    """Scores the rows of a table that also holds the library's predictions, and compares."""
    encoding, model = stored(folder, "encoding.json")["encoding"], stored(folder, "model.json")
    x = encoded(encoding["features"], scored)
    for fence in model.get("fences", []):
        cells = x[:, fence["column"]]
        cells[(cells < fence["low"]) | (cells > fence["high"])] = fence["fill"]

    trees = read_trees(stage_file(folder, "model.json").with_name("trees.bin"))
    ours = outputs(model["kind"], model["predictor"], x, trees)
    expected = scored.filter(
        regex="^probability" if encoding["label"]["classes"] else "^prediction"
    )
    assert ours[:, -expected.shape[1] :] == pytest.approx(expected.to_numpy(float), abs=1e-6)


@pytest.mark.parametrize(
    "folder",
    [folder for folder in sorted(MODELS.glob("v*/*")) if folder.name not in UNREAD],
    ids=lambda folder: f"{folder.parent.name}-{folder.name}",
)
def test_the_page_is_enough_to_score_a_stored_model(folder):
    assert_scores(folder, pd.read_csv(folder / "scored.csv", dtype=str))


@pytest.mark.usefixtures("spark")
def test_the_page_is_enough_for_the_wrappers_that_no_stored_model_has(tmp_path):
    folder = shutil.copytree(MODELS / "v1" / "linear", tmp_path / "wrapped")
    model = stored(folder, "model.json")
    for kind, keys in {
        "trend": {"slot": 1, "last": 0, "slope": 0.3},
        "exponential": {"ceiling": 1, "scale": 2, "shift": 1},
        "floored": {"floor": 0},
    }.items():
        inner = {"kind": model["kind"], "predictor": model["predictor"]}
        model |= {"kind": kind, "predictor": {"inner": inner, **keys}}
    stage_file(folder, "model.json").write_text(json.dumps(model))
    rows = pd.read_csv(folder / "scored.csv").drop(columns="prediction")
    assert_scores(folder, coupledml.load(folder).predict(rows))


@pytest.mark.usefixtures("spark")
def test_the_page_is_enough_for_vectors_and_hashed_categories(tmp_path):
    random = np.random.default_rng(0)
    shop, scan = np.arange(3300) % 1100, random.normal(size=(3300, 3))
    rows = pd.DataFrame({"shop": [f"Café{k}" for k in shop], "scan": scan.tolist()})
    rows["w"] = shop % 5 + scan @ [1, 2, 3]
    rows["y"] = rows.w + random.normal(size=3300)
    fixed = {"learner": "linear", "lambdas": 1, "alpha_f": 2, "alpha_g": 1, "folds": 0}
    with pytest.warns(coupledml.CoupledWarning):
        model = coupledml.train(rows, "y", "w", out=tmp_path / "m", quiet=True, **fixed)
    scan, shop = stored(tmp_path / "m", "encoding.json")["encoding"]["features"]["columns"]
    assert scan["kind"] == "VECTOR"
    assert shop["buckets"] > 0
    assert_scores(tmp_path / "m", model.predict(rows[:50]))


@pytest.mark.usefixtures("spark")
@pytest.mark.parametrize("classes", [0, 3])
def test_the_page_is_enough_for_an_additive_model(classes, tmp_path):
    random, count = np.random.default_rng(0), 1200
    dose, hours = random.normal(size=count).round(1), random.integers(24 * 700, size=count)
    ward = random.choice(["east", "north", "west"], count)
    seen = pd.Timestamp("2022-01-01") + pd.to_timedelta(hours, "h")
    rows = pd.DataFrame({"dose": dose, "seen": seen.astype(str), "ward": ward})
    rows["w"] = np.where(ward == "east", 3, -1) * dose + 2 * np.sin(2 * np.pi * hours / 24)
    label = rows.w + random.normal(0, 0.3, count)
    label = pd.qcut(label, classes, ["a", "b", "c"]).astype(str) if classes else label
    rows["y"] = label.where(rows.index < 100)
    for name in ("dose", "seen", "ward"):
        rows[name] = rows[name].mask(random.random(count) < 0.03)
    quick = {"learner": "additive", "folds": 0, "quiet": True}
    model = coupledml.train(rows, "y", "w", out=tmp_path / "m", **quick)

    saved = stored(tmp_path / "m", "model.json")
    assert saved["kind"] == ("additiveClasses" if classes else "additive")
    function = saved["predictor"]["logits"][0] if classes else saved["predictor"]
    assert all(function[terms] for terms in ("curves", "linearTerms", "pairs"))
    assert any(curve["input"]["period"] for curve in function["curves"])
    assert_scores(tmp_path / "m", model.predict(rows[:300]))


@pytest.mark.usefixtures("spark")
def test_the_page_is_enough_for_points_codes_and_emoji(tmp_path):
    random, count = np.random.default_rng(0), 200
    north, east = random.uniform(40, 41, (2, count)).round(3)
    store, mood = random.integers(4, size=(2, count))
    spellings = random.choice(["({0}, -{1})", "POINT (-{1} {0})"], count)
    rows = pd.DataFrame(
        {
            "place": list(map(str.format, spellings, north, east)),
            "review": np.take(["late 😡 box", "box 👍🏽👍", "late box ⭐", "🇳🇴 box"], mood),
            "store": [f"{37 * code:04d}" for code in store],
        }
    )
    rows["place"] = rows.place.mask(rows.index % 20 == 0)
    rows["w"] = 3 * north - 5 * east + store % 2 + mood
    rows["y"] = rows.w + random.normal(0, 0.1, count)
    fixed = {"learner": "additive", "text": "review", "folds": 0}
    model = coupledml.train(rows, "y", "w", out=tmp_path / "m", quiet=True, **fixed)

    place, review, code = stored(tmp_path / "m", "encoding.json")["encoding"]["features"]["columns"]
    assert (place["kind"], code["kind"], code["numericInput"]) == ("POINT", "CODE", True)
    assert {"😡", "👍", "⭐", "🇳🇴"} <= set(review["vocabulary"]["terms"])
    curves = stored(tmp_path / "m", "model.json")["predictor"]["curves"]
    assert {0, 1} <= {curve["input"]["slot"] for curve in curves}
    assert_scores(tmp_path / "m", model.predict(rows))


@pytest.mark.usefixtures("spark")
def test_the_page_is_enough_for_times_as_people_write_them(tmp_path):
    random, count = np.random.default_rng(0), 300
    seconds = random.integers(16 * 10**8, 17 * 10**8, (4, count))
    zoned, sent, opens = (pd.to_datetime(row, unit="s") for row in seconds[:3])
    rows = pd.DataFrame(
        {
            "born": [f"3/15/{year % 100:02}" for year in random.integers(1930, 2005, count)],
            "created_at": 1000 * seconds[3],
            "opens": opens.time,
            "sent": sent.astype(str) + random.choice(["-08:00", "+05:30"], count),
            "zoned": zoned.astype(str) + " IST",
        }
    ).mask(random.random((count, 5)) < 0.05)
    rows["w"] = np.sin(2 * np.pi * seconds / 86400).sum(axis=0)
    rows["y"] = rows.w + random.normal(size=count)
    linear_only = {"learner": "auto", "set": {"teachers": "linear", "students": "linear"}}
    model = coupledml.train(
        rows, "y", "w", local_time="sent", folds=0, out=tmp_path / "m", quiet=True, **linear_only
    )
    columns = stored(tmp_path / "m", "encoding.json")["encoding"]["features"]["columns"]
    kinds = [column.get("reading", {}).get("clock", column["kind"]) for column in columns]
    assert kinds == ["UTC", "UNIX_MILLISECONDS", "TIME_OF_DAY", "OFFSET", "ZONE_NAME"]
    assert_scores(tmp_path / "m", model.predict(rows))
