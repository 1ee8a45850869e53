"""Check that the pinned versions resolve, from wheels alone, for Windows and macOS.

python .ci/check_wheels.py [--every-python]
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from packaging.requirements import Requirement

sys.path.insert(0, str(Path(__file__).parents[1] / "installer"))

from environment import CONSTRAINTS, OLDEST_PYTHON, newest_python

# The wheel tag, sys.platform and platform.machine() of each system, at its oldest version.
SYSTEMS = (
    ("win_amd64", "win32", "AMD64"),
    ("macosx_14_0_arm64", "darwin", "arm64"),
    ("macosx_14_0_x86_64", "darwin", "x86_64"),
)


def pins(system, machine, python):
    """pip would judge the markers by the system that it runs on."""
    lines = CONSTRAINTS.read_text("utf-8").splitlines()
    requirements = [Requirement(line) for line in lines if line and not line.startswith("#")]
    target = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    return [
        f"{pin.name}{pin.specifier}"
        for pin in requirements
        if not pin.marker or pin.marker.evaluate(target)
    ]


def resolves(tag, python, requirements):
    """A dry run of pip install would judge Requires-Python by the Python that it runs on."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "pip", "download", "--quiet"]
        command += ["--disable-pip-version-check", "--dest", folder, "--only-binary=:all:"]
        command += ["--platform", tag, "--python-version", python]
        return subprocess.call([*command, *requirements]) == 0


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--every-python", action="store_true", help="not only oldest and newest")
    every_python = parser.parse_args().every_python
    failures = 0
    for tag, system, machine in SYSTEMS:
        minors = range(OLDEST_PYTHON[1], newest_python(system, machine)[1] + 1)
        for minor in minors if every_python else (minors[0], minors[-1]):
            python = f"3.{minor}"
            fine = resolves(tag, python, pins(system, machine, python))
            print(f"{tag}, Python {python}: {'all wheels exist' if fine else 'FAILED'}", flush=True)
            failures += not fine
    return failures


if __name__ == "__main__":
    sys.exit(main())
