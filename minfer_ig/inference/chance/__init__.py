"""The null model: random graphs with the same degrees per label."""
