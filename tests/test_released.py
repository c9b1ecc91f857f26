"""Programs written against a release keep working. What is tested here may only be added to."""

import inspect
import json
import operator
from pathlib import Path
from types import SimpleNamespace

import igraph
import minfer_widgets
import numpy as np
import pytest

import minfer_ig as mi
from minfer_ig.cli import main

SIGNATURES = Path(__file__).with_name("released.txt").read_text().splitlines()[1:]
PUBLIC = SimpleNamespace(**{**vars(mi), **vars(minfer_widgets)})

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")


@pytest.fixture
def club(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = igraph.Graph.Famous("Zachary")
    rows = (f"{u};{v};{'+-'[(u + v) % 2]}\n" for u, v in graph.get_edgelist())
    Path("club.csv").write_text("".join(["a;b;s\n", *rows]))
    return graph


@pytest.mark.parametrize("line", SIGNATURES)
def test_a_released_call_still_binds_the_same(line):
    name, _, parameters = line.partition("(")
    then = inspect.signature(eval(f"lambda {parameters[:-1]}: 0")).parameters
    now = inspect.signature(operator.attrgetter(name)(PUBLIC)).parameters
    by_index = [word for word, each in then.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    assert [(word, now[word].kind) for word in list(now)[: len(by_index)]] == [
        (word, then[word].kind) for word in by_index
    ]
    assert set(then) <= set(now)
    for word, each in now.items():
        if word not in then:
            assert each.default is not each.empty
        elif then[word].default is each.empty:
            continue  # every released call gave it, so it may now have a default
        elif (word, each.default) != ("of", None):  # which stands for the result's first quantity
            assert each.default == then[word].default, word


def test_a_program_of_the_first_release(club):
    census = club.minfer.count(4, method="enumerate", threads=1, progress=False)
    assert census.counts.tolist() == [681, 1098, 36, 452, 85, 11]
    assert list(census.summary()) == ["count", "concentration"]
    assert census["G8"] == census[igraph.Graph.Full(4)] == 11
    assert census.concentrations.sum() == pytest.approx(1)

    sample = mi.sample_edges(club, 0.8, rng=1)
    assert (sample["sampling_p"], sample.ecount()) == (0.8, 55)
    mi.write_sample(sample, "sample.tsv")
    estimate = mi.infer(mi.read_graph("sample.tsv"), 3, progress=False)
    assert (estimate.p, estimate.has_intervals) == (0.8, True)
    assert estimate.observed.tolist() == sample.motifs_randesu(3)[2:]
    assert estimate.unbiased == pytest.approx(estimate.family.inverse(0.8) @ estimate.observed)
    assert list(estimate.summary())[:9] == [
        "observed",
        "unbiased",
        "count",
        "low",
        "high",
        "concentration",
        "concentration_low",
        "concentration_high",
        "supported",
    ]
    assert estimate.interval("concentrations", 0.9).shape == (2, 2)
    assert len(estimate.supported) == len(estimate.crlb()) == len(estimate.rate_for(0.1)) == 2
    again = mi.infer_from_counts(estimate.observed, mi.family("undirected", 3), 0.8)
    np.testing.assert_allclose(again.unbiased, estimate.unbiased)

    hashed = mi.sample_file("club.csv", 0.5, seed=3)
    sampler = mi.HashSampler(0.5, seed=3)
    assert hashed.ecount() == sum(sampler.keep(*edge) for edge in club.get_edgelist()) == 44

    study = mi.simulate(club, 0.8, runs=20, coverage=True, rng=1)
    assert (study.p, study.runs, study.level) == (0.8, 20, 0.95)
    for name in ("truth", "rmse", "nrmse", "rmse_unbiased", "nrmse_unbiased", "crlb", "coverage"):
        assert getattr(study, name).shape == (2,)

    test = mi.significance(club, nulls=20, rng=1)
    assert test.null_counts[:3, 1].tolist() == [32, 39, 39]
    for name in ("counts", "null_mean", "null_sd", "z", "pvalue", "qvalue", "profile"):
        assert getattr(test, name).shape == (2,)

    triangle = mi.family("undirected", 3).motifs[1]
    assert (triangle.name, triangle.aliases, triangle.isoclass) == ("triangle", ("G2",), 3)
    ranking = triangle.top_vertices(mi.vertex_counts(club), 2)
    assert ranking.summary()["triangle"].to_dict() == {0: 18, 33: 15}
    assert len(list(mi.instances(club, "triangle", limit=40))) == 40

    for result in (census, estimate, study, test):
        assert all(isinstance(note, str) for note in result.notes)
        assert result.to_csv().startswith("motif,")
        assert "tabular" in result.to_latex(top=1, drawings=False)
        assert result.family.names[0] in result.to_string() and "<table" in result.to_html()
    assert issubclass(mi.InputError, ValueError) and issubclass(mi.SampleWarning, UserWarning)


def test_the_flags_of_the_first_release(club, capsys):
    def run(line):
        assert main(line.split()) == 0, capsys.readouterr().err
        return capsys.readouterr().out

    def column(name, line):
        return [row[name] for row in json.loads(run(f"{line} --format json"))["rows"]]

    reading = (
        "--source a --target 1 --header --separator ; --encoding utf-8 --input-format edgelist"
    )
    run(f"sample club.csv -p 0.5 --seed 3 --undirected --output s.tsv {reading}")
    assert column("observed", "infer s.tsv --level 0.9 --threads 1") == [140, 6]
    assert column("count", f"count club.csv --size 3 --kind undirected {reading}") == [393, 45]
    assert sum(column("count", "count club.csv --kind signed --sign s --drop-unsigned")) == 438
    assert len(column("low", "infer club.csv --directed -p 0.9 --unit arc")) == 13
    assert column("count", "significance club.csv --nulls 20 --seed 1") == [393, 45]
    assert column("triangle", "vertices club.csv --motif triangle --top 1 -p 0.5") == [144]
    assert "wedge,4.0,-12.0" in run("matrix -p 0.5 --inverse --unit pair --format csv")
    for line in ("--no-header", "--member m", "--sheet s", "--scheduler unused"):
        assert main(f"count missing.txt {line}".split()) == 1  # 2 would be an unknown flag
