"""The Python API. What is public is what `rcm` itself exports; docs/python.md lists it."""
