import contextlib
import os
import signal
import sys
import threading

import igraph
import numpy as np
import pytest
from oracles import FAMILIES, random_graph

import minfer_ig as mi
from minfer_ig.runtime.workers import Workers

# Each would run for hours, so a call that returns has been stopped.
ENDLESS = {
    "enumerate": lambda **how: mi.count(igraph.Graph.Star(50_000), 5, method="enumerate", **how),
    "larger": lambda **how: mi.count(igraph.Graph.Full(500), 7, **how),
    "simulate": lambda **how: mi.simulate(igraph.Graph.Full(300), 0.9, 5, runs=10**6, **how),
}


def workers():
    return [thread for thread in threading.enumerate() if thread.name.startswith("minfer_")]


def workers_have_left():
    for thread in workers():
        thread.join(600)  # one may first have to finish compiling
    return not workers()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize("job", ENDLESS)
def test_ctrl_c_stops_the_kernels_and_the_next_call_works(job):
    pressed = []

    def press_ctrl_c(share):
        if workers() and not pressed:
            pressed.append(threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)))
            pressed[0].start()

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        ENDLESS[job](progress=press_ctrl_c)
    signal.signal(signal.SIGINT, before)
    assert workers_have_left()
    assert mi.count(igraph.Graph.Full(4))["triangle"] == 4


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "size", "typed"),
    [("undirected", 6, False), ("signed-directed", 4, True), ("directed", 3, True)],
)
def test_a_cluster_enumerates_the_same(client, kind, size, typed):
    graph = random_graph(kind, 60, 0.08, seed=1, skew=0.5)
    options = {"kind": kind, "types": {v: v % 3 for v in range(60)} if typed else None}
    local, remote = (mi.count(graph, size, client=each, **options) for each in (None, client))
    assert local.counts.sum() > 500
    assert local.summary().equals(remote.summary())


@pytest.mark.slow
@pytest.mark.parametrize("job", ["count", "simulate"])
def test_a_worker_may_die_on_the_way(client, job, tmp_path):
    from distributed import WorkerPlugin

    class DieOnce(WorkerPlugin):
        """The first worker to finish a piece dies before it can hand the result over."""

        def transition(self, key, start, finish, **_):
            if start == "executing":
                with contextlib.suppress(FileExistsError):
                    (tmp_path / "died").touch(exist_ok=False)
                    os._exit(1)

    graph = random_graph("undirected", 60, 0.15, seed=1)
    work = {
        "count": lambda **how: mi.count(graph, 6, **how).counts,
        "simulate": lambda **how: mi.simulate(graph, 0.5, 4, runs=40, rng=1, **how).rmse,
    }[job]
    client.wait_for_workers(2)
    client.register_plugin(DieOnce(), name=job)
    np.testing.assert_array_equal(work(client=client), work())
    assert (tmp_path / "died").exists()
