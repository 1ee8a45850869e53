"""The checkout's own Python environment, .venv. It runs on old Pythons, to say they are too old."""

from __future__ import annotations

import hashlib
import os
import platform
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
CONSTRAINTS = ROOT / "constraints.txt"
OLDEST_PYTHON = (3, 11)
MACOS = (14, 0)
"""The oldest that the app must run on."""


def newest_python(system: str, machine: str) -> tuple[int, int]:
    """The last version for which every pinned package has a wheel."""
    return (3, 13) if (system, machine) == ("darwin", "x86_64") else (3, 15)


def set_up(*extras: str) -> None:
    """Install the checkout with these extras, unless that is done and nothing has changed since."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    digest = hashlib.sha256(recipe).hexdigest()
    receipt = VENV / "olas-installed.txt"
    installed = receipt.read_text("utf-8").split() if receipt.exists() else []
    if not _has_pip():
        _create()
        installed = []
    if {digest, *extras} <= set(installed):
        return
    extras = tuple(sorted({*extras, *installed[1:]}))
    print("Installing what OLAS Planner needs. This takes a few minutes, once.", flush=True)
    project = f".[{','.join(extras)}]" if extras else "."
    options = ["--disable-pip-version-check", "--constraint", CONSTRAINTS.name]
    # Where one of these has no wheel, say so at once rather than fail while compiling it.
    options += ["--prefer-binary", "--only-binary", "llvmlite,numba,numpy,python-calamine"]
    if run_python("-m", "pip", "install", *options, "--editable", project, folder=ROOT):
        sys.exit(
            "The installation failed; pip's reason is above. It needs the internet (behind a "
            "proxy, set HTTPS_PROXY) and a system that docs/install.md lists. Then run this again."
        )
    receipt.write_text("\n".join((digest, *extras)), "utf-8")


def run_python(*arguments: str, folder: Path | None = None) -> int:
    """Run the environment's Python and return its exit code."""
    # Before 3.13, Python on Windows misreads an editable install's path if that has accents.
    path = os.pathsep.join((str(ROOT), str(ROOT / "core")))
    variables = {**os.environ, "PYTHONPATH": path}
    return subprocess.call([str(PYTHON), *arguments], cwd=folder, env=variables)


def _has_pip() -> bool:
    """False too if making the environment was interrupted or its Python has been removed."""
    try:
        return not subprocess.call([str(PYTHON), "-c", "import pip"], stderr=subprocess.DEVNULL)
    except OSError:
        return False


def _create() -> None:
    newest = newest_python(sys.platform, platform.machine())
    if not OLDEST_PYTHON <= sys.version_info[:2] <= newest or sys.maxsize < 2**32:
        sys.exit(
            "OLAS Planner needs a 64-bit Python from {}.{} to {}.{}".format(*OLDEST_PYTHON, *newest)
            + f", and this is {platform.python_version()}. Install one from python.org and run "
            "this command with it."
        )
    if subprocess.call([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(
            f"Could not create {VENV}. Check that you may write to that folder. "
            "On Debian and Ubuntu, first run: sudo apt-get install python3-venv"
        )
