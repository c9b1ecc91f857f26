"""A table is read rightly and quietly, or else with a warning whose remedy works."""

import io
import json
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from edge_rows import named

import minfer_ig as mi
from minfer_ig.messages import Option, WarningNote

EDGES = [(u, v) for u, v in np.random.default_rng(3).integers(1, 41, (150, 2)).tolist() if u != v]
FLOWS = sorted((f"10.0.0.{u}", f"10.0.0.{v}") for u, v in EDGES)


def table_of(header, row):
    rows = [
        row.format(n=n, u=u, v=v, few=n % 3, w=n * n % 37 + 1, step=n // 4, port=50_000 + n)
        for n, (u, v) in enumerate(EDGES)
    ]
    return "\n".join([header, *rows]).lstrip("\n") + "\n"


def read(door, **options):
    """The edges, and the warnings."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graph = mi.read_graph(
            io.StringIO(door) if isinstance(door, str) else door, directed=True, **options
        )
    names = list(map(str, graph.vs["name"]))
    doubts = [note for note in graph["minfer_notes"] if isinstance(note, WarningNote)]
    return sorted((names[u], names[v]) for u, v in graph.get_edgelist()), doubts


def doors(text):
    table = pd.read_csv(io.StringIO(text), dtype=str)
    lines = [json.dumps(row.dropna().to_dict()) for _, row in table.iterrows()]
    return text, table, io.BytesIO(table.to_parquet()), "\n".join(lines)


def advised(note):
    return {part.name: part.value for part in note.parts if isinstance(part, Option)}


@pytest.mark.parametrize(
    ("header", "row", "prefix"),
    [
        ("", "{u} {v} {w}", ""),
        ("", "{u} {v} {step}", ""),
        ("", "{u} {v} {w} {step}", ""),
        ("", "g{u} g{v} {w} {step}", "g"),
        ("", "g{u},g{v},10.1.0.{few},10.2.0.1", "g"),
        ("lib,needs,own,least", "g{u},g{v},1.0.{few}.0,4.0.0.0", "g"),
        ("", "0.5,10.0.0.{u},10.0.0.{v},{port},0.0.0.0,10.9.9.9", "10.0.0."),
        ("", "2 77{few} eni-{few} 10.0.0.{u} 10.0.0.{v} OK 10.0.0.{u} 10.0.0.{v}", "10.0.0."),
        (
            "Date first seen   Src IP Addr",
            "2021-05-06 07:08:09 10.0.0.{u} -> 10.0.0.{v} 1",
            "10.0.0.",
        ),
    ],
)
def test_read_rightly_and_quietly(header, row, prefix):
    expected = sorted((f"{prefix}{u}", f"{prefix}{v}") for u, v in EDGES)
    assert read(table_of(header, row)) == (expected, [])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("near,far,from,to", "10.0.0.{u},10.0.0.{v},zone{few},dmz"),
        ("source,target,src,dst", "crawl,store,10.0.0.{u},10.0.0.{v}"),
    ],
)
def test_a_named_pair_with_few_values_yields_to_the_advice(header, row):
    for first, again in zip(doors(text := table_of(header, row)), doors(text), strict=True):
        assert read(again, **advised(read(first)[1][0])) == (FLOWS, [])


@pytest.mark.parametrize("row", ["{w} {u}{n} {v}{n}", "{n} {u} {v} x"])
def test_numbers_in_front_of_numbered_vertices_are_a_warning(row):
    assert advised(read(table_of("", row))[1][0]) == {"source": 1, "target": 2}


def test_an_exporters_address_is_neither_taken_nor_advised():
    edges, (note,) = read(table_of("", "FLOW,10.9.9.9,{few},0,10.0.0.{u},10.0.0.{v},{port}"))
    assert (edges, "for others" in note) == (FLOWS, True)


def test_a_constant_address_between_varied_ones_is_a_warning():
    assert read(table_of("", "0.5,10.0.0.{u},10.0.0.53,10.9.9.{few}"))[1]


def test_a_log_that_begins_with_many_idle_intervals():
    text = "2 77 eni-0 - - - - - - - 1600000010 1600000070 - NODATA\n" * 600
    text += table_of("", "2 77 eni-0 10.0.0.{u} 10.0.0.{v} 9 22 6 2 4 1600000010 1 ACCEPT OK")
    assert read(text, **advised(read(text)[1][0])) == (FLOWS, [])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("src,dst", "10.0.0.{u}:{port},10.0.0.{v}:443"),
        ("src,dst", "[2001:db8::{u}]:{port},[2001:db8::{v}]:443"),
        ("", "07:08:09.1 IP 10.0.0.{u}.{port} > 10.0.0.{v}.443: tcp 0"),
        ("", "day=Mon src=10.0.0.{u} dst=10.0.0.{v}"),
    ],
)
def test_addresses_joined_to_something_else_are_a_warning(header, row):
    with pytest.warns(mi.SampleWarning, match="to count hosts"):
        mi.count(io.StringIO(table_of(header, row)))
    assert not read(table_of("src,dst", "10.0.0.{u}:8333,10.0.0.{v}:8333"))[1]


def test_naming_the_columns_overrides_the_refusal_of_nfdumps_text():
    text = table_of("", "2021-05-06 07:08:09 10.0.0.{u}:80 -> 10.0.0.{v}:80 1")
    with pytest.raises(mi.InputError, match="nfdump -o csv"):
        read(text)
    assert len(read(text, source=2, target=4)[0]) == len(EDGES)


@pytest.mark.parametrize(
    ("header", "row"),
    [("timestamp,message", "{port},from {u} to {v} at {n}"), ("", "a,b"), ("", "g{u},g{u}")],
)
def test_many_rows_that_make_no_network_are_a_warning(header, row):
    assert "No two edges meet" in read(table_of(header, row))[1][-1]


def test_a_first_row_that_is_named_as_a_pair_is_a_warning():
    text = "team1,team2\nann,bob\nbob,cy\ncy,ann\n"
    assert len(read(text, **advised(read(text)[1][0]))[0]) == 3


@pytest.mark.parametrize("header", ["ip.src,ip.dst,ipv6.src,ipv6.dst", "source,target,src,dst"])
@pytest.mark.parametrize("copies", [1, 4])
def test_rows_with_their_endpoints_elsewhere_are_a_warning(header, copies):
    rows = table_of("", "10.0.0.{u},10.0.0.{v},,,1,2") * copies
    text = f"{header},n,m\n{rows},,::1,::2,1,2\n"
    for door in doors(text):
        assert "other columns" in read(door)[1][0]
    with pytest.warns(mi.SampleWarning, match="other columns"):
        mi.count(io.StringIO(text.partition("\n")[2] if copies > 1 else text))
    assert ("::1", "::2") in read(text.replace(",,::1,::2", "::1,::2,,"))[0]


@pytest.mark.parametrize("copies", [1, 4])
def test_nfdumps_json_holds_both_versions_of_addresses(copies):
    flows = FLOWS * copies + [(f"fe80::{u}", f"fe80::{v}") for u, v in EDGES]
    records = [
        {"type": "FLOW", "proto": 6, f"src{n}_addr": u, f"dst{n}_addr": v}
        for u, v in flows
        for n in [6 if ":" in u else 4]
    ]
    for text in (json.dumps(records), "\n".join(map(json.dumps, records))):
        assert read(text) == (sorted(flows), [])
        assert named(mi.sample_file(io.StringIO(text), 1, directed=True)) == sorted(set(flows))
        assert "other columns" in read(text, source="src4_addr", target="dst4_addr")[1][0]


def test_rows_keyed_by_their_index():
    assert read(pd.DataFrame(FLOWS, columns=["src", "dst"]).to_json(orient="index")) == (FLOWS, [])


def test_an_interval_with_no_flows_does_not_stop_a_pattern(tmp_path):
    (tmp_path / "0.csv").write_text("ts,sa,da,pr\nNo matching flows\nSummary\nflows,bytes\n0,0\n")
    (tmp_path / "1.csv").write_text(table_of("ts,sa,da,pr", "0.5,10.0.0.{u},10.0.0.{v},6"))
    assert read(tmp_path / "*.csv") == (FLOWS, [])


def test_the_parts_of_a_partitioned_table_lead_to_its_folder(tmp_path):
    pd.DataFrame(FLOWS, columns=["src", "dst"]).to_parquet(tmp_path, partition_cols=["src"])
    with pytest.raises(mi.InputError, match=re.escape(f"pass {str(tmp_path)!r}")):
        read(tmp_path / "*" / "*.parquet")
    assert read(tmp_path)[0] == FLOWS


@pytest.mark.parametrize("header", [False, True])
def test_an_edge_index_whose_rows_are_longer_than_the_head(monkeypatch, header):
    monkeypatch.setattr("minfer_ig.inputs.files.text.HEAD_BYTES", 1200)
    monkeypatch.setattr("minfer_ig.inputs.files.text.BLOCK_BYTES", 700)
    text = pd.DataFrame(np.transpose(EDGES * 5)).to_csv(header=header, index=header)
    assert read(text) == (sorted((str(u), str(v)) for u, v in EDGES * 5), [])


@pytest.mark.parametrize("total", ["Total,,,,,", "Total,,4,,,4"])
def test_a_total_under_neo4js_table(total):
    rows = "".join(f"{n},:Town,t{n},,,\n" for n in range(1, 41)) + table_of("", ",,,{u},{v},ROAD")
    for door in doors(f"_id,_labels,name,_start,_end,_type\n{rows}{total}\n")[:3]:
        assert read(door) == (sorted((str(u), str(v)) for u, v in EDGES), [])
