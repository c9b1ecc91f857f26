import gzip
import io
from collections import Counter
from itertools import permutations

import numpy as np
import pyarrow as pa
import pytest
from edge_rows import named, notes, pairs, signed

import minfer_ig as mi
from minfer_ig.inputs.files import text
from minfer_ig.inputs.files.options import Options
from minfer_ig.sampling import hash_sample

WHOLE = ["bucket", "vertex"]


def rows_kept(flows, *samplers):
    keep = np.all([sampler.keep(flows[:, 0], flows[:, 1]) for sampler in samplers], axis=0)
    return [(str(u), str(v), sign) for u, v, sign in flows[keep].tolist()]


def pairs_kept(flows, *samplers):
    return sorted({tuple(sorted(row[:2])) for row in rows_kept(flows, *samplers)})


@pytest.fixture
def saved(tmp_path):
    def save(sample, name="sample.tsv"):
        mi.write_sample(sample, tmp_path / name)
        return tmp_path / name

    return save


def test_it_keeps_each_of_the_hashs_pairs_once(flows, flows_file):
    sample = mi.sample_file(flows_file, 0.3, seed=4)
    assert named(sample) == pairs_kept(flows, mi.HashSampler(0.3, seed=4))
    assert (sample["sampling_p"], sample["sampling_unit"]) == (0.3, "pair")


def test_read_as_directed_it_keeps_the_same_pairs_with_their_arcs(flows, flows_file):
    rows = rows_kept(flows, mi.HashSampler(0.3))
    assert named(mi.sample_file(flows_file, 0.3, directed=True)) == sorted({r[:2] for r in rows})


@pytest.mark.parametrize("directed", [None, True])
def test_a_pair_is_negative_if_any_row_is_also_in_the_file(flows, flows_file, saved, directed):
    rows = rows_kept(flows, mi.HashSampler(0.5))
    negative = {tuple(sorted(row[:2])) for row in rows if row[2] < 0}
    sample = mi.sample_file(flows_file, 0.5, directed=directed)
    if not directed:
        assert {pair for pair, sign in signed(sample).items() if sign < 0} == negative
    expected = mi.count(rows, kind="signed").counts.tolist()
    assert mi.infer(saved(sample), kind="signed").observed.tolist() == expected


def test_unknown_signs_travel_with_the_sample(saved):
    content = b"a b Unknown\nb a Activation\nb c Unknown\nc d Repression\nc d Activation\n"
    path = saved(mi.sample_file(io.BytesIO(content), 1))
    assert mi.count(path)["wedge"] == 2
    with pytest.raises(mi.InputError, match="drop_unsigned"):
        mi.count(path, kind="signed")
    assert signed(mi.read_graph(path, drop_unsigned=True)) == {("a", "b"): 1, ("c", "d"): -1}


def test_shards_in_any_order_and_form_give_one_sample(flows, flows_file, tmp_path):
    for part, name in zip(np.array_split(flows, 3), ("a.txt", "b.txt.gz", "c.txt"), strict=True):
        np.savetxt(tmp_path / name, part, "%d")
    (tmp_path / "d.txt").write_text("")
    whole = mi.sample_file(flows_file, 0.2)
    for paths in (tmp_path / "*.txt*", sorted(tmp_path.iterdir(), reverse=True)):
        sample = mi.sample_file(paths, 0.2)
        assert (sample.get_edgelist(), signed(sample)) == (whole.get_edgelist(), signed(whole))
        assert "d.txt" in notes(sample)
    stream = io.BytesIO(gzip.compress(flows_file.read_bytes()))
    assert signed(mi.sample_file(stream, 0.2)) == signed(whole)


def test_other_formats_are_sampled_too():
    content = b"*Vertices 9\n*Arcs\n1 2\n1 2\n*Edges\n2 3\n3 2\n"
    assert named(mi.sample_file(io.BytesIO(content), 1)) == pairs("1-2 2-3 3-2")


@pytest.mark.slow
def test_memory_does_not_grow_with_repeats(flows_file, monkeypatch):
    monkeypatch.setattr(hash_sample, "MIN_ROWS_TO_TIDY", 1000)
    monkeypatch.setattr(text, "HEAD_BYTES", 20_000)
    monkeypatch.setattr(text, "BLOCK_BYTES", 20_000)
    peaks = []
    for copies in (5, 50):
        held = []
        sample = mi.sample_file(
            io.BytesIO(flows_file.read_bytes() * copies),
            0.5,
            progress=lambda _, held=held: held.append(pa.total_allocated_bytes()),
        )
        peaks.append(max(held))
        assert signed(sample) == signed(mi.sample_file(flows_file, 0.5))
    assert peaks[1] < 1.3 * peaks[0]


@pytest.mark.parametrize(("p", "recorded"), [(0.2, 0.2), (0.5, 0.5), (0.9, 0.5)])
def test_sampling_again_under_one_seed_takes_the_smaller_rate(
    flows, flows_file, saved, p, recorded
):
    again = mi.sample_file(saved(mi.sample_file(flows_file, 0.5)), p)
    assert again["sampling_p"] == recorded
    assert named(again) == pairs_kept(flows, mi.HashSampler(recorded))


def test_another_seed_multiplies_and_every_seed_is_remembered(flows, flows_file, saved):
    sample = mi.sample_file(flows_file, 0.5)
    for p, seed, recorded in ((0.5, 1, 0.25), (0.25, 0, 0.125), (0.75, 1, 0.125)):
        sample = mi.sample_file(saved(sample), p, seed=seed)
        assert sample["sampling_p"] == recorded
    assert named(sample) == pairs_kept(flows, mi.HashSampler(0.25), mi.HashSampler(0.5, seed=1))


def test_a_random_sampling_in_between_keeps_its_own_factor(flows_file, saved):
    thinned = mi.sample_edges(mi.sample_file(flows_file, 0.5), 0.5, rng=1)
    assert named(mi.sample_file(saved(thinned), 0.5)) == named(thinned)
    assert mi.sample_file(saved(thinned), 0.5)["sampling_p"] == 0.25
    assert mi.sample_file(saved(thinned), 0.25)["sampling_p"] == 0.125


def test_samples_are_joined_only_where_one_rate_fits_all(flows, flows_file, saved):
    half = saved(mi.sample_file(flows_file, 0.5), "half.tsv")
    third = saved(mi.sample_file(flows_file, 0.3), "third.tsv")
    joined = mi.sample_file([half, third, flows_file], 0.3)
    assert (joined["sampling_p"], named(joined)) == (0.3, pairs_kept(flows, mi.HashSampler(0.3)))
    random = saved(mi.sample_edges(flows_file, 0.5, rng=1), "random.tsv")
    arcs = saved(mi.sample_edges(flows_file, 0.5, unit="arc", directed=True, rng=1), "arcs.tsv")
    directed = saved(mi.sample_file(flows_file, 0.5, directed=True), "directed.tsv")
    for paths, seed, finding in (
        ([half, third], 0, "sampled differently"),
        ([half, flows_file], 1, "sampled differently"),
        ([random, random], 0, "at random"),
        ([arcs], 0, "pairs"),
        ([half, directed], 0, "directed="),
    ):
        with pytest.raises(mi.InputError, match=finding):
            mi.sample_file(paths, 0.4, seed=seed)


def test_renamed_vertices_void_the_record_of_seeds(flows_file, saved):
    sample = mi.sample_file(flows_file, 0.5)
    sample.vs["name"] = [f"v{name}" for name in sample.vs["name"]]
    with pytest.raises(mi.InputError, match="changed"):
        mi.sample_file(saved(sample), 0.4)


def test_a_shard_that_lost_its_header_is_not_read_by_other_columns(tmp_path):
    (tmp_path / "a").write_text("time,src,dst\n1,1,2\n")
    (tmp_path / "b").write_text("2,2,3\n3,3,4\n")
    with pytest.raises(mi.InputError, match="different columns"):
        mi.sample_file(tmp_path / "*", 1)
    assert named(mi.sample_file(tmp_path / "*", 1, source=1, target=2)) == pairs("1-2 2-3 3-4")


def test_a_bad_row_is_an_error_even_if_it_would_not_be_kept():
    with pytest.raises(mi.InputError, match="line 3"):
        mi.sample_file(io.BytesIO(b"1 2\n2 3\n4\n"), 1e-9)


def test_nothing_to_read_is_an_error(tmp_path):
    for paths in ([], tmp_path, tmp_path / "*.csv", tmp_path / "no", io.BytesIO(), np.eye(2)):
        with pytest.raises(mi.InputError):
            mi.sample_file(paths, 0.5)


def test_progress_is_told_and_can_cancel(flows_file):
    def cancel(share):
        raise TimeoutError

    shares = []
    mi.sample_file([flows_file, flows_file], 0.1, progress=shares.append)
    assert shares == sorted(shares) and 0.5 in shares and shares[-1] == 1
    with pytest.raises(TimeoutError):
        mi.sample_file(flows_file, 0.1, progress=cancel)


@pytest.mark.parametrize("unit", WHOLE)
def test_buckets_and_vertices_follow_their_hash_in_shards(flows, tmp_path, unit):
    for number, part in enumerate(np.array_split(flows, 3)):
        np.savetxt(tmp_path / f"{number}.txt", part, "%d")
    sample = mi.sample_file(tmp_path / "*.txt", 0.25, unit=unit, seed=3)
    assert named(sample) == pairs_kept(flows, mi.HashSampler(0.25, seed=3, unit=unit))
    assert (sample["sampling_unit"], sample["sampling_seeds"]) == (unit, "3@0.25")
    assert any(sample.is_loop()) == (unit == "vertex")


@pytest.mark.parametrize(
    ("unit", "first", "second", "recorded"),
    [
        ("bucket", 1 / 2, 1 / 6, 1 / 6),
        ("bucket", 1 / 6, 1 / 2, 1 / 6),
        ("bucket", 1 / 2, 0.333, 1 / 6),
        ("bucket", 1 / 4, 1 / 6, 1 / 12),
        ("vertex", 0.5, 0.3, 0.3),
        ("vertex", 0.3, 0.5, 0.3),
    ],
)
def test_sampling_twice_under_one_seed_is_sampling_once_at_the_recorded_rate(
    flows_file, saved, unit, first, second, recorded
):
    again = mi.sample_file(saved(mi.sample_file(flows_file, first, unit=unit)), second, unit=unit)
    assert again["sampling_p"] == recorded
    assert named(again) == named(mi.sample_file(flows_file, recorded, unit=unit))


@pytest.mark.parametrize("unit", WHOLE)
def test_a_new_seed_multiplies_the_rates_of_buckets_and_vertices(flows, flows_file, saved, unit):
    first = mi.sample_edges(flows_file, 0.5, unit=unit, rng=1)
    again = mi.sample_file(saved(first), 1 / 3, unit=unit)
    drawn = int(first["sampling_seeds"].partition("@")[0])
    samplers = mi.HashSampler(0.5, seed=drawn, unit=unit), mi.HashSampler(1 / 3, unit=unit)
    assert (again["sampling_p"], named(again)) == (1 / 6, pairs_kept(flows, *samplers))


@pytest.mark.parametrize(("first", "second"), list(permutations(["pair", *WHOLE], 2)))
def test_units_are_never_mixed(flows_file, saved, first, second):
    path = saved(mi.sample_file(flows_file, 0.5, unit=first))
    for again in (mi.sample_edges, mi.sample_file):
        with pytest.raises(mi.InputError, match=f"already a sample.*unit='{first}'"):
            again(path, 0.5, unit=second)
    with pytest.raises(mi.InputError, match="already a sample"):
        mi.sample_file([flows_file, path], 0.5, unit=second)
    everything = saved(mi.sample_file(flows_file, 1, unit=first))
    assert mi.sample_file(everything, 0.5, unit=second)["sampling_seeds"] == "0@0.5"


def test_bucket_samples_are_joined_only_if_they_end_with_the_same_buckets(flows_file, saved):
    two, three = (saved(mi.sample_file(flows_file, 1 / n, unit="bucket"), str(n)) for n in (2, 3))
    joined = mi.sample_file([two, three, flows_file], 1 / 6, unit="bucket")
    assert named(joined) == named(mi.sample_file(flows_file, 1 / 6, unit="bucket"))
    elsewhere = mi.sample_file(flows_file, 1 / 2, unit="bucket", seed=7)
    del elsewhere["sampling_seeds"]
    for other, finding in ((three, "sampled differently"), (saved(elsewhere), "at random")):
        with pytest.raises(mi.InputError, match=finding):
            mi.sample_file([two, other], 1 / 2, unit="bucket")


@pytest.mark.parametrize("unit", WHOLE)
def test_renamed_vertices_void_the_seeds_of_every_unit(flows_file, saved, unit):
    sample = mi.sample_file(flows_file, 0.5, unit=unit)
    sample.vs["name"] = [f"v{name}" for name in sample.vs["name"]]
    with pytest.raises(mi.InputError, match="changed"):
        mi.sample_file(saved(sample), 0.25, unit=unit)


@pytest.mark.parametrize("unit", ["pair", *WHOLE])
def test_ids_that_differ_by_case_share_one_fate(flows, saved, unit):
    mixed = "".join(f"{'vV'[n % 2]}{u} {'vV'[n % 3 > 0]}{v}\n" for n, (u, v, _) in enumerate(flows))

    def sample(rows, p=0.5, **options):
        return mi.sample_file(io.BytesIO(rows.encode()), p, unit=unit, **options)

    merged = sample(mixed, ignore_case=True)
    assert named(merged) == named(sample(mixed.lower())) != named(sample(mixed))
    again = mi.sample_file(saved(merged), 0.25, unit=unit, ignore_case=True)
    assert named(again) == named(sample(mixed.lower(), 0.25))
    for late in (sample(mixed), mi.sample_edges(sample(mixed, 1), 0.5, unit=unit, rng=1)):
        with pytest.raises(mi.InputError, match=r"already a sample.*ignore_case=True"):
            mi.sample_file(saved(late), 0.25, unit=unit, ignore_case=True)


def test_vertex_attributes_follow_ids_into_lower_case():
    nodes = "".join(f'node [id {n} label "{name}" cell "{name}"]' for n, name in enumerate("AbC"))
    content = f"graph [{nodes} edge [source 0 target 1] edge [source 1 target 2]]"
    sample = mi.sample_file(io.BytesIO(content.encode()), 1, ignore_case=True)
    assert (sample.vs["name"], sample.vs["cell"]) == (list("abc"), list("AbC"))


@pytest.mark.parametrize("unit", ["pair", *WHOLE])
def test_a_seed_that_the_record_leaves_out_is_not_used_twice(flows_file, saved, unit):
    sample = mi.sample_file(flows_file, 0.5, unit=unit)
    del sample["sampling_seeds"]
    with pytest.raises(mi.InputError, match=r"seed 0 before.*seed=1"):
        mi.sample_file(saved(sample), 0.5, unit=unit)
    assert mi.sample_file(saved(sample), 0.5, unit=unit, seed=1)["sampling_p"] == 0.25


@pytest.mark.parametrize("unit", ["pair", *WHOLE])
@pytest.mark.slow
def test_each_arc_keeps_its_own_sign_through_the_sample_file(flows, flows_file, saved, unit):
    rows = rows_kept(flows, mi.HashSampler(0.5, unit=unit))
    path = saved(mi.sample_file(flows_file, 0.5, unit=unit, directed=True))
    negative = {(u, v) for u, v, sign in rows if sign < 0}
    assert set(named(mi.read_graph(path).es.select(sign=-1).subgraph())) == negative
    expected = mi.count(rows, kind="signed-directed").counts.tolist()
    assert mi.infer(path, kind="signed-directed").observed.tolist() == expected


def test_a_folder_of_parquet_parts_is_one_table(flows_file, parquet_folder):
    sample = mi.sample_file(parquet_folder, 0.5, unit="bucket")
    assert signed(sample) == signed(mi.sample_file(flows_file, 0.5, unit="bucket"))


def contents(graph):
    attributes = {name: graph[name] for name in graph.attributes()}
    return named(graph), {name: graph.es[name] for name in graph.es.attributes()}, attributes


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(hash_sample, "MIN_ROWS_TO_TIDY", 50)
    monkeypatch.setattr(hash_sample, "MAX_TABLES", 4)
    monkeypatch.setattr(text, "HEAD_BYTES", 8000)
    monkeypatch.setattr(text, "BLOCK_BYTES", 2000)


@pytest.mark.slow
@pytest.mark.parametrize("directed", [None, True])
@pytest.mark.parametrize(("unit", "p"), [("pair", None), ("bucket", 1 / 3), ("vertex", 0.7)])
def test_a_budget_gives_the_plain_sample_at_the_highest_rate_that_fits(
    flows, tmp_path, small_batches, unit, p, directed
):
    path, rate = tmp_path / "rows.csv", (p or 1) / 4
    rows = rows_kept(flows, mi.HashSampler(rate, unit=unit))
    edges = len({row[:2] if directed else frozenset(row[:2]) for row in rows})
    for seed, (budget, expected) in enumerate([(edges, rate), (edges - 1, rate / 2)] * 2):
        shuffled = np.random.default_rng(seed).permutation(flows)
        np.savetxt(path, shuffled, "%d", ",", header="src,dst,rating", comments="")
        sample = mi.sample_file(path, p, max_edges=budget, unit=unit, directed=directed)
        assert sample["sampling_p"] == expected
        plain = mi.sample_file(path, expected, unit=unit, directed=directed)
        assert contents(sample) == contents(plain)


def test_a_negative_row_that_was_held_for_a_while_leaves_no_trace():
    dropped = next(n for n in range(99) if not mi.HashSampler(0.5).keep(n, n + 1))
    rows = "".join(f"{n} {n + 1} {-1 if n == dropped else 2}\n" for n in range(99)).encode()
    sample = mi.sample_file(io.BytesIO(rows), max_edges=98)
    assert contents(sample) == contents(mi.sample_file(io.BytesIO(rows), 0.5))


def test_memory_follows_the_budget_and_not_the_stream(small_batches):
    peaks = []
    for rows in (4000, 40_000):
        held = []
        stream = io.BytesIO("".join(f"{n + 10**6} {n + 10**7}\n" for n in range(rows)).encode())
        mi.sample_file(
            stream,
            max_edges=200,
            progress=lambda _, held=held: held.append(pa.total_allocated_bytes()),
        )
        peaks.append(max(held))
    assert peaks[1] < 1.3 * peaks[0]


@pytest.mark.parametrize(("unit", "budget"), [("pair", 30), ("bucket", 30), ("vertex", 15)])
@pytest.mark.slow
def test_estimates_are_unbiased_where_the_budget_lies_between_two_rates(unit, budget):
    """Half of the 60 edges is the budget. The bound is 4 standard errors: one seed in 15,000."""
    ids = np.array([(n, (n + step) % 30) for n in range(30) for step in (1, 2)]).astype(str)
    read = hash_sample.HashSample(Options(), mi.HashSampler(1), 60)
    read.read(io.StringIO("\n".join(map(" ".join, ids))))
    rows = read.table()
    estimates, rates = [], set()
    for seed in range(1000):
        sample = hash_sample.HashSample(Options(), mi.HashSampler(1, seed=seed, unit=unit), budget)
        sample.add(rows)
        sample.tidy()
        kept = sample.table()
        degrees = np.bincount(
            np.array(kept["source"].to_pylist() + kept["target"].to_pylist(), int)
        )
        chance = sample.sampler.p ** (3 if unit == "vertex" else 2)
        estimates.append((degrees * (degrees - 1) / 2).sum() / chance)
        rates.add(sample.sampler.p)
    assert {0.5, 0.25} <= rates
    assert abs(np.mean(estimates) - 30 * 6) < 4 * np.std(estimates) / 1000**0.5


@pytest.mark.parametrize(("unit", "p"), [("pair", 1), ("pair", 0.6), ("bucket", 1), ("vertex", 1)])
def test_samples_taken_apart_under_one_budget_join_to_that_of_the_whole(
    flows, flows_file, tmp_path, saved, unit, p
):
    files, rates, asked = [], set(), {"max_edges": 400, "unit": unit, "seed": 3}
    for number, part in enumerate(np.split(flows, [100, 1200])):
        np.savetxt(tmp_path / f"{number}.txt", part, "%d")
        sample = mi.sample_file(tmp_path / f"{number}.txt", p, **asked)
        files.append(saved(sample, f"{number}.tsv"))
        rates.add(sample["sampling_p"])
    assert len(rates) == 3
    whole = mi.sample_file(flows_file, p, **asked)
    for paths in (files, [*files[:0:-1], tmp_path / "0.txt"]):
        joined = mi.sample_file(paths, p, **asked)
        assert (joined["sampling_p"], signed(joined)) == (whole["sampling_p"], signed(whole))
    unlimited = mi.sample_file(files, 1, unit=unit, seed=3)
    assert unlimited["sampling_p"] == min(rates)
    assert named(unlimited) == pairs_kept(flows, mi.HashSampler(min(rates), unit=unit, seed=3))


def test_a_rate_or_a_budget_is_needed(flows_file):
    with pytest.raises(mi.InputError, match=r"p=0.1.*max_edges=1000000"):
        mi.sample_file(flows_file)
    assert mi.sample_file(flows_file, max_edges=1_000_000)["sampling_p"] == 1
    for wrong in (0, 2.5, True, "9"):
        with pytest.raises(mi.InputError, match="max_edges must be a positive integer"):
            mi.sample_file(flows_file, max_edges=wrong)


@pytest.mark.parametrize("weight", [None, "synapses"])
def test_types_and_a_threshold_on_totals_across_files(tmp_path, small_batches, weight):
    rng = np.random.default_rng(1)
    rows = [
        (f"n{u}", f"n{v}", ["gap", "chemical"][rng.integers(2)], rng.integers(1, 4))
        for u, v in rng.integers(12, size=(3000, 2))
        if u != v
    ]
    totals, sampler, least = Counter(), mi.HashSampler(0.5), 25 if weight else 12
    for u, v, name, synapses in rows:
        for arc in [(u, v), (v, u)][: 1 + (name == "gap")]:
            totals[(*arc, name)] += synapses if weight else 1
    for number in range(2):
        lines = [("pre", "post", "kind", "synapses"), *rows[number::2]]
        (tmp_path / f"{number}.csv").write_text("\n".join(",".join(map(str, row)) for row in lines))
    sample = mi.sample_file(
        tmp_path / "*.csv", 0.5, edge_types="kind", both_ways="gap", weight=weight, min_weight=least
    )
    names = sample.vs["name"]
    found = sorted((names[e.source], names[e.target], e["type"]) for e in sample.es)
    in_sample = [edge for edge in totals if sampler.keep(*edge[:2])]
    assert found == sorted(edge for edge in in_sample if totals[edge] >= least)
    assert 20 < len(found) < len(in_sample) - 20


def test_a_doubtful_reading_is_warned_of_at_once_as_by_read_graph(tmp_path):
    rows = "".join(f"{n},{n // 3},{len(bin(n))}\n" for n in range(1, 200))
    (tmp_path / "tree.csv").write_text(f"id,parent,depth\n{rows}")
    with pytest.warns(mi.SampleWarning, match="source='id'"):
        mi.sample_file(tmp_path / "tree.csv", 0.5)
