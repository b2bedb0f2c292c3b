"""Checks from outside the package: the paper, speed, installation and the strength of the tests."""
