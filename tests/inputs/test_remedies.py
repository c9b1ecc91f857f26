"""Each message that names options is followed to the letter, and must then give the right graph."""

import io
import warnings
import zipfile

import pandas as pd
import pytest
from edge_rows import named, pairs

import minfer_ig as mi
from minfer_ig.messages import Option, WarningNote

PAW = "a-b b-c c-a c-d"
TREE = "id,parent,depth\n" + "".join(f"{n},{n // 2},{n.bit_length()}\n" for n in range(1, 9))
LAYERS = "".join(f"1 {n} {(n + 1) % 7} 1\n" for n in range(7))
GRID = "".join(f"{u},{v},{int(u + v in ('ab', 'bc'))}\n" for u in "abc" for v in "abc")
RELATIONS = "dl n=3 nm=2 format=edgelist1\nlabels: a b c\ndata:\n1 2\n!\n2 3\n"

# The text, the options it is read with, words of the message, those of its options to take, and
# the edges that must come of that.
CASES = {
    "colons": ("a:b\nb:c\nc:a\nc:d\n", {}, "one column", "separator", PAW),
    "Hive": ("a\x01b\nb\x01c\n", {}, "one column", "separator", "a-b b-c"),
    "wrong separator": ("a,b\nb,c\nc,a\nc,d\n", {"separator": ";"}, "one column", "separator", PAW),
    "a tree": (
        TREE,
        {},
        "weak guess",
        "source target",
        " ".join(f"{n}-{n // 2}" for n in range(1, 9)),
    ),
    "layers": (
        LAYERS,
        {},
        "weak guess",
        "source target",
        " ".join(f"{n}-{(n + 1) % 7}" for n in range(7)),
    ),
    "names twice": (
        "x,x,n\na,q,b\nb,r,c\nc,s,a\nc,t,d\n",
        {"header": True},
        "weak guess",
        "source target",
        PAW,
    ),
    "a survey": (
        "who,pal1,pal2,pal3\na,b,,\nb,c,,\nc,a,d,\n",
        {"header": True},
        "Only the first",
        "format header",
        PAW,
    ),
    "a pedigree": (
        "kid,dam1,dam2\na,b,x\nb,c,y\n",
        {"header": True},
        "weak guess",
        "source target",
        "a-b b-c",
    ),
    "ragged": ("a b\nb c\nc a 1 x\nc d\n", {}, "any length", "source target", PAW),
    "lists": ("a,b\nb,c\nc,a,d\n", {}, "its neighbours", "format", PAW),
    "a header": ("boss worker\na b\nb c\nc a\nc d\n", {}, "if it is a header", "header", PAW),
    "no header": ("gene cell\na b\nb c\n", {}, "if it is an edge", "header", "gene-cell a-b b-c"),
    "one row": ("gene,cell\n", {}, "looks like a header", "header", "gene-cell"),
    "no size line": ("3 3\n0 1\n1 2\n0 2\n", {}, "size of the graph", "header", "3-3 0-1 1-2 0-2"),
    "no matrix": ("0 1 1\n1 0 1\n1 1 0\n", {}, "adjacency matrix", "format", "0-1 1-0 1-1"),
    "no edge_index": ("1 2 5 6 7 8\n2 3 5 6 7 9\n", {}, "edge_index", "format", "1-2 2-3"),
    "all pairs": ("from,to,tie\n" + GRID, {}, "every pair", "sign drop_unsigned", "a-b b-c"),
    "no sign": ("a b 1\nb c 0\n", {"sign": 2}, "neither positive", "drop_unsigned", "a-b"),
    "case": ("from,to\na,b\nB,c\n", {}, "letter case", "ignore_case", "a-B B-c"),
    "relations": (RELATIONS, {}, "one graph", "sheet", "a-b"),
    "two modes": (
        ",x,y,z,w\na,1,0,0,0\nb,0,1,0,0\nc,0,0,0,0\n",
        {"directed": None},
        "looks like a matrix",
        "format",
        "column x-row a|column y-row b",
    ),
}


def said(content, options):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return mi.read_graph(io.StringIO(content), **options)["minfer_notes"]
    except mi.InputError as error:
        return error.args


def remedy(messages, words, names):
    (message,) = (message for message in messages if words in message)
    given = [part for part in reversed(message.parts) if isinstance(part, Option)]
    return {option.name: option.value for option in given if option.name in names.split()}


@pytest.mark.filterwarnings("ignore::minfer_ig.SampleWarning")
@pytest.mark.parametrize("case", CASES)
def test_following_a_message_gives_the_graph(case):
    content, options, words, names, edges = CASES[case]
    options = {"directed": True} | options
    options |= remedy(said(content, options), words, names)
    expected = pairs(edges) if "|" not in edges else [tuple(e.split("-")) for e in edges.split("|")]
    assert named(mi.read_graph(io.StringIO(content), **options)) == expected


def test_the_file_in_an_archive_can_be_named():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("one.txt", "a b\n")
        archive.writestr("two.txt", "b c\n")
    with pytest.raises(mi.InputError, match=r"two\.txt.*member="):
        mi.read_graph(io.BytesIO(packed.getvalue()))
    assert named(mi.read_graph(io.BytesIO(packed.getvalue()), member="two.txt")) == pairs("b-c")


@pytest.mark.parametrize(
    "header", ["pre,post,n", "src_ip,dst_ip,bytes", "node_id,node_id,weight", "who,whom,weight"]
)
def test_a_plain_table_has_no_notes(header):
    assert said(f"{header}\n1,2,5\n2,3,7\n3,1,9\n", {"directed": True}) == ()


@pytest.mark.parametrize(
    "row", ["{u} {v} {w}", "{u} {v} 16000000{t:02} {u}{v}", "{u} {v} 0.{t}", "p{u} bee{v} {t}"]
)
def test_weights_and_times_are_not_taken_for_ids(row):
    rows = [row.format(u=t % 23, v=t * t % 29, w=t % 5 + 1, t=t) for t in range(60)]
    assert said("\n".join(rows), {"directed": True}) == ()


def test_columns_of_ids_that_are_passed_over_are_a_warning_in_any_position():
    rows = [(f"r{n % 3}", f"r{n % 2}", 500 + n, 900 + n % 4) for n in range(12)]
    table = pd.DataFrame(rows, columns=["region", "area", "giver_id", "taker_id"])
    for order in ([0, 1, 2, 3], [0, 2, 1, 3]):
        with pytest.warns(mi.SampleWarning, match="weak guess.*'giver_id'"):
            mi.count(table.iloc[:, order])


@pytest.mark.parametrize(("others", "is_warning"), [(5, True), (200, False)])
def test_ids_that_differ_by_case_are_a_warning_where_many_edges_meet_them(others, is_warning):
    rows = "from,to\nCrp,LacI\nlacI,x\n" + "".join(f"g{n},h{n // 2}\n" for n in range(others))
    (note,) = said(rows, {"directed": True})
    assert isinstance(note, WarningNote) == is_warning


def test_a_function_that_lacks_an_option_says_which_has_it():
    with pytest.raises(mi.InputError, match=r"separator=':'.*pass it to read_graph"):
        mi.count(io.StringIO("a:b\nb:c\n"))


def test_a_header_above_addresses_is_no_edge():
    graph = mi.read_graph(io.StringIO("near,far\n10.0.0.1,10.0.0.2\n10.0.0.2,::1\n"), directed=True)
    assert (graph.ecount(), graph["minfer_notes"]) == (2, ())
