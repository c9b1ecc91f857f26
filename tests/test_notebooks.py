import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

pytestmark = pytest.mark.slow

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


def stored_outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def warnings_among(outputs):
    return [output.text for output in outputs if "Warning" in output.get("text", "")]


@pytest.fixture
def execute(tmp_path):
    """Run a notebook in an empty folder, and return its outputs."""

    def run(notebook):
        NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
        assert not list(tmp_path.iterdir())
        return stored_outputs(notebook)

    return run


@pytest.mark.parametrize("path", NOTEBOOKS[1:], ids=lambda path: path.stem)
def test_a_notebook_is_stored_clean_and_runs_without_warnings(path, execute):
    notebook = nbformat.read(path, 4)
    assert not stored_outputs(notebook)
    outputs = execute(notebook)
    assert any("data" in output for output in outputs)
    assert warnings_among(outputs) == []


def test_the_quick_start_is_stored_with_the_outputs_that_it_gives(execute):
    def results(outputs):
        return [each.data["text/plain"] for each in outputs if each.output_type == "execute_result"]

    notebook = nbformat.read(NOTEBOOKS[0], 4)
    stored = stored_outputs(notebook)
    assert any("image/png" in output.get("data", {}) for output in stored)
    outputs = execute(notebook)
    assert results(outputs) == results(stored) != []
    assert warnings_among(outputs) == []


def test_the_experiments_run_on_the_snap_files(shared, execute):
    (path,) = (path for path in NOTEBOOKS if "experiments" in path.name)
    notebook = nbformat.read(path, 4)
    folder = str(shared.resolve() / "data" / "graphs")
    for cell in notebook.cells:
        cell.source = cell.source.replace("SNAP_FOLDER = None", f"SNAP_FOLDER = {folder!r}")
        cell.source = cell.source.replace("RUNS = 100", "RUNS = 2")
    texts = [output["data"]["text/plain"] for output in execute(notebook) if "data" in output]
    # Of ca-GrQc's 1,983,567 connected subgraphs of 4 vertices, 329,297 are cliques.
    assert any(re.search(r"4-clique +16\.6%", text) for text in texts)
