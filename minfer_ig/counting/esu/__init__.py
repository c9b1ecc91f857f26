"""The general enumerator, for motifs of every kind and size, with or without types.

It grows connected sets of vertices as ESU does (Wernicke, 2006), but stops short of the last
vertices and tallies those by how they join the rest.
"""
