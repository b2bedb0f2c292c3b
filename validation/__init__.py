"""Checks from outside the package: the paper (``python -m validation``), speed, installation and the tests."""
