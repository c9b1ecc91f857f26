import os
import signal
import subprocess
import sys
import threading
from importlib.util import find_spec

import igraph
import numpy as np
import pytest
from oracles import FAMILIES, random_graph

import minfer_ig as mi
from minfer_ig.runtime.workers import Workers

# Each would run for hours, so a call that returns has been stopped.
ENDLESS = {
    "enumerate": lambda **how: mi.count(igraph.Graph.Star(50_000), 5, method="enumerate", **how),
    "vertices": lambda **how: mi.vertex_counts(igraph.Graph.Star(50_000), 4, **how),
    "simulate": lambda **how: mi.simulate(igraph.Graph.Full(300), 0.9, 5, runs=10_000, **how),
}


def workers_have_left():
    for thread in threading.enumerate():
        if thread.name.startswith("minfer_"):
            thread.join(60)  # one may first have to finish compiling
            if thread.is_alive():
                return False
    return True


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.parametrize("job", ENDLESS)
def test_ctrl_c_stops_the_kernels_and_the_next_call_works(job):
    reports = []

    def press_ctrl_c(share):
        reports.append(share)
        if len(reports) == 5:
            threading.Timer(0.02, os.kill, (os.getpid(), signal.SIGINT)).start()

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[job](progress=press_ctrl_c)
    signal.signal(signal.SIGINT, before)
    assert workers_have_left()
    assert mi.count(igraph.Graph.Full(4))["triangle"] == 4


def test_a_progress_function_cancels_by_raising():
    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        ENDLESS["enumerate"](progress=cancel)
    assert workers_have_left()


def test_an_error_on_a_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        Workers(threads=2).map(lambda top, piece, _: top / piece, 1, [3, 2, 0, 1])
    assert Workers(threads=3).map(lambda top, piece, _: top // piece, 6, [3, 2, 1]) == [2, 3, 6]


def test_an_interrupt_that_numba_wrapped_comes_out_plain():
    def as_numba_raises_it(share):
        raise SystemError from KeyboardInterrupt()

    with pytest.raises(KeyboardInterrupt):
        mi.count(igraph.Graph.Full(4), progress=as_numba_raises_it)


def test_the_bar_shows_only_on_a_terminal_and_once_it_is_due(monkeypatch, capsys):
    graph = igraph.Graph.Full(5)
    monkeypatch.setattr("minfer_ig.runtime.progress.BAR_DELAY_SECONDS", 0)
    mi.count(graph)
    assert "Counting" not in capsys.readouterr().err  # a log is no terminal
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    monkeypatch.setattr("minfer_ig.runtime.progress.BAR_DELAY_SECONDS", 1000)
    mi.count(graph)
    assert "Counting" not in capsys.readouterr().err
    monkeypatch.setattr("minfer_ig.runtime.progress.BAR_DELAY_SECONDS", 0)
    mi.count(graph, progress=False)
    assert "Counting" not in capsys.readouterr().err
    mi.count(graph)
    assert "Counting" in capsys.readouterr().err


def test_a_first_call_compiles_only_what_it_needs_and_a_later_process_nothing(tmp_path):
    program = """if True:
        import minfer_ig as mi
        from numba.core import event
        mi.runtime.jit.NOTICE.patience = 0
        with event.install_recorder("numba:compile") as recorder:
            mi.count([(0, 1), (1, 2)])
        print(*{e.data["dispatcher"].py_func.__name__ for _, e in recorder.buffer})
    """
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    first, second = (
        subprocess.run(
            [sys.executable, "-c", program],
            env=environment,
            capture_output=True,
            text=True,
            check=True,
        )
        for _ in range(2)
    )
    assert "tally_triads" in first.stdout
    assert "cliques" not in first.stdout
    assert first.stderr.count("compiling for first use") == 1
    assert second.stdout.strip() == second.stderr == ""


@pytest.fixture(scope="module")
def client(require):
    require(find_spec("distributed"), "the dask extra")
    from distributed import Client

    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with Client(host="127.0.0.1", set_as_default=False, **options) as client:
        yield client


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_a_cluster_counts_the_same(client, kind, size, monkeypatch):
    monkeypatch.setattr("minfer_ig.counting.passes.LEAST_STEPS", 2000)
    graph = random_graph(kind, 100, 0.1, seed=1, skew=0.5)
    expected = mi.count(graph, size, kind=kind).counts.tolist()
    for method in ("auto", "enumerate"):
        census = mi.count(graph, size, kind=kind, method=method, client=client)
        assert census.counts.tolist() == expected


def test_a_cluster_rewires_the_same(client):
    graph = random_graph("directed", 50, 0.1, seed=1)
    local = mi.significance(graph, nulls=20, rng=1)
    assert (
        mi.significance(graph, nulls=20, rng=1, client=client).null_counts == local.null_counts
    ).all()


@pytest.mark.parametrize("job", ["count", "simulate"])
def test_a_worker_may_be_killed_on_the_way(client, job):
    graph = random_graph("undirected", 250, 0.15, seed=1)
    client.wait_for_workers(2)
    victim, killed = min(client.run(os.getpid).values()), []

    def kill_once(share):
        if 0.1 < share < 1 and not killed:
            os.kill(victim, signal.SIGKILL)
            killed.append(share)

    if job == "count":
        found = mi.count(graph, 5, method="enumerate", client=client, progress=kill_once).counts
        expected = mi.count(graph, 5).counts
    else:
        found = mi.simulate(graph, 0.5, 4, runs=400, rng=1, client=client, progress=kill_once).rmse
        expected = mi.simulate(graph, 0.5, 4, runs=400, rng=1).rmse
    assert killed
    np.testing.assert_array_equal(found, expected)
