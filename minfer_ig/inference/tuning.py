"""The constants of the estimates, intervals and tests that follow from no theory.

docs/method.md shows where each enters. They were chosen on generated graphs and on ca-GrQc,
p2p-Gnutella08, CollegeMsg, email-Enron and soc-sign-epinions; those of the pair intervals also on
the graphs of docs/accuracy.md. Each comment says what happens without the constant, as measured by

    python benchmarks/accuracy.py FOLDER --only PART

"Coverage" is that of 95% intervals for counts: the mean over the motifs / the worst motif's. The
"hard graphs" are the first three above, a star, a clique, a power law, and triangles with leaves.
"""

# Intervals from pairs and arcs. ablate_pairs: on the hard graphs, coverage is 98% / 87%.

# The overlap's variance grows as this power of the expected count. At 0, coverage is 96% / 77%.
INVERSION_GROWTH = 1.25
# The weight of the allowance for an unseen cluster of sightings. At 0: 96% / 43%.
INVERSION_CLUSTERS = 1.0

# Intervals from buckets and vertices. ablate_whole: from buckets, coverage is 98% / 90%.

# As INVERSION_GROWTH. At 0: 94% / 75%. At 1: 97% / 88%.
GROWTH = 1.3
# Below the count that was seen, that variance falls as this power. At 0, intervals are 5% wider.
DECLINE = 0.7
# As INVERSION_CLUSTERS. At 0: 93% / 38%, with intervals of 0.4 times the width.
CLUSTERS = 1.0
# Added to every variance, as a continuity correction. It also keeps the covariance of a pair
# sample invertible. Near 0: 97% / 85%.
VARIANCE_FLOOR = 0.25
# The sightings that support a motif. At 1, vertex samples support 13% more estimates, and 44% of
# those are off by 3 times or more, against 11% of the others.
MIN_SIGHTINGS = 5

# Hubs that a vertex sample missed. ablate_missed_hubs: on email-Enron, mean coverage is 95%.

MISSED_HUBS = 2.0  # the weight of that term. At 0: 88%
MISSED_HUBS_IN_COUNTS = 4.0  # its further weight in a count's upper bound. At 1: 91%
HILL_DEGREES = 12  # the greatest degrees, from which the tail is judged. At 3: 93%

# The warning of hubs. ablate_hubs: it comes in 83% of the samples of graphs with a few equal hubs,
# in 98% with graded hubs, and in none of the real graphs or of a small lattice.

MIN_HUB_DEGREE = 8  # in the sample. At 1, the lattice is warned of in 18%
MAX_HUBS = 5  # in the whole graph. At 1, the graded hubs are warned of in 31%
HUB_WEDGE_FRACTION = 0.6  # of the wedges, that the hubs hold. Without this test: in 24%
HUB_GAP = 3.0  # between the degrees of the last hub and the next vertex. Without: equal hubs in 61%

# The warning that p does not fit. ablate_misfit: one motif's sightings may go missing by chance so
# many times faster than all. With no cap, half of the whole cliques given with p = 0.1 pass. A cap
# of 0 did as well as 4 there, but the false alarms on real graphs were counted at 4.
MAX_SHORTFALL_RATIO = 4.0

# The prior of shrink=True. ablate_prior: the factor on the error of the log concentrations.

OVERDISPERSION = 4.0  # so many sightings weigh as one. At 1: 1.1 to 1.3
OWN_SD = 0.6  # of a log count, beyond its traits. Near 0: 0.9 in thin samples, but 1.4 at p = 0.4
LABEL_SD = 1.0  # of the effect of a vertex's type or an edge's label. At 0: 3.1 with a rare type
WEDGE_SD = 0.5  # of the effect of a wedge with some labels. At 0: up to 1.2
CYCLE_COST = 2.5  # what an edge beyond a tree's takes off a log count. At 0: 1.5 in thin samples
LABEL_PSEUDOCOUNT = 0.02  # sightings granted to each label, which may be absent. At 1: up to 1.3

# Events. ablate_events: CollegeMsg, and generated logs of eight laws.

# The log likelihood that an extra mass at w = 1 must gain. With no such mass, the worst log's
# triangles are off 9.6 times, not 5.8. Always taking it changes little: 1.49 in the mean, not 1.47.
EXTRA_MASS_GAIN = 3.0
# The power of (all pairs / pairs seen) by which a concentration's odds are widened. It was chosen
# on CollegeMsg, whose 4-node concentrations are covered in 100%, and at 0 in 88% / 30%.
PLACEMENT_MARGIN = 0.15
