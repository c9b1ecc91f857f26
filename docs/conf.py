"""How `make docs` builds the manual and the docstrings into a site."""

from importlib.metadata import version as installed

project = "minfer-ig"
release = installed(project)

extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3  # the pages link to each other's headings as on GitHub

default_role = "code"
autodoc_typehints = "none"  # the docstrings give the types in words
autodoc_class_signature = "mixed"
numpydoc_show_class_members = False

html_theme = "furo"
html_show_copyright = False


def setup(app):
    def hide_constructor(app, what, name, value, options, signature, returns):
        """Results come from functions, so their constructors are not public."""
        if what == "class" and not name.endswith(("HashSampler", "Panel")):
            return "", None

    app.connect("autodoc-process-signature", hide_constructor)
