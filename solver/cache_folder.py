"""Where the parser's tables and the compiled kernels are kept."""

import os
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    return Path(os.environ.get("RCM_CACHE_DIR") or platformdirs.user_cache_dir("rcm"))


def kernel_folder() -> Path:
    return cache_folder() / "kernels"
