"""The panel in headless Chromium, against Voilà and JupyterLab on 127.0.0.1.

Each server is started once, with its default limits, and its tests share one page.
"""

import base64
import json
import os
import re
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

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

# A widget holds back a change until the kernel has answered its last one. A script is quick enough
# for its next click to overtake that change, so it waits until every message has its answer.
TRACK_MESSAGES = """
window.traffic = {unanswered: new Set(), last: 0};
const head = data => typeof data == 'string' ? data.slice(0, 2000)
    : data instanceof Blob ? '' : new TextDecoder().decode(data.slice(0, 2000));
function hear(event) {
    const text = head(event.data);
    for (const id of text.includes('"idle"') ? traffic.unanswered : [])
        if (text.includes(id) && traffic.unanswered.delete(id)) traffic.last = Date.now();
}
const send = WebSocket.prototype.send;
WebSocket.prototype.send = function (data) {
    this.addEventListener('message', hear);
    const text = head(data);
    if (text.includes('"comm_msg"')) traffic.unanswered.add(/"msg_id": ?"(.+?)"/.exec(text)[1]);
    send.call(this, data);
};
"""
ALL_ANSWERED = "!traffic.unanswered.size && Date.now() - traffic.last > 100"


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
        page.add_init_script(TRACK_MESSAGES)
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
    token = secrets.token_hex()
    command = ["voila", str(NOTEBOOKS / "app.ipynb"), "--Voila.ip=127.0.0.1", f"--token={token}"]
    with visit(browser, folder, command, f"?token={token}") as page:
        yield page


@contextmanager
def jupyterlab(browser, folder):
    """A notebook with the panel, and a formula to show that MathJax has been at work."""
    cells = [
        "from minfer_widgets import Panel\nPanel()",
        "import minfer_ig as mi\n"
        "names = [('$x$', '<b>y</b>'), ('<b>y</b>', 'z'), ('z', '$x$')]\n"
        "mi.family('undirected', 3)['triangle'].top_vertices(mi.vertex_counts(names))",
        "from IPython.display import HTML\nHTML('<p id=typeset>$x$</p>')",
    ]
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
        page.locator("#typeset mjx-container").wait_for()
        names = page.locator(".jp-RenderedHTML .minfer tbody th")
        expect(names).to_have_text(["$x$", "<b>y</b>", "z"])
        page.get_by_role("tab", name="File Browser").click()  # the panel gets the page's width
        yield page


class User:
    """What a user does with the panel, and what they see."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self.panel = page.locator(".minfer-panel")
        self.reads("collaboration: the whole graph")
        self.first_labels = self.sees("label").all_inner_texts()
        self.first_buttons = self.sees("button").all_inner_texts()

    def sees(self, selector):
        return self.panel.locator(f"{selector}:visible")

    def reads(self, words):
        expect(self.panel).to_contain_text(words)

    def control(self, label):
        return self.panel.get_by_label(label, exact=True)

    def chooses(self, **choices):
        for name, choice in choices.items():
            label = "Nodes in a motif" if name == "Nodes" else name.replace("_", " ")
            self.page.wait_for_function(ALL_ANSWERED)
            self.control(label).select_option(label=choice)

    def types(self, label, value):
        self.page.wait_for_function(ALL_ANSWERED)
        self.control(label).fill(value)
        self.control(label).press("Tab")

    def presses(self, name):
        self.page.wait_for_function(ALL_ANSWERED)
        self.panel.get_by_role("button", name=name, exact=True).click()

    def asks(self, tab, button):
        self.presses(tab)
        self.presses(button)

    def uploads(self, name, content):
        (self.folder / name).write_bytes(content)
        self.chooses(Data="An upload")
        with self.page.expect_file_chooser() as chooser:
            self.presses("Choose file")
        chooser.value.set_files(self.folder / name)

    def takes_example(self, label):
        self.chooses(Data="An example", Example=label)

    def awaits(self, stem):
        """Wait until the result that is shown can be saved under a name that holds this."""
        expect(self.sees(".minfer-save a").first).to_have_attribute("download", re.compile(stem))

    def saves(self, name):
        with self.page.expect_download() as download:
            self.sees("a").filter(has_text=name).click()
        return download.value.suggested_filename, Path(download.value.path()).read_bytes()

    def resizes(self, width):
        self.page.set_viewport_size({"width": width, "height": 2400})
        self.page.wait_for_function(
            "width => Math.abs(document.querySelector('.minfer-panel').offsetWidth - width) < 220",
            arg=min(width, 1280),
        )

    def sees_a_chart(self):
        """Its height. With MINFER_PICTURES set to a folder, the panel's picture is put there."""
        if folder := os.environ.get("MINFER_PICTURES"):
            test = re.sub(r"\W+", "-", os.environ["PYTEST_CURRENT_TEST"].split("test_")[-1])
            width = self.page.viewport_size["width"]
            self.panel.screenshot(path=Path(folder, f"{test[:20]}{test[-13:-5]}{width}.png"))
        return self.sees("img").evaluate("image => image.decode().then(() => image.height)") > 99

    def clipped(self):
        """The parts that reach past the panel's sides, or hide some of their content."""
        return self.panel.evaluate(
            """panel => {
                const {left, right} = panel.getBoundingClientRect();
                return [...panel.querySelectorAll(':not(svg *)')].filter(part => {
                    const box = part.getBoundingClientRect();
                    const hides = getComputedStyle(part).overflowX != 'visible'
                        && part.scrollWidth > part.clientWidth + 1;
                    return box.width && (hides || box.right > right + 1 || box.left < left - 1);
                }).map(part => part.className || part.tagName);
            }"""
        )


@pytest.fixture(scope="module", params=[voila, jupyterlab], ids=["voila", "jupyterlab"])
def session(request, browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with request.param(browser, folder) as page:
        yield User(page, folder)


@pytest.fixture
def user(session):
    """The user, before the 3-node motifs of the karate club, with every option in view."""
    session.resizes(1280)
    session.control("More options").check()
    session.takes_example("Zachary's karate club")
    session.reads("karate club: the whole graph has 34 vertices and 78 edges")
    session.presses("Exact counts")
    session.chooses(Nodes="3", Show="counts")
    return session


def test_the_first_view_has_data_size_and_one_button(session):
    assert session.first_labels == ["Data", "Example", "Nodes in a motif", "More options"]
    assert session.first_buttons == ["Count"]


def test_exact_counts(user):
    assert user.page.evaluate("traffic.last")  # or the waits for an answer would be idle
    user.presses("Count")
    user.reads("What are my exact counts?")
    expect(user.sees("tbody tr")).to_contain_text(["393", "45"])
    assert user.sees_a_chart()


def test_what_p_do_i_need(user):
    user.takes_example("Collaboration (generated)")
    user.chooses(Nodes="4")
    user.asks("What p?", "Plan")
    user.reads("What p do I need?")
    expect(user.sees("thead th")).to_have_text(["motif", "p for pairs", "p for buckets"])
    assert user.sees_a_chart()


def test_results_are_kept_and_compared(user):
    user.presses("Count")
    user.presses("Keep to compare")
    expect(user.sees("button").filter(has_text="Kept")).to_be_disabled()
    user.takes_example("Collaboration (generated)")
    user.asks("Estimates", "Estimate")
    user.presses("Keep to compare")
    user.presses("Compare")
    user.awaits("comparison")
    figures, ratios = user.sees("table").all()
    expect(figures).to_contain_text(re.compile("karate club.*collaboration", re.S))
    expect(ratios).to_contain_text("lower")
    assert user.sees_a_chart()
    user.resizes(800)
    assert user.sees_a_chart() and user.clipped() == []


def test_instances_of_a_chosen_motif(user):
    user.presses("Instances")
    user.chooses(Nodes="4", Motif="4-cycle")
    user.presses("Find instances")
    user.awaits("instances.*4-cycle")
    expect(user.sees("tbody tr")).to_have_count(6)
    assert user.sees_a_chart()


def test_a_long_list_is_sorted_and_filtered(user):
    user.chooses(Nodes="5")
    user.presses("Count")
    expect(user.sees("tbody tr")).to_have_count(21)
    user.chooses(Sort_by="rarest")
    expect(user.sees("tbody tr").first).to_contain_text("wheel")  # the club has one
    assert user.sees_a_chart()
    user.types("Name contains", "bull")
    expect(user.sees("tbody tr")).to_have_count(1)
    user.types("Name contains", "")
    user.chooses(Sort_by="the usual order")


def test_an_upload_of_100_mb_replaces_the_last_and_a_failed_one_leaves_nothing(user):
    user.uploads("small.csv", b"source,target\na,b\n")
    user.reads("small.csv: the whole graph has 2 vertices")
    path = b"".join(b"%d,%d,%s\n" % (n, n + 1, b"x" * 1000) for n in range(100_000))
    user.uploads("large.csv", b"source,target,remark\n" + path)
    user.reads("large.csv: the whole graph has 100,001 vertices and 100,000 edges")
    user.presses("Count")
    expect(user.sees("tbody tr").first).to_contain_text("99,999")
    user.uploads("bad.csv", bytes(range(256)))
    expect(user.sees(".minfer-problem")).to_contain_text("bad.csv")
    user.presses("Count")
    expect(user.sees("table")).to_have_count(0)


def test_saved_files_say_where_they_came_from_and_stale_ones_are_withdrawn(user):
    user.asks("Estimates", "Estimate")
    stem = "estimates_karate-club_undirected-3-node_p-0.3_unit-pair_seed-1_level-0.95"
    user.awaits(stem)
    name, table = user.saves("CSV")
    assert name == f"{stem}.csv" and b",karate club,0.3,pair,1,0.95" in table
    assert b"From karate club, p = 0.3" in user.saves("LaTeX")[1]
    _, chart = user.saves("PDF")
    assert chart.startswith(b"%PDF") and b"/Type3" not in chart
    user.types("p (share kept)", "10")
    user.reads("it cannot be saved")
    expect(user.sees("a")).to_have_count(0)
    user.presses("Estimate")
    expect(user.sees(".minfer-problem")).to_contain_text("not a sampling probability")
    assert user.sees_a_chart()
    user.types("p (share kept)", "0.3")
    expect(user.sees(".minfer-problem")).to_have_count(0)
    user.awaits(stem)


def test_a_kept_kind_is_pointed_out_and_a_sample_is_told_from_its_graph(user):
    user.uploads("first.csv", b"source,target\na,b\nb,c\n")
    user.reads("first.csv")
    user.chooses(Kind="directed")
    user.reads("2 arcs")
    user.uploads("second.csv", b"source,target\na,b\nb,c\nc,a\n")
    user.reads("“Kind: directed” was kept from the last graph")
    user.chooses(It_is="a sample", What_is_kept_or_dropped="pairs: each edge on its own")
    user.reads("second.csv: the sample itself has 3 vertices")
    user.presses("Estimate")
    user.reads("The estimates are of the whole graph")
    user.resizes(800)
    assert user.sees_a_chart() and user.clipped() == []


def test_no_number_is_clipped_at_800_pixels(user):
    user.uploads("star.txt", b"".join(b"0 %d\n" % leaf for leaf in range(1, 3001)))
    user.reads("star.txt")
    user.chooses(Nodes="5")
    user.resizes(800)
    user.presses("Count")
    user.reads("3,368,254,124,250")  # the ways to choose 4 leaves of 3,000
    assert user.clipped() == []
    user.asks("Estimates", "Estimate")
    user.awaits("estimates")
    assert user.sees_a_chart() and user.clipped() == []


@pytest.mark.parametrize(
    ("tab", "button", "width"),
    [
        ("Exact counts", "Count", 800),
        ("Estimates", "Estimate", 1280),
        ("Significance", "Run test", 1280),
        ("Vertices", "Find vertices", 800),
    ],
)
def test_the_rows_of_table_and_chart_line_up(user, tab, button, width):
    user.chooses(Nodes="4")
    user.resizes(width)
    user.asks(tab, button)
    user.awaits(f"{tab.split()[-1].lower()}_karate-club_undirected-4")
    assert user.sees_a_chart() and user.clipped() == []
    svg = base64.b64decode(user.sees("img").get_attribute("src").split(",")[1]).decode()
    points = float(re.search(r'<svg [^>]*height="([\d.]+)pt', svg)[1])
    axes = re.search(r'<clipPath[^>]*>\s*<rect [^>]*y="([\d.]+)" [^>]*height="([\d.]+)"', svg)
    picture, rows = user.sees("img").bounding_box(), user.sees("tbody").bounding_box()
    top, height = (float(length) * picture["height"] / points for length in axes.groups())
    assert picture["x"] >= rows["x"] + rows["width"]
    assert (picture["y"] + top, height) == pytest.approx((rows["y"], rows["height"]), abs=3)


def test_a_long_job_shows_the_time_left_and_can_be_cancelled(user):
    user.presses("Accuracy")
    user.types("Samples", "5000000")
    user.presses("Run study")
    user.reads(re.compile(r"Sampling again and again… about [\d,]+ \w+ left"))
    user.presses("Cancel")
    user.reads("Cancelled.")
    user.types("Samples", "20")
    user.presses("Run study")
    user.reads("20 pair samples")
    user.resizes(800)
    assert user.sees_a_chart() and user.clipped() == []


def test_a_long_enumeration_warns_while_it_runs(user):
    user.takes_example("Collaboration (generated)")
    user.chooses(Nodes="8")
    user.presses("Count")
    expect(user.sees(".minfer-caution")).to_contain_text("bucket")
    user.presses("Cancel")
    expect(user.sees(".minfer-caution")).to_have_count(0)
