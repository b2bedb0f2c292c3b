"""Layered graphs: where the labels and edges go, and the TikZ, SVG or DOT that shows them."""
