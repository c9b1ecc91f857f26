import gzip

import pytest

import minfer_ig as mi
from minfer_ig.cli import main
from minfer_ig.sampling import scanning

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def small_spans(monkeypatch):
    monkeypatch.setattr(scanning, "SPAN_BYTES", 3001)


def whole(graph):
    attributes = {name: graph[name] for name in graph.attributes()}
    return graph.get_edgelist(), graph.vs["name"], graph.es["sign"], attributes


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_spans_of_a_plain_file_give_the_local_sample(client, flows_file, monkeypatch, unit):
    by_spans = scanning.ClusterScan._by_spans
    outcomes = []
    monkeypatch.setattr(
        scanning.ClusterScan,
        "_by_spans",
        lambda *given: outcomes.append(by_spans(*given)) or outcomes[-1],
    )
    spread = mi.sample_file(flows_file, 0.5, unit=unit, directed=True, client=client)
    assert whole(spread) == whole(mi.sample_file(flows_file, 0.5, unit=unit, directed=True))
    assert outcomes[0].rows == 6000


@pytest.mark.parametrize(
    "rewrite",
    [
        gzip.compress,
        lambda content: content.replace(b"\n", b"\r\n# a comment\r\n"),
        lambda content: content.replace(b"\n", b"\r"),
        lambda content: content.decode().encode("utf-16"),
        lambda content: content.replace(b"\n", b',"x\n1,2,3,y"\n'),
    ],
)
def test_files_that_are_hard_to_split(client, flows_file, tmp_path, rewrite):
    (tmp_path / "hard").write_bytes(rewrite(flows_file.read_bytes()))
    (tmp_path / "small").write_text("src,dst,rating\nx,y,-1\n")
    (tmp_path / "void").write_text("")
    spread = mi.sample_file(tmp_path / "*", 0.4, client=client)
    assert whole(spread) == whole(mi.sample_file(tmp_path / "*", 0.4))


def test_a_folder_of_parquet_parts_beside_a_file(client, flows_file, parquet_folder):
    paths = [parquet_folder, flows_file]
    spread = mi.sample_file(paths, 0.5, unit="bucket", client=client)
    assert whole(spread) == whole(mi.sample_file(paths, 0.5, unit="bucket"))


@pytest.mark.parametrize("size", [3, 5])
def test_the_null_graphs_of_a_sample_are_the_local_ones(client, flows_file, size):
    sample = mi.sample_file(flows_file, 1 / 9, unit="bucket", directed=True)
    spread, local = (
        mi.significance(sample, size, nulls=5, rng=1, client=each) for each in (client, None)
    )
    assert spread.family == local.family
    assert spread.null_counts.tolist() == local.null_counts.tolist()


def test_an_error_keeps_its_line(client, flows_file, tmp_path):
    (tmp_path / "bad.csv").write_bytes(flows_file.read_bytes() + b"7\n")
    with pytest.raises(mi.InputError, match=r"bad\.csv, line 6002"):
        mi.sample_file(tmp_path / "bad.csv", 0.4, client=client)


def test_the_command_takes_a_schedulers_address(client, flows_file, tmp_path):
    command = ["sample", str(flows_file), "-p", "0.4", "-o"]
    assert main([*command, str(tmp_path / "a"), "--scheduler", client.scheduler.address]) == 0
    assert main([*command, str(tmp_path / "b")]) == 0
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_worker_killed_on_the_way_changes_nothing(client, flows_file):
    import psutil  # which comes with Dask

    victim = psutil.Process(next(iter(client.cluster.workers.values())).pid)
    killed_at = []

    def kill_once(fraction):
        if fraction > 0.2 and not killed_at:
            victim.kill()
            killed_at.append(fraction)

    spread = mi.sample_file(flows_file, 0.4, client=client, progress=kill_once)
    assert killed_at[0] < 1
    assert whole(spread) == whole(mi.sample_file(flows_file, 0.4))


@pytest.mark.parametrize("unit", ["pair", "bucket", "vertex"])
def test_a_budget_gives_the_local_sample(client, flows_file, unit):
    asked = {"max_edges": 60, "unit": unit, "directed": True}
    spread = mi.sample_file([flows_file, flows_file], client=client, **asked)
    assert whole(spread) == whole(mi.sample_file([flows_file, flows_file], **asked))
    assert 0 < spread.ecount() <= 60
