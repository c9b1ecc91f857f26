import pytest


@pytest.fixture
def no_enumeration(monkeypatch):
    """Fail if any enumerator is run."""

    def refuse(*_):
        pytest.fail("the subgraphs were enumerated")

    for name in ("esu.census.run_in_shards", "esu.credit.run_in_shards", "totals.enumerate_census"):
        monkeypatch.setattr(f"minfer_ig.counting.{name}", refuse)
