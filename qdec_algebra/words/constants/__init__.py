"""The poles of a formula, and so its growth rate and its constants."""
