import shutil
import subprocess

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure


@pytest.fixture
def typeset(require, tmp_path):
    """Compile a document, check that nothing sticks out of a page, and return the pages' text."""
    require(shutil.which("pdflatex") and shutil.which("pdftotext"), "TeX Live and poppler-utils")

    def run(document):
        (tmp_path / "a.tex").write_text(document, encoding="utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
        assert done.returncode == 0, done.stdout[-1500:]
        for complaint in ("Overfull", "Float too large"):
            assert complaint not in done.stdout
        text = subprocess.check_output(["pdftotext", "-layout", "a.pdf", "-"], cwd=tmp_path)
        return text.decode().split("\f")[:-1]

    return run


@pytest.fixture
def ax():
    figure = Figure(layout="constrained")
    FigureCanvasAgg(figure)
    return figure.add_subplot()
