"""The commands on s3a://, through spark-submit's main class and moto's server on 127.0.0.1.

jobs/test-s3 runs this file. The endpoint, region and keys are all given, so that neither client
looks for AWS or for an instance's metadata.
"""

import csv
import io
import json
import os
import subprocess
from pathlib import Path

import boto3
import pytest
from botocore.config import Config
from moto.server import ThreadedMotoServer

ROOT = Path(__file__).parents[3]
TABLE = ROOT / "src/test/resources/golden/small.csv"
BUCKET = "coupled"
STORE = f"s3a://{BUCKET}"
REGION = "us-east-1"
JOB = f"""
data = "{STORE}/small.csv"
label = y
privileged = ["w*"]
ignore = [c]
learner = linear
out = "{STORE}/trained"
"""


class Store:
    def __init__(self, endpoint):
        self.endpoint = endpoint
        self.client = boto3.client(
            "s3",
            endpoint_url=endpoint,
            region_name=REGION,
            aws_access_key_id="dummy",
            aws_secret_access_key="dummy",
            config=Config(s3={"addressing_style": "path"}, proxies={}),
        )

    def put(self, key, content):
        self.client.put_object(Bucket=BUCKET, Key=key, Body=content)

    def read(self, key):
        return self.client.get_object(Bucket=BUCKET, Key=key)["Body"].read()

    def files(self, prefix=""):
        found = self.client.list_objects_v2(Bucket=BUCKET, Prefix=prefix).get("Contents", [])
        return [entry["Key"] for entry in found if not entry["Key"].endswith("/")]

    def run(self, *args, status=0):
        s3a = {
            "endpoint": self.endpoint,
            "endpoint.region": REGION,
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "access.key": "dummy",
            "secret.key": "dummy",
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        }
        classpath = os.environ["COUPLEDML_S3_CLASSPATH"]
        java = Path(os.environ["JAVA_HOME"], "bin/java") if "JAVA_HOME" in os.environ else "java"
        command = [java, f"@{ROOT}/conf/jvm.options", "-Xmx1g", "-XX:TieredStopAtLevel=1"]
        command += ["-cp", classpath, "org.apache.spark.deploy.SparkSubmit"]
        command += ["--master", "local[2]", "--conf", "spark.ui.enabled=false"]
        for key, value in s3a.items():
            command += ["--conf", f"spark.hadoop.fs.s3a.{key}={value}"]
        command += ["--class", "coupledml.cli.Main", classpath.split(os.pathsep)[0], *args]
        result = subprocess.run(
            command,
            env=os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "AWS_EC2_METADATA_DISABLED": "true"},
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert result.returncode == status, result.stderr[-4000:]
        return result.stderr


@pytest.fixture(scope="module")
def job(tmp_path_factory):
    file = tmp_path_factory.mktemp("job") / "job.conf"
    file.write_text(JOB)
    return file


@pytest.fixture(scope="module")
def store(job):
    server = ThreadedMotoServer(ip_address="127.0.0.1", port=0, verbose=False)
    server.start()
    try:
        store = Store(f"http://127.0.0.1:{server.get_host_and_port()[1]}")
        store.client.create_bucket(Bucket=BUCKET)
        store.put("small.csv", TABLE.read_bytes())
        store.run("train", "--job", job)
        yield store
        assert [key for key in store.files() if "/." in f"/{key}"] == []
    finally:
        server.stop()


def test_train_replaces_its_own_files_and_no_others(store, job):
    store.put("trained/notes.txt", b"mine")
    old = store.files("trained/model/stages/")

    store.run("train", "--job", job, "--overwrite")

    new = store.files("trained/model/stages/")
    assert len(new) == len(old) > 0
    assert not set(new) & set(old)
    assert json.loads(store.read("trained/report.json"))["generator"].startswith("coupledml ")
    assert store.read("trained/notes.txt") == b"mine"


def test_predict_replaces_a_folder_and_a_file(store):
    predict = ["predict", "--model", f"{STORE}/trained", "--overwrite"]
    stale = "p.parquet/part-00007-03da97bf-3ef1-4e70-a4a3-0d1ae586ea41-c000.snappy.parquet"
    store.put(stale, b"old")
    store.put("p.csv", b"old")

    store.run(*predict, "--data", f"{STORE}/small.csv", "--out", f"{STORE}/p.parquet")
    store.run(
        *predict, "--data", f"{STORE}/p.parquet", "--prefix", "again_", "--out", f"{STORE}/p.csv"
    )

    assert stale not in store.files()
    rows = list(csv.DictReader(io.StringIO(store.read("p.csv").decode())))
    assert len(rows) == 200
    assert len({row["prediction"] for row in rows}) == 200
    assert all(row["prediction"] == row["again_prediction"] for row in rows)


def test_export_waits_for_a_lock_to_be_deleted(store):
    export = ["export", "--model", f"{STORE}/trained", "--onnx", f"{STORE}/f.onnx", "--overwrite"]
    store.put("f.onnx", b"old")
    store.put(".f.onnx.lock", b"")

    assert "Another run is writing" in store.run(*export, status=2)
    assert store.read("f.onnx") == b"old"

    store.client.delete_object(Bucket=BUCKET, Key=".f.onnx.lock")
    store.run(*export)
    assert b"prediction" in store.read("f.onnx")
