"""Our calls leave the rest of a session alone, be it a classic one or Spark Connect."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import coupledml
import pytest
from pyspark.sql.functions import udf

QUICK = {"learner": "linear", "lambdas": 1, "alpha_f": 2, "alpha_g": 1, "folds": 0, "quiet": True}
QUICK |= {"ignore": "id"}


def table(spark):
    columns = ["id", "sin(id) AS x", "cos(id) AS w", "IF(id < 30, sin(id) + cos(id), NULL) AS y"]
    return spark.range(0, 60, 1, 1).selectExpr(*columns)


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def held(rows, started, gate):
    """The rows, from a task that says when it has started and then waits for the gate's file."""

    def wait(_):
        Path(started).touch()
        while not Path(gate).exists():
            time.sleep(0.02)
        return True

    return rows.where(udf(wait, "boolean", useArrow=False)("id"))


def check_ctrl_c(spark, flags, work):
    """Interrupts work on a frame, while another job holds the other of the session's two cores."""
    ours, theirs, gate = flags / "ours", flags / "theirs", flags / "gate"
    handler = signal.getsignal(signal.SIGINT)

    def press():
        wait_for(ours.exists)
        os.kill(os.getpid(), signal.SIGINT)

    with ThreadPoolExecutor(3) as pool:
        try:
            other = pool.submit(held(table(spark), theirs, gate).collect)
            wait_for(theirs.exists)
            pool.submit(press)
            with pytest.raises(KeyboardInterrupt):
                work(held(table(spark), ours, gate))
            # This finds a core only if the interrupted task has left its own.
            assert len(pool.submit(table(spark).collect).result(60)) == 60
        finally:
            gate.touch()
        assert len(other.result()) == 60
    assert signal.getsignal(signal.SIGINT) is handler


def check_train(spark, flags, out, seen_as):
    def train(rows):
        return coupledml.train(rows, "y", "w", out=seen_as, overwrite=True, **QUICK)

    train(table(spark))
    before = contents(out.parent)
    check_ctrl_c(spark, flags, train)
    wait_for(lambda: not list(out.parent.glob(".*partial*")))
    assert contents(out.parent) == before
    train(table(spark))
    assert contents(out.parent) != before


def check_fit(spark, flags):
    stage = coupledml.spark.CoupledLinearRegression(labelCol="y", privilegedCols=["w"], numFolds=0)
    encoder = coupledml.spark.ColumnEncoder(inputCols=["x"])
    encode = encoder.fit(table(spark)).transform
    for name, work in {"encoder": encoder.fit, "stage": lambda r: stage.fit(encode(r))}.items():
        (flags / name).mkdir()
        check_ctrl_c(spark, flags / name, work)


def check_save(spark, out, seen_as):
    """Saving first reads the old report, and waits there while that is a pipe."""
    model = coupledml.train(table(spark), "y", "w", out=seen_as, **QUICK)
    before = contents(out.parent)
    report = out / "report.json"
    report.unlink()
    os.mkfifo(report)

    def press():
        with report.open("wb") as pipe:
            report.unlink()
            report.write_bytes(before[report])
            os.kill(os.getpid(), signal.SIGINT)
            # Nothing shows when the interrupt has reached Java.
            time.sleep(5)
            pipe.write(before[report])

    with ThreadPoolExecutor(1) as pool:
        pool.submit(press)
        with pytest.raises(KeyboardInterrupt):
            model.save(seen_as, overwrite=True)
    time.sleep(1)
    wait_for(lambda: not list(out.parent.glob(".*partial*")))
    assert contents(out.parent) == before


def check_cache(spark):
    labeled = table(spark).where("y IS NOT NULL").cache()
    rest = table(spark).where("y IS NULL").cache()
    try:
        coupledml.train(labeled, "y", "w", unlabeled=rest, **QUICK)
        assert labeled.storageLevel.useMemory
        assert rest.storageLevel.useMemory
    finally:
        labeled.unpersist()
        rest.unpersist()
