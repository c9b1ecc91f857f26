"""A Jupyter panel for minfer-ig, and the example graphs that it offers."""

from minfer_widgets.examples import example
from minfer_widgets.panel import Panel

__all__ = ["Panel", "example"]
