import inspect
import subprocess
import sys
import zipfile
from pathlib import Path

import igraph
import pytest

import minfer_ig as mi
from minfer_ig import demo

ROOT = Path(__file__).parents[1]


def run(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_importing_loads_no_heavy_library_beyond_igraphs_own():
    program = (
        "import sys, igraph; had = {*sys.modules}; import minfer_ig; print(*{*sys.modules}-had)"
    )
    assert not {"sympy", "pandas", "matplotlib", "pyarrow"} & set(run("-c", program).split())


def test_the_extension_offers_every_function_that_takes_a_graph_first():
    functions = {name: getattr(mi, name) for name in mi.__all__ if name.islower()}
    expected = {
        name
        for name, function in functions.items()
        if next(iter(inspect.signature(function).parameters), None) in ("graph", "sample")
    }
    assert set(vars(igraph.Graph().minfer)) == expected
    assert igraph.Graph.Full(4).minfer.count(4)["4-clique"] == 1


def test_the_demo_sets_the_truth_beside_the_estimate(tmp_path, capsys):
    assert demo.main([]) == 0
    assert {"truth", "pairs", "buckets"} <= set(capsys.readouterr().out.split())
    igraph.Graph.Full(30).write_edgelist(str(tmp_path / "edges.txt"))
    assert demo.main([str(tmp_path / "edges.txt")]) == 0
    assert "27,405" in capsys.readouterr().out  # C(30, 4)
    assert demo.main([str(tmp_path / "missing.txt")]) == 1
    assert "missing.txt" in capsys.readouterr().err


@pytest.mark.slow
def test_the_wheel_runs_outside_the_checkout(tmp_path):
    run("-m", "hatchling", "build", "--target=wheel", f"--directory={tmp_path}", cwd=ROOT)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path)
    program = """if True:
        import igraph, minfer_ig as mi, minfer_widgets
        minfer_widgets.Panel()
        sample = mi.sample_edges(igraph.Graph.Full(40), 0.5, rng=1)
        print(len(sample.minfer.infer(3).summary()), mi.__file__, minfer_widgets.__file__)
    """
    rows, *files = run("-c", program, cwd=tmp_path).split()
    assert rows == "2"
    assert all(Path(file).is_relative_to(tmp_path) for file in files)
