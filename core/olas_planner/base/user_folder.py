"""Where the program keeps a user's preferences, remembered mappings, recovery files and log."""

import os
from pathlib import Path

import platformdirs


def user_folder() -> Path:
    """``OLAS_HOME`` if set, else the system's usual place. It may not exist yet."""
    chosen = os.environ.get("OLAS_HOME")
    return Path(chosen) if chosen else platformdirs.user_data_path("OLAS Planner", appauthor=False)
