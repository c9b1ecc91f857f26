import io
import shutil
import subprocess
import warnings
from itertools import combinations

import pytest
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from minfer_ig.display.icons import Icon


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


@pytest.fixture
def printed():
    """Draw a chart in a style, check that a journal would take it, and return its axes."""

    def run(plot, style="minfer_ig.paper"):
        with pyplot.style.context(style), warnings.catch_warnings():
            warnings.filterwarnings("error", "(?i).*(layout|glyph|log-scale|xlim)")
            ax = plot()
            figure = ax.figure
            pyplot.close(figure)
            if style == "minfer_ig.paper":
                figure.savefig(pdf := io.BytesIO(), format="pdf")
                assert b"/Type3" not in pdf.getvalue() and b"/FontFile2" in pdf.getvalue()
                assert figure.get_figwidth() == pytest.approx(3.4)
            assert figure.get_figheight() <= 9
            figure.draw_without_rendering()
            check_apart(ax)
        return ax

    return run


def check_apart(ax):
    """No type is below 7 pt, and no text or drawing is cut off or lies over another."""
    texts = [child for child in ax.get_children() if isinstance(child, Text)]
    parts = [ax.get_legend()] if ax.get_legend() else []
    if ax.axison:
        low, high = ax.get_xlim()
        texts += [tick for tick in ax.get_xticklabels() if low <= tick.get_position()[0] <= high]
        texts += [*ax.get_yticklabels(), ax.xaxis.label, ax.yaxis.label]
        parts += [artist for artist in ax.artists if isinstance(artist, Icon)]
    texts = [text for text in texts if text.get_text()]
    assert min(text.get_fontsize() for text in texts) >= 7
    boxes = {part: part.get_window_extent() for part in [*texts, *parts]}
    assert not [p for p, box in boxes.items() if ax.figure.bbox.count_contains(box.corners()) < 4]
    assert not [(a, b) for a, b in combinations(boxes, 2) if boxes[a].overlaps(boxes[b])]
