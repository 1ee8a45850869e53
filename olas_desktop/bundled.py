"""Where the files that ship with the program are."""

from pathlib import Path


def bundled(folder: str, name: str = "") -> Path:
    """A path in ``resources`` or ``docs``: inside the package once installed, else beside it."""
    package = Path(__file__).parent
    inside = package / folder
    return (inside if inside.is_dir() else package.parent / folder) / name
