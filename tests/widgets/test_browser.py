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
import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

pytestmark = pytest.mark.slow

P = "p (fraction kept)"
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
        yield playwright.chromium.launch(
            executable_path=chromium, args=QUIET, ignore_default_args=["--hide-scrollbars"]
        )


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
        page.server = psutil.Process(server.pid)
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


# For what does not depend on the server: a browser is slow.
in_voila_alone = pytest.mark.parametrize("session", [voila], ids=["voila"], indirect=True)


@pytest.fixture
def user(session):
    """The user, before the 3-node counts of the karate club."""
    session.resizes(1280)
    session.takes_example("Zachary's karate club")
    session.reads("karate club: the whole graph has 34 vertices and 78 edges")
    session.presses("Counts")
    session.chooses(Nodes="3", Show="counts")
    return session


def test_one_click_on_the_first_screen_shows_estimates_and_the_truth(session):
    assert session.first_buttons[:2] == ["Counts", "Estimates"]
    session.takes_example("Collaboration (generated)")
    session.presses("Estimate")
    headings = ["motif", "in sample", "estimate", "95% interval", "truth"]
    expect(session.sees("thead th")).to_have_text(headings)
    assert session.page.evaluate("traffic.last")  # or the waits for an answer would be idle
    assert session.sees_a_chart()


def test_a_path_is_typed_and_the_button_clicked_at_once_and_enter_reads_it_again(user):
    path = user.folder / "edges.txt"
    path.write_text("a b\nb c\nc a\n")
    user.chooses(Data="A file")
    user.control("Path").fill(str(path))
    # A hand holds the button for long enough that the kernel could answer, and move it.
    user.panel.get_by_role("button", name="Count", exact=True).click(delay=500)
    expect(user.sees("tbody td").first).to_have_text("0")
    path.write_text("a b\nb c\nc d\n")
    user.control("Path").press("Enter")
    user.reads("edges.txt: the whole graph has 4 vertices")
    expect(user.sees("table")).to_have_count(0)


def test_two_uploads_share_no_settings_and_are_compared(user):
    user.uploads("a.csv", b"source,target\na,b\nb,c\nc,a\nc,d\n")
    user.reads("a.csv: the whole graph")
    user.chooses(It_is="a sample", What_is_kept_or_dropped="buckets: edges within a bucket")
    user.types(P, "1/8")
    user.presses("Estimate")
    user.awaits("p-0.125_unit-bucket")
    user.presses("Keep to compare")
    # Jupyter's server drops a message of 10 MB.
    path = b"".join(b"%d,%d,%s\n" % (n, n + 1, b"x" * 1000) for n in range(15_000))
    user.uploads("a.csv", b"source,target,remark\n" + path)
    user.reads("a.csv: the whole graph has 15,001 vertices and 15,000 edges")
    user.asks("Counts", "Count")
    expect(user.sees("tbody tr").first).to_contain_text("14,999")
    user.presses("Keep to compare")
    user.presses("Compare")
    user.awaits("comparison")
    expect(user.control("a.csv (2): undirected 3-node counts")).to_be_checked()
    user.resizes(800)
    assert user.sees_a_chart() and user.clipped() == []


def test_saved_files_say_where_they_came_from_and_go_with_their_settings(user):
    user.presses("Estimates")
    user.chooses(What_is_kept_or_dropped="pairs: each edge on its own")
    user.types(P, "0.3")
    user.presses("Estimate")
    stem = "estimates_karate-club_undirected-3-node_p-0.3_unit-pair_seed-1_level-0.95"
    user.awaits(stem)
    name, table = user.saves("CSV")
    assert name == f"{stem}.csv" and b",karate club,0.3,pair,1,0.95" in table
    assert user.saves("PDF")[1].startswith(b"%PDF")
    user.types(P, "0.4")
    user.reads("The settings have changed")
    expect(user.sees(":is(a, table, img)")).to_have_count(0)


def test_figures_go_at_the_first_keystroke_and_return_only_for_their_own_settings(user):
    user.presses("Estimates")
    user.types(P, "0.5")
    user.presses("Estimate")
    user.awaits("p-0.5")
    figures = user.sees(":is(a, table, img, summary)")
    for box in ("Seed", P):
        user.control(box).press("End")
        user.control(box).press("1")
        assert figures.count() == 0
        user.control(box).press("Backspace")
        user.control(box).press("Enter" if box == P else "Tab")
        user.awaits("p-0.5_")
    user.control(P).press("1")
    user.control(P).press("Enter")
    assert figures.count() == 0
    user.reads("The settings have changed")


@in_voila_alone
def test_on_a_narrow_page_no_number_is_cut_unseen_and_pictures_go_below(user):
    user.uploads("star.txt", b"".join(b"0 %d\n" % leaf for leaf in range(1, 3001)))
    user.reads("star.txt")
    user.chooses(Nodes="5")
    user.resizes(800)
    user.presses("Count")
    user.reads("3,368,254,124,250")  # the ways to choose 4 leaves of 3,000
    assert user.clipped() == []
    user.asks("Instances", "Find instances")
    user.awaits("instances")
    picture, table = user.sees("img").bounding_box(), user.sees("table").bounding_box()
    assert user.sees_a_chart() and picture["width"] >= 579
    assert picture["y"] >= table["y"] + table["height"]
    user.asks("Estimates", "Estimate")
    user.awaits("estimates")
    user.resizes(420)
    bar = "box => [box.scrollWidth > box.clientWidth, box.offsetHeight - box.clientHeight]"
    assert user.sees(".scroll").evaluate(bar) == [True, 10] and user.sees_a_chart()


@in_voila_alone
@pytest.mark.parametrize(
    ("tab", "button", "width"), [("Counts", "Count", 800), ("Significance", "Run test", 1280)]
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


@in_voila_alone
def test_a_long_job_can_be_cancelled_and_ends_with_its_page(user):
    """It comes last, since it reloads the page."""
    user.presses("Accuracy")
    user.types("Samples", "1000000")
    user.presses("Run study")
    user.reads("Sampling again and again…")
    user.presses("Matrices")
    user.presses("Cancel")
    expect(user.sees("table.matrix, .matrix table")).to_have_count(1)
    user.asks("Accuracy", "Run study")
    user.reads(re.compile(r"Sampling again and again… about [\d,]+ \w+ left"))
    (kernel,) = user.page.server.children()
    user.page.reload()
    user.reads("collaboration: the whole graph")
    assert not psutil.wait_procs([kernel], timeout=60)[1]
