"""Settings for Sphinx."""

from qdec_algebra import __version__

project = "qdec_algebra"
release = __version__
extensions = ["myst_nb", "sphinx.ext.autodoc"]
exclude_patterns = ["_build"]
html_theme = "furo"
html_title = project
html_show_copyright = False

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 2
# The tests run the tutorial, and compare its results with the stored ones.
nb_execution_mode = "off"

autodoc_default_options = {"members": True}
autodoc_typehints = "none"
