"""A whole graph's counts to a chosen accuracy: by draws if it fits in memory, else by rounds."""
