"""On Windows, NumPy 1 takes `int` for 32 bits, which codes and counts at hubs overflow."""

import ast
from pathlib import Path

import minfer_ig


def test_no_array_is_given_the_type_int():
    unstated = [
        f"{path.name}:{node.lineno}"
        for path in Path(minfer_ig.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute)
        if ast.unparse(node.func).startswith("np.") or node.func.attr in ("astype", "to_numpy")
        for argument in [*node.args, *(keyword.value for keyword in node.keywords)]
        if ast.unparse(argument) in ("int", "np.int_", "np.uint")
    ]
    assert unstated == []
