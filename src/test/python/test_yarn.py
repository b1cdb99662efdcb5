"""The commands on real HDFS and YARN. Alice trains, and Bob uses her models."""

import io
import json
from pathlib import Path

import pandas as pd
import pytest
from hadoop_cluster import ROOT, HadoopCluster

JAR = ROOT / "target/coupledml.jar"
GOLDEN = ROOT / "src/test/resources/golden"
COEFFICIENTS = json.loads((GOLDEN / "expected.json").read_text())["linear"][1]["f"]
X = pd.read_csv(GOLDEN / "small.csv").filter(regex="^x")
PREDICTIONS = COEFFICIENTS[0] + X.to_numpy() @ COEFFICIENTS[1:]
JOB = """
label = y
privileged = ["w*"]
ignore = [c]
lambda = 1
alpha-f = 2
alpha-g = 0.5
no-standardize = true
"""
# In /team the ACL alone lets Bob in, and HDFS then ignores the umask.
TEAM_ACL = "user::rwx,user:bob:rwx,group::r-x,mask::rwx,other::---"
OUTPUTS = ["model", "scores.parquet", "scores.csv", "model.onnx"]


def succeed(ran):
    assert ran.returncode == 0, ran.stdout[-2000:] + ran.stderr[-6000:]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with HadoopCluster(tmp_path_factory.mktemp("hadoop")).running() as cluster:
        owners = {"/user/alice": "alice", "/user/bob": "bob", "/open": "alice", "/team": "alice"}
        for folder, owner in owners.items():
            cluster.hdfs("PUT", "MKDIRS", folder)
            cluster.hdfs("PUT", "SETOWNER", folder, owner=owner)
        defaults = ",".join(f"default:{entry}" for entry in TEAM_ACL.split(","))
        cluster.hdfs("PUT", "SETACL", "/team", aclspec=f"{TEAM_ACL},{defaults}")
        cluster.write("/small.csv", (GOLDEN / "small.csv").read_bytes())
        (cluster.folder / "job.conf").write_text(JOB)
        yield cluster


@pytest.fixture(scope="module")
def written(cluster):
    """The cluster, after Alice has written every kind of output in client mode."""
    commands = []
    # The model in /team is another than the golden one until it is overwritten.
    for folder, data, penalty in ("/open", "table:small", 2), ("/team", "hdfs:///small.csv", 50):
        model = f"hdfs://{folder}/model"
        commands += [
            f"train --job job.conf --data {data} --alpha-f {penalty} --out {model}",
            f"predict --model {model} --data {data} --out hdfs://{folder}/scores.parquet",
            f"predict --model {model} --data {data} --out hdfs://{folder}/scores.csv",
            f"export --model {model} --onnx hdfs://{folder}/model.onnx",
        ]
    script = Path(__file__).with_name("yarn_job.py")
    arguments = [json.dumps(command.split()) for command in commands]
    succeed(cluster.submit("client", "alice", "--jars", JAR, script, "/small.csv", *arguments))
    return cluster


def assert_permissions_are_plain(cluster, output):
    """Compares with a folder and a file that HDFS creates in the same place by itself."""
    plain = f"{Path(output).parent}/plain"
    if output.startswith("/team"):
        # WebHDFS leaves the umask to its caller, and a default ACL needs the modes without it.
        cluster.hdfs("PUT", "MKDIRS", plain, "alice", permission=755, unmaskedpermission=777)
        cluster.write(f"{plain}/file", b"", "alice", permission=644, unmaskedpermission=666)
    else:
        cluster.hdfs("PUT", "MKDIRS", plain, "alice")
        cluster.write(f"{plain}/file", b"", "alice")
    expected = {True: cluster.permissions(plain), False: cluster.permissions(f"{plain}/file")}
    entries = cluster.walk(output)
    assert {path: cluster.permissions(path) for path in entries} == {
        path: expected[is_folder] for path, is_folder in entries.items()
    }


def coefficients(cluster, model):
    f = json.loads(cluster.read(f"{model}/report.json"))["details"]["f"]
    return [f["intercept"], *f["coefficients"]]


def assert_golden_scores(cluster, path):
    scores = pd.read_csv(io.BytesIO(cluster.read(path)))
    assert scores["prediction"].to_numpy() == pytest.approx(PREDICTIONS, abs=1e-7)


def test_client_mode_gives_the_golden_result(written):
    assert coefficients(written, "/open/model") == pytest.approx(COEFFICIENTS, abs=1e-8)
    assert_golden_scores(written, "/open/scores.csv")


@pytest.mark.parametrize("name", OUTPUTS)
@pytest.mark.parametrize("folder", ["/open", "/team"])
def test_outputs_follow_the_umask_or_the_default_acl(written, folder, name):
    assert_permissions_are_plain(written, f"{folder}/{name}")


def test_cluster_mode_replaces_a_model_and_another_user_scores_with_it(written):
    assert coefficients(written, "/team/model") != pytest.approx(COEFFICIENTS, abs=1e-3)
    train = "train --job job.conf --data table:small --out hdfs:///team/model --overwrite"
    succeed(written.submit("cluster", "alice", "--files", "job.conf", JAR, *train.split()))
    assert coefficients(written, "/team/model") == pytest.approx(COEFFICIENTS, abs=1e-8)
    assert_permissions_are_plain(written, "/team/model")

    predict = "predict --model /team/model --data /small.csv --out /team/scores.csv --overwrite"
    succeed(written.submit("cluster", "bob", JAR, *predict.split()))
    assert_golden_scores(written, "/team/scores.csv")
    assert not [path for path in written.walk("/team") if "/." in path]


def test_cluster_mode_exports_another_users_model_under_a_strict_umask(written):
    umask = "--conf=spark.hadoop.fs.permissions.umask-mode=027"
    export = "export --model /open/model --onnx model.onnx"
    succeed(written.submit("cluster", "bob", umask, JAR, *export.split()))
    assert written.permissions("/user/bob/model.onnx")[0] == "640"
    assert written.read("/user/bob/model.onnx") == written.read("/open/model.onnx") != b""


@pytest.mark.parametrize(
    "mistake, named",
    [("--label yy", "yy"), ("--label y --lamda 1", "--lamda")],
    ids=["found by Spark", "found before Spark starts"],
)
def test_bad_input_is_attempted_once_and_named_in_the_diagnostics(cluster, mistake, named):
    train = f"train --data /small.csv --privileged w1 --out refused {mistake}"
    ran = cluster.submit("cluster", "alice", JAR, *train.split())
    application = cluster.last_application()
    message = application["diagnostics"].strip()
    assert message.startswith("Error: ") and named in message
    assert (application["finalStatus"], application["attempts"]) == ("FAILED", 1)
    assert ran.returncode != 0 and message in ran.stderr
    assert not [path for path in cluster.walk("/user/alice") if application["id"] in path]
