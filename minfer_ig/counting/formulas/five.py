"""Five nodes, undirected: the sums of every pass, less the copies that fold onto four vertices."""

import numpy as np

from minfer_ig.counting.formulas import five_cycles, five_local, five_pairs
from minfer_ig.counting.formulas.cliques import count_cliques
from minfer_ig.counting.formulas.triangles import list_triangles
from minfer_ig.counting.passes import Passes
from minfer_ig.graphs.adjacency import Adjacency
from minfer_ig.motifs.family import Family, family_of, kind_of
from minfer_ig.runtime.machine import as_integers
from minfer_ig.runtime.workers import Workers


def copies(graph: Adjacency, family: Family, workers: Workers) -> np.ndarray:
    passes = Passes(graph)
    triangles = list_triangles(passes, workers.during(0, 0.1))
    order = five_pairs.order_by_hubs(graph)
    found = [
        *passes.run(
            workers.during(0.1, 0.7),
            five_local.sum_over_vertices,
            five_local.sum_over_triangles,
            five_cycles.sum_over_4_cycles,
            five_cycles.count_wheels,
            five_cycles.sum_closed_5_walks,
            tables=(triangles,),
        ),
        *passes.run(workers.during(0.7, 0.9), five_pairs.sum_over_pairs, tables=(triangles, order)),
        *passes.run(workers.during(0.9, 1), count_cliques, tables=(5,)),
    ]
    # A name that ends in _k counts each copy k times.
    (
        (stars_6, forks, paths_2, crickets, tadpoles, bowties, bulls, darts, books_3, *smaller),
        (cliques_4, kites, gems, tailed_3, minus_wedge_2, minus_edge),
        (cycles_2, banners_2, houses),
        (wheels,),
        (closed_walks,),
        (bipartite_2, minus_spoke_2),
        (five_cliques,),
    ) = (as_integers(*parts) for parts in found)
    triangles_3, paws, diamonds, triangle_walks = smaller
    cycles, cliques = cycles_2 // 2, cliques_4 // 4

    # A sum of products also counts layouts in which two vertices coincide. Each of those is a
    # copy of a smaller motif, and is taken off here, as in ESCAPE.
    by_name = {
        "5-path": paths_2 // 2 - 4 * cycles - 2 * paws - triangles_3,
        "fork": forks - 2 * paws,
        "4-leaf star": stars_6 // 6,
        "bull": bulls - 2 * diamonds,
        "tadpole": tadpoles - 4 * diamonds - 2 * paws - 2 * triangles_3,
        "cricket": crickets,
        "5-cycle": closed_walks - triangle_walks,
        "banner": banners_2 // 2 - 2 * diamonds,
        "dart": darts,
        "bowtie": bowties - 2 * diamonds,
        "kite": kites - 12 * cliques,
        "K2,3": bipartite_2 // 2,
        "house": houses - 4 * diamonds,
        "book": books_3 // 3,
        "tailed 4-clique": tailed_3 // 3,
        "gem": gems - 12 * cliques,
        "wheel minus a spoke": minus_spoke_2 // 2,
        "5-clique minus a wedge": minus_wedge_2 // 2,
        "wheel": wheels,
        "5-clique minus an edge": minus_edge,
        "5-clique": five_cliques,
    }
    shapes = family_of(kind_of(family).shape, 5)  # the family itself may have one edge type
    return np.array([by_name[name] for name in shapes.names], object)
