"""The null models, and the significance of motifs against them."""
