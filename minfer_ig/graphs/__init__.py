"""The kinds of edge, and a graph as rows, as simple pairs and as adjacency lists."""
