"""Rounds of buckets: the inputs, the estimate, the intervals and the temporary files."""

import errno
import gzip
import io
import pickle
import random
import tempfile
import warnings
from itertools import product

import igraph
import numpy as np
import pandas as pd
import psutil
import pyarrow as pa
import pytest
from oracles import brute_force, random_graph
from scipy import stats

import minfer_ig as mi
from minfer_ig.approximation.rounds import dealing, opening, spooling, stores
from minfer_ig.approximation.rounds.estimator import Round, RoundsEstimator
from minfer_ig.inputs.files import text
from minfer_ig.inputs.files.options import Options
from minfer_ig.sampling import scanning
from minfer_ig.sampling.hashing import hash_ids

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

VERTICES = 40
CELLS = {f"n{vertex}": "EI"[vertex % 3 == 0] for vertex in range(VERTICES + 2)}
QUESTIONS = [
    {"size": 4},
    {"kind": "directed"},
    {"kind": "signed"},
    {"kind": "signed-directed"},
    {"types": CELLS},
    {"edge_types": "link"},
    {"edge_types": "link", "types": CELLS, "kind": "directed"},
    {"edge_types": "link", "both_ways": "gap", "weight": "synapses", "min_weight": 14},
    {"min_weight": 7, "ignore_case": True},
]


@pytest.fixture(scope="module")
def log():
    """About 250 pairs in 4,000 rows, with loops, both directions and both signs."""
    rng = np.random.default_rng(3)
    pairs = rng.integers(VERTICES, size=(330, 2))
    which = rng.integers(len(pairs), size=4000)
    columns = {
        "source": [f"n{vertex}" for vertex in pairs[which, 0]],
        "target": [f"n{vertex}" for vertex in pairs[which, 1]],
        "sign": np.where(which % 4 == 0, rng.choice([1, -1], len(which)), 1),
        "link": np.where(which % 3 == 0, rng.choice(["gap", "chemical"], len(which)), "chemical"),
        "synapses": rng.integers(1, 4, len(which)),
    }
    return pd.DataFrame(columns)


@pytest.fixture(scope="module")
def log_file(log, tmp_path_factory):
    log.to_csv(path := tmp_path_factory.mktemp("log") / "log.csv", index=False)
    return path


@pytest.fixture
def tiny_chunks(monkeypatch):
    """So that a short file is spooled, and split into shards at several levels."""
    monkeypatch.setattr(spooling, "MIN_ROWS_HELD", 0)
    monkeypatch.setattr(spooling, "MAX_WAYS", 3)
    monkeypatch.setattr(spooling, "WITNESS_ROWS", 50)
    monkeypatch.setattr(stores, "MIN_CHUNK_ROWS", 250)
    monkeypatch.setattr(text, "HEAD_BYTES", 12_000)
    monkeypatch.setattr(text, "BLOCK_BYTES", 4000)


def exact(path, question):
    asked = {name: question[name] for name in ("size", "kind", "types") if name in question}
    reading = {name: value for name, value in question.items() if name not in asked}
    if set(reading) <= {"edge_types"}:
        return mi.count(path, **question)
    typed = {"edge_types": "type"} if "edge_types" in reading else {}
    return mi.count(mi.read_graph(path, **reading), **asked, **typed)


def same(one, other):
    return (
        one.family == other.family
        and one.counts.tolist() == other.counts.tolist()
        and one.interval().tolist() == other.interval().tolist()
    )


@pytest.mark.parametrize("question", QUESTIONS)
def test_a_long_log_of_few_edges_is_counted_whole_with_the_notes_of_count(
    log_file, tiny_chunks, question
):
    found, census = mi.approximate(log_file, max_edges=700, **question), exact(log_file, question)
    assert (found.rounds, found.family) == (0, census.family)
    assert found.census.counts.tolist() == census.counts.tolist()
    if "min_weight" not in question:  # a graph that was read first has notes of its own
        assert sorted(found.census.notes) == sorted(census.notes)


@pytest.mark.parametrize("question", QUESTIONS)
@pytest.mark.slow
def test_every_kind_is_estimated_alike_whether_or_not_it_was_spooled(log_file, question, request):
    """The commoner motifs lie within 5 standard errors: a false alarm for one seed in 100."""
    held = mi.approximate(log_file, max_edges=90, rounds=30, rng=1, **question)
    census = exact(log_file, question)
    truth = np.array([census[motif] for motif in held.family.motifs], float)
    common = truth >= 20
    assert common.any() and (held.rounds, held.max_edges) == (30, 90)
    assert (np.abs(held.counts - truth) < 5 * held.standard_errors)[common].all()
    assert not held.counts[truth == 0].any()
    request.getfixturevalue("tiny_chunks")
    assert same(held, mi.approximate(log_file, max_edges=90, rounds=30, rng=1, **question))


@pytest.mark.parametrize(("kind", "size"), [("undirected", 4), ("directed", 3), ("signed", 3)])
def test_the_estimate_is_exactly_unbiased_over_all_assignments(monkeypatch, kind, size):
    graph, hashes = random_graph(kind, 5, 0.9, seed=1), hash_ids(np.arange(5), 0)
    assignments, salts = list(product(range(2), repeat=5)), {}

    def bucket_of(salt, ways, rows, end="u"):
        bucket = dict(zip(hashes, assignments[salts.setdefault(salt, len(salts))], strict=True))
        return np.array([bucket[each] for each in rows[end].to_numpy()])

    monkeypatch.setattr(dealing, "_bucket_of", bucket_of)
    monkeypatch.setattr(dealing.Rounds, "buckets", 2)
    monkeypatch.setattr(opening, "edges_in", lambda pairs: np.inf)
    found = mi.approximate(graph, size, kind=kind, max_edges=10, rounds=32)
    assert found.counts.tolist() == list(brute_force(graph, kind, size))


@pytest.mark.slow
def test_a_bucket_that_overflows_is_dealt_again_with_no_bias(monkeypatch):
    """Two hubs overflow the bucket that they share, and only it holds their 4-cycles."""
    held, count = [], dealing.count_or_draw
    monkeypatch.setattr(
        dealing, "count_or_draw", lambda *given: held.append(len(given[0].u)) or count(*given)
    )
    monkeypatch.setattr(dealing.Rounds, "buckets", 2)
    found = mi.approximate(igraph.Graph.Full_Bipartite(2, 200), 4, max_edges=130, rounds=400, rng=1)
    assert max(held) <= 130
    cycles = found.family.names.index("4-cycle")
    assert abs(found.counts[cycles] - 200 * 199 / 2) < 4 * found.standard_errors[cycles] < 9000


@pytest.mark.slow
def test_every_way_to_give_a_graph_has_one_result(log, log_file, tmp_path, tiny_chunks):
    for number in range(3):
        log[number::3].to_csv(tmp_path / f"{number}.csv.gz", index=False)
    asked = {"max_edges": 60, "rounds": 3, "rng": 5, "kind": "directed"}
    first = mi.approximate(log_file, **asked)
    for graph in (
        tmp_path / "*.gz",
        tmp_path.iterdir(),
        [tmp_path / "0.csv.gz", io.BytesIO(log[::-1].to_csv(index=False).encode())],
        io.BytesIO(gzip.compress(log_file.read_bytes())),
        mi.read_graph(log_file, directed=True),
        log,
    ):
        assert same(first, mi.approximate(graph, threads=1, **asked))
    assert same(first, mi.approximate(log, source=0, target=1, **asked))
    assert same(first, pickle.loads(pickle.dumps(first)))
    assert not same(first, mi.approximate(log_file, **asked | {"rng": 6}))


@pytest.mark.parametrize("spooled", [False, True])
@pytest.mark.slow
def test_rounds_begin_one_edge_past_the_limit(log, log_file, request, spooled):
    if spooled:
        request.getfixturevalue("tiny_chunks")
    arcs = {(u, v) for u, v in zip(log["source"], log["target"], strict=True) if u != v}
    for kind, edges in (("directed", len(arcs)), ("undirected", len(set(map(frozenset, arcs))))):
        for graph in (log_file, log):
            assert mi.approximate(graph, kind=kind, max_edges=edges, rounds=2).rounds == 0
            assert mi.approximate(graph, kind=kind, max_edges=edges - 1, rounds=2).rounds == 2


def test_the_default_limit_follows_the_free_memory(monkeypatch, tmp_path):
    np.savetxt(tmp_path / "ring.txt", igraph.Graph.Ring(5000).get_edgelist(), "%d")
    monkeypatch.setattr(opening, "free_memory", lambda: 1_000_000)
    found = mi.approximate(tmp_path / "ring.txt", rounds=2)
    assert found.rounds == 2 and 1000 <= found.max_edges < 5000


@pytest.mark.slow
def test_buckets_that_are_slow_to_count_are_drawn_from():
    graph = random_graph("undirected", 70, 0.5, seed=1)
    asked = {"max_edges": 450, "draws": 3000, "rng": 1}
    found, truth = mi.approximate(graph, 6, threads=1, **asked), mi.count(graph, 6).counts
    assert (found.rounds, found.draws) == (8, pytest.approx(8 * 3000, rel=0.01))
    low, high = found.interval("counts").T
    assert np.mean((low <= truth) & (truth <= high)) > 0.85
    assert same(found, mi.approximate(graph, 6, threads=2, **asked))


def test_it_stops_at_the_error_or_else_warns_at_the_time(log_file):
    loose, tight = (mi.approximate(log_file, max_edges=90, error=e, rng=1) for e in (0.5, 0.02))
    assert loose.rounds == 32 < tight.rounds
    assert np.median(tight.standard_errors / tight.counts) <= 0.02
    with pytest.warns(mi.SampleWarning, match="limit of 0 s"):
        late = mi.approximate(log_file, max_edges=90, error=0.001, seconds=0)
    assert late.rounds == 8 and "limit of 0 s" in late.warnings[-1]


def test_the_intervals_are_students_with_garwoods_as_a_floor():
    family = mi.family("undirected", 4)
    estimator = RoundsEstimator.empty(family, np.zeros(0, int), 2)
    spread, steady = [8000.0, 12_000, 7000, 9000], [8.0] * 4
    for counts in np.transpose([spread, steady]):
        seen = Round(estimator.probed[:2], counts, counts / 8, np.full(7, 8.0), 0)
        estimator = estimator.with_round(Round.empty(6) + seen)
    bounds = dict(zip(estimator.counts, estimator.count_bounds(0.95).tolist(), strict=True))
    t, error, extra = stats.t.ppf(0.975, 3), stats.sem(spread), (12_000 - 9000) / 4
    high = (9000 + extra) * np.exp(t * np.hypot(error, extra) / (9000 + extra))
    assert bounds[9000] == pytest.approx([9000 * np.exp(-t * error / 9000), high])
    assert bounds[8] == pytest.approx([2 * 1.0899, 2 * 10.2416], rel=1e-4)  # for 4 events
    assert bounds[0][0] == 0 and bounds[0][1] >= 2 * 3.6888


def test_a_motif_that_was_never_seen_has_a_bound_also_if_it_is_not_listed():
    graph = igraph.Graph.Ring(900) + igraph.Graph.Full(7)
    clique = igraph.Graph.Full(7)
    found = mi.approximate(graph, 7, max_edges=300, rounds=2, rng=1, motifs=[clique])
    assert found[clique] == 0 and not found.supported[-1]
    assert found.interval("counts")[-1, 1] > 2**6 / 2
    assert (
        mi.approximate(graph, 7, max_edges=300, rounds=2, rng=1)._estimator.unlisted_bound(
            "counts", 0.95
        )
        >= 2**6 / 2
    )


def test_dominant_hubs_are_warned_of_until_there_are_rounds_enough():
    random.seed(1)
    graph = igraph.Graph.Erdos_Renyi(500, m=1500)
    assert not mi.approximate(graph, 4, max_edges=700, rounds=4, rng=1).warnings
    graph.add_vertices(2)
    graph.add_edges(product([500, 501], range(300)))
    with pytest.warns(mi.SampleWarning, match=r"hubs dominate.*rounds=(\d+)") as caught:
        mi.approximate(graph, 4, max_edges=1000, rounds=4, rng=1)
    rounds = int(str(caught[0].message).split("rounds=")[1].split()[0].rstrip(",."))
    assert not mi.approximate(graph, 4, max_edges=1000, rounds=rounds, rng=1).warnings


def test_a_bound_that_two_vertices_could_break_is_warned_of_until_they_have_met():
    graph = igraph.Graph.Lattice([10_000], nei=3) + igraph.Graph.Full_Bipartite(2, 140)
    with pytest.warns(mi.SampleWarning, match=r"far too low. Pass rounds=(\d+)") as caught:
        runs = [mi.approximate(graph, 4, max_edges=2000, rounds=2, rng=n) for n in range(5)]
    assert all(bool(run.warnings) == (run["4-cycle"] == 0) for run in runs)
    rounds = int(str(caught[0].message).split("rounds=")[1].rstrip("."))
    long = mi.approximate(graph, 4, max_edges=2000, rounds=rounds, rng=1)
    low, high = long.summary().loc["4-cycle", ["low", "high"]]
    assert low <= 140 * 139 // 2 <= high
    assert not long.warnings


def test_a_long_graph_of_even_degrees_draws_no_such_warning():
    rows = np.random.default_rng(1).integers(100_000, size=(300_000, 2))
    found = mi.approximate(rows, 4, max_edges=100_000, rounds=2, rng=1)
    assert found["4-clique"] == 0
    assert not found.warnings


def test_odd_ids_far_down_a_file_are_warned_of(tiny_chunks):
    rows = "".join(f"{n} {n + 1}\n" for n in range(5000)) + "7 NA\n"
    with pytest.warns(mi.SampleWarning, match="not as a missing value: 'NA'"):
        mi.approximate(io.BytesIO(rows.encode()), max_edges=900, rounds=2)


def test_a_vertex_with_no_type_is_an_error_wherever_it_stands(log_file, tiny_chunks):
    with pytest.raises(mi.InputError, match=r"no type for the vertex 'n7'"):
        mi.approximate(log_file, max_edges=90, types=CELLS | {"n7": None})
    paths = [log_file, io.BytesIO(b"source,target\nlate,n1\n")]
    with pytest.raises(mi.InputError, match=r"no type for .*'unknown'"):
        mi.approximate(paths, max_edges=90, types=CELLS)


def test_types_come_from_a_table_or_from_the_file_itself(log_file, tmp_path, tiny_chunks):
    asked = {"max_edges": 90, "rounds": 2, "rng": 1}
    expected = mi.approximate(log_file, types=CELLS, **asked)
    pd.Series(CELLS, name="class").to_csv(tmp_path / "cells.csv", index_label="id")
    assert same(expected, mi.approximate(log_file, types=tmp_path / "cells.csv", **asked))
    graph = mi.read_graph(log_file)
    graph.vs["cell"] = [CELLS[name] for name in graph.vs["name"]]
    del graph["minfer_notes"]
    graph.write_graphml(str(tmp_path / "g.graphml"))
    assert same(expected, mi.approximate(tmp_path / "g.graphml", types="cell", **asked))


def test_wrong_arguments_name_their_remedy(log_file, tmp_path):
    with pytest.raises(mi.InputError, match="max_edges must be an integer of at least 6, not 5"):
        mi.approximate(log_file, 4, max_edges=5)
    with pytest.raises(mi.InputError, match=r"directed= is for files.*kind='directed'"):
        mi.approximate([(1, 2), (2, 3)], directed=True)
    mi.write_sample(mi.sample_file(log_file, 0.5), tmp_path / "s.tsv")
    with pytest.raises(mi.InputError, match="pass them to sample_file"):
        mi.approximate([tmp_path / "s.tsv", log_file])
    assert "sample" in " ".join(mi.approximate(tmp_path / "s.tsv", max_edges=50, rounds=2).notes)


@pytest.mark.slow
def test_memory_follows_the_limit_and_not_the_input(tiny_chunks):
    peaks = []
    for rows in (2500, 25_000):
        lines = (
            f"host-{n:06}.example.org host-{n * 7 % rows:06}.example.org\n" for n in range(rows)
        )
        held = []
        mi.approximate(
            io.BytesIO("".join(lines).encode()),
            max_edges=500,
            rounds=2,
            progress=lambda _, held=held: held.append(pa.total_allocated_bytes()),
        )
        peaks.append(max(held))
    assert peaks[1] < 1.3 * peaks[0]


@pytest.fixture
def temporary(monkeypatch):
    """The temporary files that were opened."""
    opened, real = [], tempfile.TemporaryFile
    monkeypatch.setattr(
        tempfile, "TemporaryFile", lambda **given: opened.append(real(**given)) or opened[-1]
    )
    return opened


@pytest.mark.slow
def test_progress_rises_and_every_exit_closes_the_temporary_files(log_file, tiny_chunks, temporary):
    fractions = []
    mi.approximate(log_file, max_edges=90, error=0.1, rng=1, progress=fractions.append)
    assert fractions == sorted(fractions) and len(set(fractions)) > 8 and fractions[-1] == 1
    for calls in (6, len(fractions) // 8, len(fractions) * 3 // 4):
        left = iter(range(calls))

        def interrupt(fraction, left=left):
            if next(left, None) is None:
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt) as kept:  # whose traceback holds the parts
            mi.approximate(log_file, max_edges=90, error=0.1, rng=1, progress=interrupt)
        assert kept.traceback and temporary and all(file.closed for file in temporary)


def test_a_full_disk_is_a_clear_error_and_a_short_file_needs_none(log_file, monkeypatch):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: Full())
    with pytest.raises(mi.InputError, match=r"No space left on device.*make room.*TMPDIR"):
        mi.approximate(log_file, max_edges=90)
    assert mi.approximate(log_file).census is not None


@pytest.mark.slow
def test_a_cluster_gives_the_local_result_and_sends_no_edges_here(
    client, log_file, tiny_chunks, monkeypatch
):
    monkeypatch.setattr(scanning, "SPAN_BYTES", 20_000)
    asked = {"rounds": 2, "rng": 1, **QUESTIONS[6]}
    local = mi.approximate(log_file, max_edges=90, **asked)
    stream = io.BytesIO(log_file.read_bytes())
    assert same(local, mi.approximate(stream, max_edges=90, client=client, **asked))
    whole = [mi.approximate(log_file, draws=999, rng=1, client=each) for each in (client, None)]
    assert same(*whole) and whole[0].notes == whole[1].notes
    monkeypatch.delattr(stores.ClusterStore, "load")
    monkeypatch.delattr(stores.SpoolFile, "save")
    monkeypatch.setattr(stores.DiskStore, "new_file", None)
    spread = mi.approximate(log_file, max_edges=90, client=client, **asked)
    assert same(local, spread) and local.notes == spread.notes


@pytest.mark.slow
def test_a_bad_row_on_a_cluster_keeps_its_line(client, log_file, tmp_path):
    (tmp_path / "bad.csv").write_bytes(log_file.read_bytes() + b"7\n")
    with pytest.raises(mi.InputError, match=r"bad\.csv, line 4002"):
        mi.approximate(tmp_path / "bad.csv", max_edges=90, client=client)


@pytest.mark.slow
def test_a_worker_killed_between_rounds_changes_nothing(client, log_file, tiny_chunks, monkeypatch):
    monkeypatch.setattr(scanning, "SPAN_BYTES", 20_000)
    killed = []

    def kill_once(fraction):
        if fraction > 0.4 and not killed:
            fullest = max(client.has_what().items(), key=lambda item: len(item[1]))[0]
            nannies = client.cluster.workers.values()
            killed.append(next(each.pid for each in nannies if each.worker_address == fullest))
            psutil.Process(killed[0]).kill()

    asked = {"max_edges": 90, "rounds": 4, "rng": 1}
    spread = mi.approximate(log_file, client=client, progress=kill_once, **asked)
    assert killed and same(spread, mi.approximate(log_file, **asked))


def test_a_file_too_long_for_one_worker_is_refused_and_its_parts_are_not(log, log_file, tmp_path):
    shared, worker = (Options(), 1000, 6000), None
    error = spooling._read(shared, (str(log_file), None), None, worker)[1]
    assert "pass it as several files, or leave out client=" in str(error)
    log[:100].to_csv(tmp_path / "part.csv", index=False)
    tables, _ = spooling._read(shared, (str(tmp_path / "part.csv"), None), None, worker)
    assert sum(sum(table["copies"].to_pylist()) for table in tables) == 100


@pytest.mark.parametrize(
    ("rows", "asked"),
    [
        ("source,target\n", {}),
        ("".join(f"{n},{n}\n" for n in range(3000)), {}),
        ("".join(f"{n},{n + 1}\n" for n in range(3000)), {"min_weight": 2}),
    ],
    ids=["a header", "loops", "light edges"],
)
def test_input_that_leaves_no_edge_has_no_motif(tiny_chunks, rows, asked):
    found = mi.approximate(io.BytesIO(rows.encode()), max_edges=100, **asked)
    assert (found.rounds, found.counts.tolist()) == (0, [0, 0])
    assert any("No edge has" in note for note in found.census.warnings) == bool(asked)


@pytest.mark.parametrize("negative", [0, 1])
def test_the_warnings_on_signs_are_those_of_the_whole_file(tiny_chunks, negative):
    rows = "".join(f"{n},{n + 1},{-1 if n > 2999 - negative else 1}\n" for n in range(3000))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = mi.approximate(io.StringIO(rows), kind="signed", max_edges=900, rounds=2)
    assert found.warnings == mi.count(io.StringIO(rows), kind="signed").warnings
    assert len(caught) == len(found.warnings) == 1 - negative
