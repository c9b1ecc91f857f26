import csv
import json
from functools import cache

import pytest

import minfer_ig as mi


@cache
def census_of(path, kind, size):
    return mi.count(path, int(size), kind=kind, progress=False)


@pytest.mark.slow
def test_every_reference_count_digit_for_digit(shared):
    references = json.loads((shared / "data" / "expected.json").read_text())
    assert len(references) >= 12
    for file, families in references.items():
        for family, reference in families.items():
            census = census_of(shared / "data" / "graphs" / file, *family.split())
            keys = [str(motif.isoclass or motif.name) for motif in census.family.motifs]
            assert dict(zip(keys, census.counts, strict=True)) == reference["counts"], (
                file,
                family,
            )


@pytest.mark.slow
def test_the_papers_tables_to_their_last_digit(shared):
    with open(shared / "paper" / "concentrations.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 90
    for row in rows:
        census = census_of(shared / "data" / "graphs" / row["graph"], row["kind"], row["size"])
        (index,) = (
            i for i, m in enumerate(census.family.motifs) if m.paper_id == int(row["paper_id"])
        )
        digits, exponent = row["concentration"].split("e")
        last_digit = 10.0 ** (int(exponent) - len(digits) + 2)
        printed = pytest.approx(float(row["concentration"]), abs=last_digit / 2)
        assert census.concentrations[index] == printed, row


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "kind"), [("CollegeMsg.txt.gz", "directed"), ("soc-sign-bitcoinotc.csv.gz", "signed")]
)
def test_the_enumerator_agrees_at_four_labelled_nodes(shared, file, kind):
    path = shared / "data" / "graphs" / file
    listed = mi.count(path, 4, kind=kind, method="enumerate", progress=False)
    assert listed.counts.tolist() == census_of(path, kind, 4).counts.tolist()
