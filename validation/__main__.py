"""Reproduce the paper, one line a statement, and exit with 1 on any mismatch."""

import sys

from .paper import all_statements, report

sys.exit(report(all_statements()))
