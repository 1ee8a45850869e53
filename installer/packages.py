"""From the finished bundle to the file that planners download."""

from __future__ import annotations

import os
import platform
import runpy
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

from environment import ROOT

NAME = "OLAS Planner"
VERSION: str = runpy.run_path(str(ROOT / "core/olas_planner/base/version.py"))["__version__"]
DIST = ROOT / "dist"
RECIPE = ROOT / "installer" / "recipe"
WINDOWS_ICON = ROOT / "build" / "olas.ico"
"""The bundle's recipe draws it, on every system."""
SIGN_IDENTITY = os.environ.get("OLAS_SIGN_IDENTITY") or None


def make_package() -> Path:
    stem = DIST / f"olas-planner-{VERSION}"
    if platform.system() == "Windows":
        return windows_setup(DIST / "olas", WINDOWS_ICON, Path(f"{stem}-windows-setup.exe"))
    if platform.system() == "Darwin":
        return _disk_image(Path(f"{stem}-macos-{platform.machine()}.dmg"))
    return _archive(Path(f"{stem}-linux-{platform.machine()}.tar.gz"))


def windows_setup(bundle: Path, icon: Path, target: Path) -> Path:
    """NSIS compiles on any system."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "/"), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not compiler:
        sys.exit(f"{bundle} is built. For its set-up program, run: winget install NSIS.NSIS")
    values = {"VERSION": VERSION, "FILES": bundle / "*", "ICON": icon, "TARGET": target}
    definitions = (f"-D{name}={value}" for name, value in values.items())
    _run(compiler, "-V2", "-WX", *definitions, RECIPE / "windows.nsi")
    return target


def _disk_image(target: Path) -> Path:
    with tempfile.TemporaryDirectory() as folder:
        _run("ditto", DIST / f"{NAME}.app", Path(folder, f"{NAME}.app"))  # It keeps signatures.
        Path(folder, "Applications").symlink_to("/Applications")
        options = ("-ov", "-format", "UDZO", "-fs", "HFS+", "-volname", NAME)
        _run("hdiutil", "create", *options, "-srcfolder", folder, target)
    if SIGN_IDENTITY:
        _run("codesign", "--sign", SIGN_IDENTITY, "--timestamp", target)
        if profile := os.environ.get("OLAS_NOTARY_PROFILE"):
            _run("xcrun", "notarytool", "submit", target, "--keychain-profile", profile, "--wait")
            _run("xcrun", "stapler", "staple", target)
    return target


def _archive(target: Path) -> Path:
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(DIST / "olas", "olas")
    return target


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)
