"""The system libraries that Qt's Linux wheels need and do not bring."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
import sys

from environment import VENV

# Debian names most packages after their library: libxcb-cursor.so.0 is in libxcb-cursor0.
_IRREGULAR_PACKAGES = {
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libz.so.1": "zlib1g",
    "libgcc_s.so.1": "libgcc-s1",
}


def provide_qt_libraries(display: str) -> None:
    """Install what this Qt platform plug-in lacks, or exit with the command that would."""
    missing = _missing_libraries(display) if sys.platform == "linux" else []
    if not missing:
        return
    commands = install_commands(missing)
    if os.geteuid():
        commands = [["sudo", *command] for command in commands]
    line = " && ".join(map(shlex.join, commands))
    if commands and _can_be_root():
        print(f"Qt needs system libraries. Running: {line}", flush=True)
        for command in commands:
            subprocess.call(command)
        missing = _missing_libraries(display)
    if missing:
        remedy = f"with\n\n    {line}\n\n" if commands else "with your package manager, "
        sys.exit(f"Qt needs {', '.join(missing)}. Install them {remedy}and run this again.")


def install_commands(libraries: list[str]) -> list[list[str]]:
    """Empty where the package manager is not known."""
    if shutil.which("apt-get"):
        packages = sorted(set(map(debian_package, libraries)))
        return [["apt-get", "update"], ["apt-get", "install", "-y", *packages]]
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return [[manager, "install", "-y", *(f"{name}()(64bit)" for name in libraries)]]
    return []


def debian_package(library: str) -> str:
    name, _, version = library.lower().partition(".so.")
    regular = f"{name}-{version}" if name[-1].isdigit() else name + version
    return _IRREGULAR_PACKAGES.get(library, regular)


def _can_be_root() -> bool:
    """sudo may ask for a password, and then someone must be there to answer."""
    if not os.geteuid():
        return True
    if not shutil.which("sudo"):
        return False
    return sys.stdin.isatty() or not subprocess.call(["sudo", "-n", "true"])


def _missing_libraries(display: str) -> list[str]:
    qt = next(VENV.glob("lib/python*/site-packages/PySide6/Qt"))
    files = (qt / f"plugins/platforms/libq{display}.so", qt / "lib/libQt6OpenGLWidgets.so.6")
    variables = {**os.environ, "LC_ALL": "C"}
    listing = subprocess.run(["ldd", *files], capture_output=True, text=True, env=variables)
    return sorted(set(re.findall(r"(\S+) => not found", listing.stdout)))
