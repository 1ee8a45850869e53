"""What the window remembers between launches."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings

from olas_planner.base.user_folder import user_folder

_MOST_RECENT_FILES = 8


def preferences() -> QSettings:
    """The user's INI file. Changes are written when the returned object is dropped."""
    return QSettings(str(user_folder() / "preferences.ini"), QSettings.Format.IniFormat)


def last_folder() -> Path:
    """Where a file dialog should start."""
    folders = (path.parent for path in recent_files())
    documents = Path.home() / "Documents"
    return next(folders, documents if documents.is_dir() else Path.home())


def recent_files() -> list[Path]:
    """Newest first. They are not checked, since a lost network drive can take long to answer."""
    stored = preferences().value("recent_files")
    # An INI file gives a list of one back as a plain string.
    names = [stored] if isinstance(stored, str) else stored if isinstance(stored, list) else []
    return [Path(name) for name in names if name]


def remember_file(path: Path) -> None:
    path = path.absolute()
    set_recent_files([path, *(other for other in recent_files() if other != path)])


def set_recent_files(paths: list[Path]) -> None:
    preferences().setValue("recent_files", [str(path) for path in paths[:_MOST_RECENT_FILES]])
