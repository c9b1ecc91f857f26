"""A Jupyter panel for minfer-ig."""
