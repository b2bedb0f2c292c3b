"""Generating functions in two variables. Their rows, columns and moments are functions of one."""
