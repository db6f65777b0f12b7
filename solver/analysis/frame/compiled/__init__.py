"""Iterates and steps a frame within kernels. Whatever they cannot do is handed back to the general code."""
