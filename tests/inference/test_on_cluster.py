import pytest
from oracles import random_graph

import minfer_ig as mi
from minfer_ig.runtime import workers

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")]


@pytest.mark.parametrize(
    ("kind", "size", "unit"), [("signed", 3, "pair"), ("directed", 5, "bucket")]
)
def test_a_cluster_recounts_and_gives_the_same_estimate(client, kind, size, unit, monkeypatch):
    sample = mi.sample_edges(random_graph(kind, 50, 0.3, seed=1), 0.5, unit=unit, rng=1)
    local, remote = (mi.infer(sample, size, kind=kind, client=each) for each in (None, client))
    sent, send = [], workers.map_on_cluster

    def spy(client, task, shared, pieces, report):
        sent.extend(pieces)
        return send(client, task, shared, pieces, report)

    monkeypatch.setattr(workers, "map_on_cluster", spy)
    assert remote.summary().equals(local.summary())
    assert len(sent) >= 96


def test_a_cluster_gives_the_same_estimate_from_events(client):
    log = random_graph("undirected", 50, 0.3, seed=1).get_edgelist() * 3
    sample = mi.sample_edges(log, 0.4, unit="event", rng=1)
    assert mi.infer(sample, client=client).summary().equals(mi.infer(sample).summary())
