"""From a sample to the whole graph: estimates, their errors, and comparison with chance."""
