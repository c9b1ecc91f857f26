"""Event samples: a fitted law of repeats, then thinning to pairs. Begin at estimator.py."""
