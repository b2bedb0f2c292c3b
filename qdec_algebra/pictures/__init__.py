"""Hasse diagrams and plots. matplotlib is imported only when a picture needs it."""

#: What a matplotlib figure is saved as.
FIGURE_FORMATS = ("png", "pdf", "svg", "eps", "pgf")
#: The formats of a diagram that matplotlib paints.
PAINTED_FORMATS = ("png", "pdf", "eps")
#: What a Hasse diagram is saved as.
DIAGRAM_FORMATS = ("tikz", "dot", "svg", "png", "pdf", "eps")
