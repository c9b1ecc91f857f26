import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


@pytest.fixture
def execute(tmp_path):
    """Run a notebook in an empty folder, and return its outputs."""

    def run(notebook):
        NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
        assert not list(tmp_path.iterdir())
        return [output for cell in notebook.cells for output in cell.get("outputs", [])]

    return run


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_stored_clean_and_runs_without_warnings(path, execute):
    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    outputs = execute(notebook)
    assert any("data" in output for output in outputs)
    assert [output.text for output in outputs if "Warning" in output.get("text", "")] == []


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
