"""The constants of inference that were chosen by experiment, and follow from no theory."""

# Intervals from pairs and arcs.
INVERSION_GROWTH = 1.25
INVERSION_CLUSTERS = 1.0

# Intervals from buckets and vertices.
GROWTH = 1.3
DECLINE = 0.7
CLUSTERS = 1.0
MISSED_HUBS = 2.0
MISSED_HUBS_IN_COUNTS = 4.0
HILL_DEGREES = 12

# Both.
VARIANCE_FLOOR = 0.25
MIN_SIGHTINGS = 5

# Warnings.
MAX_SHORTFALL_RATIO = 4.0
MIN_HUB_DEGREE = 8
MAX_HUBS = 5
HUB_WEDGE_FRACTION = 0.6
HUB_GAP = 3.0

# The prior of shrink=True.
OVERDISPERSION = 4.0
OWN_SD = 0.6
LABEL_SD = 1.0
WEDGE_SD = 0.5
CYCLE_COST = 2.5
LABEL_PSEUDOCOUNT = 0.02

# Events.
EXTRA_MASS_GAIN = 3.0
PLACEMENT_MARGIN = 0.15
