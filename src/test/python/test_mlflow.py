"""Models in a local MLflow store: loaded, served on 127.0.0.1, and applied as a Spark UDF."""

import importlib.metadata
import json
import os
import pickle
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from contextlib import suppress
from pathlib import Path

import coupledml
import coupledml.mlflow
import mlflow
import numpy as np
import pandas as pd
import pytest
from mlflow.exceptions import MlflowException
from mlflow.models import infer_signature
from pandas.testing import assert_frame_equal
from pyspark.sql.functions import struct

STORED = Path(__file__).parents[1] / "resources" / "models"
QUICK = {"learner": "linear", "lambdas": 1, "alpha_f": 1, "alpha_g": 1, "folds": 0, "quiet": True}
# The opener never asks a proxy, whatever the environment says.
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(scope="module", autouse=True)
def store(spark, tmp_path_factory):
    folder = tmp_path_factory.mktemp("mlflow")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{folder}/mlflow.db")
        patch.chdir(folder)
        with mlflow.start_run():
            yield


def log(model, **keywords):
    return coupledml.mlflow.log_model(model, name="f", **keywords)


def folder_of(logged):
    return Path(mlflow.artifacts.download_artifacts(logged.model_uri))


def added(model, rows, **options):
    return model.predict(rows, **options).drop(columns=rows.columns)


@pytest.fixture(scope="module")
def model():
    """It reads tags, a number with a unit, a date and a struct."""
    return coupledml.load(STORED / "v3" / "auto-further-readings")


@pytest.fixture(scope="module")
def rows():
    return pd.DataFrame(
        {
            "tags": [["f", "b"], ["a"], None],
            "weight": [55, 70, 81],
            "seen": ["2023-10-22T20:20:00+02:00", None, "2021-06-11 10:52:00"],
            "lab": [{"a": 1.83, "inner": {"b": 0.34}}, {"a": -1.0, "inner": {"b": 0.0}}, None],
        }
    )


@pytest.fixture(scope="module")
def logged(model):
    return log(model, interval=0.8)


@pytest.fixture(scope="module")
def classifier():
    return coupledml.load(STORED / "v3" / "logistic")


@pytest.fixture(scope="module")
def patients():
    wards = pd.read_csv(STORED / "v3" / "logistic" / "scored.csv")["ward"].dropna().unique()
    return pd.DataFrame({"x1": [-2, 0, 2], "x2": [0.5, None, 0.1], "ward": [*wards[:2], None]})


def test_the_signature_names_columns_and_params(logged):
    signature = mlflow.models.get_model_info(logged.model_uri).signature
    assert signature.inputs.input_names() == ["tags", "weight", "seen", "lab"]
    assert signature.outputs.input_names() == ["prediction", "lower", "upper"]
    defaults = {param.name: param.default for param in signature.params}
    assert defaults == {"interval": 0.8, "explain": False, "threshold": None}


@pytest.mark.parametrize("params", [{}, {"interval": 0.5}, {"interval": None, "explain": True}])
def test_params_override_the_logged_options(model, logged, rows, params):
    scored = mlflow.pyfunc.load_model(logged.model_uri).predict(rows, params=params)
    assert_frame_equal(scored, added(model, rows, **{"interval": 0.8, **params}))


def test_a_classifier_takes_any_dtypes_and_a_threshold(classifier, patients):
    loaded = mlflow.pyfunc.load_model(log(classifier, threshold=0.999).model_uri)
    typed = patients.astype({"x1": "Int64", "x2": "float32", "ward": "category"})
    typed = typed.set_axis([7, 7, 3])
    strict, lax = loaded.predict(typed), loaded.predict(typed, params={"threshold": 0.001})
    assert_frame_equal(strict, added(classifier, typed, threshold=0.999))
    assert_frame_equal(lax, added(classifier, typed, threshold=0.001))
    assert not strict.equals(lax)
    with pytest.raises(MlflowException, match=r"missing inputs \['ward'\]"):
        loaded.predict(typed.drop(columns="ward"))


def test_an_option_that_the_model_lacks_is_refused_when_logging(classifier):
    with pytest.raises(ValueError, match="Intervals are for a numeric label"):
        log(classifier, interval=0.9)


def test_lists_of_texts_are_columns_unless_the_model_reads_tags():
    wards = np.tile(["east", "west"], 30)
    table = pd.DataFrame({"ward": wards, "w": np.arange(60) % 7, "y": (wards == "east") * 2.5})
    table["y"] += table["w"] / 10
    by_ward = coupledml.train(table, "y", "w", **QUICK)
    scored = mlflow.pyfunc.load_model(log(by_ward).model_uri).predict({"ward": ["east", "west"]})
    assert_frame_equal(scored, added(by_ward, table[["ward"]].head(2)))

    table["ward"] = [[ward, f"floor {row % 3}"] for row, ward in enumerate(wards)]
    by_tags = coupledml.train(table, "y", "w", learner="additive", folds=0, quiet=True)
    scored = mlflow.pyfunc.load_model(log(by_tags).model_uri).predict({"ward": table["ward"][0]})
    assert_frame_equal(scored, added(by_tags, table[["ward"]].head(1)))


def test_the_callers_keywords_are_kept(classifier, patients, tmp_path):
    own = infer_signature(patients.dropna())
    (tmp_path / "more.txt").write_text("joblib\n")
    (tmp_path / "mine.py").touch()
    logged = log(
        classifier,
        signature=own,
        code_paths=[tmp_path / "mine.py"],
        extra_pip_requirements=str(tmp_path / "more.txt"),
    )
    assert (logged.signature.inputs, len(logged.signature.params)) == (own.inputs, 3)
    assert {file.suffix for file in (folder_of(logged) / "code").iterdir()} == {".py", ".whl"}
    assert "joblib" in (folder_of(logged) / "requirements.txt").read_text().split()

    bare = log(classifier, signature=False, pip_requirements=["joblib"])
    assert bare.signature is None
    assert not list(folder_of(bare).rglob("*.whl"))


def test_a_package_that_pip_did_not_install_is_refused(classifier, monkeypatch):
    monkeypatch.setattr(
        "coupledml._wheel.distribution", lambda name: importlib.metadata.distribution(f"no-{name}")
    )
    with pytest.raises(RuntimeError, match="Install it, or give pip_requirements"):
        log(classifier)


def test_a_model_that_the_first_release_logged_still_scores(model, tmp_path):
    """That release logged no signature, and this pickle of a model and two options."""
    stored = STORED / "v3" / "linear"
    files = Path(shutil.make_archive(tmp_path / "model", "zip", stored, "model")).read_bytes()
    mlflow.pyfunc.save_model(
        tmp_path / "old", python_model=coupledml.mlflow.PythonModel(model), pip_requirements=[]
    )
    (tmp_path / "old" / "python_model.pkl").write_bytes(
        b"ccoupledml.mlflow\nPythonModel\n)\x81(Vmodel\nccoupledml._model\n_unpickle\n"
        + pickle.dumps((files,), 3)[2:-1]
        + b"RVoptions\n(Vinterval\nNVexplain\n\x89ddb."
    )
    expected = pd.read_csv(stored / "scored.csv")
    scored = mlflow.pyfunc.load_model(tmp_path / "old").predict(expected.drop(columns="prediction"))
    assert_frame_equal(scored, expected[["prediction"]], rtol=1e-9)


def test_spark_udf_scores_as_the_model_does(spark, classifier, patients):
    cells = patients.astype(object).where(patients.notna(), None).to_numpy().tolist()
    frame = spark.createDataFrame(cells, "x1 long, x2 double, ward string").coalesce(1)
    udf = mlflow.pyfunc.spark_udf(
        spark,
        log(classifier).model_uri,
        params={"threshold": 0.001},
        extra_env={"JAVA_OPTS": "-Xmx512m"},
    )
    both = frame.select(udf().alias("default"), udf(struct("ward", "x2", "x1")).alias("named"))
    expected = added(classifier, patients, threshold=0.001).to_dict("records")
    assert [row.asDict(True) for row in both.collect()] == [
        {"default": row, "named": row} for row in expected
    ]


@pytest.fixture(scope="module")
def installed(logged, tmp_path_factory):
    """The folder into which pip has installed the logged wheel, without asking any index."""
    target = tmp_path_factory.mktemp("site")
    requirements = (folder_of(logged) / "requirements.txt").read_text().split()
    (ours,) = [line for line in requirements if "coupledml" in line]
    pip = [sys.executable, "-m", "pip", "--disable-pip-version-check", "install", "--no-index"]
    subprocess.run([*pip, "--no-deps", "--target", target, ours], cwd=folder_of(logged), check=True)
    return target


def test_the_logged_wheel_is_the_whole_package(logged, installed):
    def files(package):
        found = (path for path in package.rglob("*") if path.is_file() and path.suffix != ".pyc")
        return {path.relative_to(package): path.read_bytes() for path in found}

    assert files(installed / "coupledml") == files(Path(coupledml.__file__).parent)
    assert (installed / "bin" / "coupledml").exists()
    assert list(installed.glob("*.dist-info/licenses/LICENSE"))
    assert "coupledml==" not in (folder_of(logged) / "conda.yaml").read_text()


@pytest.fixture(scope="module")
def post(logged, installed, tmp_path_factory):
    """Sends JSON to `mlflow models serve`, which runs on the logged wheel."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    env = {name: value for name, value in os.environ.items() if "PYSPARK_GATEWAY" not in name}
    env |= {"PYTHONPATH": str(installed), "JAVA_OPTS": "-Xmx512m"}
    env["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{env['PATH']}"
    command = [sys.executable, "-m", "mlflow", "models", "serve", "--env-manager", "local"]
    command += ["--model-uri", logged.model_uri, "--host", "127.0.0.1", "--port", str(port)]
    output = tmp_path_factory.mktemp("server") / "log"
    with output.open("w") as out:
        server = subprocess.Popen(command, env=env, stdout=out, stderr=out, start_new_session=True)

    def is_ready():
        with suppress(OSError), HTTP.open(f"http://127.0.0.1:{port}/ping", timeout=5):
            return True
        return False

    def send(body):
        url, headers = f"http://127.0.0.1:{port}/invocations", {"Content-Type": "application/json"}
        request = urllib.request.Request(url, json.dumps(body).encode(), headers)
        with HTTP.open(request, timeout=120) as answer:
            return pd.DataFrame(json.load(answer)["predictions"])

    try:
        deadline = time.monotonic() + 300
        while not is_ready():
            assert server.poll() is None and time.monotonic() < deadline, output.read_text()
            time.sleep(0.2)
        yield send
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


@pytest.mark.parametrize(
    ("key", "orient"),
    [
        ("inputs", "list"),
        ("inputs", "records"),
        ("dataframe_records", "records"),
        ("dataframe_split", "split"),
    ],
)
def test_the_server_takes_json_and_params(post, model, rows, key, orient):
    cells = rows.astype(object).where(rows.notna(), None).to_dict(orient)
    scored = post({key: cells, "params": {"interval": 0.5}})
    assert_frame_equal(scored, added(model, rows, interval=0.5), check_exact=True)


def test_the_server_refuses_a_bad_param_and_goes_on(post, model, rows):
    row = rows.iloc[0].to_dict()
    with pytest.raises(urllib.error.HTTPError) as refusal:
        post({"inputs": [row], "params": {"interval": 7}})
    assert refusal.value.code == 400
    assert "ValueError: interval" in json.load(refusal.value)["stack_trace"]
    assert_frame_equal(post({"inputs": [row]}), added(model, rows.head(1), interval=0.8))
