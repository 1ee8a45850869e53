import sys
from pathlib import Path

# The installer's scripts run before anything is installed, and import each other by file name.
sys.path.insert(0, str(Path(__file__).parents[2] / "installer"))
