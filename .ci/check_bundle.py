"""Run the built bundle as a planner's workstation would.

That is with no Python on PATH, from a read-only folder with spaces and accents in its name, and
as an ordinary user. No launch and no command may have to compile the solver.

python .ci/check_bundle.py [FOLDER]
"""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

BUNDLE = Path(__file__).parents[1] / "dist" / "olas"
MOST_BYTES = 300e6
NOBODY = 65534
KEPT_VARIABLES = ("DISPLAY", "SYSTEMROOT", "WINDIR")
UNUSED_QT = re.compile(r"(lib)?Qt6?(Designer|Network|Pdf|Qml|Quick|Sql|Test)")


class Workstation:
    def __init__(self, bundle, scratch):
        # It keeps its own name: a macOS app finds its libraries only if that ends in .app.
        place = scratch / "Planificación für Zoë" / bundle.name
        self.folder = shutil.copytree(bundle, place, symlinks=True)
        self.working_folder = self.folder
        self.home = scratch / "Données de José"
        self.home.mkdir()
        self.results = self.home / "olas" / "self-check"
        self.variables = {name: os.environ[name] for name in KEPT_VARIABLES if name in os.environ}
        self.variables |= dict.fromkeys(("PATH", "HOME", "USERPROFILE", "TEMP"), str(self.home))
        self.variables |= {"OLAS_HOME": str(self.home / "olas"), "LANG": "C.UTF-8"}
        if "XAUTHORITY" in os.environ:
            self.variables["XAUTHORITY"] = shutil.copy(os.environ["XAUTHORITY"], self.home)
        for path in (self.folder, *self.folder.rglob("*")):
            if not path.is_symlink():
                path.chmod(0o555)
        self.user = {}
        if sys.platform != "win32" and os.geteuid() == 0:
            self.user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            scratch.chmod(0o755)
            for path in (self.home, *self.home.iterdir()):
                os.chown(path, NOBODY, NOBODY)

    def run(self, program, *arguments):
        suffix = ".exe" if sys.platform == "win32" else ""
        inner = "Contents/MacOS" if (self.folder / "Contents").is_dir() else ""
        command = [self.folder / inner / f"{program}{suffix}", *arguments]
        options = {"env": self.variables, "cwd": self.working_folder, "timeout": 900, **self.user}
        return subprocess.run(command, stdout=subprocess.PIPE, **options)

    def self_check(self, kernels):
        (self.results / "report.json").unlink(missing_ok=True)
        code = self.run("olas-desktop", "--self-check").returncode
        report = json.loads((self.results / "report.json").read_text("utf-8"))
        print(json.dumps(report, indent=2), flush=True)
        require(code == 0, f"the self-check ended with {code}")
        require(report["display"] != "offscreen", "no real window was opened")
        require(report["kernels"] == kernels, f"the kernels should have been {kernels}")
        return report

    def olas(self, *arguments):
        ended = self.run("olas", *arguments)
        require(ended.returncode == 0, f"olas {arguments[0]} ended with {ended.returncode}")
        return ended.stdout

    def cache(self):
        return {file: file.stat().st_mtime_ns for file in self.home.rglob("*.nb[ci]")}


def require(condition, failure):
    if not condition:
        sys.exit(f"The bundle failed: {failure}.")


def check(bundle, scratch):
    unused = [file.name for file in bundle.rglob("*") if UNUSED_QT.match(file.name)]
    require(not unused, f"it holds unused Qt modules: {unused}")
    require(any(bundle.rglob("THIRD-PARTY-LICENCES.txt")), "it has no licences")
    has_runtime = (bundle / "_internal" / "msvcp140.dll").exists()
    require(has_runtime or sys.platform != "win32", "it lacks MSVCP140.dll")
    size = sum(f.stat().st_size for f in bundle.rglob("*") if f.is_file() and not f.is_symlink())
    require(size <= MOST_BYTES or sys.platform != "linux", f"it takes {size / 1e6:.0f} MB")
    station = Workstation(bundle, scratch)
    total = station.self_check("loaded")["total_cost"]
    export = station.results / "plan.xlsx"

    def use_commands():
        solved = json.loads(station.olas("solve", export, "--json"))
        same = math.isclose(solved["cost"]["total"], total, rel_tol=1e-8)
        require(same, "olas solve and the window disagree")
        prices = station.olas("negotiate", export, "--json", "-o", station.home / "Müller.xlsx")
        require(json.loads(prices)["offers"], "olas negotiate priced no offer")
        shared = station.olas("replan", export, "--json", "--set", "Shared delays=50%")
        require(json.loads(shared)["builds"], "olas replan planned no build")

    cache = station.cache()
    station.working_folder = station.home  # Where a launch starts must not matter to the cache.
    use_commands()
    require(cache and station.cache() == cache, "a command wrote to the solver's cache")
    require(station.olas("paper", "--instances", "1"), "olas paper printed nothing")
    print("The bundle works, and compiles nothing.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check(Path(sys.argv[1]).resolve() if sys.argv[1:] else BUNDLE, Path(folder))
