"""Hasse diagrams and plots. matplotlib is imported only when a picture needs it."""
