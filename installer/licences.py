"""Gathers the licences of everything that a bundle contains into one text."""

from __future__ import annotations

import json
import platform
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from environment import ROOT
from packages import NAME, RECIPE

_PREFACE = f"""{NAME} is under the MIT licence. The software in it keeps its own, as below.

Qt and Qt for Python (PySide6, shiboken6) are used unchanged under the GNU Lesser General Public
License, version 3. They are separate library files, which you may replace with your own builds.
Their source is at https://download.qt.io/official_releases/ and the notices of the code within
Qt are at https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""
_LICENCE_NAMES = ("LICENSE", "LICENCE", "COPYING", "NOTICE")


def third_party_licences(modules: Iterable[str], binaries: Iterable[str]) -> str:
    """For a bundle of these modules, by name, and these binary files, by their source."""
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    names = (names | {"pyinstaller"}) - {"olas-planner"}  # Its loader starts the program.
    sections = [
        (NAME, _read(ROOT / "LICENSE")),
        _python(),
        *map(_distribution, sorted(names, key=str.lower)),
    ]
    sections += _system_packages(binaries)
    sections += ((path.stem, _read(path)) for path in sorted((RECIPE / "licences").iterdir()))
    rule = "=" * 80
    return _PREFACE + "".join(f"\n\n{rule}\n{title}\n{rule}\n\n{text}" for title, text in sections)


def _read(path: Path) -> str:
    return path.read_text("utf-8", errors="replace")


def _python() -> tuple[str, str]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = (_read(place / "LICENSE.txt") for place in places if (place / "LICENSE.txt").exists())
    online = "PSF License: https://docs.python.org/3/license.html"
    return f"Python {platform.python_version()}", next(texts, online)


def _distribution(name: str) -> tuple[str, str]:
    package = metadata.distribution(name)
    texts = package.metadata.get_all("License-Expression") or package.metadata.get_all(
        "License", []
    )
    for file in package.files or ():
        if not file.parts[0].endswith(".dist-info"):
            continue
        if "licenses" in file.parts or file.name.upper().startswith(_LICENCE_NAMES):
            texts.append(_read(Path(file.locate())))
        elif file.name.endswith((".cdx.json", ".cyclonedx.json")) and "tools" not in file.name:
            texts.append("\n".join(("Built from:", *_components(Path(file.locate())))))
    if not texts:
        raise LookupError(f"{name} is in the bundle but states no licence")
    return f"{package.name} {package.version}", "\n\n".join(texts)


def _components(bill_of_materials: Path) -> Iterator[str]:
    for part in json.loads(_read(bill_of_materials)).get("components", ()):
        terms = (
            each.get("expression") or each["license"].get("id") or each["license"]["name"]
            for each in part.get("licenses", ())
        )
        author = part.get("copyright") or part.get("author", "")
        yield f"  {part['name']} {part.get('version', '')} ({', '.join(terms)}) {author}"


def _system_packages(binaries: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Of the libraries copied from a Debian or Ubuntu system."""
    patterns = [
        f"*/{Path(file).name}" for file in binaries if file.startswith(("/lib", "/usr/lib"))
    ]
    if not patterns or not shutil.which("dpkg-query"):
        return
    found = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True)
    for package in sorted({line.partition(":")[0] for line in found.stdout.splitlines()}):
        notice = Path("/usr/share/doc", package, "copyright")
        yield package, _read(notice) if notice.exists() else f"See the system's package {package}."
