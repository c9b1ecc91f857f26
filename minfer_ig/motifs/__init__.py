"""The motif families: their members, names and sampling matrices."""
