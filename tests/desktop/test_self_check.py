import json
import subprocess
import sys

import pytest

from olas_desktop import self_check
from olas_planner.base.user_folder import user_folder


def test_the_command_passes_and_leaves_only_its_own_files():
    command = [sys.executable, "-m", "olas_desktop.window.app", "--self-check"]
    ended = subprocess.run(command, capture_output=True, timeout=900)
    report = json.loads((user_folder() / "self-check" / "report.json").read_text("utf-8"))
    assert (report["failures"], ended.returncode) == ([], 0)
    assert json.loads(ended.stdout) == report
    assert report["total_cost"] > 0
    left = {path.name for path in user_folder().rglob("*")}
    assert left == {"self-check", "report.json", "plan.xlsx", "own.xlsx", "window.png"}


def test_a_missing_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(self_check, "bundled", lambda folder, name: tmp_path / name)
    with pytest.raises(self_check.CheckFailed, match=r"resources/example\.xlsx is missing"):
        self_check.check_completeness(tmp_path)
