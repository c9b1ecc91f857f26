"""What the literature calls the motifs. A table's order is its family's order."""

# igraph's isoclass: (name, the number in the Minfer paper)
NAMED = {
    ("undirected", 3): {2: ("wedge", 1), 3: ("triangle", 2)},
    ("undirected", 4): {
        6: ("4-path", 1),
        4: ("claw", 2),
        8: ("4-cycle", 3),
        7: ("paw", 4),
        9: ("diamond", 5),
        10: ("4-clique", 6),
    },
    ("undirected", 5): {
        15: ("5-path", 1),
        13: ("fork", 3),
        11: ("4-leaf star", 2),
        16: ("bull", 7),
        20: ("tadpole", 4),
        14: ("cricket", 8),
        26: ("5-cycle", 6),
        17: ("banner", 5),
        18: ("dart", 11),
        25: ("bowtie", 12),
        21: ("kite", 9),
        23: ("K2,3", 13),
        27: ("house", 10),
        24: ("book", 16),
        22: ("tailed 4-clique", 15),
        28: ("gem", 14),
        29: ("wheel minus a spoke", 17),
        30: ("5-clique minus a wedge", 19),
        31: ("wheel", 18),
        32: ("5-clique minus an edge", 20),
        33: ("5-clique", 21),
    },
    # These paper numbers are inferred from the shape of its table, and could not be checked.
    ("directed", 3): {
        6: ("021D", 1),
        2: ("021U", 3),
        4: ("021C", 2),
        5: ("111D", 5),
        9: ("111U", 4),
        7: ("030T", 8),
        11: ("030C", 7),
        10: ("201", 6),
        8: ("120D", 10),
        13: ("120U", 11),
        12: ("120C", 9),
        14: ("210", 12),
        15: ("300", 13),
    },
}

DIRECTED_SHAPES = {
    4: {
        "bi-fan": [(0, 2), (0, 3), (1, 2), (1, 3)],
        "bi-parallel": [(0, 1), (0, 2), (1, 3), (2, 3)],
    }
}

NICKNAMES = {
    "claw": ("3-leaf star",),
    "021D": ("out-star",),
    "021U": ("in-star",),
    "021C": ("chain",),
    "030T": ("feed-forward loop",),
    "030C": ("feedback loop",),
    # Mangan and Alon's types (2003). The signs are those of X → Y, X → Z and Y → Z.
    "030T +++": ("coherent type 1", "C1-FFL"),
    "030T --+": ("coherent type 2", "C2-FFL"),
    "030T +--": ("coherent type 3", "C3-FFL"),
    "030T -+-": ("coherent type 4", "C4-FFL"),
    "030T ++-": ("incoherent type 1", "I1-FFL"),
    "030T ---": ("incoherent type 2", "I2-FFL"),
    "030T +-+": ("incoherent type 3", "I3-FFL"),
    "030T -++": ("incoherent type 4", "I4-FFL"),
}

# Pržulj's graphlet numbers run on from one size to the next.
FIRST_GRAPHLET = {3: 1, 4: 3, 5: 9}

# The names of these signed motifs give the signs of their shape's edges in this order.
SHAPE_EDGES = {
    ("signed", 3): {
        "wedge": ((0, 1), (0, 2)),
        "triangle": ((0, 1), (0, 2), (1, 2)),
    },
    ("signed", 4): {
        "4-path": ((0, 1), (1, 2), (2, 3)),
        "claw": ((0, 1), (0, 2), (0, 3)),
        "4-cycle": ((0, 1), (1, 2), (2, 3), (3, 0)),
        "paw": ((0, 1), (1, 2), (2, 0), (0, 3)),
        "diamond": ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2)),
        "4-clique": ((0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)),
    },
}
