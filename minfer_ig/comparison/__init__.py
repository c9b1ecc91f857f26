"""Several results side by side, and distances between graphs."""
