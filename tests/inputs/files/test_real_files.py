import json
import re

import pytest

import minfer_ig as mi


@pytest.mark.slow
def test_files_as_people_save_them(shared):
    listing = (shared / "data" / "README.md").read_text(encoding="utf-8").split("## formats/")[1]
    rows = re.findall(r"^\| (.+?) \| .+? \| ([\d,]+) \| ([\d,]+) \| ([\d,]+) \|", listing, re.M)
    assert len(rows) == len(list((shared / "data" / "formats").iterdir()))
    for name, *numbers in rows:
        path = shared / "data" / "formats" / name
        edges = mi.read_graph(path, directed=False).simplify().ecount()
        found = [edges, *mi.count(path, 3, kind="undirected").counts]
        assert found == [int(number.replace(",", "")) for number in numbers], name


@pytest.mark.slow
def test_published_graphs_need_no_option_but_the_kind(shared):
    expected = json.loads((shared / "data" / "expected.json").read_text())
    for name, families in expected.items():
        for kind in ("undirected", "directed", "signed"):
            if f"{kind} 3" in families:
                census = mi.count(shared / "data" / "graphs" / name, 3, kind=kind)
                found = {
                    motif.name if kind == "signed" else str(motif.isoclass): count
                    for motif, count in zip(census.family.motifs, census.counts, strict=True)
                }
                assert found == dict.fromkeys(found, 0) | families[f"{kind} 3"]["counts"], name
