import struct
from itertools import combinations
from pathlib import Path

import igraph
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import minfer_ig as mi


def mix(x):
    x = (x + 0x9E3779B97F4A7C15) % 2**64
    x = (x ^ x >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    x = (x ^ x >> 27) * 0x94D049BB133111EB % 2**64
    return x ^ x >> 31


def hash_id(name, seed):
    """This and the next three are the definitions in docs/sampling.md, in plain Python."""
    text = str(name).encode()
    state = mix(mix(seed) ^ len(text))
    for (word,) in struct.iter_unpack("<Q", text + bytes(-len(text) % 8)):
        state = mix(state ^ word)
    return state


def draw(u, v, seed):
    low, high = sorted([hash_id(u, seed), hash_id(v, seed)])
    return (mix(mix(low) ^ high) >> 11) / 2**53


def bucket(name, seed, buckets):
    return mix(hash_id(name, seed) ^ 1) % buckets


def vertex_draw(name, seed):
    return (mix(hash_id(name, seed) ^ 2) >> 11) / 2**53


def test_the_mixer_is_splitmix64():
    assert mix(0) == 0xE220A8397B1DCDAF


# These may never change: samples taken by different releases must fit together.
PINNED = [
    (1, 2, 0, 0.8380116651558445),
    ("TP53", "MDM2", 0, 0.9335978921697892),
    ("10.0.0.1", "2001:db8::ff00:42:8329", 42, 0.6742343818514863),
    ("Zoë", -7, 18446744073709551615, 0.8048247102080164),
]


@pytest.mark.parametrize(("u", "v", "seed", "pinned"), PINNED)
def test_the_hash_is_pinned(u, v, seed, pinned):
    assert draw(u, v, seed) == pinned
    assert not mi.HashSampler(pinned, seed=seed).keep([u], [v])[0]
    assert mi.HashSampler(np.nextafter(pinned, 1), seed=seed).keep([u], [v])[0]


PINNED_VERTICES = [
    (1, 0, 391, 0.862304239400291),
    ("10.0.0.1", 42, 164, 0.45016971068008216),
    ("Zoë", 18446744073709551615, 829, 0.318309242506995),
]


@pytest.mark.parametrize(("name", "seed", "of_1000", "pinned"), PINNED_VERTICES)
def test_the_bucket_and_vertex_hashes_are_pinned(name, seed, of_1000, pinned):
    assert (bucket(name, seed, 1000), vertex_draw(name, seed)) == (of_1000, pinned)
    others = range(2, 5000)
    mates = mi.HashSampler(0.001, seed=seed, unit="bucket").keep(name, others)
    assert mates.any()
    assert mates.tolist() == [bucket(other, seed, 1000) == of_1000 for other in others]
    for p, kept in ((pinned, False), (np.nextafter(pinned, 1), True)):
        assert mi.HashSampler(p, seed=seed, unit="vertex").keep(name, name) == kept


def test_the_definitions_in_the_manual_hold():
    manual = (Path(__file__).parents[2] / "docs" / "sampling.md").read_text("utf-8")
    (code,) = (block for block in manual.split("```") if "def mix(" in block)
    defined = {}
    exec(code.removeprefix("python"), defined)
    for own, arguments in ((draw, ("a", "b", 7)), (bucket, ("a", 7, 99)), (vertex_draw, ("a", 7))):
        assert defined[own.__name__](*arguments) == own(*arguments)


IDS = st.integers(-(2**70), 2**70) | st.text(max_size=20)


@given(st.lists(st.tuples(IDS, IDS)), st.integers(0, 2**64 - 1), st.floats(0.01, 1))
def test_it_follows_its_definition_in_both_directions(rows, seed, p):
    u, v = [row[0] for row in rows], [row[1] for row in rows]
    expected = [draw(*row, seed) < p for row in rows]
    sampler = mi.HashSampler(p, seed=seed)
    assert sampler.keep(u, v).tolist() == sampler.keep(v, u).tolist() == expected


@given(st.lists(st.tuples(IDS, IDS)), st.integers(0, 2**64 - 1), st.integers(1, 5))
def test_buckets_and_vertices_follow_their_definitions(rows, seed, count):
    rows = rows + [(u, u) for u, _ in rows]
    ends = [row[0] for row in rows], [row[1] for row in rows]
    together = [
        bucket(u, seed, count) == bucket(v, seed, count) and str(u) != str(v) for u, v in rows
    ]
    both = [max(vertex_draw(end, seed) for end in row) < 1 / count for row in rows]
    for unit, expected in (("bucket", together), ("vertex", both)):
        assert mi.HashSampler(1 / count, seed=seed, unit=unit).keep(*ends).tolist() == expected


def test_arcs_have_no_hash():
    with pytest.raises(mi.InputError, match="'pair', 'bucket', 'vertex'"):
        mi.HashSampler(0.5, unit="arc")


@pytest.mark.slow
def test_units_and_seeds_are_independent_of_each_other():
    """Ten shares within 4.5 standard errors: a false alarm has a chance of 1 in 10,000."""
    u = np.arange(0, 400_000, 2)
    samplers = [mi.HashSampler(0.5, unit=unit) for unit in ("pair", "bucket", "vertex")]
    samplers += [mi.HashSampler(0.5, seed=1, unit=unit) for unit in ("bucket", "vertex")]
    for one, other in combinations(samplers, 2):
        share = 0.25 / 2 ** [one.unit, other.unit].count("vertex")
        both = one.keep(u, u + 1) & other.keep(u, u + 1)
        assert abs(both.mean() - share) < 4.5 * np.sqrt(share * (1 - share) / len(u))


@pytest.mark.parametrize(
    "convert",
    [
        *(lambda ids, kind=kind: ids.astype(kind) for kind in ("u1", ">i4", "f4", "U", "S", "O")),
        lambda ids: np.repeat(ids, 2)[::2],
        lambda ids: pd.Series(ids, dtype="Int64"),
        lambda ids: pd.Series(ids).astype(str).astype("category"),
        lambda ids: pa.array(["x", *map(str, ids)])[1:],
        lambda ids: pa.chunked_array([ids[:9], ids[9:]]),
        lambda ids: [int(n) if n % 2 else str(n) for n in ids],
    ],
)
def test_an_id_is_the_same_in_any_container(convert):
    ids = np.arange(100)
    expected = [draw(n, 7, 0) < 0.5 for n in ids]
    assert mi.HashSampler(0.5).keep(convert(ids), 7).tolist() == expected


@pytest.mark.parametrize(
    ("u", "v"),
    [([0.5], [1]), ([None], [1]), (np.array([np.nan]), [1]), ([2.0**60], [1]), ([1, 2], [1]),
     (np.ones((2, 2), int), 1), ([True], [1]), (["\ud800"], [1]), ([[1, 2]], [1])],
)  # fmt: skip
def test_what_is_no_id_is_refused(u, v):
    with pytest.raises(mi.InputError):
        mi.HashSampler(0.5).keep(u, v)


@pytest.mark.parametrize(
    ("p", "seed"), [(0, 0), (10, 0), (-0.1, 0), (np.nan, 0), (0.5, -1), (0.5, 2**64), (0.5, 1.5)]
)
def test_wrong_rates_and_seeds(p, seed):
    with pytest.raises(mi.InputError, match=r"^(p|seed)\b"):
        mi.HashSampler(p, seed=seed)


def test_rates_are_nested_and_seeds_independent():
    """Each share is within 4.5 standard errors: a false alarm has a chance of 2 in 100,000."""
    u, v = np.triu_indices(600, 1)
    small, large = (mi.HashSampler(p).keep(u, v) for p in (0.1, 0.4))
    other = mi.HashSampler(0.4, seed=1).keep(u, v)
    assert not (small & ~large).any()
    for kept, share in ((small, 0.1), (large, 0.4), (large & other, 0.16)):
        assert abs(kept.mean() - share) < 4.5 * np.sqrt(share * (1 - share) / len(u))


UNITS = ["pair", "bucket", "vertex"]


def assert_unbiased(ends, truth, p, unit, seeds):
    """Every 4-node motif within 4 standard errors: a false alarm is below 1 in 1,000."""
    inverse = mi.family("undirected", 4, unit=unit).inverse(p)
    samples = (ends[mi.HashSampler(p, seed=seed, unit=unit).keep(*ends.T)] for seed in range(seeds))
    estimates = [inverse @ mi.count(sample, 4).counts.astype(float) for sample in samples]
    error = np.mean(estimates, axis=0) - truth
    assert (np.abs(error) <= 4 * np.std(estimates, axis=0) / np.sqrt(seeds) + 1e-6).all()


def true_counts(graph):
    by_class = graph.motifs_randesu(4)
    return np.array([by_class[motif.isoclass] for motif in mi.family("undirected", 4).motifs])


@pytest.mark.parametrize("unit", UNITS)
@pytest.mark.slow
def test_unbiased_on_a_complete_bipartite_graph_with_consecutive_ids(unit):
    graph = igraph.Graph.Full_Bipartite(30, 30)
    assert_unbiased(np.array(graph.get_edgelist()), true_counts(graph), 0.2, unit, 500)


@pytest.mark.parametrize(
    ("unit", "p", "seeds"), [("pair", 0.3, 500), ("bucket", 1 / 3, 150), ("vertex", 0.4, 150)]
)
@pytest.mark.slow
def test_unbiased_on_gnutella(shared, unit, p, seeds):
    ends = np.loadtxt(shared / "data" / "graphs" / "p2p-Gnutella08.txt.gz", int)
    truth = true_counts(igraph.Graph(ends.tolist()).simplify())
    assert_unbiased(ends, truth, p, unit, seeds)
