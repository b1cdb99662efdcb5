"""Runs the README, the guide and the task pages as a reader would, from their own text.

Each `sh`, `python` and `java` block is run. A `text` block shows some paragraphs of what the block
before it prints. Their words must match, but their numbers need not, so that a small change to a
learner does not fail this test. With COUPLEDML_UPDATE_MANUAL=1 the `text` blocks are rewritten
instead, and an empty one gets the whole output.
"""

import contextlib
import difflib
import io
import os
import re
import shlex
import subprocess
from pathlib import Path

import coupledml
import pytest
from coupledml._jar import find_java

ROOT = Path(__file__).resolve().parents[3]
GUIDE = "docs/guide.md"
TASKS = ["quality", "review", "deploying", "monitoring", "teacher"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.M | re.S)
UPDATE = os.environ.get("COUPLEDML_UPDATE_MANUAL") == "1"
# jobs/test builds and installs the package itself, and ShippedJarTest runs the demo.
NOT_RUN = [["pip", "install", "."], ["jobs/test"], ["jobs/coupled", "demo"]]
ALARM_STATUS = 3


class Reader:
    """Follows pages in the current folder. What two pages both show is run only once."""

    def __init__(self, spark):
        self.spark = spark
        self.printed_by_command = {}
        self.followed = set()

    def follow(self, name):
        if name in self.followed:
            return
        page = ROOT / name
        text = page.read_text("utf-8")
        assert "\n\n    " not in BLOCK.sub("", text), "An indented block is not run. Fence it."
        variables = {}
        printed = ""

        def visit(block):
            nonlocal printed
            language, content = block.groups()
            if language == "text":
                return f"```text\n{excerpt(content, printed, name)}\n```"
            printed = self.run(language, content, variables)
            return block[0]

        updated = BLOCK.sub(visit, text)
        if UPDATE:
            page.write_text(updated, "utf-8")
        self.followed.add(name)

    def run(self, language, code, variables):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(code, variables)
            return printed.getvalue()
        if language == "java":
            return run_java(code)
        assert language == "sh", f"A block of '{language}' cannot be run."
        lines = code.replace("\\\n", "").splitlines()
        commands = [shlex.split(line, comments=True) for line in lines]
        return "\n".join(self.command(*words) for words in commands if words not in NOT_RUN)

    def command(self, program, *arguments):
        """Calls the command line in the session's JVM, which spares it the start of Spark."""
        assert program == "coupledml"
        if arguments not in self.printed_by_command:
            java = self.spark._jvm
            array = self.spark.sparkContext._gateway.new_array(java.String, len(arguments))
            array[:] = arguments
            out, err = java.java.io.StringWriter(), java.java.io.StringWriter()
            writers = map(java.java.io.PrintWriter, (out, err))
            status = java.coupledml.cli.Main.run(array, *writers)
            expected = ALARM_STATUS if "--fail-on-alarm" in arguments else 0
            assert status == expected, err.toString()
            self.printed_by_command[arguments] = out.toString()
        return self.printed_by_command[arguments]


def run_java(source):
    """Runs a program with our jar alone on its class path."""
    file = Path(re.search(r"class (\w+)", source)[1] + ".java")
    file.write_text(source, "utf-8")
    command = [find_java(), "-Xmx256m", "-cp", coupledml.jar_path(), file]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


def paragraphs(text):
    lines = "\n".join(line.rstrip() for line in text.splitlines())
    return [paragraph.strip("\n") for paragraph in lines.split("\n\n") if paragraph.strip()]


def words(paragraph):
    return re.sub(r"-?\d[\d,]*(\.\d+)?", "0", paragraph).split()


def excerpt(shown, printed, page):
    """The printed paragraphs that a page shows."""
    real = paragraphs(printed)
    chosen = []
    for paragraph in paragraphs(shown):
        closest = max(
            real,
            key=lambda one: difflib.SequenceMatcher(None, words(paragraph), words(one)).ratio(),
        )
        assert UPDATE or words(paragraph) == words(closest), (
            f"{page} shows\n{paragraph}\nbut the output is\n{closest}\n"
            "Run this test with COUPLEDML_UPDATE_MANUAL=1, and check the text around the output."
        )
        chosen.append(closest)
    assert UPDATE or chosen, f"{page} has an empty output."
    return "\n\n".join(chosen or real)


@pytest.fixture(scope="module")
def reader(spark, tmp_path_factory):
    """A running JVM cannot change its folder, so Hadoop is told where relative paths start."""
    folder = tmp_path_factory.mktemp("manual")
    hadoop = spark._jvm.org.apache.hadoop.fs
    disk = hadoop.FileSystem.getLocal(spark._jsc.hadoopConfiguration())
    before = disk.getWorkingDirectory()
    disk.setWorkingDirectory(hadoop.Path(folder.as_uri()))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        yield Reader(spark)
    disk.setWorkingDirectory(before)


@pytest.mark.parametrize("page", [GUIDE, "README.md", *(f"docs/{task}.md" for task in TASKS)])
def test_a_page_runs_as_written(reader, page):
    # The other pages use the guide's tables and model.
    reader.follow(GUIDE)
    reader.follow(page)
