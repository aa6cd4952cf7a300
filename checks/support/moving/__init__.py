"""Clients that move along a line of nodes, for checks/moving-viewer."""
