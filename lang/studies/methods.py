"""The method of each kind of study."""

from .back_analysis import BackAnalysis
from .incremental import Incremental
from .method import Method
from .search import Search
from .sweep import Sweep

METHODS: dict[str, type[Method]] = {
    "study": Sweep,
    "search": Search,
    "back_analysis": BackAnalysis,
    "incremental": Incremental,
}
