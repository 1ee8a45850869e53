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


def pins(system, machine):
    """pip would judge the markers by the system that it runs on."""
    lines = CONSTRAINTS.read_text("utf-8").splitlines()
    requirements = [Requirement(line) for line in lines if line and not line.startswith("#")]
    target = {"sys_platform": system, "platform_machine": machine}
    return [
        f"{pin.name}{pin.specifier}"
        for pin in requirements
        if not pin.marker or pin.marker.evaluate(target)
    ]


def resolves(tag, python, requirements):
    with tempfile.TemporaryDirectory() as folder:
        command = [
            sys.executable,
            "-m",
            "pip",
            "install",
            "--quiet",
            "--dry-run",
            "--target",
            folder,
        ]
        command += ["--only-binary=:all:", "--platform", tag, "--python-version", python]
        return subprocess.call([*command, *requirements]) == 0


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--every-python", action="store_true", help="not only the oldest")
    every_python = parser.parse_args().every_python
    failures = 0
    for tag, system, machine in SYSTEMS:
        last = newest_python(system, machine) if every_python else OLDEST_PYTHON
        for minor in range(OLDEST_PYTHON[1], last[1] + 1):
            fine = resolves(tag, f"3.{minor}", pins(system, machine))
            print(
                f"{tag}, Python 3.{minor}: {'all wheels exist' if fine else 'FAILED'}", flush=True
            )
            failures += not fine
    return failures


if __name__ == "__main__":
    sys.exit(main())
