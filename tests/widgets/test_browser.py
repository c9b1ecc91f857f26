"""The panel in headless Chromium, against Voilà and JupyterLab on 127.0.0.1."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import igraph
import nbformat
import pytest
from playwright.sync_api import expect, sync_playwright

NOTEBOOKS = Path(__file__).parents[2] / "notebooks"
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PATIENCE_SECONDS = 300  # a kernel's first count compiles


@pytest.fixture(scope="module")
def browser(require):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    require(chromium, "Chromium on the PATH")
    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@contextmanager
def visit(browser, folder, command, address=""):
    """Start a server, and give a page on it that can reach nothing else."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    homes = ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(folder / f".{name}") for name in homes}
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", *command, "--no-browser", f"--port={port}"],
            cwd=folder,
            env=environment,
            stdout=log,
            stderr=log,
        )
    page = browser.new_page(viewport={"width": 1280, "height": 1000})
    try:
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        root = f"http://127.0.0.1:{port}/"
        page.route(lambda url: not url.startswith(root), lambda route: route.abort())
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not is_listening(port):
            assert server.poll() is None, (folder / "server.log").read_text()
            assert time.monotonic() < deadline
            time.sleep(0.2)
        page.goto(root + address)
        yield page
    finally:
        page.close()
        server.terminate()
        server.wait()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def voila(browser, folder):
    command = ["voila", str(NOTEBOOKS / "app.ipynb"), "--Voila.ip=127.0.0.1"]
    with visit(browser, folder, command) as page:
        yield page


@contextmanager
def jupyterlab(browser, folder, cells):
    """A notebook of these cells, all of them run."""
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.update(kernel)
    nbformat.write(notebook, folder / "a.ipynb")
    settings = folder / ".JUPYTER_CONFIG_DIR/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "tracker.jupyterlab-settings").write_text(json.dumps({"windowingMode": "none"}))
    token = secrets.token_hex()
    command = ["jupyterlab", "--ip=127.0.0.1", "--allow-root", f"--IdentityProvider.token={token}"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with visit(browser, folder, command, f"lab/tree/a.ipynb?token={token}") as page:
        page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        yield page


def button(page, name):
    return page.locator(".minfer-panel").get_by_role("button", name=name, exact=True)


def open_tab(page, title):
    page.locator(".minfer-panel .widget-tab-bar").get_by_text(title).click()


def shown(page, selector):
    return page.locator(f".minfer-panel {selector}:visible")


def save(page, name):
    with page.expect_download() as download:
        shown(page, "a").filter(has_text=name).click()
    return Path(download.value.path()).read_bytes()


def sticking_out(page):
    """The panel's parts that reach past its sides, but for what scrolls."""
    return page.evaluate(
        """() => {
            const panel = document.querySelector('.minfer-panel');
            const {left, right} = panel.getBoundingClientRect();
            return [...panel.querySelectorAll(':not(.scroll *)')].filter(part => {
                const box = part.getBoundingClientRect();
                return box.width && (box.right > right + 1 || box.left < left - 1);
            }).map(part => part.className || part.tagName);
        }"""
    )


def test_a_session_in_voila(browser, tmp_path):
    karate, bad = tmp_path / "karate.txt", tmp_path / "bad.csv"
    igraph.Graph.Famous("Zachary").write_edgelist(str(karate))
    bad.write_bytes(bytes(range(256)))
    with voila(browser, tmp_path) as page:
        panel = page.locator(".minfer-panel")
        page.get_by_label("Data").select_option(label="An upload")
        for path, words in ((bad, "bad.csv"), (karate, "34 vertices and 78 edges")):
            with page.expect_file_chooser() as chooser:
                panel.get_by_role("button", name="Choose file").click()
            chooser.value.set_files(path)
            expect(panel).to_contain_text(words)
            expect(shown(page, ".minfer-problem")).to_have_count(int(path == bad))

        button(page, "Estimate").click()
        expect(shown(page, "tbody tr").filter(has_text="wedge")).to_contain_text("393")
        expect(shown(page, "tbody svg")).to_have_count(2)
        assert shown(page, "img").evaluate("image => image.decode().then(() => image.height)") > 99
        assert save(page, "CSV").startswith(b"motif,observed")
        assert save(page, "PDF").startswith(b"%PDF")
        assert save(page, "LaTeX").startswith(rb"\documentclass")

        open_tab(page, "Accuracy")
        page.get_by_label("Samples").fill("5000000")
        button(page, "Run study").click()
        expect(panel).to_contain_text("Sampling again and again")
        button(page, "Cancel").click()
        expect(panel).to_contain_text("Cancelled.")
        page.get_by_label("Samples").fill("20")
        button(page, "Run study").click()
        expect(shown(page, ".minfer")).to_contain_text("Over 20 samples")

        open_tab(page, "Significance")
        button(page, "Run test").click()
        expect(shown(page, ".minfer")).to_contain_text("200 random graphs")
        open_tab(page, "Vertices")
        button(page, "Find vertices").click()
        expect(shown(page, "tbody tr").first).to_have_text("018")  # vertex 0, 18 triangles
        open_tab(page, "Matrices")
        expect(shown(page, "td .formula")).to_have_text(["p2", "3p2q", "p3"])

        page.get_by_label("Nodes").select_option(label="5")
        expect(shown(page, "tbody tr")).to_have_count(21)
        for width in (1280, 420):
            page.set_viewport_size({"width": width, "height": 1000})
            for title in ("Estimates", "Accuracy", "Significance", "Vertices", "Matrices"):
                open_tab(page, title)
                assert sticking_out(page) == [], (width, title)


def test_in_jupyterlab_the_panel_runs_and_a_name_is_no_formula(browser, tmp_path):
    (tmp_path / "edges.csv").write_text("source,target\n$x$,<b>y</b>\n<b>y</b>,z\nz,$x$\n")
    cells = [
        "from minfer_widgets import Panel\nPanel('edges.csv')",
        "import minfer_ig as mi\n"
        "mi.family('undirected', 3).motifs[1].top_vertices(mi.vertex_counts('edges.csv'))",
        "from IPython.display import HTML\nHTML('<p id=typeset>$x$</p>')",
    ]
    with jupyterlab(browser, tmp_path, cells) as page:
        page.locator("#typeset mjx-container").wait_for()
        names = page.locator(".jp-RenderedHTML .minfer tbody th")
        expect(names).to_have_text(["$x$", "<b>y</b>", "z"])
        button(page, "Estimate").click()
        expect(shown(page, "tbody tr")).to_have_count(2)
        assert sticking_out(page) == []
