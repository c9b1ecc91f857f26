"""Bucket and vertex samples: counts over their chance of survival. Begin at estimator.py."""
