"""Files as flow collectors, databases and frameworks write them."""

import errno
import gzip
import io
import json
import shutil
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow.parquet as pq
import pytest
from edge_rows import named, notes, pairs

import minfer_ig as mi
from minfer_ig.inputs.files import text

pytestmark = pytest.mark.filterwarnings("error::minfer_ig.SampleWarning")

PAW = [(1, 2), (2, 3), (3, 1), (3, 4)]
HOSTS = [(f"10.1.0.{u}", f"10.1.0.{v}") for u, v in PAW]
ZEEK = "#fields\tts\tuid\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_p\n"
VPC = "2 {n}11222333444 eni-{n} {u} {v} 4915{n} 22 6 20 4249 1600000010 1600000070 ACCEPT OK"
NO_DATA = "2 011222333444 eni-0 - - - - - - - 1600000010 1600000070 - NODATA\n"
FOOTER = "Summary\nflows,bytes,packets,avg_bps,avg_pps,avg_bpp\n4,96,8,0,0,12\n"
NFDUMP = "2021-05-06 07:08:09,2021-05-06 07:08:10,0.5,{u},{v},4915{n},53,UDP,0.0.0.0"
# What stands above the flows, the row of each, and what stands below.
LOGS = {
    "nfdump": ("ts,te,td,sa,da,sp,dp,pr,nh\n", NFDUMP, FOOTER),
    "nfdump, quiet": ("", NFDUMP, ""),
    "nfdump 1.7": (
        "firstSeen,duration,proto,srcAddr,srcPort,dstAddr,dstPort,packets,bytes,flows\n",
        "2021-05-06 07:08:09.100,0.5,6,{u},4915{n},{v},80,3,200,1",
        "Summary: total flows: 4, total bytes: 800\n",
    ),
    "Zeek, indented": (f"\t#separator \\x09\n{ZEEK}", "1.5\tC{n}\t{u}\t9\t{v}\t80", "#close\t1\n"),
    "zeek-cut": ("", "1600000000.{n}\tC{n}\t{u}\t4915{n}\t{v}\t80", ""),
    "Zeek JSON": ("", '{{"ts":1.{n},"id.orig_h":"{u}","id.orig_p":9,"id.resp_h":"{v}"}}', ""),
    "nested JSON": ("", '{{"source":{{"port":{n},"ip":"{u}"}},"destination":{{"ip":"{v}"}}}}', ""),
    "JSON, odd names": ("# flows\n", '{{"n":{n},"account":7,"near":"{u}","far":"{v}"}}', "\n"),
    "VPC": (NO_DATA, VPC, NO_DATA),
    "VPC with a header": (
        "version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes "
        "start end action log-status\n",
        VPC,
        NO_DATA,
    ),
}


@pytest.mark.parametrize("log", LOGS)
@pytest.mark.parametrize("prefix", ["10.1.0.", "2001:db8::"])
def test_flow_logs(saved, log, prefix):
    above, row, below = LOGS[log]
    flows = [(f"{prefix}{u}", f"{prefix}{v}") for u, v in PAW]
    rows = [row.format(n=n, u=u, v=v) + "\n" for n, (u, v) in enumerate(flows)]
    path = saved("".join([above, *rows, below]))
    for graph in (mi.read_graph(path, directed=True), mi.sample_file(path, 1, directed=True)):
        assert named(graph) == sorted(flows)
        assert "source=" not in notes(graph)


def test_addresses_are_recognised_in_a_frame_and_a_third_column_of_them_is_a_warning():
    table = pd.DataFrame([(2, 77 + n % 2, *flow) for n, flow in enumerate(HOSTS)])
    assert mi.count(table).counts.tolist() == [2, 1]
    table.insert(0, "by", "10.9.9.9")
    with pytest.warns(mi.SampleWarning, match="from the column '2' and the column '3'"):
        assert mi.count(table).counts.tolist() == [2, 1]
    assert mi.count(mi.read_graph(table, source="2", target="3")).counts.tolist() == [2, 1]


def test_one_flow_above_a_longer_summary(saved):
    header, row, footer = LOGS["nfdump"]
    flow = row.format(n=0, u=HOSTS[0][0], v=HOSTS[0][1])
    assert named(mi.read_graph(saved(f"{header}{flow}\n{footer}"))) == HOSTS[:1]


def test_a_summary_that_pandas_has_padded(tmp_path):
    header, row, footer = LOGS["nfdump"]
    flows = "".join(row.format(n=0, u=u, v=v) + "\n" for u, v in HOSTS)
    table = pd.read_csv(io.StringIO(header + flows + footer), dtype=str)
    table.to_parquet(tmp_path / "flows")
    for door in (table, io.StringIO(table.to_csv()), tmp_path / "flows"):
        assert named(mi.read_graph(door, directed=True)) == sorted(HOSTS)


def test_a_flow_that_lacks_one_address_is_still_an_error(saved):
    rows = [NFDUMP.format(n=0, u=u, v=v) for u, v in HOSTS]
    with pytest.raises(mi.InputError, match="line 5"):
        mi.read_graph(saved("\n".join([*rows, rows[0][:52]])))


@pytest.mark.parametrize("nodes", [4, 700])
def test_neo4j_lists_its_vertices_first(saved, tmp_path, nodes):
    rows = [f'"{n}",":Town","t{n}",,,' for n in range(1, nodes + 1)]
    rows += [f',,,"{u}","{v}","ROAD"' for u, v in PAW]
    path = saved("\n".join(['"_id","_labels","name","_start","_end","_type"', *rows]))
    pd.read_csv(path).to_parquet(tmp_path / "g.parquet")
    lines = [{"type": "node", "id": str(n), "labels": ["Town"]} for n in range(nodes)]
    lines += [
        {"id": "0", "type": "relationship", "start": {"id": u, "labels": []}, "end": {"id": v}}
        for u, v in PAW
    ]
    as_json = saved("\n".join(map(json.dumps, lines)), "g.json")
    for door in (path, pd.read_csv(path), tmp_path / "g.parquet", as_json):
        assert mi.count(door).counts.tolist() == [2, 1]


def test_omnipaths_undirected_rows_are_two_arcs(saved):
    for no, yes in (("0", "1"), ("False", "True")):
        path = saved(f"source\ttarget\tis_directed\na\tb\t{yes}\nb\tc\t{no}\n")
        for door in (path, pd.read_csv(path, sep="\t")):
            assert named(mi.read_graph(door, directed=True)) == pairs("a-b b-c c-b")
            assert mi.count(door, kind="directed")["111D"] == 1
            assert named(mi.read_graph(door)) == pairs("a-b b-c")


def test_neuprints_bodies_and_not_its_regions():
    rows = [("ab"[n % 2], "ab"[n // 2], 500 + n, 900) for n in range(4)]
    names = ["upstream_roi", "downstream_roi", "upstream_bodyId", "downstream_bodyId"]
    assert mi.count(pd.DataFrame(rows, columns=names))["wedge"] == 6


def test_an_edge_index(saved):
    graph = nx.gnm_random_graph(9, 16, seed=2, directed=True)
    index, written = np.array(graph.edges).T, io.StringIO()
    np.savetxt(written, index)
    table, labelled = pd.DataFrame(index), pd.DataFrame(index, ["source", "target"])
    texts = [table.to_csv(index=side, header=top) for side, top in ((0, 0), (0, 1), (1, 1))]
    texts += [written.getvalue(), labelled.to_csv(), texts[0].replace("\n", ",\n")]
    for door in (*map(io.StringIO, texts), table, labelled, polars.DataFrame(index, orient="row")):
        read = mi.read_graph(door, directed=True)
        assert sorted((int(u), int(v)) for u, v in named(read)) == sorted(graph.edges)
        assert "edge_index" in notes(read)
    assert mi.read_graph(saved(texts[0]), format="edgelist", source=0, target=1).ecount() == 2


def test_an_edge_index_that_is_longer_than_the_head(saved, monkeypatch):
    monkeypatch.setattr(text, "HEAD_BYTES", 5000)
    index = np.array([np.arange(1000) * 7 % 1000, (np.arange(1000) * 7 + 1) % 1000])
    path = saved(pd.DataFrame(index).to_csv(index=False, header=False))
    assert mi.count(path)["wedge"] == 1000


def test_a_short_edge_index_is_in_doubt_and_two_edges_are_not(saved):
    with pytest.warns(mi.SampleWarning, match="format='edgelist'"):
        assert mi.count(saved("0,1,2,2\n1,2,0,3\n")).counts.tolist() == [2, 1]
    with pytest.warns(mi.SampleWarning, match="transpose"):
        mi.count(saved("0,1,2\n1,2,0\n"))
    assert named(mi.read_graph(saved("1 2 1 1600000000\n2 3 1 1600000007\n"))) == pairs("1-2 2-3")


@pytest.mark.parametrize(
    ("name", "header", "row"),
    [
        ("part-0000{}", "", "v{}\tv{}\t1\n"),
        ("part-0000{}-c000.csv", "who,whom\n", "{},{}\n"),
        ("part-0000{}.json", "", '{{"src":{},"dst":{}}}\n'),
        ("{}.part", ",from,to\n", "0,{},{}\n"),
    ],
)
def test_a_folder_of_parts_or_a_pattern_is_one_graph(saved, tmp_path, name, header, row):
    for number, edges in enumerate([[], PAW[:3], PAW[3:]]):
        rows = "".join(row.format(*edge) for edge in edges)
        saved(rows and header + rows, name.format(number))
    saved("", "_SUCCESS")
    for door in (tmp_path, f"{tmp_path}/*part*"):
        for graph in (door, mi.read_graph(door), mi.sample_file(door, 1)):
            assert mi.count(graph).counts.tolist() == [2, 1]


def test_another_folder_is_refused_with_a_pattern_that_works(saved, tmp_path):
    saved("1,2\n2,3\n", "monday.csv")
    saved("3,1\n3,4\n", "tuesday.csv")
    with pytest.raises(mi.InputError, match="pattern such as") as error:
        mi.count(tmp_path)
    assert mi.count(str(error.value).split("'")[-2]).counts.tolist() == [2, 1]
    mi.write_sample(mi.sample_file(tmp_path / "monday.csv", 0.5), tmp_path / "sample.csv")
    with pytest.raises(mi.InputError, match="pass them to sample_file"):
        mi.count(f"{tmp_path}/*.csv")


def test_a_column_in_the_names_of_folders_of_text_is_a_warning(tmp_path):
    (tmp_path / "who=1").mkdir()
    (tmp_path / "who=1" / "part-0.csv").write_text("2,5\n3,5\n")
    with pytest.warns(mi.SampleWarning, match="names of the folders"):
        mi.count(tmp_path)


def test_a_full_disk_is_not_blamed_on_the_file(monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(shutil, "copyfileobj", refuse)
    with pytest.raises(mi.InputError, match="the disk is full"):
        mi.count(io.BytesIO(pd.DataFrame(PAW, columns=["src", "dst"]).to_parquet()))


def test_dasks_index_is_no_endpoint(tmp_path):
    table = pd.DataFrame(PAW, columns=["user", "friend"], index=[1, 2, 1, 2])
    table.rename_axis("__null_dask_index__").to_parquet(tmp_path / "part.0.parquet")
    for door in (tmp_path, pq.read_table(tmp_path / "part.0.parquet")):
        assert mi.count(door).counts.tolist() == [2, 1]


@pytest.mark.parametrize("spell", ["{:02}".format, int])
def test_a_partition_keeps_the_spelling_of_its_ids(tmp_path, spell):
    table = pd.DataFrame([(spell(u), spell(v)) for u, v in PAW], columns=["source", "target"])
    table.to_parquet(tmp_path, partition_cols=["source"])
    assert mi.count(tmp_path).counts.tolist() == [2, 1]


@pytest.mark.parametrize(
    ("kind", "log"),
    [("Iceberg", "metadata/v2.metadata.json"), ("Delta", "_delta_log/0"), ("Hudi", ".hoodie/x")],
)
def test_tables_that_keep_deleted_rows_are_refused(tmp_path, kind, log):
    for file in (tmp_path / log, tmp_path / "data" / "0.parquet"):
        file.parent.mkdir()
        pd.DataFrame(PAW, columns=["src", "dst"]).to_parquet(file)
    for door in (tmp_path, tmp_path / "data", f"{tmp_path}/data/*.parquet"):
        for read in (mi.count, lambda path: mi.sample_file(path, 1)):
            with pytest.raises(mi.InputError, match=kind):
                read(door)


def test_the_open_graph_benchmarks_many_graphs(saved, tmp_path):
    path = saved(gzip.compress(b"0,1\n1,2\n0,2\n"), "edge.csv.gz")
    saved(gzip.compress(b"3\n"), "num-node-list.csv.gz")
    assert mi.count(path)["triangle"] == 1
    sizes = saved(gzip.compress(b"3\n3\n"), "num-node-list.csv.gz")
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for file in (path, sizes):
            archive.write(file, f"raw/{file.name}")
    for door in (path, tmp_path / "all.zip"):
        with pytest.warns(mi.SampleWarning, match="num-node-list"):
            mi.count(door)


def test_ids_of_128_bits():
    if not hasattr(polars, "Int128"):
        pytest.skip("this polars has no such integers")
    rows = [(2**100 + u, 2**100 + v) for u, v in PAW]
    table = polars.DataFrame(rows, dict.fromkeys(["src", "dst"], polars.Int128), orient="row")
    assert mi.count(table).counts.tolist() == mi.count(table.lazy()).counts.tolist() == [2, 1]


def test_cytoscapes_collapsed_group(saved):
    content = (
        '<graph directed="1"><node id="1" label="out"/><node id="5" label="pair"><att><graph>'
        '<node id="2" label="p"/><node id="3" label="q"/><edge source="2" target="3"/></graph>'
        '</att></node><edge source="5" target="1"><att name="__isMetaEdge" value="{}"/></edge>'
        '<edge source="2" target="1"/></graph>'
    )
    graph = mi.read_graph(saved(content.format(1)))
    assert (named(graph), graph.vcount()) == (pairs("p-q p-out"), 3)
    with pytest.warns(mi.SampleWarning, match="group"):
        assert mi.read_graph(saved(content.format(0))).ecount() == 3


def test_ucinet_needs_no_equals_sign_and_its_labels_have_no_case(saved):
    assert mi.count(saved("DL format edgelist1\nN 3\nDATA:\n1 2\n2 3\n3 1\n"))["030C"] == 1
    content = "dl n={} format=edgelist1\nlabels embedded\ndata:\nMo Jo\nJO Al\nal mo\n"
    assert named(mi.read_graph(saved(content.format(3)))) == pairs("Mo-Jo Jo-Al Al-Mo")
    with pytest.warns(mi.SampleWarning, match="letter case"):
        assert mi.read_graph(saved(content.format(6))).vcount() == 6


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g", "/* one\n * two */\n// three\ngraph {\n a -- b;\n}", "DOT"),
        ("g", f'/* {"long " * 200} */\ndigraph "a b" {{\n a -> b;\n}}', "DOT"),
        ("g.g6", "Bw\n", "graph6"),
        ("g", "Bw\n", "one column"),
        ("g", 'pair\n"(1, 2)"\n"(2, 3)"\n', "one column.*in two columns"),
        ("g", "2021-05-06 07:08:09.100 0.5 TCP 10.0.0.1:80 ->  10.0.0.2:9  1 60\n", "nfdump"),
    ],
)
def test_what_is_not_read_is_refused_as_what_it_is(saved, name, content, cause):
    with pytest.raises(mi.InputError, match=cause):
        mi.count(saved(content, name))
