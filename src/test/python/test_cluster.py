"""A real standalone cluster on loopback: a master and two worker processes."""

import json
import os
import signal
import socket
import subprocess
from pathlib import Path

import cluster_job
import coupledml
import pyspark
import pytest

SPARK_HOME = Path(pyspark.__file__).parent
ROOT = Path(__file__).parents[3]
ENVIRONMENT = {"SPARK_HOME": str(SPARK_HOME), "SPARK_LOCAL_IP": "127.0.0.1"}

pytestmark = pytest.mark.slow


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The master's URL and one worker's process id."""
    folder, port = tmp_path_factory.mktemp("cluster"), free_port()
    url = f"spark://127.0.0.1:{port}"
    commands = [["org.apache.spark.deploy.master.Master", "--port", port]] + [
        ["org.apache.spark.deploy.worker.Worker", "-c", "1", "-m", "1g", "-d", folder / name, url]
        for name in "ab"
    ]
    environment = {
        **os.environ,
        **ENVIRONMENT,
        "SPARK_SCALA_VERSION": "2.13",
        "SPARK_MASTER_OPTS": "-Dspark.master.rest.enabled=false",
    }
    with open(folder / "daemons.log", "w") as log:
        daemons = [
            subprocess.Popen(
                [
                    SPARK_HOME / "bin" / "spark-class",
                    name,
                    "--host",
                    "127.0.0.1",
                    "--webui-port",
                    "0",
                    *rest,
                ],
                env=environment,
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
            for name, *rest in commands
        ]
    yield url, str(daemons[1].pid)
    for daemon in daemons:
        os.killpg(daemon.pid, signal.SIGKILL)
        daemon.wait()


def submit(url, folder, *arguments):
    settings = [
        "spark.ui.enabled=false",
        "spark.driver.host=127.0.0.1",
        "spark.sql.shuffle.partitions=3",
        "spark.scheduler.minRegisteredResourcesRatio=1",
        "spark.cores.max=2",
    ]
    command = [
        SPARK_HOME / "bin" / "spark-submit",
        "--master",
        url,
        *(f"--conf={setting}" for setting in settings),
    ]
    ran = subprocess.run(
        [*command, *arguments],
        cwd=folder,
        env={**os.environ, **ENVIRONMENT},
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-2000:]
    return ran.stdout


@pytest.fixture(scope="module")
def local_results(spark):
    return cluster_job.run(spark)


@pytest.mark.parametrize("serializer", ["Java", "Kryo"])
def test_every_learner_gives_the_local_result(cluster, local_results, serializer, tmp_path):
    """The Kryo run also loses an executor in three of its fits."""
    url, worker = cluster
    setting = f"--conf=spark.serializer=org.apache.spark.serializer.{serializer}Serializer"
    victim = [worker] if serializer == "Kryo" else []
    output = submit(
        url, tmp_path, setting, "--jars", coupledml.jar_path(), cluster_job.__file__, *victim
    )
    results = json.loads(output.splitlines()[-1])
    assert results == {
        name: pytest.approx(values, abs=1e-8) for name, values in local_results.items()
    }


def test_the_jar_trains_from_a_table(cluster, tmp_path):
    golden = ROOT / "src/test/resources/golden"
    options = "--label y --privileged w* --ignore c --lambda 1 --alpha-f 2 --alpha-g 0.5"
    options += " --no-standardize --out model"
    submit(
        cluster[0],
        tmp_path,
        ROOT / "target/coupledml.jar",
        "train",
        "--data",
        golden / "small.csv",
        *options.split(),
    )
    f = json.loads((tmp_path / "model/report.json").read_text())["details"]["f"]
    expected = json.loads((golden / "expected.json").read_text())["linear"][1]["f"]
    assert [f["intercept"], *f["coefficients"]] == pytest.approx(expected, abs=1e-8)
