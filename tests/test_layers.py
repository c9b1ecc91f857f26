"""The architecture: imports run one way, and no part reaches into another's private members."""

import ast
from collections import defaultdict
from pathlib import Path

import pytest

import minfer_ig as mi

ROOT = Path(__file__).parents[1]

# Each part may import those of the rows above it.
LAYERS = [
    {"wording", "startup", "extension"},
    {"messages"},
    {"errors"},
    {"runtime"},
    {"display", "graphs"},
    {"inputs"},
    {"sampling"},
    {"motifs"},
    {"results"},
    {"counting"},
    {"inference", "nulls"},
    {"approximation"},
    {"comparison"},
    {"__init__"},
    {"cli", "demo"},
    {"__main__"},
]

MODULES = {
    ".".join(file.relative_to(folder).with_suffix("").parts): ast.parse(file.read_text("utf-8"))
    for folder, package in ((ROOT, "minfer_ig"), (ROOT / "widgets", "minfer_widgets"))
    for file in (folder / package).rglob("*.py")
}


def part_of(name):
    package, part, *_ = f"{name}.__init__".split(".")
    if package != "minfer_ig":
        return package
    return part if any(part in layer for layer in LAYERS) else "__init__"


def imports_of(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def ours(tree):
    return [name for name in imports_of(ast.walk(tree)) if name.startswith("minfer_ig")]


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name != "_replace"  # a tuple's


def is_own(attribute):
    """A subclass may use what it inherits."""
    return ast.unparse(attribute.value) in ("self", "cls", "super()")


def test_every_part_has_a_layer():
    parts = {name.split(".")[1] for name in MODULES if name.startswith("minfer_ig.")}
    assert parts == set().union(*LAYERS)


@pytest.mark.parametrize("depth", range(len(LAYERS)))
def test_imports_run_one_way(depth):
    for name, tree in MODULES.items():
        if part_of(name) in LAYERS[depth]:
            allowed = {part_of(name)}.union(*LAYERS[:depth])
            assert set(map(part_of, ours(tree))) <= allowed, name


def test_no_modules_import_each_other():
    """Also inside a function, where a circle can hide. A package may import its own modules."""
    needs = {
        name: {each.rpartition(".")[0] for each in ours(tree)} & set(MODULES)
        for name, tree in MODULES.items()
    }
    while leaves := {name for name, needed in needs.items() if not needed}:
        needs = {name: needed - leaves for name, needed in needs.items() if name not in leaves}
    assert not needs


def test_no_part_uses_the_private_members_of_another():
    defined_in, used = defaultdict(set), set()
    for name, tree in MODULES.items():
        part = part_of(name)
        for each in ours(tree):
            assert part_of(each) == part or not is_private(each.rpartition(".")[2]), name
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef):
                defined_in[node.name].add(part)
            elif isinstance(getattr(node, "ctx", None), ast.Store):
                defined_in[getattr(node, "id", getattr(node, "attr", ""))].add(part)
            elif isinstance(node, ast.Attribute) and is_private(node.attr) and not is_own(node):
                used.add((name, node.attr))
    assert used
    assert not {
        (name, member)
        for name, member in used
        if defined_in[member] and part_of(name) not in defined_in[member]
    }


def test_the_panel_imports_public_names_alone():
    """And two pieces of wording, which it would otherwise have to repeat."""
    public = {"minfer_ig.wording.duration", "minfer_ig.display.spreadsheet.defused"}
    public |= {"minfer_ig", *(f"minfer_ig.{name}" for name in (*mi.__all__, "__version__"))}
    trees = [tree for name, tree in MODULES.items() if part_of(name) == "minfer_widgets"]
    assert set() < {name for tree in trees for name in ours(tree)} <= public
