"""Damaged input is read, or refused with the library's own error."""

import io
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import minfer_ig as mi

FILES = {
    "edgelist": 'Title\nSource,Target,Type,sign\na,"b, c",Directed,+\n#x\nb,7,Undirected,-2\n',
    None: "% bip signed\n% 3 2 2\n4 3\n1 2 {'w': 1}\n2 3 -1\n3 1\n",
    "matrix": ",a,b,c\na,0,1,0\nb,0,-,1\nc,-1,1,0\n",
    "adjlist": "1 2 3\n2 3\n4\n",
    "sif": "a\tinhibits\tb\tc\nd\n",
    "mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 2 -1\n",
    "pajek": '*Vertices 3\n1 "a"\n*Arcs\n1 2 -1\n*Edgeslist\n1 2 3\n*Matrix\n0 1 0\n0 0 0\n1 0 0\n',
    "gml": 'graph [ directed 1 node [ id 1 label "a&#38;" ] edge [ source 1 target 1 w -1 ] ]',
    "graphml": '<graphml><key id="d" for="edge" attr.name="sign"><default>1</default></key><graph '
    'edgedefault="directed"><node id="a"/><edge source="a" target="a"><data key="d">-1</data>'
    "</edge></graph></graphml>",
    "gexf": '<gexf><graph><nodes><node id="0" label="a"/></nodes><edges><edge source="0" '
    'target="0"><attvalues><attvalue for="sign" value="1"/></attvalues></edge></edges></graph>'
    "</gexf>",
    "xgmml": '<graph directed="1"><node id="1" label="a"><att name="k" value="1"/></node>'
    '<edge source="1" target="1"><att name="sign" value="-"/></edge></graph>',
    "json": '{"directed": true, "graph": {}, "nodes": [{"id": [1], "k": 1}, {"id": "a"}], '
    '"links": [{"source": [1], "target": "a", "sign": -1}]}',
    "metis": "3 2 11\n% x\n7 2 1 3 -1\n7 1 1\n7 1 -1\n",
    "dl": "dl n=2 nm=2 diagonal absent\nlabels embedded\ndata:\na b\na 1\nb 0\na b\na 0\nb -1\n",
    "sample": "# minfer-ig sample\n# version: 1\n# p: 0.5\n# unit: pair\n# directed: true\n"
    '# seed: 0@0.5\n# note: "x"\nsource\ttarget\tsign\n"\\ta"\tb\t-1\n# end: 1 rows\n',
}
DEBRIS = st.sampled_from(
    [
        *(bytes([byte]) for byte in b'\n\r\t ,;|"#%*-[]<>&\\019a\0\xff'),
        *(b"", b"", b"99999999999999999999", b"1e999", b"nan", b"\xc2\xa0", b"\xc2\xb2", b"{'"),
    ]
)
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 0, 1, 1, 5, 999]), DEBRIS), max_size=5
)


@pytest.mark.slow
@pytest.mark.parametrize("format", FILES)
@settings(max_examples=150)
@given(edits=EDITS, told=st.booleans(), drop=st.booleans())
def test_damaged_files(format, edits, told, drop):
    content = FILES[format].encode()
    for index, removed, added in edits:
        at = int(index * len(content))
        content = content[:at] + added + content[at + removed :]
    with suppress(mi.InputError):
        graph = mi.read_graph(
            io.BytesIO(content), format=format if told else None, drop_unsigned=drop
        )
        assert len(set(graph.vs["name"])) == graph.vcount()
        assert graph.ecount() <= len(content)
