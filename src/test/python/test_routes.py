"""A row gets the same score from pandas, Polars, Spark and a stream, and in any batch.

The model is linear and fitted to noise, so every feature has a weight of its own and a misread cell
changes the score. It is trained on a Spark frame, and the expected scores are those of its saved
pipeline, so neither passes through our conversion of pandas.
"""

import datetime as dt
from decimal import Decimal

import coupledml
import coupledml.spark as stages
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pyspark.ml import Pipeline
from pyspark.sql.pandas.types import from_arrow_schema

pytestmark = pytest.mark.filterwarnings("ignore::coupledml.CoupledWarning")

TAGS = ["428", "250", "V58", "it's", "a\u00a0b", 'say "x"', "a,b", "7"]
START = dt.datetime(2024, 1, 1)
# Each column's Arrow type, and how a value is drawn.
COLUMNS = {
    "number": (pa.float64(), lambda r: r.normal()),
    "count": (pa.int64(), lambda r: int(r.integers(50))),
    "answer": (pa.bool_(), lambda r: bool(r.integers(2))),
    "ward": (pa.string(), lambda r: ["east", "west", "süd"][r.integers(3)]),
    "day": (pa.date32(), lambda r: START.date() + dt.timedelta(int(r.integers(900)))),
    "seen": (pa.timestamp("us"), lambda r: START + dt.timedelta(seconds=int(r.integers(10**7)))),
    "moment": (
        pa.timestamp("us", "UTC"),
        lambda r: START.replace(tzinfo=dt.timezone.utc) + dt.timedelta(hours=int(r.integers(999))),
    ),
    "code": (pa.int64(), lambda r: 2**60 + int(r.integers(4))),
    "huge": (pa.decimal128(20, 0), lambda r: Decimal(2**63 - 2 + int(r.integers(4)))),
    "tags": (pa.list_(pa.string()), lambda r: r.permutation(TAGS)[: r.integers(8)].tolist()),
    "vector": (pa.list_(pa.float64()), lambda r: r.normal(size=7).tolist()),
    "lab": (
        pa.struct({"a": pa.float64(), "b": pa.float64()}),
        lambda r: {"a": round(r.normal(), 3), "b": [0.0, 1.0, None][r.integers(3)]},
    ),
}
# Other objects that say the same as a value of the column.
SPELLINGS = {
    "number": [np.float64, lambda x: Decimal(repr(x))],
    "count": [np.uint8, float, Decimal, str],
    "answer": [np.bool_, int],
    "day": [pd.Timestamp, str],
    "seen": [pd.Timestamp, np.datetime64, str],
    "moment": [lambda x: pd.Timestamp(x).tz_convert("Asia/Kolkata")],
    "code": [np.uint64, Decimal, str],
    "huge": [int, lambda x: np.uint64(int(x))],
    "tags": [tuple, set, np.array, lambda tags: [int(t) if t.isdigit() else t for t in tags]],
    "vector": [tuple, np.array, lambda x: list(map(repr, x))],
    "lab": [
        lambda x: {"a": Decimal(repr(x["a"])), "b": pd.NA if x["b"] is None else np.bool_(x["b"])}
    ],
}


def draw(count, seed):
    random = np.random.default_rng(seed)
    columns = {
        name: pa.array([None if random.random() < 0.1 else one(random) for _ in range(count)], kind)
        for name, (kind, one) in COLUMNS.items()
    }
    return pa.table({**columns, "w": random.normal(size=count), "y": random.normal(size=count)})


def in_spark(spark, table):
    return spark.createDataFrame(table, from_arrow_schema(table.schema, True)).coalesce(1)


@pytest.fixture(scope="module")
def case(spark, tmp_path_factory):
    """The model, the rows to score, and their scores."""
    encoder = stages.ColumnEncoder(
        inputCols=list(COLUMNS), categoricalCols=["code", "huge"], expand=True
    )
    learner = stages.CoupledLinearRegression(
        labelCol="y", privilegedCols=["w"], method="labeledOnly", numFolds=0, alphaF=0.01
    )
    fitted = Pipeline(stages=[encoder, learner]).fit(in_spark(spark, draw(300, 0)))
    features = set(fitted.stages[0]._call_java("slotNames"))
    assert {"tags has 428", f"code={2**60 + 1}", f"huge={2**63}", "lab.b", "vector[6]"} <= features
    folder = tmp_path_factory.mktemp("routes") / "model"
    fitted.save(str(folder))
    rows = draw(60, 1)
    expected = fitted.transform(in_spark(spark, rows)).select("prediction").toArrow()[0].to_numpy()
    return coupledml.load(folder), rows, expected


def with_numpy_types(rows, random):
    frame = rows.to_pandas(integer_object_nulls=True)
    huge = [None if cell is None else int(cell) for cell in frame.huge]
    return frame.assign(huge=pd.array(huge, "UInt64"), code=frame.code.astype("UInt64"))


def with_arrow_types(rows, random):
    return rows.to_pandas(types_mapper=pd.ArrowDtype)


def with_mixed_objects(rows, random):
    def respell(name, cell):
        ways = [lambda same: same, *SPELLINGS.get(name, [])]
        if cell is None:
            return [None, np.nan, pd.NA][random.integers(3)]
        return ways[random.integers(len(ways))](cell)

    cells = {name: [respell(name, cell) for cell in rows[name].to_pylist()] for name in COLUMNS}
    return pd.DataFrame({name: pd.Series(column, dtype=object) for name, column in cells.items()})


def in_polars(rows, random):
    return pl.from_arrow(rows).with_columns(pl.col("huge").cast(pl.UInt64))


@pytest.mark.parametrize(
    "route", [with_numpy_types, with_arrow_types, with_mixed_objects, in_polars]
)
def test_a_frame_agrees_with_the_pipeline_in_any_batch(case, route, monkeypatch):
    model, rows, expected = case
    random = np.random.default_rng(2)
    frame = route(rows, random)
    monkeypatch.setattr("coupledml._bridge.BATCH_ROWS", 25)
    with np.printoptions(threshold=5):
        for size in (60, 3, 3, 3, 2, 2, 2, 1, 1, 1, 1, 1, 1):
            start = int(random.integers(61 - size))
            scored = model.predict(frame[start : start + size])["prediction"].to_numpy()
            assert scored == pytest.approx(expected[start : start + size], abs=1e-9)


def test_tags_of_digits_stay_tags_when_their_row_is_alone(case):
    model, rows, _ = case
    batch = with_numpy_types(rows[:2], None).assign(tags=[["428", "250"], ["V58"]])
    assert model.predict(batch[:1]).prediction[0] == model.predict(batch).prediction[0]


def test_mixed_objects_reach_spark_as_they_reach_the_scorer(case):
    model, rows, expected = case
    frame = with_mixed_objects(rows, np.random.default_rng(3)).assign(y=expected)
    assert model.evaluate(frame)["quality"]["mae"]["estimate"] < 1e-9


def test_a_stream_gets_the_columns_and_scores_of_a_batch(spark, case, tmp_path):
    model, rows, expected = case
    batch = in_spark(spark, rows)
    batch.write.parquet(str(tmp_path / "rows"))
    stream = spark.readStream.schema(batch.schema).parquet(str(tmp_path / "rows"))
    scored = model.predict(stream, "a.", explain=True)
    assert scored.dtypes == model.predict(batch, "a.", explain=True).dtypes
    writer = scored.writeStream.format("memory").queryName("routes").trigger(availableNow=True)
    writer.option("checkpointLocation", str(tmp_path / "log")).start().awaitTermination()
    got = spark.table("routes").toArrow()
    spark.catalog.dropTempView("routes")
    assert got["a.prediction"].to_numpy() == pytest.approx(expected, abs=1e-9)
    parts = [name for name in got.column_names if name.startswith(("a.base", "a.contribution"))]
    assert sum(got[name].to_numpy() for name in parts) == pytest.approx(expected, abs=1e-6)
    with pytest.raises(ValueError, match="names the column 'ward'"):
        model.predict(stream.drop("ward"))
