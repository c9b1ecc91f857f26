"""From a sample to the whole graph: estimates, their errors, plans and studies."""
