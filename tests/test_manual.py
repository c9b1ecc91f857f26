"""The help and the manual: nothing public is left out, and the examples run."""

import doctest
import inspect
import re
from pathlib import Path

import minfer_widgets
import pytest
from numpydoc.docscrape import NumpyDocString

import minfer_ig as mi

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

PUBLIC = {
    name: getattr(package, name) for package in (mi, minfer_widgets) for name in package.__all__
}
FUNCTIONS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each)}
METHODS = {
    f"{name}.{member}": method
    for name, each in CLASSES.items()
    for member, method in inspect.getmembers(each, inspect.isfunction)
    if not member.startswith("_") and method.__module__.startswith("minfer_")
}
MADE_BY_USERS = {name: CLASSES[name] for name in ("HashSampler", "Panel")}


@pytest.mark.parametrize("name", FUNCTIONS | METHODS | MADE_BY_USERS)
def test_the_help_explains_every_argument_and_what_comes_back(name):
    public = (FUNCTIONS | METHODS | MADE_BY_USERS)[name]
    help, signature = NumpyDocString(inspect.getdoc(public)), inspect.signature(public)
    explained = [
        word.strip(" *\\")
        for entry in help["Parameters"]
        if entry.desc
        for word in entry.name.split(",")
    ]
    assert help["Summary"]
    assert sorted(explained) == sorted(set(signature.parameters) - {"self"})
    if name not in MADE_BY_USERS and signature.return_annotation not in (None, "None"):
        assert help["Returns"] or help["Yields"]
    if name in FUNCTIONS:
        assert any(">>>" in line for line in help["Examples"])


@pytest.mark.parametrize("name", mi.__all__)
def test_a_public_name_is_in_the_reference_and_its_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert re.search(rf"`{name}[`(]", (ROOT / "docs" / "reference.md").read_text("utf-8"))
    for example in doctest.DocTestFinder().find(PUBLIC[name]):
        assert doctest.DocTestRunner().run(example).failed == 0


def test_the_readmes_python_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scope = {}
    for block in re.findall(r"```python\n(.*?)```", PAGES[0].read_text("utf-8"), re.DOTALL):
        exec(block, scope)
    assert scope["estimate"].supported.any()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_table_has_rows_as_wide_as_its_header(page):
    for table in re.findall(r"(?:^\|.*\n)+", page.read_text("utf-8"), re.MULTILINE):
        header, rule, *rows = (re.split(r"(?<!\\)\|", line) for line in table.splitlines())
        assert set("".join(rule)) <= set("-: "), table
        assert rows, table
        assert {len(row) for row in rows} == {len(header)}, table


def test_the_site_lists_every_page():
    listed = (ROOT / "docs" / "index.md").read_text("utf-8").split()
    assert {page.stem for page in PAGES[1:]} - {"index"} <= set(listed)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in headings], path
