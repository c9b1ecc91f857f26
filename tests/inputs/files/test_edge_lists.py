import csv
import io

import pytest
from edge_rows import named, notes, pairs, signed
from hypothesis import given
from hypothesis import strategies as st

import minfer_ig as mi
from minfer_ig.inputs.files import read_edges, text

NUMBERED = {
    "spaces": "1 2\n2 3\n3 1\n3 4\n",
    "aligned": "   1    2\n   2    3 \n   3\t1\n   3    4",
    "SNAP": "# Directed graph: x.txt\n# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n"
    "1\t2\n2\t3\n3\t1\n3\t4\n",
    "comments throughout": "% top\n1 2 # first\n#9 9\n2 3\n// more\n3 1\n\n3 4\n# end",
    "KONECT, ragged": "% asym positive\n% 4 4 4\n1 2\t1 100\n2 3\t1\n3 1\t1 102\n3 4 \n",
    "Network Repository": "%comment\n1,2,0.5,17\n2,3,1,18\n3,1,2,19\n3,4,1,20\n",
    "NetworkX dicts": "1 2 {'a': 1, 'b': 'x y'}\n2 3 {}\n3 1 {'a': 2, 'b': 'z'}\n3 4 {'a': 1}\n",
    "NetworkX dicts and commas": "1,2,{'a': 1, 'b': 2}\n2,3,{}\n3,1,{}\n3,4,{'a': 1}\n",
    "FANMOD colours": "1 2 0 1 1\n2 3 1 0 2\n3 1 0 0 1\n3 4 0 1 1\n",
    "ORCA from 1, by its width": "4 4\n1 2 1\n2 3 1\n3 1 1\n3 4 1\n",
    "a count of vertices": "4\n1 2\n2 3\n3 1\n3 4\n",
    "a matrix's size line": "4 4 4\n1 2\n2 3\n3 1\n3 4\n",
    "R, write.table": '"V1" "V2"\n"1" 1 2\n"2" 2 3\n"3" 3 1\n"4" 3 4\n',
    "R, unquoted": "from to\n1 1 2\n2 2 3\n3 3 1\n4 3 4\n",
    "R, no column names": '"1" 1 2\n"2" 2 3\n"3" 3 1\n"4" 3 4\n',
    "R, write.csv": '"","V1","V2"\n"1",1,2\n"2",2,3\n"3",3,1\n"4",3,4\n',
    "pandas, unnamed": ",0,1\n0,1,2\n1,2,3\n2,3,1\n3,3,4\n",
    "pandas, one column of floats": "a,b\n1,2.0\n2,3.0\n3,1.0\n3,4.0\n",
    "NumPy": "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n3.000e+00 1.000e+00\n3.000e+00 4.000e+00\n",
    "unknown header": "boss;worker\n1;2\n2;3\n3;1\n3;4\n",
    "title": "My first network\n1 2\n2 3\n3 1\n3 4\n",
    "title of two words": "My network\n1 2 5\n2 3 5\n3 1 5\n3 4 5\n",
    "title with a comma": "Edges, as of May 2020\n\n1\t2\n2\t3\n3\t1\n3\t4\n",
    "title and header": "Report\nExported:,today\n\nFrom,To\n1,2\n2,3\n3,1\n3,4\n",
    "Excel's separator line": "sep=;\nSOURCE;TARGET;W\n1;2;0,5\n2;3;1,5\n3;1;2\n3;4;1\n;;\n",
    "decimal commas and spaces": "1 2 0,5\n2 3 1,5\n3 1 2,5\n3 4 1,0\n",
    "optional weights": "1 2 0.5\n2 3\n3 1\n3 4\n",
    "columns reversed": "weight,target,source\n9,2,1\n9,3,2\n9,1,3\n9,4,3\n",
    "joined files": "src,dst\n1,2\n2,3\n\ufeffsrc,dst\n3,1\n3,4\n",
    "totals": "source,target,weight\n1,2,1\n2,3,1\n3,1,1\n3,4,1\nTotal,,4\n",
    "dates first": "2020-01-01,1,2\n2020-01-02,2,3\n2020-01-03,3,1\n2020-01-04,3,4\n",
    "bars": "1|2|-1\n2|3|0\n3|1|0\n3|4|-1\n",
    "arrows": "1 -> 2\n2 -> 3\n3 -> 1\n3 -> 4\n",
    "no-break spaces": "1\xa02\n2\xa03\n3 1\n3 4\xa0\n",
    "an edge id first": "id,one,other\n11,1,2\n12,2,3\n13,3,1\n14,3,4\n",
    "flows": "ts,src_port,dst_port,src_ip,dst_ip\n0,80,81,1,2\n0,80,81,2,3\n0,8,9,3,1\n0,8,9,3,4\n",
    "Zeek": "#separator \\x09\n#fields\tts\tid.orig_h\tid.orig_p\tid.resp_h\tid.resp_p\n"
    "#types\ttime\taddr\tport\taddr\tport\n"
    "0.5\t1\t7\t2\t8\n0.6\t2\t7\t3\t8\n0.7\t3\t7\t1\t8\n0.8\t3\t7\t4\t8\n#close\t2020\n",
    "BioGRID": "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\t"
    "BioGRID ID Interactor A\tBioGRID ID Interactor B\tAuthor\n"
    '7\t-\t52\t1\t2\t"Li, J" (2001)\n8\t52\t-\t2\t3\t-\n9\t-\t-\t3\t1\t"Wu\n10\t-\t54\t3\t4\t-\n',
}
WORDED = {
    "bare": "ann bob\nbob cy\ncy ann\ncy dee\n",
    "STRING links": "protein1 protein2 combined_score\nann bob 490\nbob cy 198\ncy ann 159\n"
    "cy dee 606\n",
    "STRING export": "#node1\tnode2\tscore\nann\tbob\t.4\nbob\tcy\t.4\ncy\tann\t.4\ncy\tdee\t.4\n",
    "Gephi": "Id,Source,Target,Label\n0,ann,bob,\n1,bob,cy,\n2,cy,ann,x\n3,cy,dee,\n",
    "spaces round cells": 'Node A , Node B\nann , bob\n "bob", "cy" \ncy,ann\xa0\ncy,dee\n',
    "R, write.table": '"boss" "worker"\n"1" "ann" "bob"\n"2" "bob" "cy"\n"3" "cy" "ann"\n'
    '"4" "cy" "dee"\n',
    "row numbers": "1,ann,bob\n2,bob,cy\n3,cy,ann\n4,cy,dee\n",
    "a verb between": "ann\tlikes\tbob\nbob\tknows\tcy\ncy\tlikes\tann\ncy\tlikes\tdee\n",
    "Reddit": "WHEN\tSOURCE_SUBREDDIT\tTARGET_SUBREDDIT\nx\tann\tbob\nx\tbob\tcy\nx\tcy\tann\n"
    "x\tcy\tdee\n",
    "regulators": "TF\tTarget\nann\tbob\nbob\tcy\ncy\tann\ncy\tdee\n",
    "header above signs": "who,whom,effect\nann,bob,+\nbob,cy,-\ncy,ann,+\ncy,dee,+\n",
    "header above numbers": "who,whom,n\nann,bob,1\nbob,cy,2\ncy,ann,3\ncy,dee,4\n",
    "title, no header": "Who knows whom\nann bob\nbob cy\ncy ann\ncy dee\n",
    "title in a spreadsheet": "Friends,,\n,,\nann,bob,1\nbob,cy,1\ncy,ann,1\ncy,dee,1\n",
    "lists in a later cell": "ann,bob,1;2\nbob,cy,3;4\ncy,ann,5;6\ncy,dee,7;8\n",
    "a first weight missing": "ann,bob,NA\nbob,cy,2\ncy,ann,3\ncy,dee,4\n",
    "a note over two lines": 'source,target,note\nann,bob,"x,\ny"\nbob,cy,\ncy,ann,\ncy,dee\n',
}


@pytest.mark.parametrize("layout", NUMBERED)
def test_layouts_of_numbered_vertices(saved, layout):
    assert named(mi.read_graph(saved(NUMBERED[layout]), directed=True)) == pairs("1-2 2-3 3-1 3-4")


@pytest.mark.parametrize("layout", WORDED)
def test_layouts_of_named_vertices(saved, layout):
    graph = mi.read_graph(saved(WORDED[layout]), directed=True)
    assert named(graph) == pairs("ann-bob bob-cy cy-ann cy-dee")


@pytest.mark.parametrize(
    "content",
    [
        "a b\nb c\n",
        "a b\nc d\n",
        "u v\nw x\ny z\n",
        "node1 node2\nnode3 node4\nnode4 node5\n",
        "geneA geneB\ngeneC geneD\n",
        "n1 n2\nn3 n4\n",
        "BRCA1 BRCA2\nTP53 MDM2\nMYC MAX\n",
        "cat dog\nsource target\nfrom to\n",
        "from to\nto be\n",
        "NA 007\n7 007\nnull 7.0\n",
        "hub 1\n1 2\n2 3\n",
        "#cats #dogs\n#dogs #birds\n",
        "ann #dogs\n#dogs bob\n",
        "sp|P1|A sp|P2|B\nsp|P2|B sp|P3|C\n",
        "9 2\n1 2\n2 3\n",
        "1 2\n",
        "-1 -2\n-2 3\n",
        "18446744073709551616 18446744073709551617\n1 2\n",
    ],
)
def test_a_first_row_that_only_resembles_a_heading_is_an_edge(saved, content):
    expected = sorted(tuple(line.split()) for line in content.splitlines())
    assert named(mi.read_graph(saved(content), directed=True)) == expected


def test_a_header_stays_one_where_its_words_recur(saved):
    for content in ("source,target\nsource,code\n", "n,from,to\n7,source,code\n"):
        assert named(mi.read_graph(saved(content))) == pairs("code-source")
    assert named(mi.read_graph(saved("from,to,n\nto,be,1\n"))) == pairs("be-to")
    assert mi.read_graph(saved("One node Other node\n1 2\n2 3\n"), header=True).ecount() == 2
    assert mi.read_graph(saved("x"), header=True).ecount() == 0


def test_small_square_edge_lists_are_not_matrices(saved):
    graph = mi.read_graph(saved("1 2 1\n2 3 1\n3 1 -1\n"))
    assert signed(graph) == {("1", "2"): 1, ("2", "3"): 1, ("1", "3"): -1}
    assert named(mi.read_graph(saved("0 1 1\n1 2 1\n2 0 1\n"))) == pairs("0-1 0-2 1-2")
    assert named(mi.read_graph(saved("a,b,w\n0,1,1\n1,2,1\n0,2,1\n"))) == pairs("0-1 0-2 1-2")


def test_ids_may_hold_spaces_and_other_separators(saved):
    expected = [("Doe, K", "New York"), ("Smith, J", "Doe, K")]
    for content in (
        "Smith, J;Doe, K\nDoe, K;New York\n",
        "Smith, J\tDoe, K\nDoe, K\tNew York\n",
        '"Smith, J" "Doe, K"\n"Doe, K" "New York"\n',
        '"Smith, J","Doe, K"\n"Doe, K",New York\n',
    ):
        assert named(mi.read_graph(saved(content), directed=True)) == expected


def test_r_spells_a_round_id_with_an_exponent(saved):
    graph = mi.read_graph(saved("99999 1e+05\n100000 7\n"), directed=True)
    assert named(graph) == pairs("99999-100000 100000-7")


def test_columns_that_share_values_are_not_the_ends_for_that_alone(saved):
    countries = "".join(
        f"a{n},b{n},{['US', 'UK'][n % 2]},{['US', 'UK'][n % 3 > 0]}\n" for n in range(30)
    )
    assert mi.read_graph(saved(countries)).vcount() == 60
    ratings = "".join(f"user{n},{n % 10},{(n + 3) % 10}\n" for n in range(30))
    assert mi.read_graph(saved(ratings)).vcount() == 40
    assert "prefix" in notes(mi.read_graph(saved("user_id,film_id\n1,1\n1,2\n")))


def test_times_before_the_ends(saved):
    content = "".join(f"{1385982020 + 20 * n} {n % 7} {(n + 2) % 7}\n" for n in range(14))
    assert mi.read_graph(saved(content)).vcount() == 7


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(saved, encoding, ending):
    content = "Source;Target\nZoë;Œuvre\n\nŒuvre;Åsa\n".replace("\n", ending)
    graph = mi.read_graph(saved(content.encode(encoding)), directed=True)
    assert named(graph) == [("Zoë", "Œuvre"), ("Œuvre", "Åsa")]
    assert ("Windows-1252" in notes(graph)) == (encoding == "cp1252")


def test_options_settle_what_would_be_guessed(saved):
    path = saved("Босс:Работник:Кто\nАня:Боря:Вера\n".encode("cp1251"))
    graph = mi.read_graph(path, encoding="cp1251", separator=":", source="кто", target="Босс")
    assert named(graph) == [("Аня", "Вера")]
    path = saved("boss worker\nann bob\nbob cy\ncy ann\n")
    assert "header=True" in notes(mi.read_graph(path))
    assert mi.read_graph(path, header=True).ecount() == 3
    assert mi.read_graph(saved("source target\nann bob\n"), header=False).ecount() == 2
    assert named(mi.read_graph(saved("1 2 3\n4 5\n"), source=0, target=1)) == pairs("1-2 4-5")


def test_direction_is_the_formats_word_or_the_callers(saved):
    assert read_edges(saved("# Directed graph\n1 2\n")).directed is None
    assert "undirected" in notes(mi.read_graph(saved("1 2\n")))
    assert mi.read_graph(saved("% asym unweighted\n1 2\n")).is_directed()
    assert not mi.read_graph(saved("% asym unweighted\n1 2\n"), directed=False).is_directed()
    assert mi.count(saved("1 2\n2 3\n"), kind="directed")["021C"] == 1
    with pytest.raises(mi.InputError, match="undirected"):
        mi.count(saved("% sym unweighted\n1 2\n2 3\n"), kind="directed")


def test_gephi_gives_each_edge_its_own_direction(saved):
    graph = mi.read_graph(saved("Source,Target,Type\na,b,Undirected\nb,c,Directed\n"))
    assert named(graph) == pairs("a-b b-a b-c")


@pytest.mark.parametrize("title", ["", "Who attends what\n"])
def test_the_two_sides_of_a_konect_file_are_numbered_apart(saved, title):
    graph = mi.read_graph(saved(title + "% bip unweighted\n1 1\n1 2\n2 1\n2 2\n"))
    assert graph.vcount() == 4
    assert mi.count(graph, 4)["4-cycle"] == 1


def test_orca_size_line(saved):
    assert named(mi.read_graph(saved("3 3\n0 1\n1 2\n0 2\n"))) == pairs("0-1 0-2 1-2")
    assert mi.read_graph(saved("3 3\n0 1\n1 2\n0 2\n"), header=False).ecount() == 4
    assert mi.read_graph(saved("3 7\n0 1\n1 2\n0 2\n")).ecount() == 4
    with pytest.raises(mi.InputError, match=r"line 1.*truncated"):
        mi.read_graph(saved("3 7\n0 1\n1 2\n0 2\n", "graph.in"))


@pytest.mark.parametrize(
    "content",
    [
        "a b 3\nb c -0.5\n",
        "a,b,+\nb,c,−\n",
        "a\tb\tActivation\t1\nb\tc\trepression\t2\n",
        "source;target;Weight\na;b;0,5\nb;c;(2)\n",
        "source,target,time,weight,Sign\na,b,7,1,1\nb,c,8,1,-1\n",
        "% sym signed\na b +1 100\nb c -1 101\n",
        "a b {'n': 4, 'sign': 1}\nb c {'sign': np.int64(-1), 'n': 4}\n",
    ],
)
def test_signs_are_found(saved, content):
    path = saved(content)
    assert signed(mi.read_graph(path)) == {("a", "b"): 1, ("b", "c"): -1}
    assert mi.count(path, kind="signed")["+-"] == 1
    assert mi.count(mi.sample_edges(path, 1), kind="signed")["+-"] == 1


def test_unknown_signs_matter_only_to_signed_motifs(saved):
    path = saved("a\tb\tActivation\nb\tc\tUnknown\nb\td\tRepression\n")
    assert mi.count(path)["wedge"] == 3
    with pytest.raises(mi.InputError, match=r"line 2.*b – c.*drop_unsigned=True"):
        mi.count(path, kind="signed")
    with pytest.raises(mi.InputError, match="drop_unsigned=True"):
        mi.count(mi.read_graph(path), kind="signed")
    graph = mi.read_graph(path, drop_unsigned=True)
    assert signed(graph) == {("a", "b"): 1, ("b", "d"): -1}
    assert "sign: 1 row" in notes(graph)


def test_times_are_not_signs_unless_asked(saved):
    path = saved("1 2 1082040961\n2 3 1082155839\n")
    assert "sign" not in mi.read_graph(path).es.attributes()
    assert "none is negative" in " ".join(mi.count(path, kind="signed").notes)
    with pytest.raises(mi.InputError, match="sign="):
        mi.count(saved("1 2\n"), kind="signed")


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("1 2\n2 3\n4\n5 6\n", 3),
        ("# c\r\n\r\n1 2\r\n2 3 4\r\n5 6\r\n", 4),
        ("source,target\na,b\nSmith, J,c\n", 3),
        ("source,target\na,b\nb,\n", 3),
        ("source,target\n,b\nb,c\n", 2),
        ("t,src,dst,n\n1,a,b,5\n2,b,5\n", 3),
        ('source,target,note\na,b,"x\ny"\nc\n', 4),
        ('a,b\nb,"c\nc,d\n', 2),
        ("1 2 1\n2 3 1\n3 4", 3),
        ("1\n2 3\n3 4\n", 1),
        ("bob\nann,bob\nbob,cy\n", 1),
        ("Smith, J,bob\nann,bob\nbob,cy\n", 1),
        ("1 2\n2 3\n3 \0\n", 3),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", 1),
        ("1 2\n" * 300_000 + "3\n", 300_001),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_malformed_row_is_an_error_with_its_line(saved, content, line):
    with pytest.raises(mi.InputError, match=rf"graph\.txt, line {line}:"):
        mi.read_graph(saved(content))


def test_doubtful_ids_and_short_files_are_noted(saved):
    assert "'NA'" in notes(mi.read_graph(saved("a b\nb NA\n")))
    assert "stay distinct" in notes(mi.read_graph(saved("Ann b\nb ann\n")))
    assert "cut short" in notes(mi.read_graph(saved("# Nodes: 9 Edges: 5\n1 2\n")))
    assert "not numbers" in notes(mi.read_graph(saved("1 2\n" * 600 + "Connection closed\n")))


def test_a_header_alone_is_a_graph_with_no_edges(saved):
    assert mi.read_graph(saved("source,target\n")).vcount() == 0
    for content in ("", "\n \n", "# only a comment\n"):
        with pytest.raises(mi.InputError, match=r"empty|no rows"):
            mi.read_graph(saved(content))


def test_an_endless_line_is_refused(saved):
    with pytest.raises(mi.InputError, match=r"line 2.*limit"):
        mi.read_graph(saved(b"1 2\n" + b"7" * (text.MAX_LINE_BYTES + (2 << 20))))


@pytest.mark.parametrize(
    "options",
    [
        {"source": "a"},
        {"source": "x", "target": "y"},
        {"source": 0, "target": 9},
        {"source": 0, "target": 0},
        {"source": -1, "target": 0},
        {"sign": "colour"},
        {"format": "pickle"},
        {"directed": "yes"},
        {"encoding": "zip"},
        {"separator": "::"},
    ],
)
def test_wrong_options_are_named(saved, options):
    with pytest.raises(mi.InputError, match=f"{next(iter(options))}(=| must)|target="):
        mi.read_graph(saved("source,target\na,b\n"), **options)


IDS = st.text('ab7é漢 ,;"\t\n\r#', min_size=1, max_size=6).map("x{}".format)


@pytest.mark.slow
@given(st.lists(st.tuples(IDS, IDS), min_size=1), st.sampled_from(",;\t"), st.integers(1, 9))
def test_what_pythons_csv_writes_is_read_at_any_block_size(tmp_path_factory, rows, mark, block):
    written = io.StringIO()
    csv.writer(written, delimiter=mark, quoting=csv.QUOTE_ALL).writerows(
        [("source", "target"), *[("a", "b")] * 9, *rows]
    )
    path = tmp_path_factory.mktemp("csv") / "edges.csv"
    path.write_bytes(written.getvalue().encode())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(text, "HEAD_BYTES", 80)
        patch.setattr(text, "BLOCK_BYTES", block)
        graph = mi.read_graph(path, directed=True)
    assert named(graph) == sorted([("a", "b")] * 9 + rows)
