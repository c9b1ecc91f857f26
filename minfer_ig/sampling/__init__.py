"""Taking samples of edges: at random, by hash, and from streams."""
