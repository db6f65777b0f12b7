"""Solving on a Dask cluster. Only `client` and `remote` need the extra."""
