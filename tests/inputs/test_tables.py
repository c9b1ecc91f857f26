"""One rule for a table, whatever holds it."""

import decimal
import io
import re
import uuid
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from edge_rows import named, notes, pairs, signed
from hypothesis import given, settings
from hypothesis import strategies as st

import minfer_ig as mi
from minfer_ig.inputs.objects import as_edges
from minfer_ig.messages import WarningNote

pytestmark = pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")

PAW = pairs("ann-bob bob-cy cy-ann cy-dee")


def doors(table, index=False):
    """The table as each kind of file and frame."""
    book, parquet = io.BytesIO(), io.BytesIO()
    table.to_excel(book, index=index, merge_cells=False)
    table.to_parquet(parquet, index=None if index else False)
    yield from (table, pa.Table.from_pandas(table), io.BytesIO(parquet.getvalue()))
    yield from (io.StringIO(table.to_csv(index=index)), io.BytesIO(book.getvalue()))
    if not index:
        yield polars.from_pandas(table)


def frame(text, **options):
    return pd.read_csv(io.StringIO(text), **options)


def arcs(graph):
    names = list(map(str, graph.vs["name"]))
    return sorted((names[u], names[v]) for u, v in graph.get_edgelist())


def doubts(graph):
    return " ".join(note for note in graph["minfer_notes"] if isinstance(note, WarningNote))


EXTRAS = {
    "date": lambda n: f"2024-03-{n % 28 + 1:02}",
    "when": lambda n: ["Mon", "Tue", "Wed"][n % 3],
    "share": lambda n: (n + 0.5) / 7,
    "year": lambda n: 1990 + n % 4,
}


@pytest.mark.slow
@settings(max_examples=25)
@given(
    edges=st.lists(
        st.tuples(st.integers(0, 9), st.integers(0, 9), st.sampled_from([-2, 3])),
        min_size=6,
        max_size=20,
    ),
    name=st.sampled_from([int, "gene{}".format, "Dr {} Ö, Jr".format, lambda n: 10**14 + n]),
    header=st.sampled_from(
        [("source", "target"), ("pre_pt_root_id", "post_pt_root_id"), ("boss", "worker")]
    ),
    extras=st.lists(st.sampled_from(list(EXTRAS)), unique=True, max_size=2),
    indexing=st.sampled_from(["none", "ends", "reset", "sifted"]),
)
def test_a_list_of_edges_gives_one_graph_through_every_door(edges, name, header, extras, indexing):
    table = pd.DataFrame([(name(u), name(v), w) for u, v, w in edges], columns=[*header, "weight"])
    for extra in extras:
        table.insert(0, extra, list(map(EXTRAS[extra], range(len(edges)))))
    if indexing == "ends":
        table = table.set_index(list(header))
    elif indexing != "none":
        table.index = [3 * n + n % 2 for n in range(len(edges))]
        table = table.reset_index() if indexing == "reset" else table
    expected = [(str(name(u)), str(name(v)), np.sign(w)) for u, v, w in edges]
    for door in doors(table, index=indexing in ("ends", "sifted")):
        graph = mi.read_graph(door, directed=True)
        ids = list(map(str, graph.vs["name"]))
        assert [(ids[e.source], ids[e.target], e["sign"]) for e in graph.es] == expected


@settings(max_examples=15)
@given(
    size=st.integers(4, 9),
    seed=st.integers(0, 99),
    name=st.sampled_from([int, "bird {}".format, lambda n: 101 + 7 * n]),
    reset=st.booleans(),
)
def test_a_matrix_gives_one_graph_through_every_door(size, seed, name, reset):
    graph = nx.relabel_nodes(nx.gnp_random_graph(size, 0.5, seed, directed=True), name)
    table = nx.to_pandas_adjacency(graph)
    if reset:
        table = table.rename_axis("who").reset_index().rename(columns=str)
    for door in doors(table, index=not reset):
        assert arcs(mi.read_graph(door, directed=True)) == sorted(
            (str(u), str(v)) for u, v in graph.edges
        )


def test_an_adjacency_frame_keeps_its_ids():
    karate = nx.karate_club_graph()
    table = nx.to_pandas_adjacency(karate)
    assert mi.count(table)["triangle"] == mi.count(pd.DataFrame(table.to_numpy()))["triangle"] == 45
    assert as_edges(table).name_list() == list(karate)
    assert mi.count(nx.to_pandas_adjacency(nx.complete_graph(3)))["triangle"] == 1


def test_a_narrow_frame_with_default_labels_lists_edges():
    graph = mi.read_graph(pd.DataFrame([[0, 1, 1], [1, 0, 1], [1, 2, 0]]), directed=True)
    assert arcs(graph) == pairs("0-1 1-0 1-2")
    assert "format='matrix'" in doubts(graph)
    assert mi.count(pd.DataFrame([[5, 6, 1, -1], [6, 7, 1, 1]]), kind="signed", sign=3)["+-"] == 1


def test_the_ends_may_be_the_index():
    table = pd.DataFrame(PAW * 2, columns=["who", "whom"]).assign(n=1, cost=2.5)
    groups = table.groupby(["who", "whom"])
    for held in (groups.sum(), groups.size(), groups.size().rename_axis([None, None])):
        assert mi.count(held).counts.tolist() == [2, 1]


def test_a_frame_keeps_its_columns_on_the_edges():
    table = frame("Source,Target,Type,cost\na,b,Undirected,5\nb,c,Directed,7\n")
    graph = mi.sample_edges(table, 1)
    costs = dict(zip(graph.get_edgelist(), graph.es["cost"], strict=True))
    assert costs == {(0, 1): 5, (1, 0): 5, (1, 2): 7}


LAYOUTS = {
    "a date first": "date,person,contact\n2024-01-01,{},{}",
    "a date between": "person,seen,contact\n{},01.02.2024,{}",
    "a weekday first": "on,who,whom\nMonday,{},{}",
    "a layer first": "layer,who,whom\nwork,{},{}",
    "CAVE": "pre_pt_supervoxel_id,pre_pt_root_id,post_pt_supervoxel_id,post_pt_root_id\n8,{},9,{}",
    "neuPrint": "x_pre,y_pre,z_pre,body_pre,x_post,y_post,z_post,body_post\n1,2,3,{},4,5,6,{}",
    "SIGNOR": "ENTITYA,TYPEA,IDA,ENTITYB,TYPEB,IDB,EFFECT\nx,protein,{},y,protein,{},unknown",
    "Cytoscape": "SUID,interaction,name,selected\n7,interacts with,{} (interacts with) {},false",
    "Cytoscape, no numbers": "selected,shared name,shared interaction\nno,{} (pp) {},pp",
    "Cytoscape, a copy": "key,cost\n{} (pp) {},3",
    "a round first": "round,giver,taker\n1,{},{}",
    "segments": "synapse,pre_x,pre_y,post_x,post_y,pre_segment,post_segment\n5,1,2,3,4,{},{}",
    "BioGRID": "#BioGRID Interaction ID,Entrez Gene Interactor A,Entrez Gene Interactor B,"
    "BioGRID ID Interactor A,BioGRID ID Interactor B,Score\n7,-,-,{},{},-",
    "IntAct": "#ID(s) interactor A,ID(s) interactor B,Taxid interactor A,Taxid interactor B\n"
    "{},{},taxid:9606,taxid:9606",
    "RegulonDB": "1)regulatorId,2)regulatorName,3)RegulatorGeneName,4)regulatedId,5)regulatedName\n"
    "TF1,{},,GN1,{}",
    "flows": "Flow ID, Source IP, Source Port, Destination IP, Destination Port\nf,{},80,{},80",
    "Cytoscape, names alone": "SUID,name\n7,{} (pd) {}",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_ends_among_other_columns(layout):
    header, row = LAYOUTS[layout].split("\n")
    text = "\n".join([header, *(row.format(*edge) for edge in PAW)])
    for door in doors(frame(text)):
        assert arcs(mi.read_graph(door, directed=True)) == PAW
    assert named(mi.sample_file(io.StringIO(text), 1, directed=True)) == PAW


KARATE = [(str(u), str(v)) for u, v in nx.karate_club_graph().edges]
# A header, and the row for the n-th edge. In each, the first two columns are not the ends.
AMONG_NUMBERS = {
    "a port between": ("", "h{u},{port},h{v},443"),
    "an id before each name": ("", "TF{u},h{u},GN{v},h{v}"),
    "saved twice by pandas": (",Unnamed: 0,p,q", "{n},{n},h{u},h{v}"),
    "saved twice by R": (",X,p,q", "{port},{port},h{u},h{v}"),
    "columns that pandas numbers": ("0,1", "h{u},h{v}"),
}


def table_of(header, row):
    rows = [row.format(n=n, u=u, v=v, port=40_000 + 7 * n) for n, (u, v) in enumerate(KARATE)]
    return "\n".join([header, *rows]).lstrip("\n")


@pytest.mark.parametrize("layout", AMONG_NUMBERS)
def test_the_ends_are_the_columns_that_meet(layout):
    text = table_of(*AMONG_NUMBERS[layout])
    for door in (io.StringIO(text), frame(text, header=0 if AMONG_NUMBERS[layout][0] else None)):
        graph = mi.read_graph(door, directed=True)
        assert arcs(graph) == sorted((f"h{u}", f"h{v}") for u, v in KARATE)


@pytest.mark.parametrize(
    ("header", "row", "other"),
    [
        ("", "1,{u},{v},1", "source=1 and target=2"),
        ("vendor,seats,fare,up,down", "1,1,2.5,{u},{v}", "source='up' and target='down'"),
        ("pre_node,post_node,pre_cell,post_cell", "a{n},b{u},{u},{v}", "source='pre_cell'"),
        ("id,friend1,friend2,friend3", "{u},{v},{u},", "format='adjlist'"),
    ],
)
def test_a_likely_other_reading_is_named(header, row, other):
    text = table_of(header, row)
    for door in (io.StringIO(text), frame(text, header=0 if header else None)):
        assert other in doubts(mi.read_graph(door))


def test_weights_and_times_are_no_rivals_to_the_ends():
    for row in ("{u},{v},{n}", "{u},{v},{v},{port}", "{u},{v},h{u},h{v}"):
        assert not doubts(mi.read_graph(io.StringIO(table_of("", row))))


def test_a_melted_matrix_is_warned_of():
    square = nx.to_pandas_adjacency(nx.Graph(PAW)).rename_axis(index="ego", columns="alter")
    table = square.stack().rename("tie").reset_index()
    for door in doors(table):
        assert "sign='tie' and drop_unsigned=True" in doubts(mi.read_graph(door))
    for door in doors(table):
        graph = mi.read_graph(door, sign="tie", drop_unsigned=True)
        assert (mi.count(graph).counts.tolist(), doubts(graph)) == ([2, 1], "")


def test_a_first_edge_that_became_the_header_is_warned_of():
    assert "no header" in doubts(mi.read_graph(frame("ann,bob\nbob,cy\ncy,ann\n")))


def test_spaces_round_ids_make_no_vertex():
    for door in doors(frame("who,whom\nann, bob\nbob, cy\ncy, ann\n")):
        assert mi.count(door if hasattr(door, "shape") else mi.read_graph(door))["triangle"] == 1


def test_a_spreadsheets_error_is_no_comment():
    graph = mi.read_graph(io.StringIO("from,to\n1,2\n#N/A,2\n2,3\n"))
    assert graph.ecount() == 3
    assert "'#N/A'" in doubts(graph)


@pytest.mark.parametrize("name", [int, "member {}".format])
@pytest.mark.parametrize("margins", [None, "All", "Gesamt"])
def test_a_cross_table_with_or_without_totals(name, margins):
    rows = pd.DataFrame([(name(int(u)), name(int(v))) for u, v in KARATE], columns=["p", "q"])
    table = pd.crosstab(rows.p, rows.q, margins=bool(margins), margins_name=margins or "")
    for door in doors(table.rename(index=str, columns=str), index=True):
        assert arcs(mi.read_graph(door, directed=True)) == sorted(
            map(tuple, rows.astype(str).to_numpy())
        )


def test_a_vertex_may_be_called_all():
    graph = mi.read_graph(io.StringIO(",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,0\n"))
    assert mi.count(graph)["triangle"] == 1


def test_cytoscape_names_may_have_brackets():
    text = "SUID,interaction,name\n1,inhibits,p53 (human) (inhibits) b\n2,up,b (up) c (x)"
    graph = mi.read_graph(io.StringIO(text))
    assert signed(graph) == {("b", "p53 (human)"): -1, ("b", "c (x)"): 1}


@pytest.mark.parametrize("start", [20, 1385982020])
def test_contacts_by_the_clock(start):
    contacts = [(40 + n, 60 + 3 * n) for n in range(30)]
    text = "".join(f"{start + 20 * (n // 2)} {i} {j} 1A 2B\n" for n, (i, j) in enumerate(contacts))
    assert mi.read_graph(io.StringIO(text), directed=True).vcount() == len({*np.ravel(contacts)})


def test_a_weak_guess_names_the_other_reading():
    with pytest.warns(mi.SampleWarning, match="weak guess: for others"):  # and not the constant
        mi.count(pd.DataFrame([("work", *edge) for edge in PAW], columns=["layer", "who", "whom"]))
    sites = [(f"s{n}", f"t{n}", *edge) for n, edge in enumerate(PAW)]
    table = pd.DataFrame(sites, columns=["pre_site", "post_site", "cell_1", "partner"])
    assert "source='cell_1' and target='partner'" in doubts(mi.read_graph(table))
    graph = mi.read_graph(table, source="cell_1", target="partner", directed=True)
    assert (arcs(graph), doubts(graph)) == (PAW, "")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mi.count(frame("user,film,stars\nann,Up,5\nbob,Up,4\nbob,Jaws,4\n"))


@pytest.mark.parametrize(
    "spelling", ["7.20576E+17", "7,20576E+17", "1.23457E+11", "7.205759406e+17"]
)
def test_ids_that_lost_digits_are_refused(spelling):
    text = f"pre;post;n\n{spelling};{spelling};4\n{spelling};12;5\n"
    for read in (mi.read_graph, lambda stream: mi.sample_file(stream, 0.001)):
        with pytest.raises(mi.InputError, match="digits were lost"):
            read(io.StringIO(text))


def test_large_floats_are_refused_at_every_door():
    for door in doors(pd.DataFrame({"pre": [7.20576e17] * 2, "post": [7.20577e17] * 2})):
        with pytest.raises(mi.InputError, match="digits were lost"):
            mi.read_graph(door)
    zeroed = "720575940612345000 720575940698765000\n720575940612345000 720575940655555000\n"
    assert "digits were lost" in doubts(mi.read_graph(io.StringIO(zeroed)))


def test_ids_that_differ_by_case_can_be_merged():
    text = "tf,target\nLacI,lacZ\nCrp,lacZ\nCrp,lacI\n"
    for door in doors(frame(text)):
        assert "ignore_case=True" in notes(mi.read_graph(door))
    for door in doors(frame(text)):
        graph = mi.read_graph(door, directed=True, ignore_case=True)
        assert arcs(graph) == pairs("LacI-lacZ Crp-lacZ Crp-LacI")


@pytest.mark.parametrize(
    "text",
    [
        "from,ann,bob,dee\nbob,NA,NA,0\ncy,1,NA,2\nann,,1,NA\n",
        "x,ann,bob,dee,Total\ncy,1,0,1,2\nann,0,1,0,1\nTotal,1,1,1,3\n",
    ],
)
def test_rows_and_columns_that_overlap_are_joined_by_name(text):
    for door in (*doors(frame(text)), frame(text, index_col=0)):
        assert arcs(mi.read_graph(door, directed=True)) == pairs("ann-bob cy-ann cy-dee")


def test_labels_that_count_are_never_joined():
    table = pd.DataFrame(np.eye(3, 5, dtype=int), index=[1, 2, 3], columns=[1, 2, 3, 4, 5])
    for door in doors(table, index=True):
        graph = mi.read_graph(door, format="matrix")
        assert (graph.vcount(), sum(graph.vs["type"])) == (8, 5)


@pytest.mark.parametrize("plants", ["Aster,Bellis,Crocus,Daphne", "Aster,Poa sp1,Poa sp2,Daphne"])
def test_a_table_of_visits_is_not_taken_for_edges(plants):
    text = f",{plants}\nApis,31,9,0,0\nBombus,12,0,0,1\nOsmia,5,0,2,0\n"
    for door in doors(frame(text, index_col=0), index=True):
        with pytest.raises(mi.InputError, match="format='matrix'"):
            mi.read_graph(door)


def test_a_nested_table_of_visits_without_names_is_warned_of():
    visits = np.triu(np.arange(1, 121).reshape(10, 12))[:, ::-1]
    for door in (
        pd.DataFrame(visits),
        io.StringIO("\n".join(" ".join(map(str, r)) for r in visits)),
    ):
        assert "format='matrix'" in doubts(mi.read_graph(door))


def test_headings_round_a_matrix():
    text = ",,To,,,\n,,left,,right,\n,,x,y,z,\nFrom,x,0,1,0,x\n,y,0,0,1,y\n,z,1,,0,z\n,,x,y,z,\n"
    for door in doors(frame(text)):
        assert arcs(mi.read_graph(door)) == pairs("x-y y-z z-x")


def test_a_header_with_no_table_is_an_error():
    for text in (",Ann,Bob,Cy\n", "who,whom,when,where\n"):
        with pytest.raises(mi.InputError, match="header"):
            mi.read_graph(io.StringIO(text))
        with pytest.raises(mi.InputError, match="header"):
            mi.read_graph(frame(text))


def test_a_hashtag_may_begin_a_row_that_runs_over_lines():
    text = 'source,target,text\n#x,y,"so\nwe,said,so"\ny,z,\n# a "comment\nz,#x,\n'
    assert named(mi.read_graph(io.StringIO(text), directed=True)) == pairs("#x-y y-z z-#x")


SIGNED = {
    "SIGNOR": ("EFFECT", "up-regulates quantity by expression", "down-regulates activity"),
    "MITAB": ("causal", "psi-mi:MI:2235(up-regulates)", "psi-mi:MI:2240(down-regulates)"),
    "OmniPath": ("is_directed;is_stimulation;is_inhibition", "1;1;0", "1;0;1"),
    "OmniPath, both": ("is_stimulation;is_inhibition", "True;False", "True;True"),
    "thousands": ("weight", "1,200.5", "-12,000,000"),
    "thousands with dots": ("weight", "1.234,5", "-1.234.567"),
    "thousands with spaces": ("amount", "1 234,5", "-1\u202f234"),
    "money": ("amount", "$1,200.50", "-$30.25"),
    "CollecTRI": ("weight;sign_decision", "1;default activation", "-1;PMID"),
    "a dash beside a plus": ("mode", "+", "-"),
    "a dash under a name for signs": ("sign", "1", "-"),
}


@pytest.mark.parametrize("layout", SIGNED)
def test_signs_as_they_are_written(layout):
    text = "source;target;{0}\na;b;{1}\nb;c;{2}\na;c;{1}\n".format(*SIGNED[layout])
    expected = {("a", "b"): 1, ("b", "c"): -1, ("a", "c"): 1}
    for door in doors(frame(text, sep=";")):
        assert signed(mi.read_graph(door, drop_unsigned=True)) == expected
    assert mi.count(frame(text, sep=";"), kind="signed")["++-"] == 1
    assert signed(mi.sample_file(io.StringIO(text), 1)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "source,target,Score\na,b,0.9\nb,c,-\n",
        "source,target,mode\na,b,activation\nb,c,-\n",
        "source,target,is_stimulation,is_inhibition\na,b,1,0\nb,c,0,0\n",
    ],
)
def test_a_missing_sign_is_unknown(text):
    for door in doors(frame(text)):
        assert signed(mi.read_graph(door, drop_unsigned=True)) == {("a", "b"): 1}
    with pytest.raises(mi.InputError, match=r"row 2.*b – c"):
        mi.count(frame(text), kind="signed")


def test_parquet_ids_of_other_types(tmp_path):
    ids = [uuid.UUID(int=2**127 + n) for n in range(3)]
    columns = [pa.array([ids[n].bytes for n in ends], pa.binary(16)) for ends in ((0, 1), (1, 2))]
    numbers = [pa.array([decimal.Decimal("1.00"), decimal.Decimal("0.00")]), pa.array([0, 3])]
    for ends, expected in ((columns, set(map(str, ids))), (numbers, {"0", "1", "3"})):
        pq.write_table(table := pa.table(ends, names=["src", "dst"]), tmp_path / "edges")
        for door in (tmp_path / "edges", table):
            assert set(map(str, mi.read_graph(door).vs["name"])) == expected
        assert mi.count(table.to_pandas())["wedge"] == 1


def test_a_folder_of_parquet_parts(tmp_path):
    table = pd.DataFrame(PAW, columns=["src", "dst"]).assign(sign=[1, -1, 1, -1])
    table.to_parquet(tmp_path, partition_cols=["sign"])
    (tmp_path / "_SUCCESS").touch()
    (tmp_path / ".part.crc").write_text("x")
    graph = mi.read_graph(tmp_path, directed=True)
    assert (named(graph), sorted(graph.es["sign"])) == (PAW, [-1, -1, 1, 1])
    (tmp_path / "cut.parquet").write_bytes(b"PAR1\x15")
    with pytest.raises(mi.InputError, match="Parquet"):
        mi.read_graph(tmp_path)


def numbered_contacts():
    graph = nx.gnm_random_graph(30, 110, seed=1)
    return pd.DataFrame(graph.edges, columns=["person", "contact"]), graph


def triangles_of(graph):
    return sum(nx.triangles(graph).values()) // 3


@pytest.mark.parametrize("name", ["hour", "count", "shift"])
def test_small_numbers_in_front_are_passed_over_or_warned_of(name):
    table, graph = numbered_contacts()
    table.insert(0, name, np.random.default_rng(0).integers(0, 24, len(table)))
    for door in doors(table):
        census = mi.count(door)
        if name == "shift":  # no word that the reader knows
            assert "source='person' and target='contact'" in census.warnings[0]
        else:
            assert census["triangle"] == triangles_of(graph)


def test_an_index_that_was_reset_twice_is_no_pair_of_ends():
    table, graph = numbered_contacts()
    for door in doors(table.sample(frac=1, random_state=0).reset_index().reset_index()):
        assert mi.count(door)["triangle"] == triangles_of(graph)


def test_from_and_to_may_say_when_an_edge_held():
    years = "person,contact,from,to\nann,bob,2001,2003\nbob,cy,2003,2005\ncy,ann,2002,2005\n"
    for door in doors(frame(years)):
        assert "source='person' and target='contact'" in mi.count(door).warnings[0]
    for door in doors(frame(re.sub(r"(\d{4})", r"\1-01-01", years))):
        assert mi.count(door)["triangle"] == 1
