"""Takes out of a bundle type stubs, the Qt plug-ins it never loads, and what only they need."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import PurePath
from typing import TypeAlias

Entry: TypeAlias = tuple[str, str, str]
"""As PyInstaller lists a file: its place in the bundle, its source and its kind."""

_PLUGINS = {
    "iconengines": ("qsvgicon",),
    "imageformats": ("qsvg", "qico"),
    "platforminputcontexts": ("compose", "ibus"),
    "platforms": ("qwindows", "qcocoa", "qxcb", "qoffscreen"),
    "platformthemes": ("qxdgdesktopportal",),
    "printsupport": ("",),
    "styles": ("",),
}
_UNUSED_PARTS = {"translations", "opengl32sw.dll"}


def trim(entries: list[Entry], links_of: Callable[[str], Iterable[str]]) -> list[Entry]:
    """``links_of`` gives the libraries that a binary file is linked against."""
    binaries = {
        _name(place): {_name(link) for link in links_of(source)}
        for place, source, kind in entries
        if kind in ("BINARY", "EXTENSION")
    }
    unused = {_name(place) for place, _, _ in entries if _is_unused_plugin(place)}
    suspects = _with_links(unused, binaries)
    dropped = suspects - _with_links(binaries.keys() - suspects, binaries)

    def is_dropped(place: str) -> bool:
        if place.endswith(".pyi"):
            return True
        parts = PurePath(place.lower()).parts
        names = {part.removesuffix(".framework") for part in parts}
        return bool(names & dropped or (parts[0] == "pyside6" and names & _UNUSED_PARTS))

    return [entry for entry in entries if not is_dropped(entry[0])]


def _name(path: str) -> str:
    return PurePath(path).name.lower()


def _is_unused_plugin(place: str) -> bool:
    path = PurePath(place)
    if path.parts[0] != "PySide6" or path.parent.parent.name != "plugins":
        return False
    return not path.name.removeprefix("lib").startswith(_PLUGINS.get(path.parent.name, ()))


def _with_links(names: set[str], binaries: dict[str, set[str]]) -> set[str]:
    reached: set[str] = set()
    while names := names - reached:
        reached |= names
        names = {link for name in names for link in binaries.get(name, ())}
    return reached
