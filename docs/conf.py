"""Settings for Sphinx."""

import re

from qdec_algebra import __version__

project = "qdec_algebra"
release = __version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx-mathjax-offline"]
exclude_patterns = ["_build", ".ipynb_checkpoints"]
html_theme = "furo"
html_title = project
html_show_copyright = False
html_static_path = ["_static"]
html_css_files = ["results.css"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
# The tests run the tutorial, and compare its results with the stored ones.
nb_execution_mode = "off"

autodoc_default_options = {"members": True}
autodoc_typehints = "none"

_CODE_OR_EXPONENT = re.compile(r"(?P<code>``.*?``|`.*?`)|\^(?P<exponent>\w+|\([^()]*\))")


def _public_signature(app, what, name, value, options, signature, returns):
    """Show no constructor for a result that only the package can make."""
    if signature and re.search(r"[( ]_[a-z]", signature):
        return "", returns
    return None


def _raised_exponents(app, what, name, value, options, lines):
    """Set x^n with a raised n, outside examples and code. The docstring stays plain for help()."""
    is_example = False
    for place, line in enumerate(lines):
        is_example = line.lstrip().startswith(">>>") or is_example and bool(line.strip())
        if not is_example:
            lines[place] = _CODE_OR_EXPONENT.sub(_raised, line)


def _raised(match):
    return match["code"] or rf"\ :sup:`{match['exponent'].strip('()')}`\ "


def setup(app):
    app.connect("autodoc-process-docstring", _raised_exponents)
    app.connect("autodoc-process-signature", _public_signature)
