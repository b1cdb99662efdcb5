"""Real HDFS and YARN daemons on loopback, and spark-submit against them."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import time
import urllib.parse
import urllib.request
from pathlib import Path
from xml.sax.saxutils import escape

import pyspark

SPARK_HOME = Path(pyspark.__file__).parent
ROOT = Path(__file__).parents[3]
PROJECT = ROOT / "src/test/hadoop"
HOST = "127.0.0.1"
SUPERUSER = "hdfs"
# A heap size on a JVM's command line wins over this one.
BRIEF_JVM = "-Xmx512m -XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -XX:+UseSerialGC"
LOG_SETTINGS = """
log4j.rootLogger=WARN, console
log4j.appender.console=org.apache.log4j.ConsoleAppender
log4j.appender.console.layout=org.apache.log4j.SimpleLayout
"""
WITHOUT_PROXY = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_addresses(count):
    with contextlib.ExitStack() as stack:
        probes = [stack.enter_context(socket.create_server((HOST, 0))) for _ in range(count)]
        return [f"{HOST}:{probe.getsockname()[1]}" for probe in probes]


def request(url, method="GET", body=None):
    with WITHOUT_PROXY.open(urllib.request.Request(url, body, method=method), timeout=60) as reply:
        return reply.read()


def java_home():
    """YARN starts each container with $JAVA_HOME/bin/java, so the variable must be set."""
    if os.environ.get("JAVA_HOME"):
        return os.environ["JAVA_HOME"]
    command = ["java", "-Xmx32m", "-XshowSettings:properties", "-version"]
    properties = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    return properties.split("java.home = ")[1].splitlines()[0]


class HadoopCluster:
    """One node of each kind. Users are whoever they say they are, as without Kerberos."""

    def __init__(self, folder):
        self.folder = folder
        self.conf = folder / "conf"
        self.hdfs_web, self.yarn_web, *self.rpc = free_addresses(6)
        self.environment = {
            **os.environ,
            "HADOOP_CONF_DIR": str(self.conf),
            "JAVA_HOME": java_home(),
            "JAVA_TOOL_OPTIONS": BRIEF_JVM,
            "PYSPARK_PYTHON": sys.executable,
            "SPARK_HOME": str(SPARK_HOME),
            "SPARK_LOCAL_IP": HOST,
        }

    def settings(self):
        """Hadoop listens on every interface by default, so each server's address is given."""
        namenode, manager, scheduler, tracker = self.rpc
        any_port = f"{HOST}:0"
        return {
            "core": {
                "fs.defaultFS": f"hdfs://{namenode}",
                "hadoop.tmp.dir": self.folder / "data",
                "hadoop.http.authentication.signature.secret.file": self.folder / "no-secret",
                "hadoop.user.group.static.mapping.overrides": "hdfs=;alice=;bob=;dr.who=",
            },
            "hdfs": {
                "dfs.replication": 1,
                "dfs.namenode.http-address": self.hdfs_web,
                "dfs.datanode.hostname": HOST,
                "dfs.datanode.address": any_port,
                "dfs.datanode.http.address": any_port,
                "dfs.datanode.ipc.address": any_port,
                # Closing a file otherwise often waits 400 ms for the block's report.
                "dfs.client.block.write.locateFollowingBlock.initial.delay.ms": 20,
                "dfs.client.block.write.locateFollowingBlock.retries": 12,
            },
            "yarn": {
                "yarn.resourcemanager.hostname": HOST,
                "yarn.resourcemanager.address": manager,
                "yarn.resourcemanager.scheduler.address": scheduler,
                "yarn.resourcemanager.resource-tracker.address": tracker,
                "yarn.resourcemanager.admin.address": any_port,
                "yarn.resourcemanager.webapp.address": self.yarn_web,
                "yarn.resourcemanager.nodemanagers.heartbeat-interval-ms": 100,
                "yarn.nodemanager.hostname": HOST,
                "yarn.nodemanager.address": any_port,
                "yarn.nodemanager.localizer.address": any_port,
                "yarn.nodemanager.webapp.address": any_port,
                "yarn.nodemanager.log-dirs": self.folder / "containers",
                "yarn.nodemanager.env-whitelist": "JAVA_HOME,JAVA_TOOL_OPTIONS,PATH,SPARK_LOCAL_IP",
                "yarn.nodemanager.disk-health-checker.enable": "false",
                "yarn.nodemanager.container-monitor.enabled": "false",
                "yarn.scheduler.capacity.root.queues": "default",
                "yarn.scheduler.capacity.root.default.capacity": 100,
                "yarn.scheduler.capacity.maximum-am-resource-percent": 1,
            },
        }

    def write_settings(self):
        self.conf.mkdir()
        (self.conf / "log4j.properties").write_text(LOG_SETTINGS)
        for name, settings in self.settings().items():
            properties = "".join(
                f"<property><name>{key}</name><value>{escape(str(value))}</value></property>\n"
                for key, value in settings.items()
            )
            (self.conf / f"{name}-site.xml").write_text(
                f"<configuration>\n{properties}</configuration>\n"
            )

    def class_path(self):
        listing = self.folder / "classpath"
        maven = ["mvn", "-B", "--quiet", "--file", PROJECT / "pom.xml"]
        goal = ["dependency:build-classpath", f"-Dmdep.outputFile={listing}"]
        options = f"-Xmx512m -XX:TieredStopAtLevel=1 {os.environ.get('MAVEN_OPTS', '')}"
        environment = {**os.environ, "MAVEN_OPTS": options}
        subprocess.run([*maven, *goal], env=environment, check=True, timeout=900)
        return f"{self.conf}:{listing.read_text()}"

    @contextlib.contextmanager
    def running(self):
        self.write_settings()
        java = f"{self.environment['JAVA_HOME']}/bin/java"
        command = [java, "--add-opens=java.base/java.lang=ALL-UNNAMED", "-cp", self.class_path()]
        with open(self.folder / "daemons.log", "w") as log:
            self.daemons = subprocess.Popen(
                [*command, PROJECT / "Daemons.java"],
                cwd=self.folder,
                env={**self.environment, "HADOOP_USER_NAME": SUPERUSER},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # Ctrl-C would otherwise end the daemons before they have killed the containers.
                start_new_session=True,
            )
        try:
            self.wait_until_ready()
            yield self
        finally:
            try:
                self.daemons.communicate(timeout=60)  # This closes their standard input.
            finally:
                self.daemons.kill()

    def wait_until_ready(self):
        deadline = time.monotonic() + 300
        while self.daemons.poll() is None and time.monotonic() < deadline:
            with contextlib.suppress(OSError, ValueError):
                if self.yarn("metrics")["clusterMetrics"]["activeNodes"]:
                    self.write("/ready", b"A DataNode has stored this.")
                    return
            time.sleep(0.5)
        raise AssertionError((self.folder / "daemons.log").read_text()[-6000:])

    def yarn(self, resource):
        return json.loads(request(f"http://{self.yarn_web}/ws/v1/cluster/{resource}"))

    def last_application(self):
        """YARN's report of it, with the number of its attempts."""
        report = max(self.yarn("apps")["apps"]["app"], key=lambda application: application["id"])
        attempts = self.yarn(f"apps/{report['id']}/appattempts")["appAttempts"]["appAttempt"]
        return {**report, "attempts": len(attempts)}

    def hdfs(self, method, operation, path, user=SUPERUSER, **parameters):
        query = urllib.parse.urlencode({"op": operation, "user.name": user, **parameters})
        return request(f"http://{self.hdfs_web}/webhdfs/v1{path}?{query}", method)

    def read(self, path, user=SUPERUSER):
        return self.hdfs("GET", "OPEN", path, user)

    def write(self, path, content, user=SUPERUSER, **modes):
        place = self.hdfs("PUT", "CREATE", path, user, noredirect="true", overwrite="true", **modes)
        request(json.loads(place)["Location"], "PUT", content)

    def walk(self, path):
        """The path and everything below it, each with whether it is a folder."""
        status = json.loads(self.hdfs("GET", "GETFILESTATUS", path))["FileStatus"]
        found = {path: status["type"] == "DIRECTORY"}
        if found[path]:
            listing = json.loads(self.hdfs("GET", "LISTSTATUS", path))
            for child in listing["FileStatuses"]["FileStatus"]:
                found |= self.walk(f"{path}/{child['pathSuffix']}")
        return found

    def permissions(self, path):
        status = json.loads(self.hdfs("GET", "GETACLSTATUS", path))["AclStatus"]
        return status["permission"], status["group"], status["entries"]

    def submit(self, mode, user, *arguments):
        """Runs spark-submit with the shipped settings for YARN, at smaller sizes."""
        metastore = f"jdbc:derby:{self.folder / 'metastore'};create=true"
        settings = {
            "spark.executor.instances": 1,
            "spark.executor.cores": 2,
            "spark.executor.memory": "600m",
            "spark.driver.cores": 2,
            "spark.driver.memory": "800m",
            "spark.ui.enabled": "false",
            "spark.sql.shuffle.partitions": 2,
            "spark.sql.warehouse.dir": "/user/alice/warehouse",
            "spark.hadoop.javax.jdo.option.ConnectionURL": metastore,
            "spark.hadoop.hive.exec.scratchdir": f"/user/{user}/hive",
            "spark.scheduler.minRegisteredResourcesRatio": 0,
            "spark.yarn.jars": f"local:{SPARK_HOME}/jars/*",
            "spark.yarn.report.interval": "200ms",
        }
        command = [
            SPARK_HOME / "bin/spark-submit",
            *("--properties-file", ROOT / "conf/spark-yarn.conf"),
            # The shipped file chooses cluster mode.
            *(("--deploy-mode", mode) if mode != "cluster" else ()),
            *(f"--conf={key}={value}" for key, value in settings.items()),
        ]
        return subprocess.run(
            [*command, *arguments],
            cwd=self.folder,
            env={**self.environment, "HADOOP_USER_NAME": user},
            capture_output=True,
            text=True,
            timeout=600,
        )
