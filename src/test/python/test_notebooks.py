"""Runs each notebook from top to bottom."""

import subprocess
from pathlib import Path

import nbclient
import nbformat
import pytest

NOTEBOOKS = Path(__file__).parents[3] / "notebooks"

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("path", sorted(NOTEBOOKS.glob("*.ipynb")), ids=lambda path: path.stem)
def test_runs_and_draws(path, monkeypatch):
    if "java" in path.stem:
        classpath = subprocess.check_output([NOTEBOOKS.parent / "jobs/build"], text=True)
        monkeypatch.setenv("JJAVA_CLASSPATH", classpath.strip())
        monkeypatch.setenv("JDK_JAVA_OPTIONS", "@../conf/jvm.options")
    notebook = nbformat.read(path, as_version=4)
    nbclient.NotebookClient(
        notebook, timeout=300, resources={"metadata": {"path": NOTEBOOKS}}
    ).execute()
    nbformat.write(notebook, NOTEBOOKS.parent / "target" / path.name)
    kinds = {
        kind
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for kind in output.get("data", {})
    }
    assert kinds & {"image/png", "image/svg+xml"}
