import csv
import io
import json
import math
import os
import signal
import subprocess
import sys

import igraph
import pytest

import minfer_ig as mi
from minfer_ig.cli import main

COMMAND = [sys.executable, "-m", "minfer_ig"]


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Run the command in a folder that holds Zachary's karate club, with one loop."""
    monkeypatch.chdir(tmp_path)
    rows = [*igraph.Graph.Famous("Zachary").get_edgelist(), (0, 0)]
    (tmp_path / "club.txt").write_text("".join(f"{u} {v}\n" for u, v in rows))

    def call(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    return call


def strict(text):
    return json.loads(text, parse_constant=pytest.fail)


def test_count_in_every_form_keeps_its_notes(run):
    table = run("count club.txt").out
    assert "393" in table and "1 loop ignored" in table and "--kind directed" in table
    printed = run("count club.txt --format csv")
    assert [row["count"] for row in csv.DictReader(io.StringIO(printed.out))] == ["393", "45"]
    assert "1 loop ignored" in printed.err
    printed = run("count club.txt --format latex")
    assert "\\toprule" in printed.out and "1 loop ignored" in printed.err
    result = strict(run("count club.txt --size 4 --format json").out)
    assert [row["count"] for row in result["rows"]] == [681, 1098, 36, 452, 85, 11]
    assert any("1 loop ignored" in note for note in result["notes"])


def test_json_is_exact_past_64_bits_and_has_no_nan(run, tmp_path):
    (tmp_path / "star.txt").write_text("".join(f"0 {n}\n" for n in range(1, 160_001)))
    assert run("count star.txt --size 5 -o star.json").out == ""
    rows = strict((tmp_path / "star.json").read_text())["rows"]
    assert max(row["count"] for row in rows) == math.comb(160_000, 4)
    (tmp_path / "edge.txt").write_text("1 2\n")
    assert strict(run("count edge.txt --format json").out)["rows"][0]["concentration"] is None


@pytest.mark.slow
def test_a_piped_sample_is_inferred_as_in_python(run, tmp_path):
    content = (tmp_path / "club.txt").read_bytes()
    sampling = ["sample", "-", "-p", "0.8", "--seed", "3", "-o", "s.tsv"]
    subprocess.run([*COMMAND, *sampling], input=content, check=True, capture_output=True)
    expected = mi.infer(mi.sample_file("club.txt", 0.8, seed=3))
    result = strict(run("infer s.tsv --level 0.9 --format json").out)
    assert (result["p"], [row["count"] for row in result["rows"]]) == (0.8, list(expected.counts))
    assert [row["low"] for row in result["rows"]] == list(expected.interval(level=0.9)[:, 0])
    assert "90% interval" in run("infer s.tsv --level 0.9").out
    assert run("sample club.txt -p 0.8 --seed 3").out == (tmp_path / "s.tsv").read_text()


@pytest.mark.parametrize("format", ["table", "csv", "json"])
def test_warnings_reach_standard_error(run, tmp_path, format):
    (tmp_path / "copies.txt").write_text((tmp_path / "club.txt").read_text() * 2)
    assert "warning: The sample lists" in run(f"infer copies.txt -p 0.9 --format {format}").err


def test_reading_options(run, tmp_path):
    (tmp_path / "s.txt").write_text("x:a:b:+\nx:b:c:?\nx:b:d:-\n")
    line = "count s.txt --separator : --source 1 --target 2 --sign 3 --kind signed --format csv"
    assert "--drop-unsigned" in run(line, status=1).err
    assert "+-,1," in run(f"{line} --drop-unsigned").out
    assert "021C" in run("count club.txt --directed").out


def test_matrix(run):
    assert "3*p**2*(1 - p)" in run("matrix").out
    assert strict(run("matrix -p 0.5 --inverse --format json").out)["matrix"] == [[4, -12], [0, 8]]
    assert run("matrix -p 0.5 --format csv").out.splitlines()[1] == "wedge,0.25,0.375"
    assert "$p^{3}$" in run("matrix --kind signed --format latex").out


def test_significance(run):
    expected = mi.significance("club.txt", nulls=30, rng=2)
    result = strict(run("significance club.txt --nulls 30 --seed 2 --format json").out)
    assert [row["z"] for row in result["rows"]] == list(expected.z)
    assert "triangle" in run("significance club.txt --nulls 30").out
    run("sample club.txt -p 0.5 -o s.tsv")
    assert "sample" in run("significance s.tsv", status=1).err


def test_top_vertices(run):
    rows = strict(run("vertices club.txt --motif triangle --top 2 --format json").out)["rows"]
    assert rows == [{"vertex": "0", "triangle": 18}, {"vertex": "33", "triangle": 15}]
    assert "4-clique" in run("vertices club.txt --motif 4-clique").out
    printed = run("vertices club.txt --motif triangle -p 0.5 --top 1 --format csv")
    assert printed.out.splitlines()[1] == "0,144.0"


@pytest.mark.parametrize("unit", ["bucket", "vertex"])
def test_samples_that_keep_motifs_whole(run, unit):
    run(f"sample club.txt -p 0.5 --unit {unit} --seed 2 -o s.tsv")
    seen = mi.read_graph("s.tsv").motifs_randesu(3)[2:]
    result = strict(run("infer s.tsv --format json").out)
    scale = {"bucket": 4, "vertex": 8}[unit]
    assert [row["count"] for row in result["rows"]] == pytest.approx([scale * n for n in seen])
    assert result["unit"] == unit and set(result["warnings"]) <= set(result["notes"])
    result = strict(run("significance s.tsv --nulls 20 --format json").out)
    assert [row["count"] for row in result["rows"]] == seen


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
def test_shrink(run):
    expected = mi.infer("club.txt", 4, p=0.3, shrink=True).counts
    rows = strict(run("infer club.txt --size 4 -p 0.3 --shrink --format json").out)["rows"]
    assert [row["count"] for row in rows] == list(expected)
    assert list(expected) != list(mi.infer("club.txt", 4, p=0.3).counts)


def test_types_signed_arcs_and_larger_motifs(run, tmp_path):
    (tmp_path / "loop.txt").write_text("X y +\ny z -\nx z +\n")
    (tmp_path / "cells.csv").write_text("id,layer,cell\nX,1,E\nx,1,E\ny,2,I\nz,2,I\n")

    def found(line):
        rows = strict(run(f"{line} --format json").out)["rows"]
        return {row["motif"]: row["count"] for row in rows if row["count"]}

    loop = mi.family("signed-directed", 3)["incoherent type 1"].name
    assert found("count loop.txt --kind signed-directed --ignore-case") == {loop: 1}
    typed = "loop.txt --types cells.csv --type-column cell"
    assert found(f"count {typed}") == {"wedge [I, E, I]": 2}
    assert found(f"infer {typed} -p 0.5 --unit vertex") == {"wedge [I, E, I]": 16}
    assert found("count club.txt --no-induced") == {"wedge": 393 + 3 * 45, "triangle": 45}
    assert found("count club.txt --size 7")["6-leaf star"] > 0
    line = ["vertices", *typed.split(), "--motif", "wedge [I, E, I]", "--top", "1", "-o", "v.csv"]
    assert main(line) == 0
    assert (tmp_path / "v.csv").read_text().splitlines()[1] == "y,2"
    assert len(strict(run("matrix --types E I --format json").out)["motifs"]) == 10


def test_the_null_of_a_two_mode_graph(run, tmp_path):
    rows = igraph.Graph.Lattice([6, 6], circular=False).get_edgelist()
    (tmp_path / "grid.txt").write_text("".join(f"{u} {v}\n" for u, v in rows))
    line = "significance grid.txt --nulls 20 --format json"
    assert run(line).err.count("--null bipartite") == 1
    result = strict(run(f"{line} --null bipartite").out)
    assert (result["null"], result["rows"][1]["null_mean"]) == ("bipartite", 0)


def test_orbits(run):
    printed = run("orbits club.txt")
    first = next(csv.DictReader(io.StringIO(printed.out)))
    assert (len(first), first["vertex"], first["0"], first["3"]) == (16, "0", "16", "18")
    assert "1 loop ignored" in printed.err
    rows = strict(run("orbits club.txt --of edges --size 3 --format json").out)["rows"]
    assert (len(rows), rows[0]["source"], rows[0]["target"]) == (78, "0", "1")
    assert sum(list(row.values())[-1] for row in rows) == 3 * 45


def test_compare(run, tmp_path):
    igraph.Graph.Full(10).write_edgelist(str(tmp_path / "full.txt"))
    run("sample club.txt -p 0.8 -o s.tsv")
    table = run("compare club.txt full.txt s.tsv --of counts --names one two three").out
    assert all(word in table for word in ("one", "two", "three", "393", "120"))
    assert "full" in run("compare club.txt full.txt --of counts --format csv").out
    rows = strict(run("compare club.txt full.txt --of counts --format json").out)["rows"]
    assert [row["count"] for row in rows] == [393, 45, 0, 120]
    rows = strict(run("compare club.txt full.txt --ratio --of counts --format json").out)["rows"]
    assert rows[1]["ratio"] == 45 / 120
    line = "compare club.txt full.txt --significance --nulls 20 --format json"
    assert [row["z"] is None for row in strict(run(line).out)["rows"]] == [False, False, True, True]
    rows = strict(run("compare club.txt full.txt --distance 11 --format json").out)["rows"]
    assert rows[0]["club"] == 0 < rows[0]["full"] == rows[1]["club"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "count club.txt",
        "infer club.txt -p 0.9",
        "significance club.txt --nulls 20",
        "vertices club.txt --motif wedge",
        "compare club.txt ./club.txt --names a b",
    ],
)
def test_a_table_and_a_chart_for_a_paper(run, tmp_path, line):
    run(f"{line} -o t.tex --caption R&D --label tab:club --wide --chart c.pdf")
    latex = (tmp_path / "t.tex").read_text()
    assert all(part in latex for part in (r"R\&D", r"\label{tab:club}", "table*"))
    chart = (tmp_path / "c.pdf").read_bytes()
    assert chart.startswith(b"%PDF") and b"Type3" not in chart


@pytest.mark.parametrize(
    ("line", "status", "finding"),
    [
        ("", 2, "COMMAND"),
        ("count club.txt --size big", 2, "--size"),
        ("sample club.txt", 2, "-p"),
        ("count missing.txt", 1, "missing.txt"),
        ("count club.txt --size 9", 1, "Offered"),
        ("count club.txt --kind signed", 1, "--sign"),
        ("count club.txt --sign 2", 1, "--kind signed"),
        ("count club.txt -o club.txt", 1, "also an input"),
        ("sample *.txt -p 0.5 -o club.txt", 1, "also an input"),
        ("sample club.txt -p 0.5 -o nowhere/s.tsv", 1, "folder"),
        ("sample club.txt -p 5", 1, "probability"),
        ("infer club.txt", 1, "pass -p"),
        ("infer club.txt -p 0.5 --kind directed", 1, "--unit pair"),
        ("infer club.txt -p 0.5 --level 95", 1, "95"),
        ("vertices club.txt --motif tringle", 1, "triangle"),
        ("matrix --unit arc", 1, "directed"),
        ("matrix --size 7", 1, "more than 500"),
        ("count club.txt --size 7 --no-induced", 1, "--no-induced needs"),
        ("count club.txt --size 6 --types cell", 1, "with types"),
        ("count club.txt --types cell", 1, "--types cell is neither"),
        ("count club.txt --type-column 1", 1, "--types FILE"),
        ("count club.txt --chart chart.doc", 1, ".pdf"),
        ("infer club.txt -p 0.5 --size 7", 1, "--unit bucket"),
        ("sample club.txt -p 0.3 --unit bucket", 1, "-p 0.25"),
        ("orbits club.txt --of edges -p 0.5", 1, "--of vertices"),
        ("orbits club.txt -o orbits.tex", 1, "no LaTeX"),
        ("compare club.txt --ratio", 2, "two files"),
        ("compare club.txt club.txt", 2, "--names"),
    ],
)
def test_an_error_is_one_line(run, line, status, finding):
    printed = run(line, status)
    assert printed.out == "" and printed.err.count("\n") == 1
    assert printed.err.startswith("minfer: error: ") and finding in printed.err


@pytest.mark.slow
def test_a_closed_pipe_is_quiet():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "matrix", "-p", "0.5"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_ctrl_c_is_quiet_and_leaves_no_file(tmp_path):
    with subprocess.Popen(
        [*COMMAND, "sample", "-", "-p", "0.5", "-o", tmp_path / "s.tsv"],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdin.write(b"1 2\n" * 1_000_000)  # returns only once the command is reading
        process.send_signal(signal.SIGINT)
        _, complaints = process.communicate(timeout=60)
    assert process.returncode == 130 and b"Traceback" not in complaints
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("program", [COMMAND, [sys.executable, "minfer"]])
def test_ctrl_c_during_the_imports_is_quiet(tmp_path, program):
    (tmp_path / "igraph.py").write_text("import signal; signal.raise_signal(signal.SIGINT)")
    (tmp_path / "minfer").write_text("from minfer_ig.cli import main")  # as pip's script begins
    done = subprocess.run(
        [*program, "--help"],
        cwd=tmp_path,
        capture_output=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert (done.returncode, done.stdout, done.stderr) == (130, b"", b"")


def test_approximate_draws_counts_exactly_or_goes_in_rounds(run):
    truth = [681, 1098, 36, 452, 85, 11]
    result = strict(run("approximate club.txt --size 4 --format json").out)
    assert (result["exact"], [row["count"] for row in result["rows"]]) == (True, truth)
    for work, made in ("--draws 1e5", (100_000, 0)), ("--max-edges 40 --rounds 200", (0, 200)):
        line = f"approximate club.txt --size 4 {work} --level 0.999 --format json"
        result = strict(run(line).out)
        assert (result["draws"], result["rounds"]) == made
        assert all(r["low"] <= n <= r["high"] for r, n in zip(result["rows"], truth, strict=True))
        assert result == strict(run(f"{line} --threads 1").out)
    assert "--error must be a fraction" in run("approximate club.txt --error 5", 1).err
    assert "not a whole number" in run("approximate club.txt --draws many", 2).err


def test_draws_serve_significance_and_comparisons(run):
    result = strict(run("significance club.txt --nulls 20 --draws 20000 --format json").out)
    assert (result["draws"], result["nulls"]) == (20_000, 20)
    assert result["rows"][1]["count"] == pytest.approx(45, rel=0.1)
    assert result["rows"][1]["count"] != 45
    line = "compare club.txt club.txt --names a b --draws 5000 --ratio --format json"
    assert all(row["ratio"] != 1 for row in strict(run(line).out)["rows"])


def test_a_sample_within_a_budget_records_its_rate(run, tmp_path):
    run("sample club.txt --max-edges 30 -o small.tsv")
    sample = mi.read_graph(tmp_path / "small.tsv")
    plain = mi.sample_file(tmp_path / "club.txt", sample["sampling_p"])
    assert sample.ecount() == plain.ecount() <= 30
    assert "--max-edges" in run("sample club.txt", 2).err


def test_edge_types_and_thresholds(run, tmp_path):
    rows = "pre,post,link,n\na,b,chem,3\na,b,chem,2\nb,c,chem,5\na,c,chem,9\nc,d,gap,5\nd,e,gap,1\n"
    (tmp_path / "worm.csv").write_text(rows)
    typed = "worm.csv --edge-types link --both-ways gap --weight n --min-weight 5"

    def counts(line):
        result = strict(run(f"{line} --format json").out)
        assert result["edge_types"] == ["chem", "gap"]
        return {row["motif"][:4]: row["count"] for row in result["rows"] if row["count"]}

    assert counts(f"count {typed}") == counts(f"approximate {typed}") == {"030T": 1, "111D": 2}
    run(f"sample {typed} -p 1 --unit bucket -o all.tsv")
    assert counts("infer all.tsv --edge-types type") == {"030T": 1, "111D": 2}
    assert counts(f"significance {typed} --nulls 5") == {"030T": 1, "111D": 2}
    assert len(strict(run("matrix --edge-types a b --format json").out)["motifs"]) == 16


def test_null_models_and_a_folder_of_ones_own(run, tmp_path):
    (tmp_path / "nulls").mkdir()
    for number in range(3, 8):
        igraph.Graph.Full(number).write_edgelist(str(tmp_path / "nulls" / f"{number}.txt"))
    for null in "nulls", "nulls/*.txt":
        result = strict(run(f"significance club.txt --null {null} --format json").out)
        assert result["nulls"] == 5
        assert result["rows"][1]["null_mean"] == (1 + 4 + 10 + 20 + 35) / 5
    assert "number" in run("significance club.txt --null edges --nulls 5").out
    assert "no model" in run("significance club.txt --null degree", 2).err
    assert "among its own" in run("significance club.txt --null *.txt", 1).err


def test_a_log_that_was_sampled_event_by_event(run, tmp_path):
    (tmp_path / "log.txt").write_text((tmp_path / "club.txt").read_text() * 3)
    result = strict(run("infer log.txt -p 1 --unit event --format json").out)
    assert [row["count"] for row in result["rows"]] == [393, 45]
