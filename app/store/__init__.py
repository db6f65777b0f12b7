"""The output folder: stored results, the record of the latest run, and its files. Importing it loads numpy."""

from .analysis import Analysis
from .folder import OutputFolder
from .opening import StoredResults, open_results

__all__ = ["Analysis", "OutputFolder", "StoredResults", "open_results"]
