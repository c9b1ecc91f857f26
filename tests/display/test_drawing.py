import io
from itertools import combinations
from xml.etree import ElementTree

import igraph
import numpy as np
import pytest

import minfer_ig as mi
from minfer_ig.display.drawing import DOT, draw, key_to_types
from minfer_ig.display.symbols import LINE_COLOURS, patterned_line, symbol
from minfer_ig.graphs.codes import MOST_TYPES
from minfer_ig.graphs.kinds import LABEL_BITS
from minfer_ig.motifs.motif import drawing_of

FAMILIES = [("undirected", 3), ("undirected", 4), ("undirected", 5)]
FAMILIES += [(kind, size) for kind in ("directed", "signed") for size in (3, 4)]


def distance(point, start, end):
    """From a point to a segment."""
    point, start, end = map(np.array, (point, start, end))
    share = np.clip((point - start) @ (end - start) / ((end - start) @ (end - start)), 0, 1)
    return np.linalg.norm(point - start - share * (end - start))


def as_read(drawing):
    """What a reader sees: the pieces of line between each two dots, and the arrows."""
    dots, pieces, arrows = drawing.dots, {}, set()
    pairs = list(combinations(range(len(dots)), 2))

    def pair_under(*points):
        under = [
            (a, b) for a, b in pairs if all(distance(x, dots[a], dots[b]) < 1e-6 for x in points)
        ]
        return min(under, key=lambda pair: np.linalg.norm(np.subtract(*(dots[i] for i in pair))))

    for stroke in drawing.lines[0].strokes:
        pair = pair_under(*stroke)
        pieces[pair] = pieces.get(pair, 0) + 1
    for tip, left, right in drawing.lines[0].heads:
        base = np.add(left, right) / 2
        a, b = pair_under(tip, base)
        arrows.add((a, b) if np.subtract(tip, base) @ np.subtract(dots[b], dots[a]) > 0 else (b, a))
    return pieces, arrows


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_a_drawing_reads_back_as_its_motif(kind, size):
    family = mi.family(kind, size)
    for index, motif in enumerate(family.motifs):
        pieces, arrows = as_read(draw(motif.name, motif.graph))
        seen = igraph.Graph(size, list(arrows or pieces), directed=bool(arrows))
        if not arrows:
            seen.es["sign"] = [1 if count == 1 else -1 for count in pieces.values()]
        assert family.index(seen) == index
        assert len(pieces) == motif.graph.as_undirected().ecount()


@pytest.mark.parametrize("size", [3, 4, 5])
def test_no_edge_runs_through_a_third_vertex_and_few_cross(size):
    def side(a, b, c):
        return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])

    for motif in mi.family("undirected", size).motifs:
        drawing = draw(motif.name, motif.graph)
        assert all(DOT <= x <= 1 - DOT for dot in drawing.dots for x in dot)
        for stroke in drawing.lines[0].strokes:
            assert all(distance(d, *stroke) > 2 * DOT for d in drawing.dots if d not in stroke)
        crossings = sum(
            side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
            for (a, b), (c, d) in combinations(drawing.lines[0].strokes, 2)
        )
        assert crossings <= 1 or motif.graph.ecount() >= 9


def test_svg_is_well_formed_and_follows_the_theme():
    picture = ElementTree.fromstring(
        draw('<b>"x"</b>', igraph.Graph.Ring(3, directed=True)).svg(40)
    )
    assert picture.get("aria-label") == '<b>"x"</b>'
    assert {path.get("stroke") or path.get("fill") for path in picture} == {"currentColor"}


@pytest.mark.parametrize(("kind", "size"), FAMILIES)
def test_a_family_shows_every_motif_with_its_drawing(kind, size):
    family = mi.family(kind, size)
    html = family._repr_html_()
    assert all(motif.to_svg(52) in html for motif in family.motifs)
    assert [line.split(",")[0].strip() for line in str(family).splitlines()[1:3]] == list(
        family.names[:2]
    )


def signed_arcs_as_read(drawing):
    """Each arrowhead, with the sign of the line that leads into it."""
    dots, arcs = np.array(drawing.dots), {}
    for tip, *barbs in drawing.lines[0].heads:
        head = int(np.linalg.norm(dots - tip, axis=1).argmin())
        on_line = [
            stroke
            for stroke in drawing.lines[0].strokes
            if all(abs(np.subtract(end, tip) @ np.subtract(*barbs)) < 1e-9 for end in stroke)
        ]
        behind = [i for i in range(len(dots)) if i != head]
        tail = min(behind, key=lambda i: abs((dots[i] - dots[head]) @ np.subtract(*barbs)))
        assert on_line
        arcs[tail, head] = 1 if len(on_line) == 1 else -1
    return arcs


def test_a_drawing_shows_the_sign_of_each_arc():
    family = mi.family("signed-directed", 3)
    for motif in family:
        arcs = signed_arcs_as_read(drawing_of(motif))
        seen = igraph.Graph(3, list(arcs), True, edge_attrs={"sign": list(arcs.values())})
        assert family[seen] == motif


@pytest.mark.slow
@pytest.mark.parametrize("size", [6, 7, 8])
def test_a_large_drawing_reads_back_and_no_edge_hides_a_vertex(size):
    rng = np.random.default_rng(size)
    pairs = list(combinations(range(size), 2))
    for density in np.linspace(0, 1, 12):
        tree = {(int(rng.integers(b)), b) for b in range(1, size)}
        edges = tree | {pair for pair in pairs if rng.random() < density}
        drawing = draw("", igraph.Graph(size, list(edges)))
        assert set(as_read(drawing)[0]) == edges
        for stroke in drawing.lines[0].strokes:
            others = [dot for dot in drawing.dots if dot not in stroke]
            assert all(distance(dot, *stroke) > drawing.radius + drawing.pen for dot in others)


def test_a_type_has_one_symbol_throughout_its_family():
    for motif in mi.family("directed", 3, types=["E", "I"]):
        drawn = zip(motif.graph.vs["type"], drawing_of(motif).symbols, strict=True)
        assert all(bool(one.core) == (value == "E") for value, one in drawn)


def test_the_symbols_of_types_differ_without_their_colours():
    assert len({symbol(number, (0, 0), 1)[:2] for number in range(MOST_TYPES)}) == MOST_TYPES


def test_the_lines_of_edge_types_differ_without_their_colours():
    start, end = np.array([(0.0, 0.0), (1.0, 0.0)])
    patterns = {tuple(patterned_line(number, start, end, 0.2)) for number in range(LABEL_BITS)}
    assert len(patterns) == len(set(LINE_COLOURS)) == LABEL_BITS


def test_a_drawing_reads_back_with_the_type_of_each_arc():
    rng = np.random.default_rng(0)
    graph = igraph.Graph(rng.integers(7, size=(45, 2)).tolist(), directed=True)
    graph.es["type"] = rng.choice(list("abcd"), 45).tolist()
    family = mi.count(graph, edge_types="type").family
    assert len(family) > 20
    for motif in family:
        drawing, arcs = drawing_of(motif), []
        dots = np.array(drawing.dots)
        for _, heads, colour in drawing.lines:
            for tip, *barbs in heads:
                head = int(np.linalg.norm(dots - tip, axis=1).argmin())
                off_line = np.abs((dots - dots[head]) @ np.subtract(*barbs))
                tail = min({0, 1, 2} - {head}, key=off_line.__getitem__)
                arcs.append((tail, head, "abcd"[LINE_COLOURS.index(colour)]))
        seen = igraph.Graph(3, [arc[:2] for arc in arcs], directed=True)
        seen.es["type"] = [arc[2] for arc in arcs]
        assert family[seen] == motif


@pytest.mark.slow
def test_every_output_has_a_legend_of_the_edge_types_whose_names_stay_text():
    from matplotlib.figure import Figure

    names = ["<b>&", r"50% $x_\y$"]
    graph = igraph.Graph([(0, 1), (0, 1), (1, 2)], edge_attrs={"type": [*names, names[0]]})
    census = mi.count(graph, edge_types="type")
    keys = key_to_types(map(drawing_of, census.family))
    assert [key.name for key in keys] == sorted(names)
    for html in (census.to_html(), census.family._repr_html_(), census.family.to_html()):
        assert all(key.svg_shapes() in html for key in keys)
        assert "<b>&" not in html
        assert "&lt;b&gt;&amp;" in html
    for latex in (census.to_latex(), census.family.to_latex(labels="drawings")):
        assert latex.count("rectangle(2,1)") == len(keys)
        assert "50% " not in latex
    for plot in (census.plot, census.family.plot):
        ax = plot(Figure(layout="constrained").add_subplot())
        ax.figure.savefig(io.BytesIO())
        texts = [text.get_text() for text in ax.get_legend().get_texts()]
        assert all(any(name in text for text in texts) for name in names)
